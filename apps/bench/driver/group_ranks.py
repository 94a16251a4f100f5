"""A study on one rank and on two, and a simulation of the same scheduler on many."""

import heapq
import json
from pathlib import Path

from cases import SMALL
from context import Context, on_ranks
from process import Json, run
from table import Column, Table, duration, yes_or_no

TARGET = 1.8
FOLDS = 20
SIMULATED_TASKS = 3840  # as in the paper's study: 96 windows, two weightings, 20 folds
WAIT_SECONDS = 0.004  # the longest that a worker and the desk can both sleep, for each task
DESK_SECONDS = 0.0005  # assumed, to read one report and add it to the journal

COLUMNS = [
    Column("case", "Work"),
    Column("ranks", "Ranks"),
    Column("seconds", "Time", duration),
    Column("speed_up", "Ratio", "{:.2f}x faster".format),
    Column("efficiency", "Efficiency", "{:.0%}".format),
    Column("met", f">= {TARGET}", yes_or_no),
]


def write_study(context: Context) -> Path:
    window = SMALL.within(context.whole)
    (youngest, oldest), (first, last) = window.ages, window.years
    windows = ", ".join(
        f'{{ ages = "{age}:{oldest}", years = "{first}:{last}" }}' for age in (youngest, youngest + 10)
    )
    study = context.scratch / "study.toml"
    study.write_text(
        f"inputs = [{json.dumps(str(context.source))}]\nsexes = ['female']\nwindows = [{windows}]\n"
        f"methods = ['l1', 'marcip1']\nweights = ['none', 'poisson']\nfolds = {FOLDS}\n"
    )
    return study


def task_seconds(context: Context, study: Path, journal: Path) -> list[float]:
    """As measured, in the order in which the scheduler hands the tasks out."""
    records = [json.loads(line.partition(" ")[2]) for line in journal.read_text().splitlines()[1:]]
    seconds = {record["task"]: record["seconds"] for record in records}
    listed = run(context.marzipan(["sweep", study, "--dry-run"])).output
    return [seconds[json.loads(line)["task"]] for line in listed.splitlines()]


def replay(tasks: list[float], ranks: int) -> float:
    """When the last task ends, if each goes to the first rank to be free, through one desk."""
    free_at = [0.0] * ranks
    desk_free_at = 0.0
    for seconds in tasks:
        desk_free_at = max(desk_free_at, free_at[0]) + DESK_SECONDS
        heapq.heapreplace(free_at, desk_free_at + WAIT_SECONDS + seconds)
    return max(free_at)


def row(case: str, ranks: int, seconds: float, serial_seconds: float) -> Json:
    speed_up = serial_seconds / seconds
    return {"case": case, "ranks": ranks, "seconds": seconds, "speed_up": speed_up,
            "efficiency": speed_up / ranks}


def measure(context: Context) -> Table:
    study = write_study(context)
    results = [context.scratch / f"study-{ranks}.h5" for ranks in (1, 2)]
    one = run(context.marzipan(["sweep", study, "-o", results[0]])).seconds
    two = run([*on_ranks(2), *context.marzipan(["sweep", study, "-o", results[1]])]).seconds
    context.check(results[0].read_bytes() == results[1].read_bytes(), "a study differs on 2 ranks")

    tasks = task_seconds(context, study, Path(f"{results[0]}.journal"))
    case = f"{len(tasks)} tasks, measured"
    rows = [row(case, 1, one, one), row(case, 2, two, one) | {"met": one / two >= TARGET}]
    for count in (SIMULATED_TASKS, 10 * SIMULATED_TASKS):
        many = [seconds for seconds in tasks for _ in range(count // len(tasks))]
        case = f"{len(many):,} tasks, simulated"
        rows += [row(case, ranks, replay(many, ranks), sum(many)) for ranks in (64, 1024)]
    notes = (
        "One thread a rank; measured times include starting MPI. The simulation repeats the measured "
        f"task times, and adds {duration(DESK_SECONDS)} at the desk and {duration(WAIT_SECONDS)} "
        "of waiting to each."
    )
    return Table("Ranks", COLUMNS, rows, notes)
