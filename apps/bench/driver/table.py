"""A group's results, as text and as JSON."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from process import Json


def duration(seconds: float) -> str:
    return f"{1e3 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def megabytes(count: int) -> str:
    return f"{count / 1e6:,.0f} MB"


def yes_or_no(holds: bool) -> str:
    return "yes" if holds else "NO"


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    show: Callable[[Any], str] = str

    def cell(self, row: Json) -> str:
        return "-" if row.get(self.key) is None else self.show(row[self.key])


@dataclass
class Table:
    """The JSON has every key of the rows, whether or not a column shows it."""

    title: str
    columns: list[Column]
    rows: list[Json]
    notes: str
    facts: Json = field(default_factory=dict)

    def as_json(self) -> Json:
        return {"title": self.title, "notes": self.notes, **self.facts, "rows": self.rows}

    def __str__(self) -> str:
        cells = [[column.title, *map(column.cell, self.rows)] for column in self.columns]
        padded = [
            [(str.rjust if index else str.ljust)(cell, max(map(len, column))) for cell in column]
            for index, column in enumerate(cells)
        ]
        lines = ["  ".join(line) for line in zip(*padded)]
        rule = "-" * len(lines[0])
        notes = textwrap.fill(self.notes, 100)
        return "\n".join([self.title, "", lines[0], rule, *lines[1:], "", notes])
