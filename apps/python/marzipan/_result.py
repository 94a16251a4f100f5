"""What every job returns."""

import html
import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from . import _engine
from ._messages import respelled

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

_AXES = ("population", "sex", "age", "year")
_NOT_BY_CELL = ("census", "study", "predictions")


def _values(raw: bytes, is_whole: bool, labels: list[str]) -> Any:
    values = np.frombuffer(raw)
    if labels:
        return np.array([*labels, None], object)[np.nan_to_num(values, nan=-1).astype(int)]
    return values.astype(np.int64) if is_whole and not np.isnan(values).any() else values


class Result:
    """Data, a fit, a table or a study, for each population and sex.

    It never changes, can be pickled, and is an input for other jobs.
    """

    __slots__ = ("_notes", "_packed", "_warnings")

    _packed: bytes
    _notes: tuple[str, ...]
    _warnings: tuple[str, ...]

    def __init__(self) -> None:
        raise TypeError("a Result comes from a job, such as read(), smooth() or load()")

    @classmethod
    def _of(cls, packed: bytes, notes: list[str], warnings: list[str]) -> "Result":
        result = cls.__new__(cls)
        result.__setstate__({"packed": packed, "notes": notes, "warnings": warnings})
        return result

    # Old pickles must open for ever, so keys may be added here but never changed.
    def __getstate__(self) -> dict[str, Any]:
        return {"packed": self._packed, "notes": self._notes, "warnings": self._warnings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._packed = state["packed"]
        self._notes = tuple(state["notes"])
        self._warnings = tuple(state["warnings"])

    def _described(self) -> dict[str, Any]:
        return dict(json.loads(_engine.describe(self._packed)))

    @property
    def kind(self) -> str:
        """cube, census, fit, cv, graduation, lifetable, simulation, study or predictions."""
        return str(self._described()["kind"])

    @property
    def records(self) -> list[dict[str, Any]]:
        """What the program prints with --json: a dict for each population and sex, or score."""
        return list(self._described()["parts"])

    @property
    def settings(self) -> dict[str, Any]:
        """The options that made it, as an HDF5 file stores them."""
        return self._described()["settings"] or {}

    @property
    def seed(self) -> int | None:
        """Of its random draws, if the job makes any."""
        seed: int | None = self._described()["seed"]
        return seed

    @property
    def program_version(self) -> str:
        """Of the marzipan that made it."""
        return str(self._described()["program_version"])

    @property
    def complete(self) -> bool:
        """Whether nothing failed, and every solver reached its optimum."""
        return bool(self._described()["complete"])

    @property
    def notes(self) -> list[str]:
        """What was assumed or left out in reading the input."""
        return list(self._notes)

    @property
    def warnings(self) -> list[str]:
        """What is in doubt, in the input or in the result."""
        stored = map(respelled, self._described()["warnings"])
        return list(dict.fromkeys([*self._warnings, *stored]))

    def to_pandas(self, *, with_data: bool = False) -> pd.DataFrame:
        """The rows and columns of the program's CSV.

        `with_data` adds deaths and exposure to those of a fit or a cross-validation.
        """
        described = self._described()
        if described["kind"] == "census":
            return pd.DataFrame(described["parts"])
        columns = _engine.frame_of(self._packed, with_data)
        return pd.DataFrame({column[0]: _values(*column[1:]) for column in columns})

    def to_xarray(self, *, with_data: bool = False) -> "xr.Dataset":
        """Those columns as arrays by population, sex, age and year, with NaN where there is no row.

        A graduation has no year. A study, its predictions and a census have the one axis `row`.
        """
        described = self._described()
        frame = self.to_pandas(with_data=with_data)
        if described["kind"] in _NOT_BY_CELL:
            dataset = frame.rename_axis("row").to_xarray()
        else:
            frame = frame.set_index([axis for axis in _AXES if axis in frame])
            dataset = frame.to_xarray()
            # netCDF cannot store NaN among text.
            for name in frame.select_dtypes(exclude="number"):
                dataset[name] = dataset[name].fillna("")
        return dataset.assign_attrs(
            kind=described["kind"],
            program_version=described["program_version"],
            settings=json.dumps(described["settings"] or {}),
        )

    def plot(
        self,
        *columns: str,
        along: Literal["age", "year"] | None = None,
        at: int | Iterable[int] | None = None,
    ) -> "Figure":
        """Draws a row of panels for each population and sex, with matplotlib.

        Parameters
        ----------
        *columns : str
            Of `to_pandas()`, a panel for each. By default, those that matter most.
        along : "age" or "year"
            Curves along that axis, with any observations and intervals, in place of Lexis maps.
            One table by age always has curves, and a study a chart of its scores.
        at : int or list of int
            The years, or the ages, that get a curve. By default, five that are evenly spread.
        """
        from ._plot import figure_of  # matplotlib is optional, and slow to import

        return figure_of(self.kind, self.to_pandas(), columns, along, at)

    def __repr__(self) -> str:
        described = self._described()
        summary = described["summary"] or [f"{len(self.to_pandas())} rows"]
        lines = [f"<marzipan.Result: {described['kind']}>", *summary]
        lines += [f"note: {each}" for each in self.notes]
        lines += [f"warning: {each}" for each in self.warnings]
        return "\n".join("".join(filter(str.isprintable, line)) for line in lines)

    def _repr_html_(self) -> str:
        title, _, summary = repr(self).partition("\n")
        rows = self.to_pandas().to_html(max_rows=6, index=False, show_dimensions=True, border=0)
        return (
            f"<div><strong>{html.escape(title[1:-1])}</strong><pre>{html.escape(summary)}</pre>"
            f'<div style="overflow-x: auto">{rows}</div></div>'
        )
