import pytest

import marzipan
from support import DENMARK, read_csv


@pytest.fixture
def frame():
    """The rows of WINDOW."""
    rows = read_csv(DENMARK).query("sex == 'female' and 50 <= age <= 70 and year >= 2000")
    return rows.drop(columns="open_age")


@pytest.fixture(scope="session")
def fit():
    """Both sexes, with intervals and an open group."""
    rows = read_csv(DENMARK).query("age >= 75 and year >= 2003")
    return marzipan.smooth(rows, method="adaptive")


@pytest.fixture(scope="session")
def study_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "study.toml"
    path.write_text(f"""
        inputs = ['{DENMARK}']
        windows = [{{ ages = "50:65", years = "2003:2012" }}]
        methods = ["l1", "pspline"]
        folds = 3
        tuning = "once"
    """)
    return path


@pytest.fixture(scope="session")
def study(study_file):
    return marzipan.sweep(study_file, study_file.with_suffix(".h5"))
