"""Opens each kind of report in Chromium, and compares what it shows with what the program wrote as CSV."""

import csv
import io
import json
import math
import os
import struct
import subprocess
import tempfile
import unittest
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


class Reports(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.browser = Browser(Path(cls.enterClassContext(tempfile.TemporaryDirectory())))
        cls.addClassCleanup(cls.browser.driver.quit)

    def tearDown(self):
        self.assertEqual(self.browser.console(), [])
        self.assertEqual(self.browser.requests(), [self.page.as_uri()])
        self.assertNotRegex(self.browser.driver.execute_script("return [...document.querySelectorAll('figure, table, p')].map(e => e.outerHTML).join()"),
                            "NaN|undefined|Infinity|null")

    def open(self, *words):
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
        self.assertIn(f"l1 {sum(50 * float(row['mae']) for row in rows if row['method'] == 'l1'):.3f}", self.browser.text())


if __name__ == "__main__":
    unittest.main()
