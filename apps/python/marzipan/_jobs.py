"""A function for each job of host/jobs.cpp. `declared` adds its purpose and its options."""

from __future__ import annotations

import io
from typing import Any, overload

import pandas as pd

from ._call import call, gathered
from ._inputs import Data, Path, input_of
from ._options import declared
from ._result import Result


@declared
def read(*data: Data, **options: Any) -> Result:
    """The result is data for any other job. With `save`, this is the command `import`."""
    return call("read", gathered("read", data, options), options).result


@declared
def info(*data: Data, **options: Any) -> Result:
    """The result has a row for each population and sex: its extent, and its empty cells."""
    return call("info", gathered("info", data, options), options).result


@declared
def smooth(*data: Data, **options: Any) -> Result:
    """Splits log death rates into a smooth surface, and cohort and period effects."""
    return call("smooth", gathered("smooth", data, options), options).result


@declared
def cv(*data: Data, **options: Any) -> Result:
    """The result's rows are the held-out cells, and its `records` have `mae` and `mse`."""
    return call("cv", gathered("cv", data, options), options).result


@declared
def forecast(*data: Data, **options: Any) -> Result:
    """From data or a fit; `horizon` must be given. The column `forecast` marks the years ahead."""
    return call("forecast", gathered("forecast", data, options), options).result


@declared
def graduate(*data: Data, basis: Data | None = None, **options: Any) -> Result:
    """The years are pooled. `basis` is the standard table of the method lidstone."""
    standard = [] if basis is None else [input_of("basis", basis)._replace(option="basis")]
    return call("graduate", gathered("graduate", data, options) + standard, options).result


@declared
def lifetable(*data: Data, **options: Any) -> Result:
    """Takes data, a fit or a graduation. A fit's intervals are carried into life expectancy."""
    return call("lifetable", gathered("lifetable", data, options), options).result


@declared
def bias(**options: Any) -> pd.DataFrame:
    """Returns a row for each law of the errors, sigma and z."""
    return pd.read_csv(io.StringIO(call("bias", [], options).text), float_precision="round_trip")


@declared
def simulate(**options: Any) -> Result:
    """The result is data for any other job, with the true rates and effects beside them."""
    return call("simulate", [], options).result


@declared
def sweep(study: Path, output: Path, **options: Any) -> Result | None:
    """`study` is a TOML file. Returns the scores, or None if work is left: call again to resume."""
    outcome = call("sweep", [input_of("study", study)], options | {"output": output})
    return outcome.result if outcome.has_result else None


@declared
def predictions(study: Result | Path, **options: Any) -> Result:
    """`study` is the result of `sweep`, or its HDF5 file."""
    return call("predictions", [input_of("study", study)], options).result


@declared
def load(source: Result | Path, **options: Any) -> Result:
    """`source` is an HDF5 file from the program, R or Python, or a result."""
    return call("load", [input_of("source", source)], options).result


@declared
def save(result: Data, output: Path, **options: Any) -> None:
    """The file appears whole or not at all. Only HDF5 keeps all that `load` needs."""
    call("save", [input_of("result", result)], options | {"output": output})


@overload
def report(result: Result | Path, output: None = None, **options: Any) -> str: ...
@overload
def report(result: Result | Path, output: Path, **options: Any) -> None: ...
@declared
def report(result: Result | Path, output: Path | None = None, **options: Any) -> str | None:
    """Writes the page to `output`, or without that returns its HTML."""
    return call("report", [input_of("result", result)], options | {"output": output}).text or None
