"""Draw the flux lines that motor has written, over the flux density.

    python3 plot.py flux.vtu picture.png
"""
import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def main(source: str, target: str) -> None:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(source)
    reader.Update()
    grid = reader.GetOutput()
    xy = vtk_to_numpy(grid.GetPoints().GetData())[:, :2].astype(float)
    potential, material = (vtk_to_numpy(grid.GetPointData().GetArray(name))
                           for name in ("A", "material"))
    quads = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 4)
    triangles = np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])

    # |B| = |grad A|, from the diagonals of each quadrilateral.
    gradients = np.linalg.solve(
        xy[quads[:, 2:]] - xy[quads[:, :2]],
        (potential[quads[:, 2:]] - potential[quads[:, :2]])[..., None])
    density = np.tile(np.linalg.norm(gradients, axis=(1, 2)), 2)

    # An edge is drawn if only one quadrilateral of its material has it.
    ends = np.stack([quads, np.roll(quads, 1, axis=1)], -1).reshape(-1, 2)
    keys = np.column_stack([xy[ends].mean(axis=1).round(3),
                            material[ends[:, 0]]])
    _, first, count = np.unique(keys, axis=0, return_index=True,
                                return_counts=True)

    figure, axes = plt.subplots(figsize=(10, 7.5))
    colours = axes.tripcolor(*xy.T, triangles, density, vmin=0, vmax=1.6,
                             cmap="YlOrRd")
    axes.tricontour(*xy.T, triangles, potential, 24, colors="#16324a",
                    linewidths=0.6, linestyles="solid")
    axes.add_collection(
        LineCollection(xy[ends[first[count == 1]]], colors="k", linewidths=1))
    axes.set_aspect("equal")
    axes.set_axis_off()
    figure.colorbar(colours, label="|B| (T)", shrink=0.7, extend="max")
    figure.savefig(target, dpi=80, bbox_inches="tight")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
