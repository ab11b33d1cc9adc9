"""Hold the areas of seeded random SVG pictures to those of their rasters.

    rasters.py OUTLINE_AREA NUMBER

The region is what rsvg-convert does not leave white. The pictures keep to what
librsvg 2.54 draws as browsers do, so they have no symbols, and one shape in
each clip path. Their opacities leave every colour plainly visible.
"""
import io
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.image import imread

PIXELS = 8  # to the unit of length
WHITES = ["white", "#fff", "#FFFFFF", "rgb(255,255,255)",
          "rgb(100%,100%,100%)", "hsl(90,40%,100%)", "rgba(255,255,255,1)",
          "currentColor", "url(#pale)"]
COLOURS = ["black", "navy", "#c00", "rgb(0,90,0)", "hsl(200,100%,30%)",
           "url(#dark)", "rgba(0,0,0,0.7)"]
SELECTORS = [".a", ".b", "g > .a", "g .b", "rect.a", "circle + rect",
             "path ~ circle", "ellipse:first-child",
             "g > polygon:nth-child(2n)", "[class~=b]:not(path)"]
DECLARATIONS = ["fill: white", "fill: teal", "display: none"]
ALIGNMENTS = ["xMidYMid", "none", "xMinYMax slice", "xMaxYMin meet"]
GRADIENTS = ('<linearGradient id="pale"><stop stop-color="white"/>'
             '</linearGradient><linearGradient id="dark"><stop/>'
             '<stop offset="1" stop-color="red"/></linearGradient>')
# No rule selects this, so every picture has some colour.
ANCHOR = '<polyline points="90 90 97 90 97 97"/>'


class Picture:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.choice = self.random.choice
        self.definitions = []

    def numbers(self, n, low=5, high=95):
        return [f"{self.random.uniform(low, high):.4f}" for _ in range(n)]

    def sometimes(self, chance, text):
        return text if self.random.random() < chance else ""

    def define(self, tag, content):
        name = f"d{len(self.definitions)}"
        self.definitions.append(f'<{tag} id="{name}">{content}</{tag}>')
        return name

    def geometry(self):
        x, y = self.numbers(2, 0, 80)
        a, b = self.numbers(2, 8, 40)
        p = [" ".join(self.numbers(2)) for _ in range(7)]
        rounding = self.sometimes(0.4, 'rx="3"')
        return self.choice([
            f'rect x="{x}" y="{y}" width="{a}" height="{b}" {rounding}',
            f'circle cx="{x}" cy="{y}" r="{a}"',
            f'ellipse cx="{x}" cy="{y}" rx="{a}" ry="{b}"',
            f'polygon points="{" ".join(p[:5])}"',
            f'path d="M{x} {y}C{" ".join(p[:3])}Q{p[3]} {p[4]}z"',
            f'path d="M{x} {y}A{a} {b} 30 1 0 {p[0]}L{p[1]}"'])

    def transform(self):
        angle, x, y = self.numbers(3, -20, 20)
        return self.choice([f"rotate({angle} 50 50)", f"translate({x} {y})",
                            f"skewX({angle})", "matrix(-0.9 0.1 0 0.8 95 0)"])

    def style(self, is_group):
        paint = self.choice(WHITES if self.random.random() < 0.35 else COLOURS)
        spelling = self.choice(['fill="{}"', 'style="fill:{}"'])
        text = " ".join([
            self.sometimes(0.3 if is_group else 0.8, spelling.format(paint)),
            self.sometimes(0.3, 'fill-rule="evenodd"'),
            self.sometimes(0.12, 'opacity="0.6"'),
            self.sometimes(0.3, f'class="{self.choice(["a", "b", "a b"])}"'),
            self.sometimes(0.04, 'visibility="hidden"'),
            self.sometimes(0.3, f'transform="{self.transform()}"')])
        if self.random.random() < 0.12:
            clip = self.define("clipPath", f"<{self.geometry()}/>")
            text += f' clip-path="url(#{clip})"'
        return text

    def viewport(self):
        x, y = self.numbers(2, 0, 40)
        width, height = self.numbers(2, 30, 70)
        rule = self.choice(ALIGNMENTS)
        view = f'viewBox="10 5 80 70" preserveAspectRatio="{rule}"'
        return (f'x="{x}" y="{y}" width="{width}" height="{height}"',
                self.sometimes(0.7, view))

    def elements(self, depth):
        count = self.random.randint(1, 3)
        return "".join(self.element(depth) for _ in range(count))

    def element(self, depth):
        kind = self.choice(["shape"] * 5 + ["g", "g", "svg", "use", "switch"])
        if kind == "shape" or depth == 2:
            return f"<{self.geometry()} {self.style(False)}/>"
        content = self.elements(depth + 1)
        place, view = self.viewport()
        if kind == "svg":
            return f"<svg {place} {view}>{content}</svg>"
        if kind == "use":
            group = self.define("g", content)
            return f'<use href="#{group}" {place} {self.style(True)}/>'
        if kind == "switch":
            foreign = f'<{self.geometry()} systemLanguage="xx"/>'
            return f"<switch>{foreign}{content}</switch>"
        return f"<g {self.style(True)}>{content}</g>"

    def text(self):
        body = self.elements(0) + self.elements(0) + ANCHOR
        rules = " ".join(f"{selector} {{{self.choice(DECLARATIONS)}"
                         f"{self.sometimes(0.3, ' !important')}}}"
                         for selector in self.random.sample(SELECTORS, 2))
        return ('<svg xmlns="http://www.w3.org/2000/svg" color="white" '
                f'width="100" height="{self.choice([100, 100, 120])}" '
                f'viewBox="0 0 100 100"><style>{rules}</style><defs>'
                f'{GRADIENTS}{"".join(self.definitions)}</defs>{body}</svg>')


def raster_area(path):
    """The area that is not white, and the doubt from the pixels on its rim."""
    command = ["rsvg-convert", "-z", str(PIXELS), "-b", "white", path]
    png = subprocess.run(command, check=True, capture_output=True).stdout
    marked = imread(io.BytesIO(png))[:, :, :3].min(axis=2) < 0.99
    padded = np.pad(marked, 1, mode="edge")
    inner = (marked & padded[2:, 1:-1] & padded[:-2, 1:-1] & padded[1:-1, 2:]
             & padded[1:-1, :-2])
    rim = (marked.sum() - inner.sum()) / PIXELS**2
    return marked.sum() / PIXELS**2 - rim / 2, rim / 2


def main():
    program, count = sys.argv[1], int(sys.argv[2])
    with tempfile.TemporaryDirectory() as scratch:
        paths = [Path(scratch) / f"{seed}.svg" for seed in range(count)]
        for seed, path in enumerate(paths):
            path.write_text(Picture(seed).text())
        output = subprocess.check_output([program, *paths], text=True)
        faults, errors = [], []
        for path, answer in zip(paths, output.splitlines(), strict=True):
            area, doubt = raster_area(path)
            if answer[0].isalpha() or abs(float(answer) - area) > doubt:
                faults.append(f"{path.name}: {answer}, but the raster has "
                              f"{area:.1f} +- {doubt:.1f}")
            else:
                errors.append(abs(float(answer) / area - 1))
    print(*faults, f"{len(errors)} of {count} agree; relative difference: "
          f"median {np.median(errors):.1e}, greatest {max(errors):.1e}",
          sep="\n")
    assert not faults


if __name__ == "__main__":
    main()
