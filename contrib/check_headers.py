"""Check harmap's syntax against the headers of another deal.II.

    check_headers.py BUILD DEAL_II_SOURCE [FILE...]

BUILD is a configured build folder, and DEAL_II_SOURCE an unpacked release,
which is not built. Its config.h takes the settings of the installed deal.II.
Without FILE, it checks all of source/ and applications/ that includes deal.II.
"""
import json
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
INSTALLED = Path("/usr/include/deal.II/base/config.h")
# Libraries that harmap does not use, and whose versions need not fit.
UNUSED = "ADOLC|ARPACK|ASSIMP|CGAL|GMSH|GSL|HDF5|PETSC|SLEPC|SUNDIALS"
# Parts of Trilinos that deal.II 9.4 takes for granted.
PRESENT = ["AMESOS", "AZTECOO", "EPETRA", "IFPACK", "ML", "TEUCHOS"]


def configured(template: str, version: str) -> str:
    values = {name: value.strip() for name, value in re.findall(
        r"^\s*#\s*define (\w+)(.*)$", INSTALLED.read_text(), re.M)
        if not re.search(f"_({UNUSED})(_|$)", name)}
    values |= {f"DEAL_II_TRILINOS_WITH_{part}": "" for part in PRESENT}
    values |= zip(("DEAL_II_VERSION_MAJOR", "DEAL_II_VERSION_MINOR",
                   "DEAL_II_VERSION_SUBMINOR"), re.split("[.-]", version))
    values |= {"DEAL_II_PACKAGE_NAME": "deal.II",
               "DEAL_II_PACKAGE_VERSION": version,
               "DEAL_II_FORTRAN_MANGLE": "name##_",
               "DEAL_II_FORTRAN_MANGLE_UNDERSCORE": "name##_"}
    text = re.sub(r"#\s*cmakedefine (\w+)(.*)", lambda m: (
        f"#define {m[1]}{m[2]}" if m[1] in values else ""), template)
    return re.sub(r"@(\w+)@", lambda m: values.get(
        m[1], values.get(f"DEAL_II_{m[1]}", "0")), text)


def includes_deal_ii(path: Path) -> bool:
    text = path.read_text()
    return path.name != "assert.h" and ("<deal.II/" in text or any(
        includes_deal_ii(header)
        for name in re.findall(r'#include [<"](\S+\.h)[>"]', text)
        for folder in (path.parent, ROOT / "source", ROOT / "include")
        if (header := folder / name).is_file()))


def main(build: str, source: str, *files: str) -> int:
    version = Path(source, "VERSION").read_text().strip()
    commands = {Path(entry["file"]): entry for entry in json.loads(
        Path(build, "compile_commands.json").read_text())}
    paths = [Path(file).resolve() for file in files] or [
        path for path in commands
        if not path.is_relative_to(ROOT / "tests") and includes_deal_ii(path)]
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        base = Path(scratch, "deal.II/base")
        base.mkdir(parents=True)
        for template in Path(source, "include/deal.II/base").glob("*.h.in"):
            (base / template.stem).write_text(
                configured(template.read_text(), version))
        for path in paths:
            compiler, *flags = shlex.split(commands[path]["command"])
            code = subprocess.call(
                [compiler, "-fsyntax-only", "-isystem", scratch, "-isystem",
                 Path(source, "include").resolve(), *flags],
                cwd=commands[path]["directory"])
            print(version, path.relative_to(ROOT),
                  "fails" if code else "passes", flush=True)
            failures += code != 0
    return 1 if failures else 0


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
