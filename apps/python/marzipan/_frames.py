"""Arrays as frames, and frames as the engine's columns. The engine makes sense of them."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._messages import InputError

_NUMBERS = ("floating", "integer", "mixed-integer-float", "decimal", "boolean")
_AGE_OR_YEAR = re.compile(r"X?\d")


class Column(NamedTuple):
    """Doubles, with NaN for missing. If there are labels, a value is a place among them."""

    name: str
    values: bytes
    labels: Sequence[str] = ()


def _text(label: object) -> str:
    if isinstance(label, pd.Timestamp):
        label = label.date()
    if isinstance(label, pd.Interval) and label.closed == "left":  # as cut() makes age groups
        label = f"{label.left:g}" + ("+" if label.right == np.inf else f"-{label.right - 1:g}")
    if isinstance(label, bytes):
        label = label.decode(errors="replace")
    return str(label).encode(errors="replace").decode()


def _column(name: object, series: Any) -> Column:
    if pd.api.types.infer_dtype(series) in _NUMBERS:
        if series.dtype == object:  # whose NA has no float
            series = series.where(series.notna(), np.nan)
        return Column(_text(name), series.astype(np.float64).to_numpy().tobytes())
    try:
        codes, labels = pd.factorize(series)
    except TypeError:  # cells that are lists or the like, in a column that will be passed over
        codes, labels = pd.factorize(series.map(str))
    places = np.where(codes < 0, np.nan, codes)
    return Column(_text(name), places.tobytes(), [_text(label) for label in labels])


def columns_of(name: str, frame: pd.DataFrame) -> list[Column]:
    """With the index in front, unless it only numbers the rows or repeats a column."""
    if frame.empty:
        raise InputError(f"{name} is empty")
    if frame.columns.nlevels > 1:
        raise InputError(f"{name} has several levels of columns; stack() all but one of them")
    is_matrix = all(_AGE_OR_YEAR.match(_text(label)) for label in frame.columns)
    index = frame.index
    keys = [
        _column("" if level is None else level, pd.Series(index.get_level_values(k)))
        for k, level in enumerate(index.names)
        if (is_matrix if level is None else level not in frame.columns)
    ]
    return keys + [_column(label, series) for label, series in frame.items()]


def _axis(name: str, axis: str, labels: Any, length: int) -> list[Any]:
    if labels is None:
        raise InputError(f"{name} is an array with no labels; give its {axis} with {axis}=")
    if isinstance(labels, str) and (ends := re.fullmatch(r"(\d+):(\d+)", labels)):
        labels = range(int(ends[1]), int(ends[2]) + 1)
    members = list(np.atleast_1d(labels))
    if len(members) == 2 != length and all(isinstance(end, np.integer) for end in members):
        members = list(range(members[0], members[1] + 1))
    if len(members) != length:
        raise InputError(
            f"{name} has {length} {axis}, and {axis}= gives {len(members)}; "
            "an array has a row for each age, and a column for each year"
        )
    return members


def frame_of_array(name: str, array: Any, ages: Any, years: Any) -> pd.DataFrame:
    """Each axis is given by its two ends, or by all its labels."""
    if array.ndim not in (1, 2):
        raise InputError(f"{name} has {array.ndim} axes; give ages by years, or use xarray")
    index = pd.Index(_axis(name, "ages", ages, len(array)), name="age")
    if array.ndim == 1 and years is None:
        return pd.DataFrame(array, index, [name])
    width = 1 if array.ndim == 1 else array.shape[1]
    return pd.DataFrame(array, index, _axis(name, "years", years, width))


def frame_of_xarray(name: str, data: Any) -> pd.DataFrame | pd.Series:
    """A Dataset's variables over all its axes, or a DataArray's values, with their keys."""
    is_dataset = hasattr(data, "data_vars")
    variables = dict(data.data_vars) if is_dataset else {data.name: data}
    most = max((each.ndim for each in variables.values()), default=0)
    if most == 0:
        raise InputError(f"{name} has no values by age")
    by_cell = [key for key, each in variables.items() if each.ndim == most]
    cells = data[by_cell] if is_dataset else data
    for axis in {"age", "year"} & set(cells.dims) - set(cells.coords):
        raise InputError(f"{name} has no coordinate for {axis}; add one with assign_coords()")

    # What sel() has fixed still names the cells.
    cells = cells.expand_dims([key for key, each in cells.coords.items() if each.ndim == 0])
    if not is_dataset:
        return cells.to_series()

    # A group of an HDF5 file says these two apart from its cells.
    if {"last_age", "last_age_is_open"} <= set(variables) and "age" in cells.coords:
        is_open = (data["age"] == data["last_age"]) & (data["last_age_is_open"] == 1)
        cells = cells.assign(open_age=is_open.where(data["age"] <= data["last_age"]))
    frame = cells.to_dataframe()
    if "population" in data.attrs and "population" not in cells.coords:
        frame["population"] = data.attrs["population"]

    # Populations of different extents are padded to a common one.
    return frame[frame["open_age"].notna()] if "open_age" in frame else frame
