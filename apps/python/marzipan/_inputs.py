"""Whatever a user holds, as the engine's inputs: paths, frames and results."""

import os
import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, Union

import numpy as np
import pandas as pd

from ._frames import Column, columns_of, frame_of_array, frame_of_xarray
from ._messages import InputError
from ._result import Result

if TYPE_CHECKING:
    import xarray as xr

Path: TypeAlias = str | os.PathLike[str]
Data: TypeAlias = Union[
    Path,
    Result,
    pd.DataFrame,
    "pd.Series[Any]",
    "xr.Dataset",
    "xr.DataArray",
    "np.ndarray[Any, Any]",
    Mapping[str, Any],
    Sequence["Data"],
]

MEASURES = ("deaths", "exposure", "rate")


class Input(NamedTuple):
    """As in host/host.hpp."""

    name: bytes
    frame: Sequence[Column] = ()
    result: bytes = b""
    option: str = ""


def path_of(path: Path) -> str:
    return os.path.expanduser(os.fsdecode(path))


def _is_xarray(data: object) -> bool:
    # No such object can exist before xarray is imported, which is slow and may be impossible.
    xarray = sys.modules.get("xarray")
    return xarray is not None and isinstance(data, xarray.Dataset | xarray.DataArray)


def _is_bare(data: object) -> bool:
    return isinstance(data, np.ndarray) and data.dtype.names is None


def _frame_of(name: str, data: Any, measure: str) -> pd.DataFrame:
    if _is_xarray(data):
        data = frame_of_xarray(name, data)
    if isinstance(data, pd.Series):
        if not measure and data.name is None:
            raise InputError(f"{name} has no name; give it as deaths=, exposure= or rate=")
        return data.to_frame(measure or data.name)
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, Mapping | np.ndarray):
        return pd.DataFrame(data)
    raise TypeError(
        f"{name} must be a path, a result, or data of pandas, xarray or NumPy, "
        f"and not {type(data).__name__}"
    )


def input_of(name: str, data: Any, measure: str = "") -> Input:
    if isinstance(data, Result):
        return Input(name.encode(), result=data._packed)
    if isinstance(data, str | os.PathLike):
        if "\0" in path_of(data):
            raise InputError(f"{name}: a path cannot hold a null character")
        return Input(os.fsencode(path_of(data)))
    if _is_bare(data):
        raise InputError(
            f"{name} is an array with no labels; give it as deaths=, exposure= or rate=, "
            "with ages= and years="
        )
    return Input(name.encode(), columns_of(name, _frame_of(name, data, measure)))


def data_inputs(data: Sequence[Any]) -> list[Input]:
    """A list stands for its members, as glob() gives it."""
    flat = [
        each for given in data for each in (given if isinstance(given, list | tuple) else [given])
    ]
    names = ["data"] if len(flat) == 1 else [f"data[{k}]" for k in range(len(flat))]
    return [input_of(name, each) for name, each in zip(names, flat, strict=True)]


def measure_inputs(measures: Mapping[str, Any], options: dict[str, Any]) -> list[Input]:
    """Says in `options` what each holds, and takes from there the labels of any bare arrays."""
    if options.get("holds") is not None:
        raise TypeError(f"give holds= or {next(iter(measures))}=, and not both")
    options["holds"] = list(measures)
    given = {
        name: np.asarray(data) if isinstance(data, list | tuple) else data
        for name, data in measures.items()
    }
    if any(map(_is_bare, given.values())):
        ages, years = options.pop("ages", None), options.pop("years", None)
        for name, data in given.items():
            if _is_bare(data):
                given[name] = frame_of_array(name, data, ages, years)
    return [input_of(name, data, name) for name, data in given.items()]
