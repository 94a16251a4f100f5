"""The engine as a guest in Python's process: signals, threads, forks, libraries and memory."""

import ctypes
import io
import multiprocessing
import os
import re
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

import marzipan
from marzipan import _engine, _watch
from support import DENMARK, assert_same, output_of, python

# Hours of work, so a test that fails to stop it does not end.
ENDLESS = {"folds": 1000, "search": "nelder-mead"}


class Terminal(io.StringIO):
    """Presses Ctrl-C when it has been drawn on."""

    def isatty(self):
        return True

    def write(self, text):
        if not self.getvalue():
            threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
        return super().write(text)


class Notebook(Terminal):
    __module__ = "ipykernel.iostream"

    def isatty(self):
        return False


@pytest.fixture(autouse=True)
def _default_interrupt():
    """A shell's background jobs ignore the signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize(("stream", "kind"), [("stderr", Terminal), ("stdout", Notebook)])
def test_long_work_shows_a_bar_and_can_be_interrupted(stream, kind, frame, monkeypatch):
    before = marzipan.smooth(frame)
    with monkeypatch.context() as patch:
        patch.setattr(sys, stream, screen := kind())
        with pytest.raises(KeyboardInterrupt):
            marzipan.cv(DENMARK, **ENDLESS)
    _, bar, *_, blank, end = screen.getvalue().split("\r")
    assert re.match(r"\[[# ]{20}\] +\d+% \d+ s  \w", bar)
    assert (blank.isspace(), end) == (True, "")
    assert_same(marzipan.smooth(frame), before)


@pytest.mark.parametrize(("delay", "quiet"), [(0, True), (3600, False)])
def test_quiet_or_short_work_shows_no_bar(delay, quiet, frame, monkeypatch):
    monkeypatch.setattr(_watch, "_DELAY", delay)
    monkeypatch.setattr(sys, "stderr", screen := io.StringIO())
    screen.isatty = lambda: True
    marzipan.smooth(frame, quiet=quiet)
    assert screen.getvalue() == ""


def test_the_gil_is_released(tmp_path):
    """The engine waits on a pipe, which only this interpreter can fill."""
    os.mkfifo(tmp_path / "pipe")
    code = """
import sys, threading, marzipan
text = "age,rate\\n60,0.01\\n61,0.02\\n"
threading.Timer(0.2, lambda: open(sys.argv[1], "w").write(text)).start()
print(marzipan.read(sys.argv[1]).to_pandas().rate.tolist())
"""
    assert python(code, tmp_path / "pipe") == "[0.01, 0.02]\n"


def test_python_can_end_while_a_daemon_thread_works():
    code = f"""
import sys, threading, time, marzipan
threading.Thread(target=marzipan.cv, args=sys.argv[1:], kwargs={ENDLESS}, daemon=True).start()
time.sleep(0.3)
class Slow:
    def __del__(self, sleep=time.sleep): sleep(0.2); print("ended")
slow = Slow()
"""
    assert python(code, DENMARK) == "ended\n"


def fit_and_store(data, path, **options):
    marzipan.save(marzipan.smooth(data, threads=2, **options), path)
    return marzipan.load(path)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("options", [{"method": "adaptive"}, {"solver": "cholmod"}])
def test_forks_and_threads_after_threads_have_run(options, tmp_path):
    data = marzipan.read(DENMARK, ages=(60, 75), years=(2003, 2012))
    work = partial(fit_and_store, data, **options)
    expected = work(tmp_path / "first.h5")
    paths = [tmp_path / f"{k}.h5" for k in range(2)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(work, paths).get(timeout=120)
        with pytest.raises(marzipan.InputError, match="cannot be read"):
            pool.apply_async(marzipan.read, ["absent.csv"]).get(timeout=120)
    with ThreadPoolExecutor(2) as threads:
        results += threads.map(work, paths)
    for result in results:
        assert_same(result, expected)


@pytest.mark.parametrize("order", ["marzipan, h5py, netCDF4", "netCDF4, h5py, marzipan"])
def test_beside_other_users_of_hdf5_and_blas(order, tmp_path):
    code = f"""
import sys, {order}, numpy as np
data, path = sys.argv[1:]
square = np.ones((300, 300))
assert (square @ square == 300).all()
fit = marzipan.smooth(data, sex="male", ages=(60, 70), years=(2005, 2012), solver="cholmod")
assert (square @ square == 300).all()
expected = fit.to_pandas().log_fitted.tolist()
marzipan.save(fit, path)
for opened in h5py.File, netCDF4.Dataset:
    with opened(path) as file:
        assert marzipan.load(path).to_pandas().log_fitted.tolist() == expected
        print(file["DNK/log_fitted"][0].T.ravel().tolist() == expected)
"""
    assert python(code, DENMARK, tmp_path / "fit.h5") == "True\nTrue\n"


def test_only_the_entry_point_is_exported():
    symbols = output_of("nm", "--dynamic", "--defined-only", _engine.__file__)
    assert [line.split()[-1] for line in symbols.splitlines()] == ["PyInit__engine"]


def resident_bytes():
    ctypes.CDLL(None).malloc_trim(0)
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def test_a_thousand_fits_do_not_grow_memory(frame):
    small = frame.query("age < 58 and year < 2006")

    def fit(times):
        for _ in range(times):
            marzipan.smooth(small, method="l1", lambda_=(1, 1, 1), threads=1).to_pandas()
        return resident_bytes()

    settled = fit(100)
    assert fit(1000) - settled < 1e6  # one result is 8 kB
