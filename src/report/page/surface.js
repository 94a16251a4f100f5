// The report of a fitted surface.

const WITHOUT_RATE = [null, "no deaths", "no data", "only in a group", "withheld"]; // by CellKind

// The fall since the year before: per cent of a rate, from its logs, or in a plain value's own units.
const improvementOf = ({ width, is_plain }, values) => values.map((value, cell) => {
  if (cell % width === 0) return null;
  return is_plain ? values[cell - 1] - value : -100 * Math.expm1(value - values[cell - 1]);
});

class Surface extends Grid {
  constructor(data) {
    super(data);
    this.fitted = this.smooth.map((value, cell) => value + this.cohort[cell] + this.period[cell]);
    // A group's rate stands in each of its cells, and is compared with the fit to the whole group.
    this.residual = this.observed.map((value, cell) => (value == null ? null : this.group_residual?.[cell] ?? value - this.fitted[cell]));
    this.improvement = improvementOf(this, this.smooth);
    // A page may show only a part of the fit.
    const within = (ridges, first, last) => new Set(ridges.filter((year) => first <= year && year <= last));
    this.kept = { cohort: within(this.made.cohorts, this.years[0] - this.ages[1], this.years[1] - this.ages[0]), period: within(this.made.periods, ...this.years) };
  }

  isMissing(cell) {
    return this.kind[cell] === MISSING;
  }

  hasNoDeaths(cell) {
    return this.kind[cell] === ZERO_DEATHS || (this.kind[cell] === GROUPED && this.observed[cell] == null);
  }

  isKept(ridge, cell) {
    return this.kept[ridge].has(ridge === "cohort" ? this.bornOf(cell) : this.yearOf(cell));
  }

  // Scales go by these, so that what a fit does far from any data cannot wash out the rest.
  whereObserved(values) {
    return values.filter((_, cell) => this.observed[cell] != null || this.kind[cell] > MISSING);
  }

  describe(cell) {
    const rate = (value) => this.rateText(value);
    const effect = this.is_plain ? rough : signed;
    const withInterval = (name, value, text) => {
      const interval = this.intervals[name];
      return text(value) + (interval ? ` (${text(interval.lower[cell])} to ${text(interval.upper[cell])})` : "");
    };
    const ridge = (name) => withInterval(name, this[name][cell], effect) + (this[name][cell] === 0 || this.isKept(name, cell) ? "" : ", not kept");
    return [this.headingOf(cell),
      ["Deaths", rough(this.deaths[cell], 8)],
      [this.kind[cell] === GROUPED ? "Observed in its group" : "Observed", rate(this.observed[cell]) || WITHOUT_RATE[this.kind[cell]]],
      ["Fitted", withInterval("log", this.fitted[cell], rate)],
      ["Smooth", rate(this.smooth[cell])],
      ["Cohort effect", ridge("cohort")],
      ["Period effect", ridge("period")],
      ["Residual", effect(this.residual[cell])],
      ["Improvement", this.improvement[cell] != null ? effect(this.improvement[cell], 2) + (this.is_plain ? "" : "%") : null]];
  }
}

function surfaceMaps(surface, onPick) {
  const { observed, smooth, residual, improvement, measure, noun } = surface;
  const ofLog = surface.is_plain ? "" : " on the log rate";
  const map = (title, values, scale, unit, more) => lexisMap(surface, { title, values, scale, unit, onPick, ...more });
  const limit = (values, share) => Math.max(sizeLimit(surface.whereObserved(values), share), surface.is_plain ? 0 : 0.02) || 1;
  const ridgeMap = (title, ridge, scaleOf, caption) => {
    const values = surface[ridge].map((value, cell) => (surface.isKept(ridge, cell) ? value : 0));
    const count = surface.kept[ridge].size;
    const hidesSome = values.some((value, cell) => value !== surface[ridge][cell]);
    const rest = hidesSome && " Effects that are too uncertain to keep still count in the fit, and pointing at a cell gives them.";
    if (count === 0) return html("p", {}, html("b", {}, `${title}. `), "No ridge was kept here, so none is drawn.", rest);
    return map(title, values, scaleOf(values), "Effect" + ofLog, { subject: `${surface.name}: ${counted(count, "ridge")} kept` })
      .withCaption([caption, "Only the ridges that were kept are drawn.", rest]);
  };
  const rates = sequential(extent(surface.whereObserved(smooth)), surface.ticks);
  const ofGroups = [surface.kind.includes(GROUPED) && " Each cell of a group shows the whole group's value.", surface.kind.includes(WITHHELD) && " Withheld counts are blank."];
  return sideBySide(
    map(`Observed ${noun}`, observed, rates, measure).withCaption(["Point at a cell for its values, or click to slice through it below.", ofGroups]),
    map(`Smooth ${noun}`, smooth, rates, measure).withCaption("The fit, less its cohort and period effects."),
    ridgeMap("Cohort effects", "cohort", (values) => diverging(limit(values, 0.99)), ofLog && "+0.1 is about 10% more deaths. "),
    ridgeMap("Period effects", "period", (values) => divergingByRoot(limit(values, 0.998)), "The colours go by the square root. "),
    map("Residuals", residual, diverging(limit(residual, 0.96)), "Observed less fitted" + (ofLog && " log rate"))
      .withCaption(["A good fit leaves only noise", ofLog ? ", which is larger where deaths are few." : ".", sparseCaution(surface), ofGroups]),
    surface.width > 1 && map("Yearly improvement", improvement, diverging(limit(improvement, 0.98), RED_TO_BLUE),
      "Fall since the year before" + (ofLog && ", %"), { greys: false }).withCaption(`How fast the smooth ${noun} fall. Red is a rise.`));
}

function surfaceSlice(surface, slice) {
  const { intervals, observed, smooth, fitted, residual } = surface;
  const cells = slice.x.map(slice.cellOf);
  const withheld = cells.filter((cell) => surface.kind[cell] === WITHHELD).length;
  const isGrouped = cells.some((cell) => surface.kind[cell] === GROUPED);
  return sliceChart(surface, slice, (x, along) => [
    intervals.log && bandOf("95% interval", x, along(intervals.log.lower), along(intervals.log.upper)),
    { name: isGrouped ? "Observed, by group" : "Observed", mark: points, colour: "#333", x, y: along(observed) },
    isGrouped && { name: "Fitted, by group", mark: points, shape: "m-3 0h6", width: 1.5, colour: INKS[2], x,
      y: cells.map((cell) => (residual[cell] == null ? null : observed[cell] - residual[cell])) },
    cells.some((cell) => smooth[cell] !== fitted[cell]) && { name: "Smooth", mark: line, colour: INKS[1], dashes: "5 4", x, y: along(smooth) },
    { name: "Fitted", mark: line, colour: INKS[0], x, y: along(fitted) }],
  withheld > 0 && `The deaths of ${counted(withheld, "cell")} were withheld.`);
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

function surfaceReport(data, { settings }) {
  const surface = new Surface(data);
  const { ages, years, strongest, observed, kind } = surface;
  const { view, pick } = slices(surface, (slice) => surfaceSlice(surface, slice), strongest.periods[0]?.year);
  return [
    html("p", {}, `Ages ${span(ages)} in ${span(years)}, smoothed by ${methodText(settings)}.`),
    warningsOf(surface),
    fitChecks(surface, settings),
    surfaceMaps(surface, pick),
    view,
    sideBySide(ridgeTable("The strongest cohort ridges", "Born", strongest.cohorts), ridgeTable("The strongest period ridges", "Year", strongest.periods)),
    sideBySide(perspective(surface, "The complete surface", surface.fitted, "The whole fit: the smooth surface with all its cohort and period effects."),
      surface.expectancy && expectancyChart(surface),
      histograms(surface, observed.map((value, cell) => (kind[cell] === OBSERVED ? value : null))),
      fitFacts(surface, settings))];
}
