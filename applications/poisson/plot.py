"""Draw the solution and the curved cells that poisson has written.

    python3 plot.py solution.vtu picture.png
"""
import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

SAMPLES = 7


def main(source: str, target: str) -> None:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(source)
    reader.Update()
    grid = reader.GetOutput()
    nodes = np.column_stack([vtk_to_numpy(grid.GetPoints().GetData())[:, :2],
                             vtk_to_numpy(grid.GetPointData().GetArray("u"))])

    # All cells have the same shape functions.
    first = grid.GetCell(0)
    shapes = np.zeros((SAMPLES, SAMPLES, first.GetNumberOfPoints()))
    for i, j in np.ndindex(SAMPLES, SAMPLES):
        first.InterpolateFunctions(
            [i / (SAMPLES - 1), j / (SAMPLES - 1), 0], shapes[i, j])
    numbers = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    cells = nodes[numbers.reshape(grid.GetNumberOfCells(), -1)]
    nets = np.einsum("ijk,ckx->cijx", shapes, cells)

    index = np.arange(nets[..., 0].size).reshape(nets.shape[:3])
    low, high = index[:, :-1], index[:, 1:]
    triangles = np.concatenate([
        np.stack([low[..., :-1], middle, high[..., 1:]], -1).reshape(-1, 3)
        for middle in (low[..., 1:], high[..., :-1])])
    x, y, u = nets.reshape(-1, 3).T
    edges = np.concatenate(
        [nets[:, 0], nets[:, -1], nets[:, :, 0], nets[:, :, -1]])[..., :2]

    figure, axes = plt.subplots(figsize=(10, 5))
    colours = axes.tricontourf(x, y, triangles, u, 14, cmap="Spectral_r")
    axes.add_collection(LineCollection(edges, colors="k", linewidths=0.2))
    axes.set_aspect("equal")
    axes.set_axis_off()
    figure.colorbar(colours, label="u", shrink=0.7)
    figure.savefig(target, dpi=80, bbox_inches="tight")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
