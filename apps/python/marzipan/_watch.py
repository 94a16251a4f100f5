"""What goes on while the engine works: a progress bar, and a way out when Python ends."""

import atexit
import shutil
import sys
import threading
import time
from typing import TextIO

_DELAY = 1.0  # seconds; a shorter job shows no bar
_CELLS = 20

_ending = threading.Event()
_working: set[threading.Thread] = set()


@atexit.register
def _stop_all() -> None:
    """A daemon thread that was still in the engine would abort the process as it ends."""
    _ending.set()
    while any(each.is_alive() for each in _working.copy() - {threading.current_thread()}):
        time.sleep(0.01)


def _leave_if_ending() -> None:
    if _ending.is_set() and threading.current_thread().daemon:
        raise SystemExit


def _screen() -> TextIO | None:
    """Where a line can be drawn over. A notebook would show standard error as an alarm."""
    if type(sys.stdout).__module__.startswith("ipykernel"):
        return sys.stdout
    return sys.stderr if sys.stderr is not None and sys.stderr.isatty() else None


class Watch:
    """The engine calls this twenty times a second."""

    def __init__(self, job: str, quiet: bool) -> None:
        self._job = job
        self._quiet = quiet
        self._start = time.monotonic()
        self._line = ""

    def __enter__(self) -> "Watch":
        _working.add(threading.current_thread())
        _leave_if_ending()
        return self

    def __exit__(self, *_: object) -> None:
        _working.discard(threading.current_thread())
        self._draw("")

    def __call__(self, stage: str, done: float) -> None:
        _leave_if_ending()
        seconds = time.monotonic() - self._start
        if self._quiet or seconds < _DELAY:
            return
        bar = "#" * round(_CELLS * done)
        words = "".join(filter(str.isprintable, stage or self._job))
        line = f"[{bar:<{_CELLS}}] {done:4.0%} {seconds:.0f} s  {words}"
        self._draw(line[: shutil.get_terminal_size().columns - 1])

    def _draw(self, line: str) -> None:
        if line != self._line and (screen := _screen()):
            width, self._line = len(self._line), line
            screen.write("\r" + line.ljust(width) + ("" if line else "\r"))
            screen.flush()
