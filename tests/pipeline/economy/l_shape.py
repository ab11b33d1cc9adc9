"""Grading gives the L-shape's first eigenvalue to eight digits."""
import subprocess
import sys
import tempfile
from pathlib import Path

EXACT = 9.6397238440219
harmap, eigenvalues, case = sys.argv[1:]


def error(*options):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([harmap, case, "-o", folder, "--quiet", *options],
                       check=True)
        unknowns, value = subprocess.check_output(
            [eigenvalues, "1", Path(folder) / "map.xml"]).split()
    print(int(unknowns), "unknowns, error", float(value) - EXACT)
    return abs(float(value) - EXACT)


assert error() < 1e-8
assert error("--set", "Space/Graded layers=0") > 1e-4
