// The report of a forecast.

const [NORMAL_80, NORMAL_95] = [1.2816, 1.96];

// The two bands of a fan. `end` gives an end by its name, such as "lower95".
const fanOf = (x, end) => [bandOf("95% interval", x, end("lower95"), end("upper95")), bandOf("80%, darker", x, end("lower80"), end("upper80"))];

function fanChart(data, title, axis, [first, last], cellOf) {
  const x = sequence(last - first + 1, (i) => first + i);
  const along = (values) => x.map((place) => values[cellOf(place)]);
  const [fitted, errors] = [along(data.log_fitted), along(data.log_sd)];
  const sides = { lower95: -NORMAL_95, lower80: -NORMAL_80, upper80: NORMAL_80, upper95: NORMAL_95 };
  const end = (name) => fitted.map((value, i) => value + sides[name] * errors[i]);
  const figure = chart({ title, subject: data.name, x: { title: axis }, y: { title: "Death rate", ticks: logTicks },
    series: [...fanOf(x, end), { name: "Observed", mark: points, colour: "#333", x, y: along(data.log_observed) },
      { name: "Central", mark: line, colour: INKS[0], x, y: fitted }] });
  figure.onHover((place) => {
    const i = nearest(x, place);
    const rate = (values) => rough(Math.exp(values[i]), 3);
    return [`${axis} ${x[i]}`, ["Rate", rate(fitted)], ["95% interval", `${rate(end("lower95"))} to ${rate(end("upper95"))}`]];
  });
  return figure.withCaption("The intervals are of the true rate. Observed rates also have their chance.");
}

function expectancyFan({ name, expectancy }) {
  const { years, observed, fitted, lower95, upper95 } = expectancy;
  const figure = chart({ title: expectancyTitle(expectancy), subject: name, x: { title: "Year" }, y: { title: "Years" },
    series: [...fanOf(years, (end) => expectancy[end]), { name: "Observed", mark: points, colour: "#333", x: years, y: observed },
      { name: "Central", mark: line, colour: INKS[0], x: years, y: fitted }] });
  figure.onHover((year) => {
    const i = nearest(years, year);
    return [`Year ${years[i]}`, ["Central", fixed(fitted[i], 2)], ["95% interval", `${fixed(lower95[i], 2)} to ${fixed(upper95[i], 2)}`]];
  });
  return figure.withCaption("Of each year's period life table. The fan is from 199 sample paths.");
}

function improvementAhead(data, cellAt) {
  const width = data.years[1] - data.years[0] + 1;
  const values = data.log_smooth.map((value, cell) => (cell % width === 0 ? null : -100 * Math.expm1(value - data.log_smooth[cell - 1])));
  const [limit] = quantiles(values.filter((value) => value != null).map(Math.abs), [0.98]);
  const figure = lexisMap({ title: "Yearly improvement, carried forward", subject: data.name, grid: data, values,
    scale: diverging(limit || 1, [...BLUE_TO_RED].reverse()), unit: "Fall since the year before, %", isMissing: () => false, hasNoDeaths: () => false });
  figure.draw(stroke(`M${figure.x(data.origin + 0.5)} ${figure.y(data.ages[0] - 0.5)}V${figure.y(data.ages[1] + 0.5)}`, "#000", { "stroke-dasharray": "4 3" }));
  figure.onHover((year, age) => [`Year ${Math.round(year)}, age ${Math.round(age)}`, ["Improvement, %", signed(values[cellAt(year, age)], 2)]]);
  return figure.withCaption("How fast the smooth rates fall. The forecast starts at the dashed line.");
}

function forecastReport(data, { settings }) {
  const { ages, years, origin } = data;
  const cellAt = (year, age) => (clamp(Math.round(age), ...ages) - ages[0]) * (years[1] - years[0] + 1) + clamp(Math.round(year), ...years) - years[0];
  const byYear = (age) => fanChart(data, `By year, at age ${age}`, "Year", years, (year) => cellAt(year, age));
  const shown = [0, 25, 45, 85].filter((age) => ages[0] <= age && age <= ages[1]);
  return [
    html("p", {}, `Ages ${span(ages)}, forecast by ${settings.method} from ${origin} to ${origin + settings.horizon}`,
      settings.long_term_rate != null && `, converging in ${counted(settings.convergence, "year")} on an improvement of ${rough(100 * settings.long_term_rate)}% a year`,
      data.left_out.length > 0 && `, leaving out ${data.left_out.join(", ")}`, "."),
    warnings([...data.warnings, ...(data.status === "optimal" ? [] : [`the fit stopped short of the optimum (${data.status})`])]),
    sideBySide(data.expectancy && expectancyFan(data), years[1] > years[0] && improvementAhead(data, cellAt)),
    sideBySide(
      controlled("Age", slider(ages, clamp(65, ...ages)), byYear),
      controlled("Year", slider(years, years[1]), (year) => fanChart(data, `By age, in ${year}`, "Age", ages, (age) => cellAt(year, age)))),
    sideBySide(shown.map(byYear))];
}
