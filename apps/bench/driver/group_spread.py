"""One surface split among ranks, by `petsc` and `admm`, beside the best serial solver."""

from cases import PENALTIES
from context import Context, on_ranks
from process import Json, run, tell
from table import Column, Table, duration, megabytes

SIDES = (100, 316, 1000)
ITERATIONS = {"lanes": 5, "petsc": 5, "admm": 20}

COLUMNS = [
    Column("cells", "Cells", "{:,}".format),
    Column("solver", "Solver"),
    Column("ranks", "Ranks"),
    Column("iterations", "Iterations"),
    Column("seconds", "Time", duration),
    Column("peak_bytes", "Peak a rank", megabytes),
    Column("speed_up", "Ratio", "{:.2f}x faster".format),
    Column("memory_share", "Memory", "{:.0%}".format),
    Column("gap", "Gap", "{:.1e}".format),
]

NOTES = (
    "A seeded square surface with a ridge on every 20th cohort and year. Times are of the whole "
    "command, with one thread a rank, and the peak is that of the largest rank."
)


def write_surface(context: Context, side: int) -> list[object]:
    """Returns the words that fit it."""
    cube = context.scratch / f"square-{side}.h5"
    size = ["--ages", f"1:{side}", "--years", f"2001:{2000 + side}"]
    ridges = context.probe(["synthetic", *size, "-o", cube]).answer
    lists = [f"--{kind}={','.join(map(str, years))}" for kind, years in ridges.items()]
    return ["smooth", cube, *PENALTIES, *lists]


def fit(context: Context, words: list[object], solver: str, ranks: int, whole: bool) -> Json:
    tell(f"{words[1]}: {solver} on {ranks}")
    limit = [] if whole else ["--max-iterations", ITERATIONS[solver]]
    command = context.marzipan([*words, "--solver", solver, *limit])
    done = run([*(on_ranks(ranks) if ranks > 1 else []), *command], statuses=(0,) if whole else (0, 1))
    context.check(bool(done.output), f"{solver} on {ranks} ranks failed")
    answer = done.answer if done.output else {}
    kept = {key: answer.get(key) for key in ("objective", "gap", "iterations")}
    return {"solver": solver, "ranks": ranks, "seconds": done.seconds,
            "peak_bytes": done.peak_bytes, **kept}


def measure(context: Context) -> Table:
    rows = []
    for side in SIDES:
        words = write_surface(context, side)
        whole = side == SIDES[0]
        fits = [fit(context, words, "lanes", 1, whole)]
        for solver in ("petsc", "admm"):
            one, two = (fit(context, words, solver, ranks, whole) for ranks in (1, 2))
            two["speed_up"] = one["seconds"] / two["seconds"]
            two["memory_share"] = two["peak_bytes"] / one["peak_bytes"]
            context.check_objectives(f"{solver} at {side}", one["objective"], two["objective"], 1e-4)
            fits += [one, two]
        rows += [{"cells": side * side, **each} for each in fits]
    return Table("One surface on ranks", COLUMNS, rows, NOTES + " The larger stop early.")


def measure_million(context: Context) -> Table:
    words = write_surface(context, SIDES[-1])
    petsc, admm = (fit(context, words, solver, 2, whole=True) for solver in ("petsc", "admm"))
    context.check_objectives("a million cells", petsc["objective"], admm["objective"], 1e-4)
    rows = [{"cells": SIDES[-1] ** 2, **each} for each in (petsc, admm)]
    return Table("A million cells, to the end", COLUMNS, rows, NOTES)
