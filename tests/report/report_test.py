"""Opens each kind of report in Chromium, and compares what it shows with what the program wrote as CSV."""

import csv
import io
import json
import math
import os
import statistics
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path
from xml.etree import ElementTree

from selenium.webdriver.support.select import Select

from browser import Browser

DATA = Path(__file__).resolve().parents[2] / "data"
DENMARK = DATA / "denmark.csv"
AGES, YEARS = range(60, 100), range(1990, 2002)
MAPS = ["Observed rates", "Smooth rates", "Cohort effects", "Period effects", "Residuals", "Yearly improvement"]
MARKUP = "</script><img src=x onerror=alert(1)>&amp;'Å\x07"


def marzipan(*words):
    return subprocess.run([os.environ["MARZIPAN"], *map(str, words), "--quiet"], check=True, stdout=subprocess.PIPE, text=True).stdout


def table(*words):
    return list(csv.DictReader(io.StringIO(marzipan(*words))))


def at(year, age):
    return (YEARS.index(year) + 0.5) / len(YEARS), (AGES.index(age) + 0.5) / len(AGES)


def estimate(values):
    return f"{statistics.mean(values):.3f} ± {statistics.stdev(values) / math.sqrt(len(values)):.3f}"


class Reports(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.browser = Browser(Path(cls.enterClassContext(tempfile.TemporaryDirectory())))
        cls.addClassCleanup(cls.browser.driver.quit)

    def setUp(self):
        self.page = None

    def tearDown(self):
        self.check_page()

    def check_page(self):
        self.assertFalse(self.browser.overflows())
        self.assertEqual(self.browser.console(), [])
        self.assertEqual(self.browser.requests(), [self.page.as_uri()])
        self.assertNotRegex(self.browser.driver.execute_script("return [...document.querySelectorAll('figure, table, p')].map(e => e.outerHTML).join()"),
                            "NaN|undefined|Infinity|null")

    def open(self, *words):
        if self.page:
            self.check_page()
        self.page = self.folder / "report.html"
        marzipan(*words, "-o", self.page)
        self.browser.open(self.page)

    def surface(self, *populations):
        """A war in 1995 and a weak cohort of 1925, with one cell missing and one with no deaths."""
        path = self.folder / "surface.csv"
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)
            writer.writerow(["population", "year", "age", "deaths", "exposure"])
            for population in populations:
                for year in YEARS:
                    for age in AGES:
                        log_rate = -10 + 0.09 * age - 0.02 * (year - 1990) + 0.5 * (year == 1995) - 0.2 * (year - age == 1925)
                        deaths = round(1e5 * math.exp(log_rate + 0.01 * math.sin(age * year)))
                        counts = {(1992, 70): ["", ""], (1999, 61): [0, 10]}.get((year, age), [deaths, 1e5])
                        writer.writerow([population, year, age, *counts])
        return path

    def test_hovering_gives_the_cell(self):
        fit = ["smooth", self.surface("A"), "--method", "adaptive"]
        rows = {(int(row["year"]), int(row["age"])): row for row in table(*fit)}
        self.open(*fit)
        self.assertEqual(self.browser.titles()[:6], MAPS)
        for title, (year, age) in zip(MAPS, [(1990, 60), (2001, 99), (1995, 70), (1990, 99), (2001, 60), (1996, 83)]):
            heading, values = self.browser.hover(title, *at(year, age))
            row = rows[year, age]
            self.assertEqual(heading, f"Year {year}, age {age}, born {year - age}")
            fitted, lower, _, upper = values["Fitted"].replace("(", "").replace(")", "").split()
            for shown, column in [(values["Observed"], "log_observed"), (values["Smooth"], "log_smooth"),
                                  (fitted, "log_fitted"), (lower, "log_lower"), (upper, "log_upper")]:
                self.assertAlmostEqual(math.log(float(shown)), float(row[column]), delta=6e-4)
            for name, column in [("Cohort effect", "cohort_effect"), ("Period effect", "period_effect"), ("Residual", "residual")]:
                self.assertAlmostEqual(float(values[name].split()[0]), float(row[column]), delta=6e-4)
        self.assertAlmostEqual(float(values["Improvement"].rstrip("%")), 2, delta=0.3)
        self.assertEqual(self.browser.hover(MAPS[0], *at(1992, 70))[1]["Observed"], "no data")
        self.assertEqual(self.browser.hover(MAPS[0], *at(1999, 61))[1]["Observed"], "no deaths")

    def test_ridges_are_drawn_where_they_are(self):
        self.open("smooth", self.surface("A"), "--method", "adaptive")
        red, _, blue = self.browser.colour("Period effects", *at(1995, 80))
        self.assertGreater(red, blue + 50)
        red, _, blue = self.browser.colour("Cohort effects", *at(1998, 73))
        self.assertGreater(blue, red + 50)
        self.assertGreater(min(self.browser.colour("Cohort effects", *at(1998, 74))), 220)
        self.assertIn("No data", self.browser.figure("Smooth rates").text)
        self.assertRegex(self.browser.text(), r"Born .*\n1925 −0\.(19|20)")

    def test_checks_come_first_and_only_kept_ridges_are_drawn(self):
        data, fit = self.folder / "war.csv", self.folder / "fit.h5"
        with DENMARK.open() as file:
            data.write_text("year,age,deaths,exposure\n" + "".join(
                f"{row['year']},{row['age']},{int(row['deaths']) * (2 if row['year'] == '1995' else 1)},{row['exposure']}\n"
                for row in csv.DictReader(file) if row["sex"] == "male"))
        made = json.loads(marzipan("smooth", data, "--ages", "60:98", "--years", "1990:2001", "--method", "adaptive", "--json", "-o", fit))
        self.open("report", fit)
        text = self.browser.text()
        self.assertLess(text.index("Actual and expected deaths"), text.index(MAPS[0]))
        self.assertEqual([row[1:3] for row in self.browser.rows("Actual and expected deaths")[1:]],
                         [[f"{check[name]:,.0f}" for name in ("actual", "expected")] for check in made["checks"]])
        dropped = max((row for row in table("export", fit) if int(row["year"]) not in made["periods"]), key=lambda row: abs(float(row["period_effect"])))
        self.assertGreater(abs(float(dropped["period_effect"])), 0.003)
        place = (int(dropped["year"]) - 1989.5) / 12, (int(dropped["age"]) - 59.5) / 39
        self.assertEqual(self.browser.colour("Period effects", *place), [247, 247, 247])
        shown = self.browser.hover("Period effects", *place)[1]["Period effect"]
        self.assertRegex(shown, f"^[+]?{float(dropped['period_effect']):.3f} .*not kept$")

    def test_the_perspective_and_the_histograms(self):
        path = self.surface("A")
        self.open("smooth", path, "--method", "l1", "--lambda", "1,1,1")
        self.assertEqual(len(self.browser.all(".facets path")), (len(AGES) - 1) * (len(YEARS) - 1))
        ages = [int(self.browser.hover("The complete surface", *place)[0].split()[3].rstrip(",")) for place in [(0.3, 0.3), (0.7, 0.75)]]
        self.assertLess(ages[0] + 10, ages[1])
        with path.open() as file:
            logs = {(int(row["year"]), int(row["age"])): math.log(int(row["deaths"]) / 1e5) for row in csv.DictReader(file) if row["deaths"] not in ("", "0")}
        for title, terms in {"by age": {(0, 0): 1, (0, 1): -2, (0, 2): 1}, "by year": {(0, 0): 1, (1, 0): -2, (2, 0): 1},
                             "by age and year": {(0, 0): 1, (0, 1): -1, (1, 0): -1, (1, 1): 1}}.items():
            sums = [sum(times * logs.get((year + years, age + ages), math.nan) for (years, ages), times in terms.items()) for year, age in logs]
            differences = list(filter(math.isfinite, sums))
            self.assertRegex(self.browser.figure(f"Second differences {title}").text,
                             f"\n{len(differences)} differences.* deviation {statistics.pstdev(differences):.3g};")
            heading, values = self.browser.hover(f"Second differences {title}", 0.5, 0.5)
            self.assertAlmostEqual(int(values["Cells"]), sum(abs(each) < float(heading.split()[-1]) for each in differences), delta=1)

    def test_a_click_chooses_the_slices(self):
        self.open("smooth", self.surface("A"), "--method", "adaptive")
        self.browser.click("Residuals", *at(1997, 64))
        self.assertEqual(self.browser.titles()[6:8], ["By age, in 1997", "By year, at age 64"])
        self.assertIn("95% interval", self.browser.figure("By age, in 1997").text)
        self.assertEqual(self.browser.hover("By age, in 1997", 0.995, 0.5)[0], "Year 1997, age 99, born 1898")

    def test_a_stored_fit_gives_the_same_page_and_lifetable_s_expectancy(self):
        fit = ["smooth", DENMARK, "--sex", "male", "--years", "2010:2012", "--method", "l1", "--lambda", "1,1,1"]
        marzipan(*fit, "-o", self.folder / "direct.html")
        marzipan(*fit, "-o", self.folder / "fit.h5")
        self.open("report", self.folder / "fit.h5")
        self.assertEqual(self.page.read_bytes(), (self.folder / "direct.html").read_bytes())
        expected = json.loads(marzipan("lifetable", self.folder / "fit.h5", "--json"))["ex"][1]
        heading, values = self.browser.hover("Life expectancy at birth", 0.5, 0.5)
        self.assertEqual((heading, values["Fitted"]), ("Year 2011", f"{expected:.2f}"))

    def test_names_stay_text_on_the_page_and_in_saved_figures(self):
        self.open("smooth", self.surface(MARKUP, "B"), "--method", "l1")
        shown = MARKUP.replace("\x07", "\\x07")
        self.assertEqual(self.browser.all("h2")[0].text, shown)
        self.assertEqual(self.browser.all("img"), [])
        texts = list(ElementTree.fromstring(self.browser.save(MAPS[0], "SVG")).itertext())
        self.assertLessEqual({shown, MAPS[0], "Year", "Age", "Death rate"}, set(texts))
        picture = self.browser.save(MAPS[0], "PNG")
        self.assertEqual((picture[1:4], struct.unpack(">II", picture[16:24])), (b"PNG", (2400, 1760)))
        resolution = b"pHYs" + struct.pack(">IIB", 15118, 15118, 1)  # 384 to the inch
        self.assertEqual(picture[37:54], resolution + struct.pack(">I", zlib.crc32(resolution)))
        self.assertGreater(len(picture), 50_000)  # a blank one is smaller
        Select(self.browser.all("select")[0]).select_by_visible_text("B")
        self.assertEqual(self.browser.all("h2")[0].text, "B")

    def test_one_year(self):
        self.open("smooth", DENMARK, "--sex", "male", "--years", "2000", "--ages", "0:60")
        self.assertIn("Years lived between ages 0 and 61", self.browser.titles())

    def test_one_age_of_plain_values(self):
        path = self.folder / "values.csv"
        path.write_text("year,age,value\n" + "".join(f"{year},5,{-1e-7 * (year % 7)}\n" for year in range(1, 40)))
        self.open("smooth", path, "--method", "l1")
        self.assertEqual(self.browser.hover("Observed values", 0.01, 0.5)[1]["Observed"], "-1e-7")

    def test_a_graduation(self):
        graduate = ["graduate", DENMARK, "--sex", "female", "--ages", "20:90", "--years", "2010:2012", "--quantiles", "0.25,0.75"]
        marzipan(*graduate, "-o", self.folder / "table.h5")
        self.open("report", self.folder / "table.h5")
        self.assertEqual(self.browser.titles(), ["Crude and graduated rates", "Ratios to the graduation", "Standardised deviations", "SIC along the path"])
        heading, values = self.browser.hover("Crude and graduated rates", 0.5, 0.5)
        self.assertEqual(heading, "Age 55")
        row = table(*graduate)[55 - 20]
        for name in ("crude_rate", "fitted_rate", "quantile_0.75", "deviation"):
            self.assertEqual(float(values[name.replace("_", " ")]), float(f"{float(row[name]):.5g}"))
        self.assertIn("Quartiles by chance", self.browser.figure("Ratios to the graduation").text)
        details = json.loads(marzipan(*graduate, "--json"))
        self.assertIn(f"Chi-square {details['tests']['chi_square']['statistic']:.4g}", self.browser.text())
        self.assertAlmostEqual(float(self.browser.hover("SIC along the path", 0.995, 0.5)[1]["SIC"]), details["path"][-1]["sic"], delta=0.01)

    def test_a_graduation_with_knots(self):
        self.open("graduate", DATA / "elt16.csv", "--population", "Scotland", "--method", "geds")
        self.assertEqual(self.browser.hover("Crude and graduated rates", 0.995, 0.5)[1]["fitted rate"], "2")

    def test_a_study(self):
        study = self.folder / "study.toml"
        study.write_text(f'inputs = {json.dumps(str(DENMARK))}\nwindows = [{{ ages = "60:71", years = "1990:1999" }}]\n'
                         'methods = ["l1", "pspline"]\nfolds = 3\n')
        marzipan("sweep", study, "-o", self.folder / "study.h5")
        rows = table("export", self.folder / "study.h5")
        self.open("report", self.folder / "study.h5")
        for error in ("mae", "mse"):
            Select(self.browser.all("select")[0]).select_by_index(int(error == "mse"))
            heading, values = self.browser.hover(f"{error.upper()} by population", 0.5, 0.25)
            self.assertEqual(heading, f"DNK male, {error.upper()} × 100")
            self.assertEqual(values, {row["method"]: f"{100 * float(row[error]):.3f}" for row in rows if row["sex"] == "male"})
            errors = {method: [100 * float(row[error]) for row in rows if row["method"] == method] for method in ("l1", "pspline")}
            self.assertIn(estimate(errors["l1"]), self.browser.figure(f"Mean {error.upper()}").text)
            best, worst = sorted(errors.values(), key=sum)
            self.assertIn(estimate([a - b for a, b in zip(worst, best)]), self.browser.figure(f"{error.upper()} above the best method's").text)
            self.assertEqual(len(self.browser.all(".whisker")), 3)
        self.assertIn(f"l1 {sum(50 * float(row['mae']) for row in rows if row['method'] == 'l1'):.3f}", self.browser.text())

    def test_groups_and_withheld_counts(self):
        path = self.folder / "groups.csv"
        path.write_text("year,age,deaths,exposure\n" + "".join(
            f"{year},{age}-{age + 4},{'Suppressed' if (year, age) == (1995, 60) else round(8 * 1.1 ** (age - 60)) + year % 3},1000\n"
            for year in YEARS for age in AGES[::5]))
        self.open("smooth", path, "--method", "adaptive")
        self.assertRegex(dict(self.browser.rows("Checks of the whole fit"))["Withheld"], "^1 count over 5 cells")
        self.assertEqual(self.browser.hover(MAPS[0], *at(1995, 62))[1]["Observed"], "withheld")
        self.assertEqual(self.browser.hover(MAPS[0], *at(1992, 63))[1]["Observed in its group"], "0.008")
        marzipan("import", path, "-o", self.folder / "cube.h5")
        self.open("report", self.folder / "cube.h5")
        self.assertEqual(self.browser.hover(MAPS[0], *at(1992, 63)), ("Year 1992, age 60–64", {"Deaths": "8", "Exposure": "1000", "Death rate": "0.008"}))

    def test_life_tables(self):
        tables = ["lifetable", DENMARK, "--sex", "male", "--years", "2008:2012", "--groups", "5", "--interest", "2%"]
        rows = [row for row in table(*tables) if row["year"] == "2010"]
        self.open(*tables)
        self.assertEqual(self.browser.hover("Life expectancy at birth", 0.5, 0.5)[1]["ex"], f"{float(rows[0]['ex']):.2f}")
        Select(self.browser.all("select")[0]).select_by_visible_text("2010")
        heads, *shown = self.browser.rows("2010")
        for head, column, digits in [("Age", "age", 0), ("qx", "qx", 6), ("lx", "lx", 0), ("ex, upper", "ex_upper", 2), ("Annuity", "annuity_due", 3)]:
            self.assertEqual([row[heads.index(head)] for row in shown], [f"{float(row[column]):.{digits}f}" for row in rows])

    def test_cohorts_that_start_and_end_at_different_ages(self):
        self.open("lifetable", DENMARK, "--sex", "male", "--cohort", "1900:1950")
        self.assertEqual(self.browser.titles(), ["Life expectancy at age 58", "Life expectancy at age 68", "Death rates", "Survivors",
                                                 "Ages at death", "Years lived to the table's end"])
        self.assertNotIn("Born 1900", self.browser.figure("Survivors").text)

    def test_a_forecast(self):
        forecast = ["forecast", self.surface("A"), "--method", "lee-carter", "--horizon", "8"]
        row = table(*forecast)[-1]
        self.open(*forecast)
        heading, values = self.browser.hover("By age, in 2009", 0.995, 0.5)
        self.assertEqual(heading, "Year 2009, age 99, born 1910")
        for shown, column in zip([values["Central"], *values["95% interval"].split(" to ")], ["log_fitted", "log_lower", "log_upper"], strict=True):
            self.assertAlmostEqual(math.log(float(shown)), float(row[column]), delta=6e-4)
        self.assertNotIn("No point shows", self.browser.text())
        self.open(*forecast, "--ages", "60:61")
        self.assertIn("No point shows for 1 cell with no deaths", self.browser.figure("By year, at age 61").text)

    def test_a_cross_validation(self):
        stored = self.folder / "cv.h5"
        marzipan("cv", self.surface("A"), "--method", "l1", "--lambda", "1,1,1", "--folds", "3", "-o", stored)
        errors = [abs(float(row["log_observed"]) - float(row["log_predicted"])) for row in table("export", stored) if row["year"] == "2001"]
        self.open("report", stored)
        self.assertEqual(self.browser.hover("Mean absolute error by year", 0.995, 0.5), ("Year 2001", {"MAE": f"{statistics.mean(errors):.3g}", "Cells": str(len(errors))}))

    def test_every_kind_fits_a_phone_and_keeps_names_as_text(self):
        data, study, stored = self.surface(MARKUP), self.folder / "back.toml", self.folder / "result.h5"
        study.write_text(f'inputs = {json.dumps(str(data))}\nmethods = ["lee-carter", "apc"]\nbacktest = {{ origins = [1998, 1999], horizons = 2 }}\n')
        self.browser.resize(360)
        self.addCleanup(self.browser.resize, 0)
        fixed = ["--method", "l1", "--lambda", "1,1,1"]
        for job, title in [(["import", data], "Exposure"), (["smooth", data, *fixed], "Residuals"), (["cv", data, *fixed, "--folds", "2"], "Held-out errors"),
                           (["lifetable", data], "Survivors"), (["graduate", data], "Standardised deviations"), (["sweep", study], "Mean MAE"),
                           (["forecast", data, "--method", "apc", "--horizon", "2"], "By age, in 2003")]:
            with self.subTest(job[0]):
                stored.unlink(missing_ok=True)
                marzipan(*job, "-o", stored)
                self.open("report", stored)
                self.assertIn(title, self.browser.titles())
                self.assertIn("</script><img", self.browser.text())
                self.assertEqual(self.browser.all("img"), [])

    def test_files_of_the_first_format(self):
        for kind, title in {"cube": MAPS[0], "cv": "Held-out errors", "fit": "Residuals", "graduation": "Ratios to the graduation",
                            "lifetable": "Survivors", "simulation": "True cohort effects", "study": "Mean MAE"}.items():
            with self.subTest(kind):
                self.open("report", DATA.parent / f"tests/io/formats/{kind}-1.h5")
                self.assertIn(title, self.browser.titles())


if __name__ == "__main__":
    unittest.main()
