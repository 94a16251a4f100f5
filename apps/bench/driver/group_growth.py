"""How the time and memory of one fit grow, up to ten times a whole country's cells."""

import itertools
import math

from cases import L1, PENALTIES, Model, Window
from context import Context
from process import Json, tell
from table import Column, Table, duration, megabytes

# Ages by years, in about the proportions of a whole country.
SHAPES = [(25, 40), (50, 80), (111, 190), (200, 340), (351, 600)]
MODELS = [L1, Model("1/4 of ridges", PENALTIES)]

COLUMNS = [
    Column("case", "Problem"),
    Column("cells", "Cells", "{:,}".format),
    Column("unknowns", "Unknowns", "{:,}".format),
    Column("seconds", "Time", duration),
    Column("iterations", "Iterations"),
    Column("entries", "Factor entries", "{:,}".format),
    Column("peak_bytes", "Peak", megabytes),
    Column("bytes_per_entry", "Bytes an entry", "{:.1f}".format),
]

NOTES = (
    "One fit of a seeded synthetic surface to a gap of 1e-8, in process, with its analysis. The "
    "peak is the whole process's, so in small fits it is mostly that of the libraries."
)


def fit(context: Context, model: Model, shape: tuple[int, int]) -> Json:
    window = Window((1, shape[0]), (1, shape[1]))
    case = f"{window.size} {model.name}"
    tell(case)
    done = context.probe(["grow", *window.flags, *model.flags])
    status = done.answer["status"]
    context.check(status == "optimal", f"{case}: the solve ended as {status}")
    return {
        "case": case,
        "cells": math.prod(shape),
        **done.answer,
        "peak_bytes": done.peak_bytes,
        "bytes_per_entry": done.peak_bytes / done.answer["entries"],
    }


def measure(context: Context) -> Table:
    rows = [fit(context, model, shape) for model, shape in itertools.product(MODELS, SHAPES)]
    return Table("Growth", COLUMNS, rows, NOTES)
