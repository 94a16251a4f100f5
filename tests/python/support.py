"""The sample, the program, and a Python of a test's own."""

import os
import subprocess
import sys
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).resolve().parents[2]
DENMARK = ROOT / "data/denmark.csv"

WINDOW = {"sex": "female", "ages": (50, 70), "years": (2000, 2012)}
FLAGS = "--sex female --ages 50:70 --years 2000:2012"


def output_of(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def program(*words):
    """Text is split at spaces, and a path is not."""
    split = [each for word in words for each in (word.split() if type(word) is str else [word])]
    return output_of(os.environ.get("MARZIPAN", ROOT / "build/marzipan"), *split)


def python(code, *arguments):
    return output_of(sys.executable, "-B", "-c", code, *arguments)


def read_csv(source):
    frame = pd.read_csv(source, float_precision="round_trip")
    return frame.assign(**{name: "" for name in ["failure"] if name in frame})


def assert_same(result, expected):
    """To the last bit."""
    frames = [
        each if type(each) is pd.DataFrame else each.to_pandas() for each in (result, expected)
    ]
    pd.testing.assert_frame_equal(*frames, check_exact=True, check_dtype=False)
