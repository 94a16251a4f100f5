"""A job's options, as the engine declares them: in signatures, in docstrings and as JSON."""

import difflib
import inspect
import json
import keyword
import math
import os
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from . import _engine
from ._inputs import MEASURES, path_of
from ._messages import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

_JOBS = json.loads(_engine.declarations())

_DATA = """\
*data : path, DataFrame, Series, xarray Dataset or DataArray, array or Result
    Tidy rows, a table of ages by years, or a file or folder that the program reads.
deaths, exposure, rate : array, DataFrame, Series, DataArray or path
    One measure each, in place of `data`. A bare array is ages by years, and `ages` and
    `years` then label its axes."""

_QUIET = """\
quiet : bool
    Print no progress and no notes. A result keeps its notes either way."""


def _argument(name: str) -> str:
    return name + "_" if keyword.iskeyword(name) else name


def names_of(job: str) -> list[str]:
    """The arguments that stand for the job's options."""
    return [_argument(option["name"]) for option in _JOBS[job]["options"]]


def _described(option: Mapping[str, Any]) -> str:
    value = option["value"] or "bool"
    if value == "FIRST:LAST":
        value = "(first, last)"
    text = textwrap.indent(textwrap.fill(option["help"], 88), "    ")
    if option["group"].startswith("For "):
        text += f"\n    {option['group']}."
    return f"{_argument(option['name'])} : {value}\n{text}"


def declared(function: Function) -> Function:
    """Puts the options of the job of this function's name in its signature and its docstring."""
    job = _JOBS[function.__name__]
    signature = inspect.signature(function)
    own = {each.name: each for each in signature.parameters.values() if each.name != "options"}
    takes_data = "data" in own
    defaults: dict[str, object] = dict.fromkeys(names_of(function.__name__))
    defaults |= dict.fromkeys(MEASURES if takes_data else ()) | {"quiet": False}
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
        for name, default in defaults.items()
        if name not in own
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*own.values(), *added])

    entries = [*([_DATA] if takes_data else []), *map(_described, job["options"]), _QUIET]
    paragraphs = [
        job["purpose"] + ".",
        inspect.getdoc(function),
        "Where an option's form has commas, give a list, or a dict for pairs. None is the default.",
        "\n".join(["Parameters", "----------", *entries]),
    ]
    function.__doc__ = "\n\n".join(filter(None, paragraphs))
    return function


def _plain(name: str, value: Any) -> Any:
    """The same value, in the types that JSON has."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, os.PathLike) or (name in ("output", "input") and value is not None):
        value = path_of(value)
    if isinstance(value, str) and (
        "\0" in value or value.encode(errors="replace").decode() != value
    ):
        raise InputError(f"{name} = {value!r}: expected text in Unicode, with no null character")
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(name, each) for key, each in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, bytes) and not hasattr(value, "ndim"):
        return [_plain(name, each) for each in value]
    raise TypeError(
        f"{name} must be text, a number, a list or a dict, and not {type(value).__name__}"
    )


def as_json(job: str, options: Mapping[str, Any]) -> str:
    known = names_of(job)
    plain: dict[str, Any] = {}
    for given, value in options.items():
        name = _argument(given)
        if name not in known:
            hint = "".join(f"; try '{each}'" for each in difflib.get_close_matches(name, known, 1))
            raise TypeError(f"{job}() got an unexpected keyword argument '{given}'{hint}")
        if name.rstrip("_") in plain:
            raise TypeError(f"{job}() got multiple values for argument '{name}'")
        plain[name.rstrip("_")] = _plain(name, value)
    return json.dumps(plain)
