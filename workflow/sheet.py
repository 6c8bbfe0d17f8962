"""Asks strmap for the lanes of a sample sheet."""

import os
import re
import shlex
import subprocess
from dataclasses import dataclass

# A sample's name becomes a file's name.
NAME = r"\w[\w.+-]*"


@dataclass(frozen=True)
class Lane:
    fastqs: tuple[str, ...]  # the reads, and their mates if any
    read_group: str  # an @RG line


def strmap_command(image: str | None, container_args: str | None) -> list[str]:
    """The sheet is read before any job, by the strmap that jobs run, and with the folders that they see."""
    if not image or container_args is None:
        return ["strmap"]
    return ["singularity", "exec", "--home", os.getcwd(), *shell_words(container_args), image, "strmap"]


def shell_words(text: str) -> list[str]:
    return [os.path.expanduser(os.path.expandvars(word)) for word in shlex.split(text)]


def container_args(workflow: object) -> str | None:
    """Returns Snakemake's options for Apptainer, or None if it runs jobs without."""
    settings = getattr(workflow, "deployment_settings", None)
    if settings is None:  # before Snakemake 8
        used, args = getattr(workflow, "use_singularity"), getattr(workflow, "singularity_args")
    else:
        used = any(method.name == "APPTAINER" for method in settings.deployment_method)
        args = settings.apptainer_args
    return str(args or "") if used else None


def read_sheet(path: str, strmap: list[str]) -> dict[str, list[Lane]]:
    """Returns each sample's lanes. strmap's warnings and errors go straight to the user."""
    try:
        done = subprocess.run([*strmap, "lanes", "--", path], stdout=subprocess.PIPE)
    except FileNotFoundError:
        raise ValueError(f"{strmap[0]} is not on PATH; it is needed here too, to read {path}") from None
    if done.returncode:
        raise ValueError(f"strmap could not read {path}")
    samples: dict[str, list[Lane]] = {}
    for line in done.stdout.splitlines():
        sample, reads, mates, read_group = os.fsdecode(line).split("\t", 3)
        if not re.fullmatch(NAME, sample):
            raise ValueError(f"{path}: the sample {sample!r} names files, so use letters, digits and . _ + -")
        fastqs = (reads, mates) if mates else (reads,)
        for fastq in fastqs:
            if re.search("[{}]", fastq):
                raise ValueError(f"{path}: {fastq}: Snakemake takes braces for wildcards; rename the file")
        samples.setdefault(sample, []).append(Lane(fastqs, read_group))
    return samples
