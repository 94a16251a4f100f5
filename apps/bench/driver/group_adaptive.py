"""adaptive against a tuned marcip1, each as the whole program on one thread."""

from cases import LARGE, SMALL, Window
from context import Context
from process import Json, best_run
from table import Column, Table, duration, megabytes, yes_or_no

MOST_BYTES = 1.5e9

COLUMNS = [
    Column("case", "Window"),
    Column("seconds", "adaptive", duration),
    Column("marcip1_seconds", "marcip1", duration),
    Column("speed_up", "Ratio", "{:.1f}x as fast".format),
    Column("peak_bytes", "Peak", megabytes),
    Column("met", "No slower, under 1.5 GB", yes_or_no),
]


def compare(context: Context, window: Window) -> Json:
    """A fit that is not optimal has a status of 1, which fails the run."""
    ours, theirs = (best_run(context.marzipan(["smooth", *context.data(window), "--method", method]))
                    for method in ("adaptive", "marcip1"))
    speed_up = theirs.seconds / ours.seconds
    return {"case": context.size(window), "seconds": ours.seconds, "marcip1_seconds": theirs.seconds,
            "speed_up": speed_up, "peak_bytes": ours.peak_bytes,
            "met": speed_up >= 1 and ours.peak_bytes < MOST_BYTES}


def measure(context: Context) -> Table:
    rows = [compare(context, window) for window in (SMALL, LARGE)]
    return Table("Adaptive", COLUMNS, rows, "Both choose everything from the data. adaptive's time includes its intervals.")
