"""Hold a few maps of the corpus to their cost in unknowns.

    python3 .ci/accuracy.py run_accuracy.py HARMAP
"""
import re
import subprocess
import sys

# The unknowns of the best mesh known from elsewhere, over the square's 473:
# the authors' bisected patches for the first two, and else Gmsh's.
RIVALS = {"ellipse_hole_pd": 1833 / 473, "tv_pd": 1893 / 473,
          "lake_pd": 2623 / 473, "male_bdry": 3619 / 473,
          "rotor_bdry": 2699 / 473}


def main() -> int:
    table = subprocess.check_output(
        [sys.executable, *sys.argv[1:], "--only", *RIVALS], text=True)
    print(table, end="")
    rows = {name: [float(figure) for figure in figures]
            for name, *figures in re.findall(
                r"^(\w+)\S* +default +(\S+) +sized +(\S+) .* (\S+)$",
                table, re.M)}
    default, sized, quality = rows["median"]
    misses = [name for name, rival in RIVALS.items()
              if rows[name][1] >= rival or rows[name][2] < 0.3]
    if default > 7 or sized > 4 or quality < 0.55:
        misses.append("median")
    if misses:
        print("Too costly or too skew:", *misses)
    return int(bool(misses))


if __name__ == "__main__":
    sys.exit(main())
