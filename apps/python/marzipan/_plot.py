"""Pictures of a result's rows: Lexis maps, curves, and a study's scores."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, colors, pyplot, ticker
from matplotlib.figure import Figure

from ._messages import InputError

_MOST_ROWS = 16
_PANEL = (3.9, 3.0)  # inches

# By default, those of the first list that a result has all of.
_MAPS = [
    ["log_observed", "log_smooth", "cohort_effect", "period_effect", "residual"],
    ["log_observed", "log_predicted"],
    ["rate", "true_log_rate", "true_cohort_effect", "true_period_effect"],
    ["mx", "ex"],
]
_CURVES = [["mx", "lx", "ex"], ["fitted_rate", "deviation"]]
_OTHERWISE = ["log_fitted", "fitted_rate", "log_predicted", "rate", "value", "deaths", "exposure"]
_LOG_RATES = ["log_observed", "log_smooth", "log_fitted", "log_predicted"]

# What goes with a curve: its observations, and the ends of its interval.
_COMPANIONS = {
    "log_fitted": ("log_observed", "log_lower", "log_upper"),
    "log_smooth": ("log_observed", "", ""),
    "log_predicted": ("log_observed", "", ""),
    "fitted_rate": ("crude_rate", "rate_lower", "rate_upper"),
    "cohort_effect": ("", "cohort_lower", "cohort_upper"),
    "period_effect": ("", "period_lower", "period_upper"),
    "ex": ("", "ex_lower", "ex_upper"),
}


def _is_rate(column: str) -> bool:
    return column in ("rate", "crude_rate", "fitted_rate", "mx", "qx")


def _is_signed(column: str) -> bool:
    return column.endswith("_effect") or column in ("residual", "deviation")


def _label(words: Sequence[object]) -> str:
    return " ".join(filter(None, map(str, words))).replace("$", r"\$")


def _panels(rows: int, columns: int) -> tuple[Figure, Any]:
    if rows > _MOST_ROWS:
        raise InputError(
            f"the result would take {rows} rows of panels; "
            "choose fewer with marzipan.load(result, population=...)"
        )
    size = (max(_PANEL[0] * columns, 6), max(_PANEL[1] * rows, 4))
    figure, axes = pyplot.subplots(rows, columns, squeeze=False, figsize=size, layout="constrained")
    return figure, axes


def _whole_ticks(axis: Any) -> None:
    axis.set_major_locator(ticker.MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))


def _scale(frame: pd.DataFrame, column: str) -> dict[str, Any]:
    """One for all populations, and for a fit and its data, so that they can be compared."""
    alike = [name for name in _LOG_RATES if name in frame] if column in _LOG_RATES else [column]
    values = pd.concat([frame[name] for name in alike], ignore_index=True)
    known = values[np.isfinite(values) & ((values > 0) | (not _is_rate(column)))]
    if known.empty:
        return {}
    if _is_signed(column):
        # A few wild cells would leave the rest white.
        reach = known[known != 0].abs().quantile(0.98) if known.any() else 1
        return {"cmap": "RdBu_r", "norm": colors.Normalize(-reach, reach)}
    norm = colors.LogNorm if _is_rate(column) else colors.Normalize
    return {"cmap": "viridis", "norm": norm(known.min(), known.max())}


def _edges(starts: Any) -> Any:
    """A cell runs from its label to the next, so that groups have their widths."""
    return np.append(starts, starts[-1] + (starts[-1] - starts[-2] if len(starts) > 1 else 1))


def _draw_map(axes: Any, part: pd.DataFrame, column: str, scale: dict[str, Any]) -> None:
    cells = part.pivot(index="age", columns="year", values=column)
    mesh = axes.pcolormesh(
        _edges(cells.columns), _edges(cells.index), cells.to_numpy(float), rasterized=True, **scale
    )
    axes.figure.colorbar(mesh, ax=axes)
    axes.set(xlabel="year", ylabel="age", facecolor="0.8")
    _whole_ticks(axes.yaxis)


def _chosen(held: Any, at: Any, axis: str) -> list[int]:
    if at is None:
        return list(np.unique(held[np.linspace(0, len(held) - 1, 5).round().astype(int)]))
    wanted = list(np.atleast_1d(at) if np.isscalar(at) else at)
    if absent := [each for each in wanted if each not in held]:
        raise InputError(f"at: there is no {axis} {absent[0]}; they are {held[0]} to {held[-1]}")
    return wanted


def _draw_curves(axes: Any, part: pd.DataFrame, column: str, along: str, at: list[int]) -> None:
    across = "year" if along == "age" else "age"
    observed, lower, upper = _COMPANIONS.get(column, ("", "", ""))
    for level, colour in zip(
        at, colormaps["viridis"](np.linspace(0.1, 0.85, len(at))), strict=True
    ):
        rows = part[part[across] == level]
        style = "." if column in ("crude_rate", "residual", "deviation") or len(rows) == 1 else "-"
        axes.plot(rows[along], rows[column], style, color=colour, label=str(level))
        if observed in rows:
            axes.plot(rows[along], rows[observed], ".", color=colour, markersize=3, alpha=0.6)
        if lower in rows:
            axes.fill_between(rows[along], rows[lower], rows[upper], color=colour, alpha=0.25, lw=0)
    if _is_signed(column):
        axes.axhline(0, color="0.6", linewidth=0.8)
    if _is_rate(column) and (part[column] > 0).any():
        axes.set_yscale("log", nonpositive="mask")
    if across == "age" or at != [0]:  # 0 is the year of a table that has none
        axes.legend(title=across, fontsize="small", frameon=False)
    axes.set_xlabel(along)


def _cells(frame: pd.DataFrame, columns: Sequence[str], along: str | None, at: Any) -> Figure:
    if "year" not in frame:
        frame = frame.assign(year=0)
    if along is None and (at is not None or frame["year"].nunique() == 1):
        along = "age"
    known = [name for name in frame if frame[name].notna().any()]
    choices = [*(_CURVES if along else _MAPS), *([name] for name in _OTHERWISE)]
    columns = columns or next((each for each in choices if set(each) <= set(known)), ["open_age"])

    parts = frame.groupby(["population", "sex"], sort=False)
    across = "year" if along == "age" else "age"
    levels = [_chosen(np.unique(part[across]), at, across) for _, part in parts]
    figure, panels = _panels(parts.ngroups, len(columns))
    for row, (names, part), chosen in zip(panels, parts, levels, strict=True):
        for axes, column in zip(row, columns, strict=True):
            if along:
                _draw_curves(axes, part, column, along, chosen)
            else:
                _draw_map(axes, part, column, _scale(frame, column))
            _whole_ticks(axes.xaxis)
            axes.set_title(f"{_label(names)}\n{column}".strip(), fontsize="medium")
    return figure


def _scores(frame: pd.DataFrame, columns: Sequence[str]) -> Figure:
    """A dot for each case, and a bar at their mean."""
    figure, panels = _panels(1, len(columns))
    methods = frame.groupby(["method", "weights"], sort=False)
    for axes, column in zip(panels[0], columns, strict=True):
        for place, (_, rows) in enumerate(methods):
            axes.plot(rows[column], np.full(len(rows), place), "o", color="C0", alpha=0.5)
            axes.plot(rows[column].mean(), place, "|", color="black", markersize=16)
        labels = [_label([word for word in names if word != "none"]) for names, _ in methods]
        axes.set_yticks(range(len(labels)), labels)
        axes.set(xlabel=column, ylim=(len(labels) - 0.5, -0.5))
    return figure


def _errors(frame: pd.DataFrame) -> Figure:
    """The mean absolute error of a study's held-out cells, by age and by year."""
    figure, panels = _panels(1, 2)
    frame = frame.assign(error=(frame["log_observed"] - frame["log_predicted"]).abs())
    for axes, along in zip(panels[0], ("age", "year"), strict=True):
        for names, rows in frame.groupby(["method", "weights"], sort=False):
            label = _label([word for word in names if word != "none"])
            axes.plot(rows.groupby(along)["error"].mean(), label=label)
        _whole_ticks(axes.xaxis)
        axes.set(xlabel=along, ylabel="mean absolute error")
    panels[0, 0].legend(fontsize="small", frameon=False)
    return figure


def figure_of(
    kind: str, frame: pd.DataFrame, columns: Sequence[str], along: str | None, at: Any
) -> Figure:
    if kind == "census":
        raise InputError("a census has nothing to draw; plot the result of read()")
    numeric = [name for name in frame.select_dtypes("number") if name not in ("age", "year")]
    if absent := [column for column in columns if column not in numeric]:
        raise InputError(
            f"there is no column {absent[0]!r} to draw; choose from {', '.join(numeric)}"
        )
    if along not in (None, "age", "year") or (along == "year" and "year" not in frame):
        raise InputError(f"along = {along!r}: expected 'age', or 'year' if the result has years")
    if kind == "study":
        return _scores(frame, columns or ["mae", "mse"])
    if kind == "predictions":
        return _errors(frame)
    return _cells(frame, columns, along, at)
