#!/usr/bin/env python3
"""Tells Snakemake how a Slurm job is doing, so that one killed for time or memory is retried."""

import subprocess
import sys

FAILED = "BOOT_FAIL CANCELLED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT".split()


def ask(*command: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False)


def status(job: str) -> str:
    queue = ask("squeue", "--noheader", "--states=all", "--format=%T", f"--jobs={job}")
    if queue.returncode != 0 and "Invalid job id" not in queue.stderr:
        return "running"  # The controller is busy; Snakemake will ask again.
    # The queue forgets a job minutes after its end. Accounting, where a site has it, does not.
    state = queue.stdout.split() or ask("sacct", "-nXP", "--format=State", f"--jobs={job}").stdout.split()
    if not state or state[0] in FAILED:
        return "failed"
    return "success" if state[0] == "COMPLETED" else "running"


if __name__ == "__main__":
    print(status(sys.argv[1].split(";")[0]))  # sbatch may print "job;cluster".
