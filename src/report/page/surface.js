// The report of a fitted surface.

const [ZERO_DEATHS, MISSING, GROUPED, WITHHELD] = [1, 2, 3, 4]; // as CellKind
const WITHOUT_RATE = [null, "no deaths", "no data", "only in a group", "withheld"];

// The data of one population and sex, and what follows from them.
class Surface {
  constructor(data) {
    Object.assign(this, data);
    this.width = this.years[1] - this.years[0] + 1;
    this.fitted = this.smooth.map((value, cell) => value + this.cohort[cell] + this.period[cell]);
    // A group's rate stands in each of its cells, and is compared with the fit to the whole group.
    this.residual = this.observed.map((value, cell) => (value == null ? null : this.group_residual?.[cell] ?? value - this.fitted[cell]));
    this.improvement = this.smooth.map((value, cell) => {
      if (cell % this.width === 0) return null;
      return this.is_plain ? this.smooth[cell - 1] - value : -100 * Math.expm1(value - this.smooth[cell - 1]);
    });
    this.measure = this.is_plain ? "Value" : "Death rate";
    this.ticks = this.is_plain ? plainTicks : logTicks;
  }

  // The nearest to a place on the axes.
  cellAt(year, age) {
    return (clamp(Math.round(age), ...this.ages) - this.ages[0]) * this.width + clamp(Math.round(year), ...this.years) - this.years[0];
  }

  // Scales go by these, so that what a fit does far from any data cannot wash out the rest.
  whereObserved(values) {
    return values.filter((_, cell) => this.observed[cell] != null || this.kind[cell] > MISSING);
  }

  describe(cell) {
    const [year, age] = [this.years[0] + (cell % this.width), this.ages[0] + Math.floor(cell / this.width)];
    const rate = (value) => rough(this.is_plain ? value : Math.exp(value));
    const effect = this.is_plain ? rough : signed;
    const withInterval = (name, value, text) => {
      const interval = this.intervals[name];
      return text(value) + (interval ? ` (${text(interval.lower[cell])} to ${text(interval.upper[cell])})` : "");
    };
    return [`Year ${year}, age ${age}, born ${year - age}`,
      ["Deaths", rough(this.deaths[cell], 8)],
      ["Observed", this.observed[cell] == null ? WITHOUT_RATE[this.kind[cell]] : rate(this.observed[cell])],
      ["Fitted", withInterval("log", this.fitted[cell], rate)],
      ["Smooth", rate(this.smooth[cell])],
      ["Cohort effect", withInterval("cohort", this.cohort[cell], effect)],
      ["Period effect", withInterval("period", this.period[cell], effect)],
      ["Residual", effect(this.residual[cell])],
      ["Improvement", this.improvement[cell] != null ? effect(this.improvement[cell], 2) + (this.is_plain ? "" : "%") : null]];
  }
}

function surfaceMaps(surface, onPick) {
  const map = (title, values, scale, unit, caption) => {
    const figure = lexisMap({ title, subject: surface.name, grid: surface, values, scale, unit,
      isMissing: (cell) => surface.kind[cell] === MISSING,
      hasNoDeaths: (cell) => surface.kind[cell] === ZERO_DEATHS && values !== surface.improvement });
    figure.onHover((year, age) => surface.describe(surface.cellAt(year, age)));
    figure.on("click", onPick);
    return figure.withCaption(caption);
  };
  // The size that this share of the values stay within, leaving out those that are as good as zero.
  const limit = (values, share) => {
    const sizes = surface.whereObserved(values).map(Math.abs);
    const [most] = quantiles(sizes, [1]);
    return Math.max(quantiles(sizes.filter((size) => size > most / 1000), [share])[0], surface.is_plain ? 0 : 0.02) || 1;
  };
  const ridgeCaption = (values, caption) => (values.some((value) => value !== 0) ? caption : "This fit has none.");
  const { observed, smooth, cohort, period, residual, improvement, measure } = surface;
  const rates = sequential(extent(surface.whereObserved(smooth)), surface.ticks);
  const [noun, ofLog] = surface.is_plain ? ["values", ""] : ["rates", " on the log rate"];
  return sideBySide(
    map(`Observed ${noun}`, observed, rates, measure, "Point at a cell for its values, or click to slice through it below."),
    map(`Smooth ${noun}`, smooth, rates, measure, "The fit, less its cohort and period effects."),
    map("Cohort effects", cohort, diverging(limit(cohort, 0.99)), "Effect" + ofLog,
      ridgeCaption(cohort, "Ridges along years of birth." + (ofLog && " +0.1 is about 10% more deaths."))),
    map("Period effects", period, divergingByRoot(limit(period, 0.998)), "Effect" + ofLog,
      ridgeCaption(period, "Ridges along calendar years. The colours go by the square root.")),
    map("Residuals", residual, diverging(limit(residual, 0.96)), "Observed less fitted" + (ofLog && " log rate"),
      "A good fit leaves only noise" + (ofLog ? ", which is larger where deaths are few." : ".")),
    surface.width > 1 && map("Yearly improvement", improvement, diverging(limit(improvement, 0.98), [...BLUE_TO_RED].reverse()),
      "Fall since the year before" + (ofLog && ", %"), `How fast the smooth ${noun} fall. Red is a rise.`));
}

function surfaceSlice(surface, title, axis, [first, last], cellOf) {
  const x = sequence(last - first + 1, (i) => first + i);
  const along = (values) => x.map((place) => values[cellOf(place)]);
  const interval = surface.intervals.log;
  const fitted = along(surface.fitted);
  const figure = chart({ title, subject: surface.name, x: { title: axis }, y: { title: surface.measure, ticks: surface.ticks },
    series: [
      interval && bandOf("95% interval", x, along(interval.lower), along(interval.upper)),
      { name: "Observed", mark: points, colour: "#333", x, y: along(surface.observed) },
      along(surface.smooth).some((value, i) => value !== fitted[i]) &&
        { name: "Smooth", mark: line, colour: INKS[1], dashes: "5 4", x, y: along(surface.smooth) },
      { name: "Fitted", mark: line, colour: INKS[0], x, y: fitted }] });
  figure.onHover((place) => surface.describe(cellOf(place)));
  const unseen = along(surface.kind).filter((kind) => kind === ZERO_DEATHS).length;
  return figure.withCaption(unseen > 0 && `No point shows for ${counted(unseen, "cell")} with no deaths.`);
}

function ridgeTable(title, heading, ridges) {
  if (ridges.length === 0) return false;
  return table(`${title}, by summed effect`, [heading, "Mean effect", "Largest", "at age"],
    ridges.map(({ year, mean, peak, peak_age }) => [year, signed(mean), signed(peak), peak_age]));
}

const expectancyTitle = ({ from, to }) =>
  (to == null ? `Life expectancy at ${from === 0 ? "birth" : `age ${from}`}` : `Years lived between ages ${from} and ${to}`);

function expectancyChart({ name, expectancy: { from, to, years, observed, fitted } }) {
  const figure = chart({ title: expectancyTitle({ from, to }), subject: name, x: { title: "Year" }, y: { title: "Years" },
    series: [{ name: "From observed rates", mark: points, colour: "#333", x: years, y: observed },
      { name: "From fitted rates", mark: line, colour: INKS[0], x: years, y: fitted }] });
  figure.onHover((year) => {
    const i = nearest(years, year);
    return [`Year ${years[i]}`, ["Observed", fixed(observed[i], 2)], ["Fitted", fixed(fitted[i], 2)]];
  });
  return figure.withCaption(to == null ? "The oldest ages are closed as in a life table." : "The ages end too early for a whole life expectancy.");
}

function safeguardText({ name, ages, years, cells }) {
  return `${name.replace("_", " ")}: ${counted(cells, "cell")} within ages ${span(ages)} and ${span(years)}`;
}

function checkText({ ages, actual, expected }, index) {
  return `${(actual / expected).toFixed(2)} ${index === 0 ? "in all" : `at ${span(ages)}`}`;
}

function surfaceFacts({ made, kind }, { settings }) {
  const chosen = Object.entries(made.parameters).filter(([name]) => !(name in settings.fixed));
  const cells = (wanted) => kind.filter((each) => each === wanted).length.toLocaleString("en");
  return facts("How the fit was made", [
    ["Method", settings.method + (settings.weights === "none" ? "" : `, with ${settings.weights} weights`) + (settings.joint ? ", jointly with the others" : "")],
    ["Cells", `${kind.length.toLocaleString("en")} in all, ${cells(MISSING)} missing, ${cells(ZERO_DEATHS)} with no deaths`],
    ["Groups", made.groups.count > 0 ? `${cells(GROUPED)} cells in ${counted(made.groups.count, "group")}, whose deaths are kept within ` +
      `${(100 * made.groups.mean_gap).toFixed(1)}% on average, or ${made.groups.rms_standard_errors.toFixed(2)} standard errors` : null],
    ["Withheld", made.withheld.count > 0 ? `${cells(WITHHELD)} cells, with about ${rough(made.withheld.deaths)} deaths` : null],
    ["Fixed", listed(settings.fixed)],
    ["Chosen", listed(Object.fromEntries(chosen))],
    ["Ridges", `${counted(made.cohorts, "cohort")} and ${counted(made.periods, "year")}`],
    ["Safeguards", made.safeguarded.map(safeguardText).join("; ") || (settings.safeguards === "on" ? "on, and none was needed" : "off")],
    ["Actual over expected deaths", made.checks.map(checkText).join("; ") || null],
    ["Score", made.score == null ? null : `${rough(made.score)}, the mean absolute error on the tuning folds`],
    ["Solver", `${made.solver}, ${made.status}, gap ${rough(made.gap, 2)}, ${counted(made.iterations, "iteration")}`],
    ["Objective", rough(made.objective, 8)]]);
}

function surfaceReport(data, report) {
  const surface = new Surface(data);
  const { ages, years, strongest, made } = surface;
  const middle = ([first, last]) => Math.round((first + last) / 2);
  const year = slider(years, strongest.periods[0]?.year ?? middle(years));
  const age = slider(ages, middle(ages));
  const pick = (...place) => [year, age].forEach((control, i) => {
    control.value = Math.round(place[i]);
    control.dispatchEvent(new Event("input"));
  });
  return [
    html("p", {}, `Ages ${span(ages)} in ${span(years)}, smoothed by ${report.settings.method}.`),
    warnings([...made.warnings, ...(made.status === "optimal" ? [] : [`the solver stopped short of the optimum (${made.status})`])]),
    surfaceMaps(surface, pick),
    sideBySide(
      controlled("Year", year, (at) => surfaceSlice(surface, `By age, in ${at}`, "Age", ages, (place) => surface.cellAt(at, place))),
      controlled("Age", age, (at) => surfaceSlice(surface, `By year, at age ${at}`, "Year", years, (place) => surface.cellAt(place, at)))),
    sideBySide(ridgeTable("The strongest cohort ridges", "Born", strongest.cohorts), ridgeTable("The strongest period ridges", "Year", strongest.periods)),
    sideBySide(surface.expectancy && expectancyChart(surface), surfaceFacts(surface, report))];
}
