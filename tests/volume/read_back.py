"""Read the volumes of washers back with VTK and Gmsh.

    read_back.py HARMAP prm/volume
"""
import json
import subprocess
import sys
import tempfile
import unittest
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

import gmsh
import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import BSpline
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

HARMAP, CASES = sys.argv[1], Path(sys.argv[2])
VOLUME = 1.5 * np.pi


def gauss(n):
    """The points and weights on the unit interval."""
    points, weights = legendre.leggauss(n)
    return (points + 1) / 2, weights / 2


def integral(x):
    """Of det J, from the points of cells at a tensor of Gauss points."""
    n = x.shape[1]
    points, weights = gauss(n)
    basis = legendre.legvander(2 * points - 1, n - 1)
    slope = (2 * basis[:, :-1] @ legendre.legder(np.eye(n))
             @ np.linalg.inv(basis))
    det = np.linalg.det(np.stack([
        np.moveaxis(np.tensordot(slope, x, (1, d)), 0, d) for d in (1, 2, 3)],
        axis=-1))
    assert det.min() > 0
    return np.sum(det @ weights @ weights @ weights)


def xml_nets(root):
    """Each patch's knots, degrees and weighted points, indexed by u, v, w."""
    for patch in root.iter("Geometry"):
        bases = [(np.array(t.text.split(), float), int(t.get("degree")))
                 for t in patch.iter("KnotVector")]
        x = np.array(patch.find("coefs").text.split(), float).reshape(-1, 3)
        w = np.array(patch.findtext("Basis/weights", "1 " * len(x)).split(),
                     float)[:, None]
        sizes = [len(t) - p - 1 for t, p in bases]
        yield bases, np.hstack([w * x, w]).reshape(
            *sizes[::-1], 4).transpose(2, 1, 0, 3)


def xml_volume(root, points):
    total = 0
    for bases, net in xml_nets(root):
        for d, (t, p) in enumerate(bases):
            ends = np.unique(t)
            at = ends[:-1, None] + np.diff(ends)[:, None] * points
            net = BSpline(t, net, p, axis=2 * d)(at)
        cells = (net[..., :3] / net[..., 3:]).transpose(0, 2, 4, 1, 3, 5, 6)
        total += integral(cells.reshape(-1, *cells.shape[3:]))
    return total


def vtk_volume(grid, points):
    """VTK evaluates the cells."""
    x = np.zeros((grid.GetNumberOfCells(), *[len(points)] * 3, 3))
    for c, values in enumerate(x):
        cell = grid.GetCell(c)
        shapes = [0] * cell.GetNumberOfPoints()
        for at in np.ndindex(values.shape[:3]):
            cell.EvaluateLocation(reference(0), points[list(at)], values[at],
                                  shapes)
    return integral(x)


def gmsh_measure(dim, entity=-1):
    (kind,) = gmsh.model.mesh.getElementTypes(dim, entity)
    points, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss9")
    dets = gmsh.model.mesh.getJacobians(kind, points, entity)[1]
    assert dets.min() > 0
    return np.sum(np.reshape(dets, (-1, len(weights))) @ weights)


class ReadBack(unittest.TestCase):
    def check(self, case, tolerance, *options):
        """Gives the areas of Gmsh's named faces."""
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        subprocess.run([HARMAP, CASES / case, "-o", folder, "--quiet",
                        "--threads", "1", "--set", "Output/Export=gmsh",
                        "--set", "Geometry/Tolerance=1e-3", *options],
                       check=True, timeout=600)
        report = json.loads((folder / "report.json").read_text())
        measure = report["volume"]["measure"]
        self.assertAlmostEqual(measure / VOLUME, 1, delta=tolerance)

        root = ET.parse(folder / "volume.xml").getroot()
        self.assertEqual({net.get("type") for net in root.iter("Geometry")},
                         {"TensorNurbs3" if "--exact" in options
                          else "TensorBSpline3"})
        self.check_interfaces(root)
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(folder / "volume.vtu"))
        reader.Update()
        gmsh.initialize(readConfigFiles=False)
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(folder / "volume.msh"))

        points = gauss(12 if "--exact" in options else 7)[0]
        off = [found / measure - 1 for found in (
            xml_volume(root, points), vtk_volume(reader.GetOutput(), points),
            gmsh_measure(3))]
        print(case, *options, f"off by {measure / VOLUME - 1:.1e};",
              "XML {:.1e}, VTK {:.1e}, Gmsh {:.1e}".format(*off))
        self.assertLess(max(map(abs, off[:2])), 1e-9)
        # Gmsh's cells are polynomials.
        self.assertLess(abs(off[2]), 1e-3 if "--exact" in options else 1e-9)
        self.assertEqual("--exact" in options,
                         any("volume.msh" in note for note in report["notes"]))
        self.check_faces(reader.GetOutput())
        return {gmsh.model.getPhysicalName(2, tag): gmsh_measure(2, tag)
                for _, tag in gmsh.model.getPhysicalGroups(2)}

    def check_interfaces(self, root):
        nets = [net for _, net in xml_nets(root)]
        rows = np.array(root.findtext("MultiPatch/interfaces", "").split(),
                        int).reshape(-1, 10)
        for a, side_a, b, side_b, *rest in rows:
            across = (side_a - 1) // 2
            self.assertEqual(rest[across], (side_b - 1) // 2)
            other = np.flip(nets[b].transpose(*rest[:3], 3),
                            [d for d in range(3)
                             if d != across and not rest[3 + d]])
            np.testing.assert_allclose(nets[a].take(side_a % 2 - 1, across),
                                       other.take(side_b % 2 - 1, across),
                                       rtol=0, atol=1e-13)
        n_sides = len(root.findtext("MultiPatch/boundary").split()) // 2
        self.assertEqual(2 * len(rows) + n_sides, 6 * len(nets))

    def check_faces(self, grid):
        """Just the faces with an id belong to one cell only."""
        uses = Counter(frozenset(face) for face in np.reshape(
            gmsh.model.mesh.getElementFaceNodes(
                gmsh.model.mesh.getElementTypes(3)[0], 4, primary=True),
            (-1, 4)))
        _, (tags,), (nodes,) = gmsh.model.mesh.getElements(2)
        self.assertEqual({face for face, n in uses.items() if n == 1},
                         set(map(frozenset,
                                 np.reshape(nodes, (len(tags), -1))[:, :4])))
        ids = vtk_to_numpy(grid.GetCellData().GetArray("boundary_ids"))
        self.assertEqual(
            Counter(ids[ids >= 0] + 1),
            {tag: len(gmsh.model.mesh.getElements(2, tag)[1][0])
             for _, tag in gmsh.model.getPhysicalGroups(2)})

    def test_extruded(self):
        areas = self.check("washer.prm", 1e-8, "--exact")
        for name, area in {"boundary_0": 2, "boundary_1": 1, "start": 3,
                           "end": 3}.items():
            self.assertAlmostEqual(areas[name] / np.pi, area, delta=1e-3)

    def test_twisted(self):
        self.check("washer.prm", 1e-8, "--set", "Volume/Twist=300", "--exact")

    def test_revolved(self):
        self.assertEqual(len(self.check("turned_washer.prm", 1e-8)), 4)

    def test_revolved_exactly(self):
        self.check("turned_washer.prm", 1e-8, "--exact")

    def test_revolved_at_a_high_degree(self):
        self.check("turned_washer.prm", 1e-8, "--degree", "6")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
