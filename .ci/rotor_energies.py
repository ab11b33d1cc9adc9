"""Hold the corpus's screw rotor to independently computed Winslow energies.

    python3 .ci/rotor_energies.py HARMAP male_bdry.xml
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

# Of the weak scheme on one patch, by refinement, rounded to six decimals.
ENERGIES = [1.069704, 1.069606, 1.069596, 1.069595]


def energy(harmap: str, outline: str, refinements: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [harmap, outline, "--quiet", "-o", folder, "--layout", "single",
             "--set", "Solver/Schemes=dg, weak", f"--refine={refinements}"],
            check=True)
        report = json.loads(Path(folder, "report.json").read_text())
    return float(report["winslow_per_patch"])


def main() -> int:
    misses = 0
    for refinements, wanted in enumerate(ENERGIES):
        found = energy(sys.argv[1], sys.argv[2], refinements)
        print(f"{refinements} refinements: {found:.7f}, expected {wanted}")
        misses += not abs(found - wanted) <= 1e-6
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
