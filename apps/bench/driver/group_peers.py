"""Our whole process against the solver calls of quantreg and HiGHS."""

from dataclasses import dataclass

import rivals
from cases import ALL_RIDGES, L1, LARGE, SMALL, UNGUARDED, Model, Window
from context import Context
from machine import has_avx512
from process import Json, best_run, tell
from table import Column, Table, duration, megabytes, yes_or_no

# HiGHS would pass its limit on what takes quantreg this long, so it is not kept waiting for.
TOO_SLOW_FOR_HIGHS = 2.0

PENALTY_FLAGS = {
    "--lambda": ("lambda_xx", "lambda_xt", "lambda_tt"),
    "--cohort-penalty": ("lambda_cohort", "theta_cohort"),
    "--period-penalty": ("lambda_period", "theta_period"),
}


@dataclass(frozen=True)
class Target:
    with_avx512: float
    without: float

    @property
    def here(self) -> float:
        return self.with_avx512 if has_avx512() else self.without


def peer_figures(context: Context, case: str, problem: rivals.Problem) -> Json:
    quantreg = rivals.quantreg(context, problem)
    figures = {"quantreg_seconds": quantreg.seconds, "quantreg_peak_bytes": quantreg.peak_bytes}
    highs = rivals.highs(context, problem) if quantreg.seconds < TOO_SLOW_FOR_HIGHS else None
    if highs:
        context.check_objectives(f"{case}, peers", highs.objective, quantreg.objective, 0)
        figures |= {"highs_seconds": highs.seconds, "highs_peak_bytes": highs.peak_bytes}
    return figures


def verified(context: Context, case: str, ours: Json, peer: rivals.Solve) -> Json:
    context.check(ours["status"] == "optimal", f"{case}: our solve ended as {ours['status']}")
    difference = context.check_objectives(case, ours["objective"], peer.objective, ours["gap"])
    return {
        "objective": ours["objective"],
        "quantreg_objective": peer.objective,
        "gap": ours["gap"],
        "difference": difference,
    }


@dataclass(frozen=True)
class Fixed:
    """One fit at fixed parameters, or one for each fold. The target is a speed-up per fit."""

    window: Window
    model: Model
    target: Target
    folds: int = 0

    def measure(self, context: Context) -> Json:
        work = f"{self.folds} folds" if self.folds else "one fit"
        case = f"{context.size(self.window)} {self.model.name}, {work}"
        tell(case)
        problem = (*context.data(self.window), *self.model.flags)
        if self.folds:
            folds = (*problem, "--folds", str(self.folds))
            ours = best_run(context.marzipan(["cv", *folds]))
            # `cv` reports no objectives, so its first fold is solved again, to its widest gap.
            fit = context.probe(["solve", *folds, "--gap", ours.answer["gap"]]).answer
            peer = rivals.quantreg(context, folds, budget=0)
        else:
            ours = best_run(context.marzipan(["smooth", *problem]))
            fit, peer = ours.answer, rivals.quantreg(context, problem)
        peers = peer_figures(context, case, problem)
        seconds = ours.seconds / (self.folds or 1)
        speed_up = peers["quantreg_seconds"] / seconds
        return {
            "case": case,
            "seconds": seconds,
            "peak_bytes": ours.peak_bytes,
            **peers,
            **verified(context, case, fit, peer),
            "speed_up": speed_up,
            "least_speed_up": self.target.here,
            "ratio": f"{speed_up:.1f}x faster",
            "target": f">= {self.target.here:g}",
            "met": speed_up >= self.target.here,
        }


def chosen_flags(fit: Json) -> list[str]:
    """Fixes all that a tuned fit chose."""
    flags = []
    for flag, names in PENALTY_FLAGS.items():
        if names[0] in fit["parameters"]:
            flags += [flag, ",".join(str(fit["parameters"][name]) for name in names)]
    for kind in ("cohorts", "periods"):
        flags += [f"--{kind}", ",".join(map(str, fit[kind])) or "none"]
    return flags


@dataclass(frozen=True)
class Tuned:
    """`smooth` with nothing given. The target is a count of quantreg's solves of `l1`."""

    window: Window
    target: Target
    most_bytes: int | None = None

    def measure(self, context: Context) -> Json:
        case = f"{context.size(self.window)} all tuned"
        tell(case)
        data = context.data(self.window)
        ours = best_run(context.marzipan(["smooth", *data]))
        chosen = (*data, *chosen_flags(ours.answer), *UNGUARDED)
        context.check(ours.answer["status"] == "optimal", f"{case}: it ended as {ours.answer['status']}")
        refit = best_run(context.marzipan(["smooth", *chosen]), budget=0)
        peer = rivals.quantreg(context, chosen, budget=0)
        peers = peer_figures(context, case, (*data, *L1.flags))
        solves = ours.seconds / peers["quantreg_seconds"]
        memory = f", {megabytes(self.most_bytes)}" if self.most_bytes else ""
        small_enough = not self.most_bytes or ours.peak_bytes < self.most_bytes
        return {
            "case": case,
            "seconds": ours.seconds,
            "peak_bytes": ours.peak_bytes,
            **peers,
            **verified(context, case, refit.answer, peer),
            "solves": solves,
            "most_solves": self.target.here,
            "ratio": f"{solves:.1f} solves",
            "target": f"<= {self.target.here:g}{memory}",
            "met": solves <= self.target.here and small_enough,
        }


CASES: list[Fixed | Tuned] = [
    Fixed(SMALL, L1, Target(15, 10), folds=640),
    Fixed(SMALL, ALL_RIDGES, Target(10, 7), folds=160),
    Tuned(SMALL, Target(10, 10)),
    Fixed(LARGE, L1, Target(1.5, 1.5)),
    Fixed(LARGE, ALL_RIDGES, Target(3, 3)),
    Tuned(LARGE, Target(12, 12), most_bytes=500_000_000),
]

COLUMNS = [
    Column("case", "Work"),
    Column("seconds", "Ours", duration),
    Column("quantreg_seconds", "quantreg", duration),
    Column("highs_seconds", "HiGHS", duration),
    Column("ratio", "To quantreg"),
    Column("target", "Target"),
    Column("met", "Met", yes_or_no),
    Column("difference", "Differ by", "{:.0e}".format),
    Column("peak_bytes", "Our peak", megabytes),
    Column("quantreg_peak_bytes", "quantreg", megabytes),
    Column("highs_peak_bytes", "HiGHS", megabytes),
]

NOTES = (
    "Ours is the whole process, per fold where there are folds. The peers' times are of one solver "
    "call on all the cells; beside a tuned fit, that of its l1 problem. Their peaks include R or "
    "Python. The peers always solve in full, while our folds stop at a wider gap. 'Differ by' "
    "compares our objective with quantreg's: on the first fold, or at the tuned parameters. HiGHS "
    "is left out where it would take over a minute. The targets are for French females, on a "
    "processor {} AVX-512."
)


def measure(context: Context) -> Table:
    rows = [case.measure(context) for case in CASES]
    notes = NOTES.format("with" if has_avx512() else "without")
    return Table("Against the peers, on one thread", COLUMNS, rows, notes)
