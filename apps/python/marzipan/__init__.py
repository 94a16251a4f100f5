"""Smooths mortality surfaces, graduates tables, and makes life tables.

    fit = marzipan.smooth(frame, method="adaptive")
    marzipan.lifetable(fit).to_pandas()

Each function is the command of the same name, and its arguments are that command's flags.
"""

# First, so that in a conda environment its C++ runtime is loaded, and not the system's older one.
import pandas as _pandas  # noqa: F401

from . import _engine
from ._jobs import (
    bias,
    cv,
    forecast,
    graduate,
    info,
    lifetable,
    load,
    predictions,
    read,
    report,
    save,
    simulate,
    smooth,
    sweep,
)
from ._messages import InputError, MarzipanWarning
from ._result import Result

__version__ = _engine.version()

__all__ = [
    "InputError",
    "MarzipanWarning",
    "Result",
    "bias",
    "cv",
    "forecast",
    "graduate",
    "info",
    "lifetable",
    "load",
    "predictions",
    "read",
    "report",
    "save",
    "simulate",
    "smooth",
    "sweep",
]

# Pickles and tracebacks then hold the public names, and no private module's.
for _name in __all__:
    globals()[_name].__module__ = __name__
