"""What every group is given: the programs, the data, and a place for what went wrong."""

import os
from collections.abc import Sequence
from pathlib import Path

from cases import Window
from process import Environment, Failure, Json, Run, run, tell


def on_ranks(count: int) -> list[object]:
    """What goes before a command to run it under MPI."""
    return ["mpirun", *(["--allow-run-as-root"] if os.geteuid() == 0 else []), "-n", count]


class Context:
    def __init__(self, build: Path, data: Path, scratch: Path) -> None:
        self.build = build.resolve()
        self.scratch = scratch
        self.source = data.absolute()
        self.failures: list[str] = []
        self.about = self.probe(["about"]).answer
        self._data = [str(self.source), "--sex", "female"]
        surfaces: list[Json] = self.probe(["extent", *self._data]).answer["surfaces"]
        if len(surfaces) != 1:
            raise Failure(f"{data} holds {len(surfaces)} populations; name one country's folder")
        self.population: str = surfaces[0]["population"]
        ages, years = surfaces[0]["ages"], surfaces[0]["years"]
        self.whole = Window((ages[0], ages[1]), (years[0], years[1]))

    def data(self, window: Window) -> list[str]:
        """The words that select a window, or the nearest that the data hold."""
        return [*self._data, *window.within(self.whole).flags]

    def size(self, window: Window) -> str:
        return window.within(self.whole).size

    def marzipan(self, words: Sequence[object], threads: int = 1) -> list[object]:
        """The command line for the real program."""
        return [self.build / "marzipan", *words, "--threads", threads, "--json", "--quiet"]

    def probe(self, words: Sequence[object], environment: Environment = os.environ) -> Run:
        return run([self.build / "marzipan_bench", *words], environment)

    def check(self, holds: bool, failure: str) -> bool:
        """A wrong answer fails the run, but only after the rest has been measured."""
        if not holds:
            tell(f"error: {failure}")
            self.failures.append(failure)
        return holds

    def check_objectives(self, case: str, first: float, second: float, gap: float) -> float:
        """Returns their relative difference, which may pass the solvers' `gap` only by rounding."""
        difference = abs(first - second) / max(first, second)
        self.check(difference <= gap + 1e-6, f"{case}: objectives {first} and {second} differ")
        return difference
