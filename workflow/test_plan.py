"""Tests what the workflow decides before any job runs. It needs strmap on PATH.

    python3 -m unittest discover -s workflow
"""

import gzip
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

    def test_bam_is_not_split_whatever_its_name(self) -> None:
        Path("a").write_bytes(gzip.compress(b"BAM\1") + bytes(5000))
        (lane,) = plan.shard(self.read("sample,reads\ns,a"), shard_mb=0.001)["s"]
        self.assertEqual(lane.shards, 1)

    def test_options_that_shards_would_lose_are_refused(self) -> None:
        for options, cause in {
            "-Y --umi": "use the key duplicate_options",
            "--coverage=c.txt": "use the key coverage",
            "--unmapped rest.fq": "chooses its outputs",
        }.items():
            with self.subTest(options), self.assertRaisesRegex(ValueError, cause):
                plan.map_options(options)

    def test_contexts(self) -> None:
        self.assertEqual(plan.contexts(False, []), [])
        self.assertEqual(plan.contexts(True, ["--meth"]), ["CpG"])
        self.assertEqual(plan.contexts(["chh", "CpG"], ["--meth"]), ["CpG", "CHH"])
        self.assertRaisesRegex(ValueError, "needs --meth", plan.contexts, True, [])
        self.assertRaisesRegex(ValueError, "must be true", plan.contexts, "CpA", ["--meth"])

    def test_warnings_come_out_of_the_logs(self) -> None:
        os.makedirs("logs/map")
        Path("logs/map/s.log").write_text("strmap: reads 5\nstrmap: warning: odd\n")
        self.assertEqual(plan.warnings("logs"), ["logs/map/s.log: warning: odd"])

    def test_alt_list_under_either_name(self) -> None:
        self.assertEqual(plan.alt_list("a"), [])
        for name in ("a.64.alt", "a.alt"):
            Path(name).touch()
            self.assertEqual(plan.alt_list("a"), [name])
        self.assertEqual(plan.alt_list("a.64"), ["a.64.alt"])
