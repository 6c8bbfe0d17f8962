"""Reads the sample sheet, and decides how to split the work and what it needs."""

import csv
import math
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

# Names become file names and read groups.
NAME = r"[A-Za-z0-9][A-Za-z0-9._-]*"
SHARD = r"[0-9]+"

# About the most that compression shrinks a genome.
COMPRESSION_RATIO = 4


@dataclass(frozen=True)
class Sample:
    name: str
    fastqs: tuple[str, ...]  # the reads, and their mates if any
    shards: int

    def shard_fastqs(self, folder: str, shard: int) -> list[str]:
        """The input of one shard, counted from 1. A sample of one shard is never split."""
        if self.shards == 1:
            return list(self.fastqs)
        return [f"{folder}/{self.name}/{shard}_{mate + 1}.fq.gz" for mate in range(len(self.fastqs))]


def read_samples(sheet: str, shard_mb: float) -> dict[str, Sample]:
    if shard_mb <= 0:
        raise ValueError("shard_mb must be positive")
    samples: dict[str, Sample] = {}
    with open(sheet, encoding="utf-8-sig", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", restval="")
        if sorted(rows.fieldnames or []) not in (["reads", "sample"], ["mates", "reads", "sample"]):
            raise ValueError(f"{sheet}: the first line must be sample, reads and mates, with tabs between")
        for row in rows:
            try:
                sample = parse_sample(row, shard_mb)
                if sample.name in samples:
                    raise ValueError(f"{sample.name} is listed twice; join its files, or use two names")
            except (OSError, ValueError) as error:
                raise ValueError(f"{sheet}: line {rows.line_num}: {error}") from None
            samples[sample.name] = sample
    if not samples:
        raise ValueError(f"{sheet}: no samples")
    return samples


def parse_sample(row: dict[str, str], shard_mb: float) -> Sample:
    if None in row:
        raise ValueError("more columns than in the first line")
    if not re.fullmatch(NAME, row["sample"]):
        raise ValueError(f"the name {row['sample']!r} must be letters and digits, with . _ - between")
    if not row["reads"]:
        raise ValueError("no file of reads")
    fastqs = tuple(path for path in (row["reads"], row.get("mates")) if path)
    size = sum(Path(path).stat().st_size for path in fastqs)
    return Sample(row["sample"], fastqs, max(1, math.ceil(size / (shard_mb * 1e6))))


def split_options(options: str) -> list[str]:
    words = shlex.split(options)
    if any(re.match(r"-[A-Za-z5]*p|--interleaved", word) for word in words):
        raise ValueError("map_options: splitting would part interleaved mates; give them as two files")
    return words


def megabases(fasta: str) -> int:
    """An upper estimate of a reference's length."""
    path = Path(fasta)
    with path.open("rb") as file:
        plain = file.read(1) == b">"
    return math.ceil(path.stat().st_size * (1 if plain else COMPRESSION_RATIO) / 1e6)
