"""Read harmap's files back with Gmsh, OpenCASCADE and VTK.

    read_back.py HARMAP prm/formats/plate.prm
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
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from spline_formats import gauss_points, read_geopdes, read_mfem

HARMAP, CASE = sys.argv[1:3]
AREA = 32 - 2 / 3 - 2


def run(folder, *options, case=CASE):
    subprocess.run([HARMAP, case, "-o", folder, "--quiet", "--threads", "1",
                    *options], check=True, timeout=600)
    return Path(folder)


def integrate_elements(dim, entity=-1):
    """Gmsh's Jacobians at Gauss points, and the measure that they give."""
    (kind,) = gmsh.model.mesh.getElementTypes(dim, entity)
    points, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss20")
    jacobians, dets, _ = gmsh.model.mesh.getJacobians(kind, points, entity)
    if dim == 2:
        j = np.reshape(jacobians, (-1, 9))
        dets = j[:, 0] * j[:, 4] - j[:, 1] * j[:, 3]
    return dets, np.sum(np.reshape(dets, (-1, len(weights))) @ weights)


class ReadBack(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = cls.enterClassContext(tempfile.TemporaryDirectory())
        cls.folder = run(scratch)
        cls.report = json.loads((cls.folder / "report.json").read_text())

    def setUp(self):
        gmsh.initialize(readConfigFiles=False)
        gmsh.option.setNumber("General.Terminal", 0)
        self.addCleanup(gmsh.finalize)

    def check_area(self, reader, area):
        print(f"{reader}: area off by {abs(area / AREA - 1):.1e}")
        self.assertAlmostEqual(area / AREA, 1, delta=1e-11)

    def check_mesh(self, path, order):
        gmsh.clear()
        gmsh.open(str(path))
        (kind,), _, (nodes,) = gmsh.model.mesh.getElements(2)
        self.assertEqual(gmsh.model.mesh.getElementProperties(kind)[2], order)
        dets, area = integrate_elements(2)
        self.assertGreater(dets.min(), 0)
        self.check_area(f"Gmsh, order {order}", area)

        # The mesh conforms: just the boundary's edges belong to one element.
        corners = np.reshape(nodes, (-1, (order + 1) ** 2))[:, :4]
        uses = Counter(zip(corners.flat, np.roll(corners, -1, axis=1).flat))
        lines = np.reshape(gmsh.model.mesh.getElements(1)[2], (-1, order + 1))
        self.assertEqual({(a, b) for a, b in uses if (b, a) not in uses},
                         {(a, b) for a, b in lines[:, :2]})
        places = np.reshape(gmsh.model.mesh.getNodes()[1], (-1, 3))
        self.assertEqual(len(np.unique(places.round(9), axis=0)), len(places))

        groups = {gmsh.model.getPhysicalName(*group): group
                  for group in gmsh.model.getPhysicalGroups()}
        self.assertEqual(groups,
                         {"rim": (1, 1), "slot": (1, 2), "domain": (2, 1)})
        (slot,) = gmsh.model.getEntitiesForPhysicalGroup(1, 2)
        two_parabolas = 2 * np.hypot(1, 1.5) + 2 * np.arcsinh(1.5) / 1.5
        self.assertAlmostEqual(integrate_elements(1, slot)[1], two_parabolas)

    def test_gmsh_reads_exact_elements_and_named_groups(self):
        self.check_mesh(self.folder / "map.msh", 3)
        for order in (2, 6):
            with tempfile.TemporaryDirectory() as scratch:
                folder = run(scratch, "--degree", str(order),
                             "--set", "Output/Export=gmsh")
                self.check_mesh(folder / "map.msh", order)

    def test_opencascade_reads_one_face_for_each_patch(self):
        stored = ET.parse(self.folder / "map.xml")
        patches = [[np.array(knots.text.split(), float)
                    for knots in patch.iter("KnotVector")]
                   for patch in stored.iter("Geometry")]
        for name in ("map.step", "map.iges"):
            gmsh.clear()
            gmsh.model.occ.importShapes(str(self.folder / name))
            gmsh.model.occ.synchronize()
            faces = gmsh.model.getEntities(2)
            self.assertEqual(len(faces), self.report["patches"])
            area = 0
            for (_, face), knots in zip(faces, patches):
                self.assertEqual(gmsh.model.getType(2, face),
                                 "BSpline surface")
                (u, wu), (v, wv) = (gauss_points(t, 4) for t in knots)
                at = np.stack(np.meshgrid(u, v), axis=-1).ravel()
                d = np.reshape(gmsh.model.getDerivative(2, face, at), (-1, 6))
                area += np.outer(wv, wu).ravel() @ (
                    d[:, 0] * d[:, 4] - d[:, 1] * d[:, 3])
            self.check_area(f"OpenCASCADE, {name}", area)
            # Its own, coarser rule integrates over the faces as trimmed.
            mass = sum(gmsh.model.occ.getMass(*face) for face in faces)
            self.assertAlmostEqual(mass / AREA, 1, delta=1e-3)

    def test_step_faces_share_their_edges(self):
        gmsh.model.occ.importShapes(str(self.folder / "map.step"))
        gmsh.model.occ.synchronize()
        vertices, edges, faces = (
            len(gmsh.model.getEntities(dim)) for dim in range(3))
        self.assertEqual(vertices - edges + faces, 0, "Euler, with one hole")

    def test_vtk_reads_high_order_cells(self):
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(self.folder / "map.vtu"))
        reader.Update()
        grid = reader.GetOutput()
        t, w = gauss_points([0, 1], 4)
        # Differentiates a cubic that is given at the points t.
        powers = np.vander(t, increasing=True)
        slope = powers[:, :3] * [1, 2, 3] @ np.linalg.inv(powers)[1:]
        area, x = 0, np.zeros((4, 4, 3))
        for c in range(grid.GetNumberOfCells()):
            cell = grid.GetCell(c)
            for i, j in np.ndindex(4, 4):
                cell.EvaluateLocation(reference(0), [t[i], t[j], 0], x[i, j],
                                      [0] * cell.GetNumberOfPoints())
            det = np.cross(np.einsum("ik,kjd->ijd", slope, x),
                           np.einsum("jk,ikd->ijd", slope, x))[..., 2]
            self.assertGreater(det.min(), 0)
            area += w @ det @ w
        self.check_area("VTK", area)

    def test_geopdes_file_keeps_the_rules(self):
        areas, names = read_geopdes(self.folder / "map_geopdes.txt")
        self.check_area("GeoPDEs format", areas["domain"])
        self.assertEqual(names, {"rim", "slot"})

    def test_mfem_file_keeps_the_rules(self):
        areas, attributes = read_mfem(self.folder / "map.mesh")
        self.check_area("MFEM format", areas[1])
        self.assertEqual(attributes, {1, 2})

    def solve(self, case, *options):
        scratch = self.enterContext(tempfile.TemporaryDirectory())
        return run(scratch, "--set", "Output/Export=gmsh, geopdes, mfem",
                   *options, case=Path(CASE).parents[1] / case)

    def test_materials_and_weights_keep_their_exact_areas(self):
        folder = self.solve("formats/inclusion.prm", "--exact")
        exact = {"resin": 16 - np.pi, "glass fibre": np.pi}
        subdomains, _ = read_geopdes(folder / "map_geopdes.txt")
        attributes, _ = read_mfem(folder / "map.mesh")
        for k, (name, area) in enumerate(exact.items(), 1):
            self.assertAlmostEqual(subdomains[name], area, 11)
            self.assertAlmostEqual(attributes[k], area, 11)

    def test_cracks_and_sides_with_several_ids_keep_the_rules(self):
        square = "degree 1 points 0 0, 4 0, 4 3, 0 3, 0 0"
        inside = self.solve("materials/crack.prm", "--set", "Geometry/Curves="
                            f"{square}; degree 1 points 1 1, 2 1.5")
        bend = self.solve("l_bend.prm", "--layout", "single", "--set",
                          "Geometry/New boundary ids=0, 1, 2, 3, 4, 5")
        for folder, area, n_ids in ((inside, 12, None), (bend, 3, 6)):
            for areas, ids in (read_geopdes(folder / "map_geopdes.txt"),
                               read_mfem(folder / "map.mesh")):
                self.assertAlmostEqual(sum(areas.values()), area, 11)
                self.assertEqual(len(ids), n_ids or len(ids))

    def test_gmsh_reads_materials_inner_lines_and_periodic_links(self):
        folder = self.solve("formats/inclusion.prm")
        gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
        gmsh.open(str(folder / "map.msh"))
        measures = {
            gmsh.model.getPhysicalName(dim, group): sum(
                integrate_elements(dim, entity)[1] for entity
                in gmsh.model.getEntitiesForPhysicalGroup(dim, group))
            for dim, group in gmsh.model.getPhysicalGroups()}
        report = json.loads((folder / "report.json").read_text())
        for name, area in report["materials"].items():
            self.assertAlmostEqual(measures[name], area, 11)
        self.assertAlmostEqual(
            sum(length for name, length in measures.items()
                if name.startswith("inner_")), 2 * np.pi, 4)

        linked = 0
        for _, curve in gmsh.model.getEntities(1):
            master, images, nodes, motion = gmsh.model.mesh.getPeriodicNodes(
                1, curve)
            if master != curve:
                linked += integrate_elements(1, curve)[1]
                self.assertGreater(len(nodes), 1)
            for image, node in zip(images, nodes):
                x, y = (gmsh.model.mesh.getNode(k)[0] for k in (node, image))
                np.testing.assert_allclose(
                    np.reshape(motion, (4, 4))[:3] @ [*x, 1], y, atol=1e-12)
        self.assertAlmostEqual(linked, 8)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
