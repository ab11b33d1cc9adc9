"""Test the program as a process: on several ranks, and with a full disk.

    ranks_and_files.py HARMAP MPIEXEC prm/bat.prm
"""
import base64
import json
import resource
import struct
import sys
import tempfile
import unittest
import xml.etree.ElementTree as ET
from pathlib import Path

from run_case import launch

HARMAP, MPIEXEC, BAT = sys.argv[1:4]
SHARED = {"map.xml", "map.svg", "report.json", "parameters.prm"}


def vtu_array(path, name, code):
    element = ET.parse(path).find(f".//DataArray[@Name='{name}']")
    data = base64.b64decode(element.text)
    assert struct.unpack_from("Q", data)[0] == len(data) - 8
    return [value for value, in struct.iter_unpack(code, data[8:])]


class Process(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_bat(self, ranks, *words, **options):
        command = [HARMAP, BAT, "-o", self.folder, *words]
        return launch(MPIEXEC, ranks, command, capture_output=True, **options)

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()
                if path.is_file()}

    def test_each_rank_count_leaves_its_own_pieces_only(self):
        for ranks in (1, 3, 2, 1):
            run = self.run_bat(ranks, check=True)
            self.assertEqual(run.stdout.count("certified:"), 1)
            if ranks == 1:
                pieces, index = ["map.vtu"], set()
            else:
                index = {"map.pvtu"}
                pieces = [piece.get("Source") for piece in
                          ET.parse(self.folder / "map.pvtu").iter("Piece")]
            self.assertEqual(len(pieces), ranks)
            self.assertEqual(set(self.files()), SHARED | index | set(pieces))
            self.assertEqual(
                json.loads(self.files()["report.json"])["ranks"], ranks)
            patches = [k for piece in pieces
                       for k in vtu_array(self.folder / piece, "patch", "i")]
            self.assertEqual(patches, sorted([0, 1, 2] * 16 * 16))
            det = vtu_array(self.folder / pieces[-1], "det_J", "d")
            self.assertGreater(min(det), 0)

    def test_a_failure_on_one_rank_ends_all_with_one_message(self):
        (self.folder / "map.1.vtu").mkdir()
        run = self.run_bat(2)
        self.assertEqual(run.returncode, 2)
        self.assertEqual(run.stderr.count("harmap: "), 1)
        self.assertIn("map.1.vtu: the file cannot be written", run.stderr)
        self.assertEqual(self.files(), {})

    def test_a_failed_write_leaves_the_earlier_result(self):
        self.run_bat(1, check=True)
        before = self.files()
        limit = 8 << 20
        run = self.run_bat(
            1, "--refine", "3", preexec_fn=lambda: resource.setrlimit(
                resource.RLIMIT_FSIZE, (limit, limit)))
        self.assertEqual(run.returncode, 2)
        self.assertIn("cannot be written", run.stderr)
        self.assertEqual(self.files(), before)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
