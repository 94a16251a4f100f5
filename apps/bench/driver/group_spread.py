"""One surface on two threads or two ranks, against `lanes` on one core."""

from cases import PENALTIES
from context import Context, on_ranks
from process import Json, run, tell
from table import Column, Table, duration, megabytes

# Each is a solver, its ranks and its threads.
Way = tuple[str, int, int]
WAYS: list[Way] = [("lanes", 1, 1), ("lanes", 1, 2), ("petsc", 2, 1)]

COLUMNS = [
    Column("cells", "Cells", "{:,}".format),
    Column("solver", "Solver"),
    Column("ranks", "Ranks"),
    Column("threads", "Threads"),
    Column("iterations", "Iterations"),
    Column("seconds", "Time", duration),
    Column("speed_up", "Ratio", "{:.2f}x as fast".format),
    Column("peak_bytes", "Peak a rank", megabytes),
    Column("memory_share", "Memory", "{:.0%}".format),
    Column("gap", "Gap", "{:.1e}".format),
]

NOTES = (
    "A seeded square surface with a ridge on every 20th cohort and year. Times are of the whole "
    "command, and the peak is that of the largest rank."
)


def write_surface(context: Context, side: int) -> list[object]:
    """Returns the words that fit it."""
    cube = context.scratch / f"square-{side}.h5"
    size = ["--ages", f"1:{side}", "--years", f"2001:{2000 + side}"]
    ridges = context.probe(["synthetic", *size, "-o", cube]).answer
    lists = [f"--{kind}={','.join(map(str, years))}" for kind, years in ridges.items()]
    return [cube, *PENALTIES, *lists]


def fit(context: Context, words: list[object], way: Way) -> Json:
    solver, ranks, threads = way
    tell(f"{words[0]}: {solver}, ranks {ranks}, threads {threads}")
    command = context.marzipan(["smooth", *words, "--solver", solver], threads)
    done = run([*(on_ranks(ranks) if ranks > 1 else []), *command])
    kept = {key: done.answer[key] for key in ("objective", "gap", "iterations")}
    return {"solver": solver, "ranks": ranks, "threads": threads, "seconds": done.seconds,
            "peak_bytes": done.peak_bytes, **kept}


def compare(context: Context, side: int, ways: list[Way]) -> list[Json]:
    words = write_surface(context, side)
    first, *others = fits = [fit(context, words, way) for way in ways]
    for each in others:
        each["speed_up"] = first["seconds"] / each["seconds"]
        each["memory_share"] = each["peak_bytes"] / first["peak_bytes"]
        case = f"{each['solver']} at {side}"
        context.check_objectives(case, first["objective"], each["objective"], each["gap"])
    return [{"cells": side * side, **each} for each in fits]


def measure(context: Context) -> Table:
    rows = compare(context, 100, WAYS) + compare(context, 400, [*WAYS, ("admm", 2, 1)])
    return Table("One surface on two cores", COLUMNS, rows, NOTES)


def measure_million(context: Context) -> Table:
    return Table("A million cells on two cores", COLUMNS, compare(context, 1000, WAYS), NOTES)
