"""The spline methods against mgcv, each timed in its own process."""

import statistics

from cases import Window
from context import Context
from process import Json, run
from rivals import ONE_THREAD, SCRIPTS
from table import Column, Table, duration, yes_or_no

WINDOW = Window((10, 60), (1950, 1970))
TARGET = 10

COLUMNS = [
    Column("case", "Fit"),
    Column("seconds", "Ours", duration),
    Column("mgcv_seconds", "mgcv", duration),
    Column("speed_up", "Ratio", "{:.0f}x faster".format),
    Column("met", f">= {TARGET}", yes_or_no),
    Column("difference", "Mean difference", "{:.4f}".format),
]


def compare(context: Context, method: str) -> Json:
    table = context.scratch / "window.csv"
    run([context.build / "marzipan", "import", *context.data(WINDOW), "-o", table])
    ours = context.probe(["method", *context.data(WINDOW), "--method", method]).answer
    theirs = run(["Rscript", SCRIPTS / "mgcv.R", table, method], ONE_THREAD).answer
    difference = statistics.mean(abs(a - b) for a, b in zip(ours["log_fitted"], theirs["log_fitted"]))
    context.check(difference < 0.05, f"{method} is not like mgcv's fit")
    speed_up = theirs["seconds"] / ours["seconds"]
    return {"case": f"{context.size(WINDOW)} {method}", "seconds": ours["seconds"],
            "mgcv_seconds": theirs["seconds"], "speed_up": speed_up, "met": speed_up >= TARGET,
            "difference": difference}


def measure(context: Context) -> Table:
    rows = [compare(context, method) for method in ("hyndman-ullah", "pspline")]
    notes = "Both choose their own penalties, on one thread. The difference is of the log rates."
    return Table("Splines", COLUMNS, rows, notes)
