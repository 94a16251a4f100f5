"""Each back end's time per problem: the figures that `auto` rests on."""

import itertools

from cases import ALL_RIDGES, L1, LARGE, MEDIUM, SMALL
from context import Context
from machine import best_blas
from process import Json, tell
from table import Column, Table, duration

BACK_ENDS = ["batched", "unbatched", "cholmod"]

WORKS = {
    "batch to 3e-3": ["--folds", "5", "--gap", "3e-3"],
    "one to 1e-8": ["--gap", "1e-8"],
}

COLUMNS = [
    Column("case", "Work"),
    Column("unknowns", "Unknowns", "{:,}".format),
    *(Column(f"{name}_seconds", name, duration) for name in BACK_ENDS),
    Column("fastest", "Fastest"),
    Column("short", "Short of the gap", lambda names: ", ".join(names) or "-"),
]

NOTES = (
    "Time per problem, in process. 'batched' and 'unbatched' are the layouts of `lanes`. A batch fills "
    "every lane and leaves out the analysis; `lanes` solves it in single precision. One fit "
    "includes the analysis. CHOLMOD runs on the BLAS's {kernel} kernel."
)


def compare(context: Context, case: str, words: list[str]) -> Json:
    tell(case)
    environment = best_blas(context).environment
    fits = {
        name: context.probe(["solve", *words, "--back-end", name], environment).answer
        for name in BACK_ENDS
    }
    objectives = [fit["objective"] for fit in fits.values()]
    widest = max(fit["gap"] for fit in fits.values())
    context.check_objectives(case, min(objectives), max(objectives), widest)
    return {
        "case": case,
        "unknowns": fits[BACK_ENDS[0]]["unknowns"],
        **{f"{name}_{key}": fits[name][key] for name in fits for key in ("seconds", "iterations")},
        "fastest": min(fits, key=lambda name: float(fits[name]["seconds"])),
        "short": [name for name, fit in fits.items() if fit["status"] != "optimal"],
    }


def measure(context: Context) -> Table:
    whole = context.whole
    # Clipping can make two windows one.
    windows = dict.fromkeys(window.within(whole) for window in (SMALL, MEDIUM, LARGE, whole))
    rows = [
        compare(
            context,
            f"{work}, {window.size} {model.name}",
            [*context.data(window), *model.flags, *WORKS[work]],
        )
        for work, model, window in itertools.product(WORKS, [L1, ALL_RIDGES], windows)
    ]
    return Table("Back ends", COLUMNS, rows, NOTES.format(**best_blas(context).gemm))
