"""Runs commands in turn, and keeps what each cost."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """The peak resident memory of the largest process."""
    cpu_seconds: float = 0.0


def run(command: Sequence[str | Path], cwd: Path, **variables: str) -> Cost:
    with tempfile.TemporaryFile() as log:
        started = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=cwd, env={**os.environ, **variables}, stdout=log, stderr=log
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            output = log.read().decode(errors="replace")[-4000:]
            sys.exit(f"{output}\n{' '.join(map(str, command))} failed in {cwd}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    megabytes = usage.ru_maxrss * bytes_per_unit / 1e6
    return Cost(seconds, megabytes, usage.ru_utime + usage.ru_stime)


def medians(jobs: Mapping[str, Callable[[], Cost]], rounds: int) -> dict[str, Cost]:
    """The jobs take turns, so that a busy moment does not fall on one of them alone."""
    costs: dict[str, list[Cost]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            costs[name].append(job())
    return {
        name: Cost(
            statistics.median(cost.seconds for cost in each),
            statistics.median(cost.megabytes for cost in each),
            statistics.median(cost.cpu_seconds for cost in each),
        )
        for name, each in costs.items()
    }
