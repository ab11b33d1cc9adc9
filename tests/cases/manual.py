"""Run the examples in pages of the manual, in a temporary folder.

    manual.py HARMAP docs/PAGE.md...

A prm block that starts with "# NAME.prm" is saved under that name. Each line
of an sh block must end with exit code 0, or N if it ends in "# exit N".
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path


def run_page(page, folder):
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S)
    assert any(kind == "sh" for kind, _ in blocks), f"{page} has no example"
    for kind, text in blocks:
        if kind == "prm" and (name := re.match(r"# (\w+\.prm)\n", text)):
            (folder / name[1]).write_text(text)
        for line in text.splitlines() if kind == "sh" else []:
            stated = re.search(r"# exit (\d)$", line)
            run = subprocess.run(line, shell=True, cwd=folder, timeout=600)
            assert run.returncode == (int(stated[1]) if stated else 0), line


def main():
    harmap, *pages = (Path(word).resolve() for word in sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "build").mkdir()
        (folder / "build/harmap").symlink_to(harmap)
        for name in ("prm", "tests"):
            (folder / name).symlink_to(Path(__file__).parents[2] / name)
        for page in pages:
            run_page(page, folder)


if __name__ == "__main__":
    main()
