"""Other solvers, each given the very problem that our model builds."""

import functools
import os
import sys
from dataclasses import dataclass
from pathlib import Path

from context import Context
from process import Run, run

SCRIPTS = Path(__file__).resolve().parent.parent / "peers"
ONE_THREAD = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
HIGHS_LIMIT = 60.0

Problem = tuple[str, ...]  # the probe's words for it


@dataclass(frozen=True)
class Solve:
    seconds: float  # of the solver call alone
    objective: float
    peak_bytes: int  # of the whole process, with its interpreter

    @staticmethod
    def of(done: Run) -> "Solve":
        return Solve(**done.answer, peak_bytes=done.peak_bytes)


def written(context: Context, problem: Problem) -> Path:
    file = context.scratch / "problem"
    context.probe(["write", *problem, "-o", file])
    return file


@functools.cache
def quantreg(context: Context, problem: Problem, budget: float = 2) -> Solve:
    command = ["Rscript", SCRIPTS / "quantreg.R", written(context, problem)]
    space = run(command, ONE_THREAD).answer
    sizes = [space[name] for name in ("nnzlmax", "nsubmax", "tmpmax")]
    return Solve.of(run([*command, budget, *sizes], ONE_THREAD))


@functools.cache
def highs(context: Context, problem: Problem, budget: float = 1) -> Solve | None:
    """By the faster of its methods, if either ends within the limit."""
    command = [sys.executable, SCRIPTS / "highs.py", written(context, problem)]
    best = None
    limit = HIGHS_LIMIT
    for method in ("highs-ipm", "highs-ds"):
        done = run([*command, method, budget, limit], ONE_THREAD)
        if done.answer and done.answer["seconds"] < limit:
            best = Solve.of(done)
            limit = best.seconds
    return best
