"""Decides how to split the work, and what it needs."""

import argparse
import gzip
import math
import os
import re
import shlex
import zlib
from dataclasses import dataclass
from pathlib import Path

from sheet import Lane

# About the most that compression shrinks a genome.
COMPRESSION_RATIO = 4

# The MB that a thread may need for short reads, and for the longest.
SHORT_THREAD_MB = 50
LONG_THREAD_MB = 400

OWN_FLAGS = "sort|mark-duplicates|duplicate-metrics|memory|stats|output|unmapped|paf"

# These flags of map need a whole sample, so they have keys of their own.
OWN_KEYS = {
    "duplicate_options": "barcode-tag|optical-distance|umi",
    "format": "bam|cram",
    "coverage": "coverage",
    "targets": "targets",
    "methylation": "methylation",
    "methylation_options": "ignore-first|ignore-last",
}

CALL_FLAGS = {"CpG": "--methylation", "CHG": "--methylation-chg", "CHH": "--methylation-chh"}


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


def thread_mb(lanes: list[Lane]) -> int:
    """Long reads are not looked for, but they never come with a file of mates."""
    return SHORT_THREAD_MB if all(len(lane.fastqs) == 2 for lane in lanes) else LONG_THREAD_MB


def count_shards(lane: Lane, shard_mb: float) -> int:
    if is_bam(lane.fastqs[0]):  # seqkit cannot split it
        return 1
    return max(1, math.ceil(megabytes(lane) / shard_mb))


def is_bam(path: str) -> bool:
    """It may have any name, such as reads.ubam."""
    try:
        with gzip.open(path) as file:
            return file.read(4) == b"BAM\1"
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return False


def map_options(options: str) -> list[str]:
    words = shlex.split(options)
    for word in words:
        if re.match(r"-[A-Za-z5]*p|--interleaved", word):
            raise ValueError("map_options: splitting would part interleaved mates; give them as two files")
        if re.match(f"--({OWN_FLAGS})|-[of]", word):
            raise ValueError(f"map_options: the workflow chooses its outputs, so it cannot take {word}")
        for key, flags in OWN_KEYS.items():
            if re.match(f"--({flags})", word):
                raise ValueError(f"map_options: in place of {word}, use the key {key}")
    return words


def shard_options(duplicate_options: list[str]) -> list[str]:
    """UMIs may be in the reads' comments, which a shard keeps only if it knows of them."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--umi", action="store_true")
    parser.add_argument("--barcode-tag")
    given, _ = parser.parse_known_args(duplicate_options)
    tag = [f"--barcode-tag={given.barcode_tag}"] if given.barcode_tag else []
    return ["--umi", *tag] if given.umi else []


def gives_inserts(options: list[str]) -> bool:
    return any(re.match(r"-[A-Za-z5]*I|--insert", word) for word in options)


def duplicate_options(mark: object, options: str) -> list[str]:
    """Returns the options that mark duplicates, or none."""
    return ["--mark-duplicates", *shlex.split(options)] if is_true("mark_duplicates", mark) else []


def is_true(key: str, value: object) -> bool:
    if str(value).lower() not in ("true", "false"):  # --config may give it as text
        raise ValueError(f"{key} must be true or false, not {value!r}")
    return str(value).lower() == "true"


def record_format(name: object) -> str:
    if str(name).lower() not in ("bam", "cram"):
        raise ValueError(f"format must be bam or cram, not {name!r}")
    return str(name).lower()


def contexts(methylation: object, map_options: list[str]) -> list[str]:
    """Returns those in which methylation is called. They may be given as a list or as words."""
    words = set(re.findall(r"\w+", str(methylation).lower().replace("true", "cpg"))) - {"false", "none"}
    wanted = [context for context in CALL_FLAGS if context.lower() in words]
    if len(wanted) < len(words):
        raise ValueError(f"methylation must be true, false, or some of CpG, CHG and CHH, not {methylation!r}")
    if wanted and "--meth" not in map_options:
        raise ValueError("methylation needs --meth in map_options")
    return wanted


def warnings(folder: str) -> list[str]:
    """What strmap has warned of in the jobs' logs."""
    return [
        f"{log}: {line.removeprefix('strmap: ')}"
        for log in sorted(Path(folder).glob("*/*.log"))
        for line in log.read_text(errors="replace").splitlines()
        if line.startswith("strmap: warning: ")
    ]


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
