"""Decides how to split the work, and what it needs."""

import math
import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from sheet import Lane

# About the most that compression shrinks a genome.
COMPRESSION_RATIO = 4


@dataclass(frozen=True)
class ShardedLane:
    """A lane of a sample that is too large for one job."""

    sample: str
    number: int  # in the sample, from 1
    lane: Lane
    shards: int

    def shard_names(self) -> list[str]:
        return [f"lane{self.number}.shard{shard}" for shard in range(1, self.shards + 1)]

    def shard_fastqs(self, shard: int) -> list[str]:
        """The input of one shard, counted from 1. A lane of one shard is never split."""
        if self.shards == 1:
            return list(self.lane.fastqs)
        folder = f"results/shards/{self.sample}/lane{self.number}"
        return [f"{folder}/{shard}_{mate}.fq.gz" for mate in range(1, len(self.lane.fastqs) + 1)]


def shard(samples: dict[str, list[Lane]], shard_mb: float) -> dict[str, list[ShardedLane]]:
    """Returns the lanes of the samples that have more than shard_mb on disk."""
    if not shard_mb > 0:
        raise ValueError("shard_mb must be positive")
    return {
        name: [ShardedLane(name, i, lane, count_shards(lane, shard_mb)) for i, lane in enumerate(lanes, 1)]
        for name, lanes in samples.items()
        if sum(map(megabytes, lanes)) > shard_mb
    }


def megabytes(lane: Lane) -> float:
    return sum(Path(path).stat().st_size for path in lane.fastqs) / 1e6


def count_shards(lane: Lane, shard_mb: float) -> int:
    if lane.fastqs[0].lower().endswith(".bam"):  # seqkit cannot split it
        return 1
    return max(1, math.ceil(megabytes(lane) / shard_mb))


def map_options(options: str) -> list[str]:
    words = shlex.split(options)
    for word in words:
        if re.match(r"-[A-Za-z5]*p|--interleaved", word):
            raise ValueError("map_options: splitting would part interleaved mates; give them as two files")
        if re.match(r"--(barcode-tag|optical-distance)", word):
            raise ValueError(f"map_options: {word} belongs in duplicate_options")
        if re.match(r"--(sort|mark-duplicates|duplicate-metrics|memory)", word):
            raise ValueError(f"map_options: the workflow sets {word} itself")
    return words


def gives_inserts(options: list[str]) -> bool:
    return any(re.match(r"-[A-Za-z5]*I|--insert", word) for word in options)


def duplicate_options(mark: object, options: str) -> list[str]:
    """Returns the options that mark duplicates, or none."""
    if str(mark).lower() not in ("true", "false"):  # --config may give it as text
        raise ValueError(f"mark_duplicates must be true or false, not {mark!r}")
    return ["--mark-duplicates", *shlex.split(options)] if str(mark).lower() == "true" else []


def alt_list(fasta: str) -> list[str]:
    """The reference's list of ALT contigs, if it has one. bwa index -6 puts .64 in the names of its files."""
    other = fasta.removesuffix(".64") if fasta.endswith(".64") else f"{fasta}.64"
    return [path for path in (f"{fasta}.alt", f"{other}.alt") if os.path.lexists(path)][:1]


def megabases(fasta: str) -> int:
    """An upper estimate of a reference's length."""
    path = Path(fasta)
    with path.open("rb") as file:
        plain = file.read(1) == b">"
    return math.ceil(path.stat().st_size * (1 if plain else COMPRESSION_RATIO) / 1e6)
