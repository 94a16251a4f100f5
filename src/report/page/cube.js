// The report of data as they were given, or as they were simulated.

class Cube extends Grid {
  constructor(data) {
    super(data);
    this.observed = this.is_plain ? this.values : logsOf(this.values);
    this.isGrouped = this.age_spans.length < this.height || this.year_spans.length < this.width;
  }

  isMissing(cell) {
    return this.values[cell] == null;
  }

  hasNoDeaths(cell) {
    return !this.is_plain && this.values[cell] === 0;
  }

  describe(cell) {
    const holding = (spans, place) => span(spans.find(([, last]) => place <= last));
    const ages = this.last_age_is_open && this.ageOf(cell) >= this.age_spans.at(-1)[0] ? `${this.age_spans.at(-1)[0]}+` : holding(this.age_spans, this.ageOf(cell));
    const { true_log_rate, true_cohort_effect, true_period_effect } = this.columns;
    return [`Year ${holding(this.year_spans, this.yearOf(cell))}, age ${ages}`,
      ["Deaths", rough(this.deaths[cell], 7)], ["Exposure", rough(this.exposure[cell], 7)], [this.measure, rough(this.values[cell]) || "no data"],
      ["True rate", this.rateText(true_log_rate?.[cell])],
      ["True cohort effect", signed(true_cohort_effect?.[cell])], ["True period effect", signed(true_period_effect?.[cell])]];
  }
}

function cubeReport(data, { kind }) {
  const cube = new Cube(data);
  const { observed, noun, columns: { true_log_rate, true_cohort_effect, true_period_effect } } = cube;
  const { view, pick } = slices(cube, (slice) => sliceChart(cube, slice, (x, along) => [
    { name: "Observed", mark: points, colour: "#333", x, y: along(observed) },
    true_log_rate && { name: "True", mark: line, colour: INKS[0], x, y: along(true_log_rate) }]));
  const map = (title, values, scale, unit, caption) =>
    values?.some(Number.isFinite) && lexisMap(cube, { title, values, scale: scale(values), unit, onPick: pick }).withCaption(caption);
  const byLevel = (ticks) => (values) => sequential(extent(quantiles(values, [0.002, 0.998])), ticks);
  const bySize = (values) => diverging(sizeLimit(values, 1) || 1);
  return [
    html("p", {}, `Ages ${span(cube.ages)}${cube.last_age_is_open ? "+" : ""} in ${span(cube.years)}`, cube.isGrouped && ", in groups",
      kind === "simulation" && ", simulated", "."),
    warningsOf(cube),
    sideBySide(
      map(`Observed ${noun}`, observed, byLevel(cube.ticks), cube.measure, "Point at a cell for its values, or click to slice through it below."),
      map("Exposure", cube.exposure, byLevel(plainTicks), "Person-years", "The fewer people there are, the noisier is their rate."),
      map("True cohort effects", true_cohort_effect, bySize, "Effect on the log rate", "What a fit should find along years of birth."),
      map("True period effects", true_period_effect, bySize, "Effect on the log rate", "What a fit should find along calendar years.")),
    view,
    sideBySide(perspective(cube, `Observed ${noun} in perspective`, observed, `A cell with no data${cube.is_plain ? "" : ", or no deaths,"} leaves a hole.`),
      !cube.isGrouped && histograms(cube, observed))];
}
