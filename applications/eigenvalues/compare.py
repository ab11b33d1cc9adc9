"""Plot the error of 20 Dirichlet eigenvalues against the unknowns, for cubic
splines on harmap's maps and for FE_Q(3) on Gmsh's meshes.

    python3 compare.py BUILD_FOLDER PICTURE DRAWING.svg...
"""
from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from gmsh_mesh import write_mesh

COUNT = 20
ERRORS = (1e-4, 1e-5, 1e-6)
# The root of the area over the size.
CELLS_ACROSS = {"harmap": (8, 11, 16, 23, 32, 45, 64),
                "Gmsh": (6, 8, 11, 16, 23, 32, 45, 64, 90)}
# The region's own error has to stay under the least of those.
TOLERANCE = "Geometry/Tolerance=1e-7"
REFERENCE = ("--degree", "5", "--set", "Geometry/Tolerance=1e-10")


def make_map(build: Path, drawing: Path, folder: Path, *options: str) -> Path:
    subprocess.run(
        [build / "harmap", drawing, "-o", folder, "--quiet", *options],
        check=True)
    return folder / "map.xml"


def solve(build: Path, file: Path) -> tuple[int, list[float]]:
    unknowns, *values = subprocess.check_output(
        [build / "eigenvalues", str(COUNT), file]).split()
    return int(unknowns), [float(value) for value in values]


def study(build: Path, drawing: Path,
          folder: Path) -> dict[str, list[tuple[int, float]]]:
    """The unknowns and the largest relative error, down to the least one."""
    make_map(build, drawing, folder)
    root = json.loads((folder / "report.json").read_text())["area"] ** 0.5
    _, exact = solve(build, make_map(
        build, drawing, folder, "--size", str(root / 48), *REFERENCE))
    series: dict[str, list[tuple[int, float]]] = {}
    for name, steps in CELLS_ACROSS.items():
        for across in steps:
            if name == "Gmsh":
                write_mesh(drawing, root / across, file := folder / "mesh.xml")
            else:
                file = make_map(build, drawing, folder, "--degree", "3",
                                "--size", str(root / across),
                                "--set", TOLERANCE)
            unknowns, values = solve(build, file)
            error = float(np.abs(np.divide(values, exact) - 1).max())
            if error > 1:
                continue  # The mesh is folded beyond use.
            series.setdefault(name, []).append((unknowns, error))
            if error < ERRORS[-1]:
                break
    return series


def unknowns_for(points: list[tuple[int, float]], error: float) -> str:
    """Interpolated where the error is first reached."""
    k = next((k for k, point in enumerate(points) if point[1] <= error), None)
    if k is None:
        return f"over {points[-1][0]}"
    (n0, e0), (n1, e1) = points[max(k - 1, 0)], points[k]
    return str(n1 if k == 0 else round(
        n0 * (n1 / n0) ** (np.log(e0 / error) / np.log(e0 / e1))))


def main(build: str, picture: str, *drawings: str) -> None:
    figure = Figure(figsize=(3.4 * len(drawings), 3.6), layout="tight")
    panels = figure.subplots(1, len(drawings), sharey=True, squeeze=False)[0]
    print("drawing, method, unknowns for the errors", *ERRORS)
    for axes, drawing in zip(panels, map(Path, drawings)):
        with tempfile.TemporaryDirectory() as folder:
            series = study(Path(build), drawing, Path(folder))
        for name, points in series.items():
            print(drawing.stem, name,
                  *(unknowns_for(points, error) for error in ERRORS),
                  sep=", ", flush=True)
            axes.loglog(*zip(*points), "o-", label=name)
        axes.set(title=drawing.stem, xlabel="unknowns", xlim=(2e2, 1e5))
        axes.grid(alpha=0.3)
    panels[0].set_ylabel(f"largest error of {COUNT} eigenvalues")
    panels[0].legend()
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
