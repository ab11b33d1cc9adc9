#!/usr/bin/python3
"""Draw the pictures of docs/gallery.md from the cases in prm/control.

Run it in the source tree's root, after contrib/build. It needs Debian's
librsvg2-bin and python3-pil.
"""
import io
import subprocess
import tempfile
from pathlib import Path

from PIL import Image

WIDTH = 420
NO_CONTROLS = [
    "Control/Remove interfaces=false",
    "Control/Cell size exponent=0",
    "Control/Monitor function=",
    "Control/Orthogonal boundary=false",
    "Control/First layer thickness=0",
    "Control/Radial layer exponent=0",
    "Control/Map diffusivity=",
]
HARMONIC = NO_CONTROLS + ["Solver/Schemes=dg, weak"]
TAIL = ["Output/Picture window=0.992 -0.005, 1.008 0.005"]

# The settings and the file of each panel.
MAPS: list[tuple[list[str], str]] = [(HARMONIC, "map.svg"), ([], "map.svg")]
WITH_CONTROL_MAP = MAPS + [([], "control_map.svg")]
PICTURES: dict[str, list[tuple[list[str], str]]] = {
    "smooth_interfaces": WITH_CONTROL_MAP,
    "rectangle": MAPS,
    "cell_size": MAPS,
    "cell_size_anisotropic": WITH_CONTROL_MAP,
    "adaptation": MAPS,
    "orthogonal": WITH_CONTROL_MAP,
    "layers": WITH_CONTROL_MAP,
    "radial_layers": WITH_CONTROL_MAP,
    "diffusivity": MAPS,
    "airfoil": [(NO_CONTROLS, "map.svg"), ([], "map.svg"), (TAIL, "map.svg")],
}


def panel(case: str, settings: list[str], file: str) -> bytes:
    """One picture of a run, as PNG."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            ["build/harmap", f"prm/control/{case}.prm", "--quiet",
             "-o", folder,
             *(word for setting in settings for word in ("--set", setting))],
            check=True)
        return subprocess.check_output(
            ["rsvg-convert", "-b", "white", "-w", str(WIDTH),
             Path(folder) / file])


def main() -> None:
    for case, panels in PICTURES.items():
        images = [Image.open(io.BytesIO(panel(case, settings, file)))
                  for settings, file in panels]
        height = max(image.height for image in images)
        row = Image.new("RGB", (WIDTH * len(images), height), "white")
        for k, image in enumerate(images):
            row.paste(image, (WIDTH * k, 0))
        row.quantize(48, method=Image.Quantize.FASTOCTREE).save(
            f"docs/pictures/control_{case}.png", optimize=True)


if __name__ == "__main__":
    main()
