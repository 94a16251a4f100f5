"""One call of the engine: convert, call, and pass on what it has to say."""

import sys
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

from . import _engine
from ._inputs import MEASURES, Input, data_inputs, measure_inputs
from ._messages import MarzipanWarning, respelled
from ._options import as_json, names_of
from ._result import Result
from ._watch import Watch


class Outcome(NamedTuple):
    """A job leaves a result, or text, or neither."""

    result: Result
    has_result: bool
    text: str


def gathered(job: str, data: Sequence[Any], options: dict[str, Any]) -> list[Input]:
    """The inputs of a job that reads data, of which those given by measure leave `options`."""
    measures = {name: options.pop(name) for name in MEASURES if name in options}

    # The word also names an option of some jobs, which takes the names of rules.
    rules = measures.get("exposure")
    words = rules if isinstance(rules, list | tuple) else [rules]
    if "exposure" in names_of(job) and all(isinstance(word, str) for word in words):
        options["exposure"] = measures.pop("exposure")

    measures = {name: each for name, each in measures.items() if each is not None}
    if data and measures:
        raise TypeError(f"{job}() takes data or {next(iter(measures))}=, and not both")
    inputs = measure_inputs(measures, options) if measures else data_inputs(data)
    if not inputs:
        raise TypeError(f"{job}() needs data, or deaths= and exposure=, or rate=")
    return inputs


def call(job: str, inputs: list[Input], options: dict[str, Any]) -> Outcome:
    """Only a public function may call this, so that a warning points to that one's caller."""
    quiet = bool(options.pop("quiet", False))
    with Watch(job, quiet) as watch:
        packed, text, notes, doubts = _engine.run(job, inputs, as_json(job, options), watch)
    notes, doubts = list(map(respelled, notes)), list(map(respelled, doubts))
    for note in () if quiet else notes:
        print("note:", note, file=sys.stderr)
    for doubt in doubts:
        warnings.warn(doubt, MarzipanWarning, stacklevel=3)
    return Outcome(Result._of(packed, notes, doubts), bool(packed), text)
