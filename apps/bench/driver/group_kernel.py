"""The factorisation's rate, as a share of this core's matrix multiply."""

import itertools

from cases import ALL_RIDGES, L1, LARGE, SMALL
from context import Context
from machine import best_blas
from process import tell
from table import Column, Table, duration

CASES = list(itertools.product([SMALL, LARGE], [L1, ALL_RIDGES]))

COLUMNS = [
    Column("case", "Problem"),
    Column("name", "Kernel"),
    Column("precision", "Precision"),
    Column("lanes", "Problems"),
    Column("flops", "MFlop each", lambda flops: f"{flops / 1e6:,.1f}"),
    Column("seconds", "Time", duration),
    Column("gflops", "GFlop/s", "{:.1f}".format),
    Column("share", "Of gemm", "{:.0%}".format),
]

NOTES = (
    "Matrix multiply, checked: {double:.1f} GFlop/s in double and {single:.1f} in single, "
    "by the {kernel} kernel ({blas}). CHOLMOD runs on that kernel too, and is credited with the "
    "flops of our ordering. Each time includes assembly and one solve, whose flops are not counted."
)


def measure(context: Context) -> Table:
    blas = best_blas(context)
    rows = []
    for window, model in CASES:
        case = f"{context.size(window)} {model.name}"
        tell(case)
        done = context.probe(["kernel", *context.data(window), *model.flags], blas.environment)
        for kernel in done.answer["kernels"]:
            gflops = 1e-9 * kernel["flops"] * kernel["lanes"] / kernel["seconds"]
            share = gflops / blas.gemm[kernel["precision"]]
            rows.append({"case": case, **kernel, "gflops": gflops, "share": share})
    return Table("Factorisation", COLUMNS, rows, NOTES.format(**blas.gemm), {"gemm": blas.gemm})
