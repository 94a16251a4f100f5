"""A result as a dataset, as text, as a pickle and as a picture."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib import pyplot

import marzipan
from support import DENMARK, assert_same, read_csv


def test_attributes(fit):
    assert (fit.kind, fit.complete, fit.seed) == ("fit", True, 1)
    assert fit.settings["method"] == "adaptive"
    assert fit.program_version == marzipan.__version__
    assert [record["sex"] for record in marzipan.load(fit, sex="male").records] == ["male"]


def test_a_solver_that_stops_short(frame):
    with pytest.warns(marzipan.MarzipanWarning, match="stopped short"):
        result = marzipan.smooth(frame, method="l1", lambda_=(1, 1, 1), max_iterations=1)
    assert not result.complete


def test_columns_have_plain_types(fit):
    rows = fit.to_pandas(with_data=True)
    assert [rows[name].dtype for name in ("age", "log_fitted")] == [np.int64, np.float64]
    np.testing.assert_allclose(np.log(rows["deaths"] / rows["exposure"]), rows["log_observed"])
    rows.loc[0, "log_fitted"] = 0
    assert fit.to_pandas().loc[0, "log_fitted"] < 0


def test_xarray_has_the_arrays_of_the_file(fit, tmp_path):
    marzipan.save(fit, tmp_path / "fit.h5")
    with xr.open_dataset(tmp_path / "fit.h5", group="DNK") as stored:
        ours = fit.to_xarray().sel(population="DNK", drop=True)
        xr.testing.assert_equal(ours["log_upper"], stored["log_upper"])


def test_a_cube_comes_back_from_xarray(tmp_path):
    rows = read_csv(DENMARK).query("age >= 90 and year >= 2005")
    other = rows.query("age < 95 and year < 2010 and sex == 'male'").assign(population="Other")
    cube = marzipan.read(pd.concat([rows, other]))
    assert_same(marzipan.read(cube.to_xarray()), cube)
    marzipan.save(cube, tmp_path / "cube.h5")
    with xr.open_dataset(tmp_path / "cube.h5", group="DNK") as stored:
        assert_same(marzipan.read(stored), marzipan.read(rows))


def test_other_kinds_in_xarray(frame, study):
    assert marzipan.graduate(frame).to_xarray()["fitted_rate"].dims == ("population", "sex", "age")
    assert study.to_xarray()["mae"].to_numpy().tolist() == study.to_pandas()["mae"].tolist()


def test_names_are_escaped(frame):
    result = marzipan.smooth(frame.assign(population="<img src=x>Åland"), method="pspline")
    assert "<img src=x>Åland female, ages 50-70" in repr(result)
    assert "<img" not in result._repr_html_()
    assert "&lt;img src=x&gt;Åland" in result._repr_html_()


def test_pickles_hold_only_public_names(fit):
    assert_same(pickle.loads(pickle.dumps(fit)), fit)
    for each in fit, marzipan.smooth, marzipan.InputError("why"):
        assert b"marzipan._" not in pickle.dumps(each)


def test_an_old_pickle_opens():
    """Never make this file again: it stands for those that users have kept."""
    old = pickle.loads(Path(__file__).with_name("fit-1.pickle").read_bytes())
    assert (old.kind, old.program_version) == ("fit", "0.1.0")
    rows = old.to_pandas(with_data=True)
    assert rows.loc[0, ["population", "year", "age", "deaths"]].tolist() == ["DNK", 2008, 94, 687]
    assert rows["log_fitted"].sum() == pytest.approx(-31.35732128947682, rel=1e-12)
    assert marzipan.lifetable(old).to_pandas()["ex_upper"].notna().all()


def test_a_damaged_pickle_is_refused(fit):
    damaged = pickle.loads(pickle.dumps(fit).replace(b"dataset", b"datasex"))
    with pytest.raises(marzipan.InputError, match="damaged"):
        damaged.to_pandas()


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def test_a_map_has_ages_up_and_years_across(fit):
    axes = fit.plot("log_smooth").axes[1]
    assert axes.get_title() == "DNK male\nlog_smooth"
    assert (axes.get_xlim(), axes.get_ylim()) == ((2003, 2013), (75, 99))
    expected = fit.to_xarray()["log_smooth"].sel(sex="male").to_numpy()
    np.testing.assert_array_equal(axes.collections[0].get_array().ravel(), expected.ravel())


def test_a_curve_has_its_observations_and_its_interval(fit):
    axes = fit.plot(along="year", at=80).axes[0]
    rows = fit.to_pandas().query("sex == 'female' and age == 80")
    for line, column in zip(axes.lines, ["log_fitted", "log_observed"], strict=True):
        np.testing.assert_array_equal(line.get_xydata(), rows[["year", column]])
    assert axes.collections[0].get_paths()[0].vertices[:, 1].max() == rows["log_upper"].max()


def test_every_kind_is_drawn(frame, study):
    panels = {
        marzipan.read(frame.assign(population=r"$\bad$")): ["rate"],
        marzipan.cv(frame, method="pspline", folds=2): ["log_observed", "log_predicted"],
        marzipan.graduate(frame): ["fitted_rate", "deviation"],
        marzipan.lifetable(DENMARK, sex="male", years=2000, groups=5): ["mx", "lx", "ex"],
        study: ["mae", "mse"],
        marzipan.predictions(study): ["age", "year"],
    }
    for result, expected in panels.items():
        figure = result.plot()
        figure.canvas.draw()
        names = [axes.get_title().partition("\n")[2] or axes.get_xlabel() for axes in figure.axes]
        assert list(filter(None, names)) == expected
        assert "<table" in result._repr_html_()


def test_what_cannot_be_drawn(fit):
    with pytest.raises(marzipan.InputError, match="no column 'ex' to draw; choose from log_obs"):
        fit.plot("ex")
    with pytest.raises(marzipan.InputError, match="no year 1900; they are 2003 to 2012"):
        fit.plot(at=1900)
    with pytest.raises(marzipan.InputError, match="along = 'cohort'"):
        fit.plot(along="cohort")
    with pytest.raises(marzipan.InputError, match="nothing to draw"):
        marzipan.info(fit).plot()
    assert pyplot.get_fignums() == []
