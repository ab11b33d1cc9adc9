"""Time harmap's default path against Gmsh, at the same error.

    python3 default_path.py HARMAP TOOLS_FOLDER OUTLINE.xml...

Each program's size is lowered until plane waves are approximated within 1e-3
in H1, by accuracy.py of the tools folder. Only the run at that size is timed:
harmap's seconds.solve, and Gmsh's mesh.generate() with cubic quadrilaterals.
"""
from __future__ import annotations

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import gmsh
import numpy as np

sys.dont_write_bytecode = True
sys.path += [str(Path(__file__).parent.parent / "eigenvalues"), *sys.argv[2:3]]
import accuracy  # noqa: E402
import splinecheck  # noqa: E402
from gmsh_mesh import start_gmsh, write_cells  # noqa: E402

ERROR = 1e-3
WAVES = 2
REPEATS = 11
# The root of the area over the size, in steps of a tenth.
CELLS_ACROSS = 6 * 1.1 ** np.arange(30)

# Takes a size, and gives the seconds; the result is in map.xml.
Mesher = Callable[[float], float]


def add_curves(curves: list[Any]) -> None:
    """The loops of an outline as one face, with its joints as vertices."""
    occ = gmsh.model.occ
    size = np.ptp(np.vstack([c.net[:, :2] / c.net[:, 2:] for c in curves]))
    vertices: list[tuple[Any, int]] = []

    def vertex(point: Any) -> int:
        for other, tag in vertices:
            if np.linalg.norm(point - other) < 1e-5 * size:
                return tag
        vertices.append((point, occ.addPoint(*point, 0)))
        return vertices[-1][1]

    edges = []
    for curve in curves:
        points = curve.net[:, :2] / curve.net[:, 2:]
        ends = vertex(points[0]), vertex(points[-1])
        inner = [occ.addPoint(*point, 0) for point in points[1:-1]]
        knots, counts = np.unique(curve.knots[0], return_counts=True)
        edges.append((ends, points, occ.addBSpline(
            [ends[0], *inner, ends[1]], -1, curve.degrees[0], curve.net[:, 2],
            knots, counts)))

    loops = []
    while edges:
        (start, end), points, tag = edges.pop()
        tags = [tag]
        while end != start:
            ends, more, tag = edges.pop(
                next(k for k, edge in enumerate(edges) if end in edge[0]))
            end, points = ends[ends[0] == end], np.vstack([points, more])
            tags.append(tag)
        loops.append((np.ptp(points, axis=0).prod(), occ.addCurveLoop(tags)))
    occ.addPlaneSurface([tag for _, tag in sorted(loops, reverse=True)])
    occ.synchronize()


def search(mesher: Mesher, root: float, folder: Path) -> tuple[int, float]:
    """The unknowns and the largest size that suffices."""
    def unknowns(k: int) -> int:
        try:
            mesher(root / CELLS_ACROSS[k])
        except RuntimeError:
            return 0
        n, error = accuracy.error(
            splinecheck.read(str(folder / "map.xml")), WAVES)
        return int(n) if error <= ERROR else 0

    low, high, found = -1, len(CELLS_ACROSS), 0
    while high > low + 1:
        middle = min((low + high) // 2, low + 12)
        if n := unknowns(middle):
            high, found = middle, n
        else:
            low = middle
    return found, root / CELLS_ACROSS[high]


def compare(harmap: str, outline: str, folder: Path) -> float:
    def run_harmap(size: float) -> float:
        subprocess.run([harmap, outline, "-o", folder, "--quiet",
                        "--degree", "3", "--size", str(size)], check=True)
        report = json.loads((folder / "report.json").read_text())
        return float(report["seconds"]["solve"])

    def run_gmsh(size: float, recombination: int = 1) -> float:
        start_gmsh(size, recombination)
        add_curves(splinecheck.outline(splinecheck.read(outline)))
        start = time.perf_counter()
        gmsh.model.mesh.generate(2)
        seconds = time.perf_counter() - start
        try:
            write_cells(folder / "map.xml")
        except RuntimeError:
            if recombination == 3:
                raise
            return run_gmsh(size, 3)
        return seconds

    run_harmap(0)
    root = json.loads((folder / "report.json").read_text())["area"] ** 0.5
    n, our_size = search(run_harmap, root, folder)
    m, their_size = search(run_gmsh, root, folder)
    # In turns, so that a change in the machine's load meets both.
    runs = [(run_harmap(our_size), run_gmsh(their_size))
            for _ in range(REPEATS)]
    ours, theirs = map(float, np.median(runs, axis=0))
    print(f"{Path(outline).stem:18} {n:8} {ours:8.3f} {m:8} {theirs:8.3f} "
          f"{ours / theirs:6.2f}", flush=True)
    return ours / theirs


def main(harmap: str, _tools: str, *outlines: str) -> None:
    print(f"{'':18} {'harmap':>17} {'Gmsh':>17}\n{'':18}"
          f"{' unknowns  seconds' * 2}  ratio")
    with tempfile.TemporaryDirectory() as folder:
        ratios = [compare(harmap, name, Path(folder)) for name in outlines]
    print(f"median ratio: {statistics.median(ratios):.2f}")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
