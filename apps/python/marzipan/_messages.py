"""Errors and warnings, in Python's spelling."""

import re

# Not as a part of a path, or of a name in quotes.
_LAMBDA = re.compile(r"(?:^|(?<= ))lambda(?=[ ,;]|$)")


class InputError(ValueError):
    """Data or options that cannot be used. The message gives the cause and the remedy."""


class MarzipanWarning(UserWarning):
    """A job has ended, but its input or its result is in doubt."""


def respelled(message: str) -> str:
    """`lambda` is a keyword, so its argument is `lambda_`."""
    return _LAMBDA.sub("lambda_", message)


def refusal(message: str) -> InputError:
    """The engine calls this, to raise an error of its own."""
    return InputError(respelled(message))
