"""Every job gives the program's numbers, and shares its files."""

import inspect
import io
import json
import re

import pytest

import marzipan
from marzipan import _engine
from support import DENMARK, FLAGS, ROOT, WINDOW, assert_same, program, read_csv

CASES = [
    ("smooth", "", {}),
    ("smooth", "--method adaptive", {"method": "adaptive"}),
    ("smooth", "--method l1 --lambda 0.5,auto,2", {"method": "l1", "lambda_": (0.5, None, 2)}),
    ("smooth", "--method l1 --lambda 1,2,3", {"method": "l1", "lambda": [1, 2, 3]}),
    ("smooth", "--solver cholmod --periods none", {"solver": "cholmod", "periods": []}),
    ("smooth", "--safeguards off --cohorts 1941", {"safeguards": False, "cohorts": [1941]}),
    ("cv", "--folds 3 --tuning once --seed 7", {"folds": 3, "tuning": "once", "seed": 7}),
    ("graduate", "--quantiles 0.25,0.75", {"quantiles": [0.25, 0.75]}),
    ("graduate", "--method geds --no-closure", {"method": "geds", "no_closure": True}),
    ("graduate", "--exposure pooled", {"exposure": "pooled"}),
    (
        "forecast",
        "--horizon 5 --leave-out 2005,2006 --long-term-rate 1%",
        {"horizon": 5, "leave_out": [2005, 2006], "long_term_rate": 0.01},
    ),
    ("lifetable", "--groups 5", {"groups": 5}),
]


@pytest.mark.filterwarnings("ignore::marzipan.MarzipanWarning")
@pytest.mark.parametrize(("job", "flags", "options"), CASES)
def test_rows_and_records(job, flags, options, frame, tmp_path):
    lines = program(job, DENMARK, FLAGS, flags, "--json -o", tmp_path / "out.csv").splitlines()
    for data in DENMARK, frame:
        result = getattr(marzipan, job)(data, **WINDOW, **options)
        assert_same(result, read_csv(tmp_path / "out.csv"))
        assert result.records == [json.loads(line) for line in lines]


def test_read_and_info(tmp_path):
    program("import", DENMARK, "-o", tmp_path / "cube.h5")
    assert_same(
        marzipan.read(DENMARK), read_csv(io.StringIO(program("export", tmp_path / "cube.h5")))
    )
    records = [json.loads(line) for line in program("info", DENMARK, "--json").splitlines()]
    assert marzipan.info(DENMARK).to_pandas().to_dict("records") == records


def test_simulate_and_bias():
    expected = read_csv(io.StringIO(program("simulate --radix 20000 --seed 18446744073709551615")))
    assert_same(marzipan.simulate(radix=2e4, seed=2**64 - 1), expected)
    assert_same(marzipan.bias(z=[1, 2.5]), read_csv(io.StringIO(program("bias --z 1,2.5"))))


def test_a_basis_is_a_path_a_frame_or_a_result(frame, tmp_path):
    standard = marzipan.graduate(DENMARK, **WINDOW | {"sex": "male"}, method="whittaker")
    path = tmp_path / "standard.csv"
    marzipan.save(standard, path)
    expected = program("graduate", DENMARK, FLAGS, "--method lidstone --basis", path)
    for basis in path, standard.to_pandas(), standard:
        result = marzipan.graduate(frame, method="lidstone", basis=basis)
        assert_same(result, read_csv(io.StringIO(expected)))


def test_a_study(study, study_file, tmp_path):
    theirs = tmp_path / "theirs.h5"
    program("sweep", study_file, "-o", theirs)
    assert_same(study, read_csv(io.StringIO(program("export", theirs))))
    cells = read_csv(io.StringIO(program("export --predictions", theirs)))
    assert_same(marzipan.predictions(study), cells)
    assert_same(marzipan.predictions(theirs), cells)


def test_a_study_in_parts(study, study_file, tmp_path):
    with pytest.warns(marzipan.MarzipanWarning, match="not finished"):
        assert marzipan.sweep(study_file, tmp_path / "parts.h5", part=(1, 2)) is None
    assert_same(marzipan.sweep(study_file, tmp_path / "parts.h5", part=(2, 2)), study)


@pytest.mark.parametrize("extension", ["csv", "h5", "html"])
def test_saved_files_are_the_programs(extension, frame, tmp_path):
    ours, theirs = tmp_path / f"ours.{extension}", tmp_path / f"theirs.{extension}"
    marzipan.save(marzipan.smooth(frame, method="adaptive"), ours)
    program("smooth", DENMARK, FLAGS, "--method adaptive -o", theirs)
    assert ours.read_bytes() == theirs.read_bytes()


def test_the_program_takes_a_saved_fit(fit, tmp_path):
    marzipan.save(fit, tmp_path / "fit.h5")
    tables = program("lifetable --interest 2.3%", tmp_path / "fit.h5")
    assert_same(marzipan.lifetable(fit, interest=0.023), read_csv(io.StringIO(tables)))

    program("report", tmp_path / "fit.h5", "-o", tmp_path / "theirs.html")
    assert marzipan.report(fit, tmp_path / "ours.html") is None
    page = (tmp_path / "theirs.html").read_text()
    assert marzipan.report(fit) == (tmp_path / "ours.html").read_text() == page


@pytest.mark.parametrize("name", ["fit-intervals", "graduation", "lifetable", "study"])
def test_the_programs_files_open(name, tmp_path):
    stored = ROOT / f"tests/io/formats/{name}-1.h5"
    marzipan.save(marzipan.load(stored), tmp_path / "ours.csv")
    assert (tmp_path / "ours.csv").read_text() == program("export", stored)


def test_every_job_and_option_is_offered():
    for job, declared in json.loads(_engine.declarations()).items():
        assert job in marzipan.__all__
        function = getattr(marzipan, job)
        for option in declared["options"]:
            name = option["name"].replace("lambda", "lambda_")
            assert name in inspect.signature(function).parameters
            assert f"\n{name} : " in function.__doc__


def test_the_manuals_example(tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(DENMARK.parent)
    monkeypatch.chdir(tmp_path)
    exec(re.search("```python(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)[1])
    assert marzipan.load("fit.h5").settings["method"] == "adaptive"
