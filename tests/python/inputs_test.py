"""The same data in every shape, and input that is refused."""

import numpy as np
import pandas as pd
import pytest

import marzipan
from support import DENMARK, WINDOW, assert_same

NAMES = {"population": "DNK", "sex": "female"}


def matrix(frame, measure):
    return frame.pivot(index="age", columns="year", values=measure)


def cube(frame):
    return frame.set_index(["population", "sex", "age", "year"]).to_xarray()


TIDY = {
    "shuffled": lambda rows: rows.sample(frac=1, random_state=1),
    "keys in the index": lambda rows: rows.set_index(["sex", "year", "age"]),
    "keys in both": lambda rows: rows.set_index("age", drop=False),
    "categorical": lambda rows: rows.astype("category"),
    "nullable": lambda rows: rows.convert_dtypes(),
    "objects": lambda rows: rows.astype(object),
    "text": lambda rows: rows.astype(str),
    "dates": lambda rows: rows.assign(year=pd.to_datetime(rows["year"].astype(str))),
    "other columns": lambda rows: rows.assign(remark='a, "b"\nc', sources=[[1]] * len(rows)),
    "records": lambda rows: rows.to_records(index=False),
    "dict": lambda rows: rows.to_dict("list"),
    "list of frames": lambda rows: [rows.drop(columns=name) for name in ("deaths", "exposure")],
    "dataset": cube,
    "dataset after sel": lambda rows: cube(rows).sel(NAMES).transpose(),
    "result": marzipan.read,
}

MEASURES = {
    "ages by years": matrix,
    "years by ages": lambda *given: matrix(*given).T,
    "unnamed axes": lambda *given: matrix(*given).rename_axis(index=None, columns=None),
    "series": lambda rows, name: rows.set_index(["year", "age"])[name].rename(None),
    "data array": lambda rows, name: cube(rows)[name],
    "array": lambda *given: matrix(*given).to_numpy(),
    "lists": lambda *given: matrix(*given).to_numpy().tolist(),
}


@pytest.mark.parametrize("shape", TIDY)
def test_tidy_shapes(shape, frame):
    assert_same(marzipan.read(TIDY[shape](frame)), marzipan.read(DENMARK, **WINDOW))


@pytest.mark.parametrize("shape", MEASURES)
def test_a_measure_at_a_time(shape, frame):
    given = {name: MEASURES[shape](frame, name) for name in ("deaths", "exposure")}
    result = marzipan.read(**given, **NAMES, ages=(50, 70), years=np.arange(2000, 2013))
    assert_same(result, marzipan.read(DENMARK, **WINDOW))


def test_one_table_with_groups_and_a_mask():
    rates = np.ma.array([0.01, 0.002, 0.5, 0.003], mask=[0, 0, 1, 0])
    rows = marzipan.read(rate=rates, ages=["0", "1-4", "5-9", "10+"]).to_pandas()
    assert rows["age"].tolist() == [0, 1, 5, 10]
    assert rows["open_age"].tolist() == [0, 0, 0, 1]
    np.testing.assert_array_equal(rows["rate"], [0.01, 0.002, np.nan, 0.003])


def test_groups_made_by_cut(frame):
    groups = pd.cut(frame["age"], [50, 55, 60, np.inf], right=False)
    sums = frame.groupby(["year", groups], observed=True)[["deaths", "exposure"]].sum()
    rows = marzipan.read(sums, years=2000).to_pandas()
    assert rows[["age", "open_age"]].to_numpy().tolist() == [[50, 0], [55, 0], [60, 1]]
    assert rows["age_span"].tolist()[:2] == [5, 5]


@pytest.mark.parametrize("dtype", ["Int64", "Float64", "category", "string", object])
def test_missing_values(dtype, frame):
    frame["deaths"] = frame["deaths"].astype("Int64").where(frame["age"] != 60).astype(dtype)
    rows = marzipan.read(frame).to_pandas()
    assert rows["deaths"].isna().tolist() == (rows["age"] == 60).tolist()


def test_the_callers_data_are_left_alone(frame):
    indexed = frame.set_index("age")
    before = indexed.copy()
    marzipan.smooth(indexed, method="pspline")
    pd.testing.assert_frame_equal(indexed, before)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda rows: rows.assign(deaths=rows["deaths"].mask(rows["age"] == 53, -1)), "row 3: d"),
        (lambda rows: rows.assign(exposure=np.inf), "not a finite number"),
        (lambda rows: pd.concat([rows, rows]), "row 273: .* already on row 0"),
        (lambda rows: rows.drop(columns="age"), "columns age=NAME"),
        (lambda rows: rows[:0], "data is empty"),
        (lambda rows: rows.pivot(index="age", columns="year"), "several levels"),
        (lambda rows: matrix(rows, "deaths"), "give holds"),
        (lambda rows: rows.to_numpy(), "array with no labels"),
        (lambda rows: cube(rows).drop_vars("age"), "no coordinate for age"),
        (lambda rows: cube(rows)["deaths"] / cube(rows)["exposure"], "has no name"),
        (marzipan.info, "holds no data"),
        (lambda _: "absent.csv", "absent.csv: cannot be read"),
        (lambda _: "absent\udcff.csv", "cannot be read"),
        (lambda _: f"{DENMARK}\0.txt", "null character"),
        (lambda _: "", "path is empty"),
    ],
)
def test_bad_data(spoil, message, frame):
    with pytest.raises(marzipan.InputError, match=message) as caught:
        marzipan.smooth(spoil(frame))
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"rates_per": -1}, marzipan.InputError, "^rates_per = -1"),
        ({"lambda": [1, 2]}, marzipan.InputError, "^lambda_ = .*lambda_xx"),
        ({"gap": np.nan}, marzipan.InputError, "^gap = .*expected a number"),
        ({"ages": [50, 55, 60]}, marzipan.InputError, "the first and the last"),
        ({"population": "\udcff"}, marzipan.InputError, "Unicode"),
        ({"metod": "l1"}, TypeError, "'metod'; try 'method'"),
        ({"lambda": 1, "lambda_": 1}, TypeError, "multiple values"),
        ({"method": len}, TypeError, "method must be text"),
        ({"deaths": [1]}, TypeError, "not both"),
    ],
)
def test_bad_options(options, error, message, frame):
    with pytest.raises(error, match=message):
        marzipan.smooth(frame, **options)


def test_bad_arrays():
    rates = np.full((3, 4), 0.01)
    with pytest.raises(marzipan.InputError, match="give its years with years="):
        marzipan.read(rate=rates, ages=(0, 2))
    with pytest.raises(marzipan.InputError, match="has 3 ages, and ages= gives 4"):
        marzipan.read(rate=rates, ages=range(4), years=range(2000, 2003))
    with pytest.raises(marzipan.InputError, match="3 axes"):
        marzipan.read(rate=rates[None])
    with pytest.raises(TypeError, match="needs data"):
        marzipan.read()
    with pytest.raises(TypeError, match="not NoneType"):
        marzipan.read(None)


def test_a_warning_points_to_the_caller_and_is_kept(frame):
    with pytest.warns(marzipan.MarzipanWarning, match="; no_closure leaves") as caught:
        result = marzipan.graduate(frame, method="geds", quiet=True)
    assert caught[0].filename == __file__
    assert result.warnings == [str(each.message) for each in caught]


def test_notes_are_printed_and_kept(fit, capsys):
    assert marzipan.lifetable(fit.to_pandas()).notes[0] in capsys.readouterr().err
    result = marzipan.lifetable(fit.to_pandas(), quiet=True)
    assert capsys.readouterr().err == ""
    assert "note: data is a fit" in repr(result)
