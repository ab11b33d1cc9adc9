"""Gmsh's cubic quadrilaterals for a drawing, as a map of one-cell patches."""
from __future__ import annotations

import re
import xml.etree.ElementTree as xml
from math import comb
from pathlib import Path

import gmsh
import numpy as np

CUBIC_QUADRILATERAL = 36
BASIS = """<Basis type="BSplineBasis" index="{}">
<KnotVector degree="3">0 0 0 0 1 1 1 1</KnotVector></Basis>"""


def add_loop(data: str) -> int:
    """A closed SVG subpath of absolute M, L, C and small circular A commands,
    whose last one ends at its start."""
    occ = gmsh.model.occ
    commands = [(letter, np.array(numbers.split(), float))
                for letter, numbers in re.findall(r"([MLCA])([^MLCA]*)", data)]
    ends = [numbers[-2:] * (1, -1) for _, numbers in commands]
    tags = [occ.addPoint(*end, 0) for end in ends[:-1]]
    curves = []
    for k, (letter, numbers) in enumerate(commands[1:]):
        first, last = tags[k], tags[(k + 1) % len(tags)]
        if letter == "L":
            curves.append(occ.addLine(first, last))
        elif letter == "C":
            inner = [occ.addPoint(x, -y, 0)
                     for x, y in numbers[:4].reshape(2, 2)]
            curves.append(occ.addBezier([first, *inner, last]))
        else:
            half = (ends[k + 1] - ends[k]) / 2
            rise = np.sqrt(numbers[0] ** 2 / (half @ half) - 1)
            centre = ends[k] + half + rise * (1 - 2 * numbers[4]) * np.array(
                [-half[1], half[0]])
            curves.append(
                occ.addCircleArc(first, occ.addPoint(*centre, 0), last))
    return int(occ.addCurveLoop(curves))


def start_gmsh(size: float, recombination: int = 3) -> None:
    """Recombination 3 leaves no triangles; 1 is Gmsh's default."""
    gmsh.initialize()
    for name, value in {
            "General.Terminal": 0, "Mesh.Algorithm": 6, "Mesh.RecombineAll": 1,
            "Mesh.RecombinationAlgorithm": recombination, "Mesh.Smoothing": 10,
            "Mesh.ElementOrder": 3, "Mesh.MeshSizeMin": size,
            "Mesh.MeshSizeMax": size}.items():
        gmsh.option.setNumber(name, value)


def write_mesh(drawing: Path, size: float, target: Path) -> None:
    path = xml.parse(drawing).findall("{*}path")[0].attrib["d"]
    start_gmsh(size)
    gmsh.model.occ.addPlaneSurface(
        [add_loop(loop) for loop in path.split("Z")[:-1]])
    gmsh.model.occ.synchronize()
    gmsh.model.mesh.generate(2)
    write_cells(target)


def write_cells(target: Path) -> None:
    """Ends Gmsh, whose mesh is done."""
    types, _, (cells, *_) = gmsh.model.mesh.getElements(2)
    if list(types) != [CUBIC_QUADRILATERAL]:
        gmsh.finalize()
        raise RuntimeError("Gmsh leaves triangles at this size.")
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    unit = gmsh.model.mesh.getElementProperties(CUBIC_QUADRILATERAL)[4]
    gmsh.finalize()

    points = np.zeros((int(tags.max()) + 1, 2))
    points[tags] = coordinates.reshape(-1, 3)[:, :2]
    order = np.argsort(np.rint(1.5 * (unit.reshape(-1, 2) + 1)) @ (1, 4))
    nodes = points[cells.reshape(-1, 16)[:, order]].reshape(-1, 4, 4, 2)
    to_bezier = np.linalg.inv(
        [[comb(3, j) * t**j * (1 - t)**(3 - j) for j in range(4)]
         for t in np.linspace(0, 1, 4)])
    with target.open("w") as file:
        file.write("<xml>\n")
        for number, cell in enumerate(nodes):
            net = np.einsum("ia,jb,abx->ijx", to_bezier, to_bezier, cell)
            diagonals = [net[0, 3] - net[3, 0], net[3, 3] - net[0, 0]]
            if np.linalg.det(diagonals) < 0:
                net = net.swapaxes(0, 1)
            file.write(
                f'<Geometry type="TensorBSpline2" id="{number}">'
                '<Basis type="TensorBSplineBasis2">'
                f'{BASIS.format(0)}{BASIS.format(1)}</Basis><coefs geoDim="2">'
                f'{" ".join(map(str, net.ravel()))}</coefs></Geometry>\n')
        file.write("</xml>\n")
