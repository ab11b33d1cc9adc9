"""Hold source/ to the order and the sizes in docs/architecture.md."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCE, INSTALLED = ROOT / "source", ROOT / "include/harmap"
ORDER = ["base", "spline", "geometry", "outline", "layout", "map", "io",
         "space", "forms", "solver", "control", "pipeline", "volume",
         "coupling", "parameters"]
MOST_LINES = 3000

# The installed headers keep their paths, and these do not name their folder.
HOMES = {"point.h": "base", "motion.h": "base", "exceptions.h": "base",
         "parameterise.h": "pipeline", "solver/report.h": "pipeline"}


def code_files(folder, pattern="**/*"):
    return [path for path in sorted(folder.glob(pattern))
            if path.suffix in (".h", ".cc")]


def includes(path):
    """The project's own files that a file includes."""
    text = path.read_text()
    return ([SOURCE / name for name in re.findall(r'#\s*include "(.*)"', text)]
            + [INSTALLED / name
               for name in re.findall(r"#\s*include <harmap/(.*)>", text)])


def folder_of(path):
    if path.is_relative_to(SOURCE):
        return path.relative_to(SOURCE).parts[0]
    name = path.relative_to(INSTALLED).as_posix()
    # Plain settings, which hold no code, serve every folder.
    if name.endswith("parameters.h"):
        return "base"
    return HOMES.get(name, name.split("/")[0])


def name_of(path):
    return str(path.relative_to(ROOT))


class Structure(unittest.TestCase):
    maxDiff = None
    edges = [(path, included)
             for path in code_files(SOURCE) + code_files(INSTALLED)
             for included in includes(path)]

    def assert_no_include(self, is_wrong):
        self.assertGreater(len(self.edges), 0)
        self.assertEqual([f"{name_of(a)} includes {name_of(b)}"
                          for a, b in self.edges if is_wrong(a, b)], [])

    def test_includes_give_the_path_from_source(self):
        self.assert_no_include(lambda a, b: not b.is_file())

    def test_includes_run_one_way(self):
        # Settings may hold an outline's curves.
        self.assert_no_include(
            lambda a, b: not (a.is_relative_to(INSTALLED)
                              and a.name.endswith("parameters.h"))
            and ORDER.index(folder_of(b)) > ORDER.index(folder_of(a)))

    def test_installed_headers_need_no_private_one(self):
        self.assert_no_include(lambda a, b: a.is_relative_to(INSTALLED)
                               and b.is_relative_to(SOURCE))

    def test_the_solver_knows_no_form_and_no_setting(self):
        self.assert_no_include(
            lambda a, b: a.is_relative_to(SOURCE / "solver")
            and (folder_of(b) not in ("base", "space", "solver")
                 or b.name.endswith("parameters.h")))

    def test_one_file_holds_what_trilinos_17_drops(self):
        self.assertEqual(
            [name_of(path) for path in code_files(SOURCE)
             if re.search(r"\b(Epetra_|Amesos_|AztecOO\.h|ML_|ml_)",
                          path.read_text())],
            ["source/solver/linear/trilinos_solvers.cc"])

    def test_no_folder_is_too_large(self):
        sizes = {name_of(folder): sum(path.read_text().count("\n")
                                      for path in code_files(folder, "*"))
                 for folder in SOURCE.glob("**/")}
        self.assertEqual(
            {name: n for name, n in sizes.items() if n > MOST_LINES}, {})


if __name__ == "__main__":
    unittest.main()
