"""Draw the surface of the solution that rotor has written, with its cells.

    python3 plot.py solution.vtu picture.png
"""
import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import PolyCollection
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

# The points along a cell's edge in the file.
N = 4
# The rows point right, up and at the viewer.
VIEW = np.array([[0.6, 0, -0.8], [-0.224, 0.96, -0.168], [0.768, 0.28, 0.576]])
LIGHT = np.array([-0.3, 0.6, 0.74])


def main(source: str, target: str) -> None:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(source)
    reader.Update()
    grid = reader.GetOutput()
    cells = np.column_stack([
        vtk_to_numpy(grid.GetPoints().GetData()) @ VIEW.T,
        vtk_to_numpy(grid.GetPointData().GetArray("u"))
    ]).reshape(-1, N, N, N, 4)

    faces = np.concatenate([cells.take(end, axis)
                            for axis in (1, 2, 3) for end in (0, -1)])
    centres = faces[..., :3].mean(axis=(1, 2))
    faces = faces[cKDTree(centres).query(centres, 2)[0][:, 1] > 1e-5]
    # The farthest first: each face's tiles, and then its rim.
    faces = faces[np.argsort(faces[..., 2].mean(axis=(1, 2)))]
    polygons, fills, edges = [], [], []
    for face in faces:
        for i, j in np.ndindex(N - 1, N - 1):
            tile = face[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]]
            normal = np.cross(*(tile[2:, :3] - tile[:2, :3]))
            shade = 0.6 + 0.4 * abs(normal @ LIGHT) / np.linalg.norm(normal)
            colour = plt.get_cmap("Spectral_r")((tile[:, 3].mean() + 1) / 2)
            polygons.append(tile[:, :2])
            fills.append((*np.multiply(shade, colour[:3]), 1))
            edges.append(fills[-1])
        polygons.append(np.concatenate([
            face[0], face[:, -1], face[-1, ::-1], face[::-1, 0]])[:, :2])
        fills.append((0, 0, 0, 0))
        edges.append((0, 0, 0, 0.7))

    figure, axes = plt.subplots(figsize=(10, 6))
    axes.add_collection(PolyCollection(polygons, facecolors=fills,
                                       edgecolors=edges, linewidths=0.5))
    axes.autoscale()
    axes.set(aspect="equal")
    axes.axis("off")
    figure.savefig(target, dpi=90, bbox_inches="tight")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
