"""Nested cross-validation on one thread and on two."""

from cases import SMALL
from context import Context
from machine import cores
from process import Run, best_run
from table import Column, Table, duration, megabytes, yes_or_no

TARGET = 1.7

COLUMNS = [
    Column("case", "Work"),
    Column("one_thread_seconds", "1 thread", duration),
    Column("two_threads_seconds", "2 threads", duration),
    Column("speed_up", "Ratio", "{:.2f}x faster".format),
    Column("least_speed_up", "Target", ">= {}".format),
    Column("met", "Met", yes_or_no),
    Column("identical", "Identical", yes_or_no),
    Column("one_thread_peak_bytes", "Peak on 1", megabytes),
    Column("two_threads_peak_bytes", "Peak on 2", megabytes),
]


def nested_cv(context: Context, threads: int) -> tuple[Run, bytes]:
    table = context.scratch / f"cv-{threads}.csv"
    words = ["cv", *context.data(SMALL), "--tuning", "nested", "--folds", 20, "-o", table]
    return best_run(context.marzipan(words, threads), budget=10), table.read_bytes()


def measure(context: Context) -> Table:
    (one, one_table), (two, two_table) = nested_cv(context, 1), nested_cv(context, 2)
    identical = one.output == two.output and one_table == two_table
    speed_up = one.seconds / two.seconds
    row = {
        "case": f"{context.size(SMALL)} nested cv, 20 folds",
        "one_thread_seconds": one.seconds,
        "two_threads_seconds": two.seconds,
        "speed_up": speed_up,
        "least_speed_up": TARGET,
        "met": speed_up >= TARGET,
        "identical": context.check(identical, "nested cv differs between 1 and 2 threads"),
        "one_thread_peak_bytes": one.peak_bytes,
        "two_threads_peak_bytes": two.peak_bytes,
    }
    notes = f"The JSON and the predictions are compared byte for byte. Cores available: {cores()}."
    return Table("Threads", COLUMNS, [row], notes)
