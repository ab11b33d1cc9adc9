"""Run clang-tidy on every C++ file, or on the given ones.

    python3 .ci/tidy.py BUILD_FOLDER [FILE...]

Nearly all of clang-tidy's time goes to library headers, so the files of a
folder are checked as one text. Files with a finding, or with private names
that clash, are split off and checked again, in the end one by one.
"""
from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from bisect import bisect_right
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Debian has no MFEM. Name this file, with its headers in CPLUS_INCLUDE_PATH.
NEEDS_MFEM = ROOT / "applications/readers/poisson_mfem.cc"
Flags = tuple[str, ...]


def compile_flags(build: Path) -> dict[Path, Flags]:
    """The options that decide how each file is parsed."""
    pattern = re.compile(r"-(I|D|U|isystem|std=)")
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"]).resolve()] = tuple(
            word for before, word in zip(words, words[1:])
            if pattern.match(word) or before == "-isystem")
    return flags


def tidy(path: Path, folder: Path, flags: Flags) -> str:
    """The findings; empty if there are none."""
    run = subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
         path, "--", *flags, "-iquote", folder, "-ferror-limit=0"],
        capture_output=True, text=True, errors="replace")
    if run.returncode == 0:
        return ""
    return run.stdout or f"{path}: clang-tidy failed\n{run.stderr}"


def suspects(files: list[Path], flags: Flags) -> list[Path]:
    """Those files to which the findings in their joint text point."""
    texts = [file.read_text() + "\n" for file in files]
    with tempfile.NamedTemporaryFile("w", suffix=".cc") as joint:
        joint.write("".join(texts))
        joint.flush()
        findings = tidy(Path(joint.name), files[0].parent, flags)
        lines = re.findall(
            rf"^{re.escape(joint.name)}:(\d+):\d+: error", findings, re.M)
    if findings and not lines:
        return files
    ends = list(accumulate(text.count("\n") for text in texts))
    return sorted({files[bisect_right(ends[:-1], int(n) - 1)] for n in lines})


def check(files: list[Path], flags: Flags) -> str:
    if len(files) == 1:
        return tidy(files[0], files[0].parent, flags)
    first = suspects(files, flags)
    if not first:
        return ""
    if len(first) == len(files):
        first = files[::2]
    rest = [file for file in files if file not in first]
    return check(first, flags) + check(rest, flags)


def main() -> int:
    flags = compile_flags(Path(sys.argv[1]))
    files = [Path(name).resolve() for name in sys.argv[2:]] or [
        file for folder in ("source", "applications", "tests")
        for file in sorted((ROOT / folder).rglob("*.cc"))
        if file != NEEDS_MFEM]
    # The standalone applications are not part of the build.
    default = flags[ROOT / "applications/harmap/main.cc"]
    batches = defaultdict(list)
    for file in files:
        batches[file.parent, flags.get(file, default)].append(file)

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        jobs = [pool.submit(check, batch, options)
                for (_, options), batch in batches.items()]
        findings = "".join(job.result() for job in jobs)
    print(findings or f"clang-tidy: no findings in {len(files)} files")
    return int(bool(findings))


if __name__ == "__main__":
    sys.exit(main())
