"""A call from Python and from R against the whole program, on one thread and the same rows."""

import csv
import math
import os
import re
import resource
import shutil
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from cases import SMALL, Window
from context import Context
from process import Json, run
from table import Column, Table, duration, yes_or_no

CALLS = Path(__file__).resolve().parents[1] / "packages"
MOST_RATIO = 1.1
LEAST_ROUNDS = 2
BUDGET = 15  # seconds for each case, after which no more rounds begin

# As it loads, OpenBLAS starts threads that spin for a while, which is no cost of a call.
ONE_THREAD = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}

COLUMNS = [
    Column("case", "Fit"),
    Column("wall", "Program", duration),
    Column("python_wall_ratio", "Python", "{:.2f}".format),
    Column("python_cpu_ratio", "by CPU", "{:.2f}".format),
    Column("r_wall_ratio", "R", "{:.2f}".format),
    Column("r_cpu_ratio", "by CPU", "{:.2f}".format),
    Column("met", f"At most {MOST_RATIO}", yes_or_no),
]


def hosts(build: Path) -> dict[str, list[object]]:
    """The command for each package that has been built."""
    found: dict[str, list[object]] = {}
    python = re.search(r"^Python_EXECUTABLE:\w+=(.+)", (build / "CMakeCache.txt").read_text(), re.M)
    if python and (build / "python/marzipan/__init__.py").exists():
        found["python"] = ["env", f"PYTHONPATH={build}/python", python[1], CALLS / "call.py"]
    if shutil.which("Rscript") and (build / "r/marzipan").exists():
        found["r"] = ["env", f"R_LIBS={build}/r", "Rscript", CALLS / "call.R"]
    return found


def time_program(command: list[object]) -> Json:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    wall = run(command, ONE_THREAD).seconds
    return {"wall": wall, "cpu": sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before}


def time_call(command: list[object]) -> Json:
    return run(command, ONE_THREAD).answer


def best_in_turns(timers: dict[str, Callable[[], Json]]) -> dict[str, Json]:
    """In turns, so that a busy spell falls on all alike."""
    rounds: list[dict[str, Json]] = []
    end = time.monotonic() + BUDGET
    while len(rounds) < LEAST_ROUNDS or time.monotonic() < end:
        rounds.append({name: timer() for name, timer in timers.items()})
    return {
        name: {key: min(each[name][key] for each in rounds) for key in first}
        for name, first in rounds[0].items()
    }


def compare(context: Context, window: Window, method: str) -> Json:
    data, fit = context.scratch / "rows.csv", context.scratch / "fit.csv"
    cube = data.with_suffix(".h5")
    run([context.build / "marzipan", "import", *context.data(window), "-o", cube])
    run([context.build / "marzipan", "export", cube, "-o", data])
    program = context.marzipan(["smooth", data, "--method", method])
    run([*program, "-o", fit])
    with fit.open() as rows:
        logs = [float(row["log_fitted"]) for row in csv.DictReader(rows)]

    timers: dict[str, Callable[[], Json]] = {"program": partial(time_program, program)}
    for name, command in hosts(context.build).items():
        timers[name] = partial(time_call, [*command, data, method])
    best = best_in_turns(timers)
    ours = best.pop("program")
    case = f"{context.size(window)}, {method}"
    row: Json = {"case": case, **ours}
    for name, call in best.items():
        # R's reader of CSV may be off in the last digit, which a tuned fit magnifies.
        is_same = math.isclose(call["total"], sum(logs), rel_tol=1e-4)
        context.check(is_same, f"{case}: the fit from {name} is not the program's")
        row |= {f"{name}_{clock}_ratio": call[clock] / ours[clock] for clock in ours}
    if best:
        row["met"] = all(call["wall"] <= MOST_RATIO * ours["wall"] for call in best.values())
    return row


def measure(context: Context) -> Table:
    rows = [
        compare(context, window, method)
        for window in (SMALL, context.whole)
        for method in ("marcip1", "adaptive")
    ]
    notes = (
        "The first call of a session, on a frame, as a ratio to the program on that frame's CSV. "
        "A package that has not been built is left out."
    )
    return Table("Packages", COLUMNS, rows, notes)
