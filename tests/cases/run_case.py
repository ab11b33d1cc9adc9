"""Run prm/NAME.prm and hold its report.json to prm/NAME.json.

    run_case.py HARMAP MPIEXEC prm/NAME.json

docs/command.md describes NAME.json.
"""
import json
import os
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

# Ranks stay on shared memory and loopback, and may outnumber the cores.
OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}


def launch(mpiexec, ranks, command, **options):
    start = [mpiexec, "-n", str(ranks)] if ranks > 1 else []
    return subprocess.run([*start, *command], env={**os.environ, **OPEN_MPI},
                          text=True, timeout=600, **options)


def look_up(report, key):
    """A dotted key, such as seconds.solve or stages.0.iterations."""
    for part in key.split("."):
        report = report[int(part) if isinstance(report, list) else part]
    return report


def meets(found, wanted):
    if not isinstance(wanted, dict):
        return found == wanted
    if set(wanted) == {"value", "tolerance"}:
        return abs(found - wanted["value"]) <= wanted["tolerance"]
    if not wanted or set(wanted) - {"least", "most"}:
        raise ValueError(f"{wanted}: give value and tolerance, or bounds")
    return wanted.get("least", found) <= found <= wanted.get("most", found)


def coordinates(folder):
    return [float(word) for coefs in ET.parse(folder / "map.xml").iter("coefs")
            for word in coefs.text.split()]


def same_map(a, b):
    size = max(max(a[d::2]) - min(a[d::2]) for d in (0, 1))
    return len(a) == len(b) and all(
        abs(x - y) <= 1e-7 * size for x, y in zip(a, b))


def faults(harmap, mpiexec, path, folder):
    case = json.loads(path.read_text())
    if set(case) - {"expect", "options", "ranks"} or not case["expect"]:
        raise ValueError(f"{path}: give expect, and options or ranks")
    first = None
    for ranks in case.get("ranks", [1]):
        launch(mpiexec, ranks, [harmap, path.with_suffix(".prm"), "-o", folder,
                                *case.get("options", [])], check=True)
        ET.parse(folder / "map.svg")
        report = json.loads((folder / "report.json").read_text())
        for key, wanted in {"certified": True, **case["expect"]}.items():
            found = look_up(report, key)
            if not meets(found, wanted):
                yield f"{ranks} rank(s): {key} is {found}, expected {wanted}"
        first = first or coordinates(folder)
        if not same_map(first, coordinates(folder)):
            yield f"{ranks} ranks give another map than the first run"


def main():
    harmap, mpiexec, path = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        found = list(faults(harmap, mpiexec, Path(path), Path(folder)))
    sys.exit("\n".join(found) or 0)


if __name__ == "__main__":
    main()
