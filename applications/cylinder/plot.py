"""Plot the drag's error against the unknowns, from tables of cylinder.

    python3 plot.py picture.png LABEL=TABLE...
"""
import sys

import matplotlib.pyplot as plt
import numpy as np


def main(target: str, *tables: str) -> None:
    figure, axes = plt.subplots(figsize=(6.5, 4))
    for table in tables:
        label, path = table.split("=", 1)
        degrees, unknowns, _, errors, _ = np.loadtxt(
            path, skiprows=1, ndmin=2).T
        axes.loglog(unknowns, errors, "o-", label=label)
        for degree, x, y in zip(degrees, unknowns, errors):
            axes.annotate(f"{degree:.0f}", (x, y), (5, 4),
                          textcoords="offset points")
    axes.set_xlabel("unknowns (each point has the velocity's degree)")
    axes.set_ylabel("error of the drag coefficient")
    axes.grid(which="both", alpha=0.2)
    axes.legend()
    figure.savefig(target, dpi=90, bbox_inches="tight")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
