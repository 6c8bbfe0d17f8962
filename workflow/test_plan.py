"""Tests what the workflow decides before any job runs. It needs strmap on PATH.

    python3 -m unittest discover -s workflow
"""

import os
import tempfile
import unittest
from pathlib import Path

import plan
import sheet


class PlanTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        for name in ("a", "b", "c", "{d}"):
            Path(name).write_text("x" * 1000)

    def read(self, text: str) -> dict[str, list[sheet.Lane]]:
        Path("sheet.csv").write_text(text, encoding="utf-8")
        return sheet.read_sheet("sheet.csv", ["strmap", "-v", "0"])

    def test_lanes_are_strmaps(self) -> None:
        self.assertEqual(
            self.read("patient;sample;reads;mates\np;é;a;b\nq;é;c"),
            {
                "p_é": [sheet.Lane(("a", "b"), "@RG\tID:p__\tSM:p_é\tLB:p_é")],
                "q_é": [sheet.Lane(("c",), "@RG\tID:q__\tSM:q_é\tLB:q_é")],
            },
        )

    def test_refusals(self) -> None:
        for text, cause in {
            "sample,reads\ns,gone.fq": "strmap could not read sheet.csv",
            "sample,reads\n../s,a": "the sample '../s' names files",
            "sample,reads\ns,{d}": "takes braces for wildcards",
        }.items():
            with self.subTest(text), self.assertRaisesRegex(ValueError, cause):
                self.read(text)

    def test_only_large_samples_are_sharded(self) -> None:
        samples = self.read("sample,reads,mates\nlarge,a,b\nlarge,c\nsmall,a")
        sharded = plan.shard(samples, shard_mb=0.001)
        self.assertEqual(list(sharded), ["large"])
        self.assertEqual([lane.shards for lane in sharded["large"]], [2, 1])

    def test_alt_list_under_either_name(self) -> None:
        self.assertEqual(plan.alt_list("a"), [])
        for name in ("a.64.alt", "a.alt"):
            Path(name).touch()
            self.assertEqual(plan.alt_list("a"), [name])
        self.assertEqual(plan.alt_list("a.64"), ["a.64.alt"])
