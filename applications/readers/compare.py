"""Solve Poisson's equation on harmap's exports with MFEM and GeoPDEs.

    compare.py HARMAP [--mfem POISSON_MFEM] [--geopdes FOLDER] [CASE...]

Prints a table of the areas' errors and the rates in L2, and fails unless the
areas are exact and the rates optimal. docs/export.md tells how to set it up.
"""
import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PRM = HERE.parents[1] / "prm"
SMALL = ["--set", "Space/Knot spans=2"]
CASES = {
    "single": ["l_bend.prm", "--layout", "single"],
    "ring": ["l_bend.prm", "--layout", "ring", *SMALL],
    "fitted": ["two_holes.prm"],
    "materials": ["formats/inclusion.prm"],
    "rational": ["formats/inclusion.prm", "--exact"],
    "crack": ["materials/crack.prm"],
}
LEVELS = 3
# The solution has about one wave across the region.
WAVES = 4
# Relative; Gauss's rule is not exact on rational cells.
AREA_TOLERANCE = 1e-11
# Of the optimal rate, on the finest two levels.
RATE_MARGIN = 0.3


def solve(reader: str, where: str, folder: Path,
          wave_number: float) -> list[list[float]]:
    """The areas and the errors."""
    if reader == "mfem":
        command = [where, "map.mesh", str(wave_number), str(LEVELS)]
    else:
        folders = ":".join(map(str, Path(where).glob("inst/*/")))
        command = ["octave", "--no-gui", "--quiet", "--path", str(HERE),
                   "--path", folders, "--eval",
                   "pkg load nurbs; warning off; "
                   "poisson_geopdes('map_geopdes.txt', "
                   f"{wave_number}, {LEVELS})"]
    lines = subprocess.check_output(command, cwd=folder, text=True)
    return [[float(word) for word in line.split()[1:]]
            for line in lines.splitlines()
            if line.startswith(("areas", "errors"))]


def check(case: str, harmap: str, readers: dict[str, str]) -> bool:
    passed = True
    with tempfile.TemporaryDirectory() as scratch:
        file, *options = CASES[case]
        subprocess.run([harmap, PRM / file, "-o", scratch, "--quiet", *options,
                        "--set", "Output/Export=mfem, geopdes"], check=True)
        report = json.loads(Path(scratch, "report.json").read_text())
        exact = sorted(report.get("materials", {}).values()) or [
            report["area"]]
        for reader, where in readers.items():
            areas, errors = solve(reader, where, Path(scratch),
                                  WAVES / math.sqrt(sum(exact)))
            off = max(abs(a / b - 1)
                      for a, b in zip(sorted(areas), exact, strict=True))
            rate = math.log2(errors[-2] / errors[-1])
            print(f"| {case} | {report['patches']} | {report['degree']} | "
                  f"{reader} | {off:.0e} | {rate:.2f} |", flush=True)
            passed &= (off < AREA_TOLERANCE
                       and rate > report["degree"] + 1 - RATE_MARGIN)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("harmap")
    parser.add_argument("--mfem")
    parser.add_argument("--geopdes")
    parser.add_argument("cases", nargs="*", default=list(CASES))
    arguments = parser.parse_intermixed_args()
    readers = {name: str(Path(where).resolve()) for name in ("mfem", "geopdes")
               if (where := getattr(arguments, name))}
    if not readers:
        parser.error("give --mfem or --geopdes")
    print("| Map | Patches | Degree | Reader | Area off by | Rate |")
    return 0 if all([check(case, arguments.harmap, readers)
                     for case in arguments.cases]) else 1


if __name__ == "__main__":
    sys.exit(main())
