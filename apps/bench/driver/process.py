"""Runs a program, and measures it from outside."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

Json = dict[str, Any]
Environment = Mapping[str, str]


class Failure(Exception):
    """A measurement that could not be made."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int  # Linux counts from before exec, so it is never below this driver's own size
    output: str

    @property
    def answer(self) -> Json:
        return dict(json.loads(self.output))


def run(
    command: Sequence[object], environment: Environment = os.environ, statuses: Sequence[int] = (0,)
) -> Run:
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        try:
            child = subprocess.Popen(words, stdout=output, stderr=errors, env=environment)
        except OSError as error:
            raise Failure(f"cannot run {words[0]}: {error.strerror}") from error
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode not in statuses:
            cause = errors.read().strip()
            raise Failure(f"{shlex.join(words)} ended with status {child.returncode}: {cause}")
        return Run(seconds, 1024 * usage.ru_maxrss, output.read())


def best_run(command: Sequence[object], budget: float = 3) -> Run:
    """The shortest time and highest peak of as many runs as begin within `budget` seconds."""
    runs = [run(command)]
    while sum(each.seconds for each in runs) < budget:
        runs.append(run(command))
    fastest = min(runs, key=lambda each: each.seconds)
    return replace(fastest, peak_bytes=max(each.peak_bytes for each in runs))


def tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
