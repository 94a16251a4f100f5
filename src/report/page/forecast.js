// The report of a forecast.

const NORMAL_ENDS = { lower95: -1.96, lower80: -1.2816, upper80: 1.2816, upper95: 1.96 };

class Forecast extends Grid {
  constructor(data) {
    super(data);
    this.improvement = improvementOf(this, this.log_smooth);
    this.ends = Object.fromEntries(Object.entries(NORMAL_ENDS).map(([name, side]) =>
      [name, this.log_fitted.map((value, cell) => (this.log_sd[cell] == null ? null : value + side * this.log_sd[cell]))]));
  }

  isMissing(cell) {
    return this.yearOf(cell) <= this.origin && !this.has_data[cell];
  }

  hasNoDeaths(cell) {
    return this.no_deaths[cell] === 1;
  }

  describe(cell) {
    const rate = (values) => this.rateText(values[cell]);
    return [this.headingOf(cell), ["Observed", rate(this.log_observed)], ["Central", rate(this.log_fitted)],
      this.log_sd[cell] != null && ["95% interval", `${rate(this.ends.lower95)} to ${rate(this.ends.upper95)}`],
      ["Improvement, %", signed(this.improvement[cell], 2)]];
  }
}

// `end` gives an end of an interval by its name, such as "lower95".
const fanOf = (x, end, observed, central) => [
  bandOf("95% interval", x, end("lower95"), end("upper95")), { ...bandOf("80%", x, end("lower80"), end("upper80")), opacity: 0.4 },
  { name: "Observed", mark: points, colour: "#333", x, y: observed }, { name: "Central", mark: line, colour: INKS[0], x, y: central }];

function fanChart(forecast, slice) {
  return sliceChart(forecast, slice, (x, along) => fanOf(x, (name) => along(forecast.ends[name]), along(forecast.log_observed), along(forecast.log_fitted)),
    "The intervals are of the true rate, about which observed rates scatter.");
}

function expectancyFan({ name, expectancy }) {
  const { years, observed, fitted, lower95, upper95 } = expectancy;
  const figure = chart({ title: expectancyTitle(expectancy), subject: name, x: { title: "Year" }, y: { title: "Years" }, plotHeight: 332,
    series: fanOf(years, (end) => expectancy[end], observed, fitted) });
  figure.onHover((year) => {
    const i = nearest(years, year);
    return [`Year ${years[i]}`, ["Observed", fixed(observed[i], 2)], ["Central", fixed(fitted[i], 2)],
      lower95[i] < upper95[i] && ["95% interval", `${fixed(lower95[i], 2)} to ${fixed(upper95[i], 2)}`]];
  });
  return figure.withCaption("Of each year's period life table. The fan is from 199 sample paths, so its edges are a little rough.");
}

function improvementAhead(forecast) {
  const { improvement, origin } = forecast;
  const limit = sizeLimit(improvement.filter((_, cell) => !forecast.isMissing(cell)), 0.98);
  const figure = lexisMap(forecast, { title: "Yearly improvement, carried forward", values: improvement, greys: false,
    scale: diverging(limit || 1, RED_TO_BLUE), unit: "Fall since the year before, %" });
  figure.draw(stroke(`M${figure.x(origin + 0.5)} ${figure.box.y}V${figure.bottom}`, "#000", { "stroke-dasharray": "4 3" }));
  return figure.withCaption(`How fast the smooth rates fall. The forecast starts after ${origin}.`);
}

function forecastReport(data, { settings }) {
  const forecast = new Forecast(data);
  const { ages, years, origin, left_out } = forecast;
  const shown = [0, 25, 45, 85].filter((age) => ages[0] <= age && age <= ages[1]);
  return [
    html("p", {}, `Ages ${span(ages)}, forecast by ${settings.method} from ${origin} to ${origin + settings.horizon}`,
      settings.long_term_rate != null && `, converging in ${counted(settings.convergence, "year")} on an improvement of ${rough(100 * settings.long_term_rate)}% a year`,
      left_out.length > 0 && `, leaving out ${left_out.join(", ")}`, "."),
    warningsOf(forecast),
    sideBySide(forecast.expectancy && expectancyFan(forecast), forecast.width > 1 && improvementAhead(forecast)),
    slices(forecast, (slice) => fanChart(forecast, slice), years[1], clamp(65, ...ages)).view,
    sideBySide(shown.map((age) => fanChart(forecast, byYear(forecast, age))))];
}
