// The report of a study. Errors are shown times 100, as in the literature.

const hundredths = (value, digits = 3) => fixed(value == null ? null : 100 * value, digits);

// A method looks the same in every figure. The lists differ in phase, so no two methods look alike.
function looksOf(name, { rankings }) {
  const i = [...new Set(rankings.flatMap(({ standings }) => standings.map((each) => each.name)))].indexOf(name);
  const colour = INKS[i % INKS.length];
  return { name, mark: points, colour, fill: i < INKS.length ? colour : "none", shape: SHAPES[i % SHAPES.length], width: 1.5 };
}

function meansChart({ group, standings, noise }, error, report) {
  const values = standings.map((each) => 100 * each[error]);
  const floor = error === "mae" && noise != null && report.settings.scored_on === "folds" ? 100 * noise : null;
  const figure = chart({ title: `Mean ${error.toUpperCase()}`, subject: group, ...rowsLayout(standings.map(({ name }) => name), 30),
    x: { title: `${error.toUpperCase()} × 100`, domain: [Math.min(0, ...values), 1.18 * Math.max(...values, floor) || 1], ticks: plainTicks },
    series: [{ name: "Poisson noise alone", mark: line, colour: GREY, width: 1, dashes: "4 4", x: [floor, floor], y: floor == null ? [] : [-1, standings.length] }] });
  standings.forEach(({ name }, row) => {
    figure.plot.prepend(stroke(`M${figure.x(0)} ${figure.y(row)}H${figure.x(values[row])}`, looksOf(name, report).colour, { "stroke-width": 16 }));
    figure.draw(label(figure.x(Math.max(values[row], floor, 0)) + 6, figure.y(row), fixed(values[row], 3)));
  });
  return figure.withCaption("Shorter is better.");
}

// An error from split deaths can be below zero, so those are compared by difference.
function casesChart({ group, standings, cases }, error, report) {
  const byRatio = cases.every((each) => Math.min(...each[error]) > 0);
  const behind = (errors, i) => 100 * (byRatio ? errors[i] / Math.min(...errors) - 1 : errors[i] - Math.min(...errors));
  const figure = chart({ title: `${error.toUpperCase()} by population`, subject: group, ...rowsLayout(cases.map(({ name }) => name), cases.length > 8 ? 17 : 28),
    x: { title: byRatio ? "Per cent above the best method" : "Above the best method, × 100", ticks: rootTicks },
    series: standings.map(({ name }, i) => ({ ...looksOf(name, report), x: cases.map((each) => Math.sqrt(behind(each[error], i))), y: cases.map((_, row) => row) })) });
  figure.onHover((_, row) => {
    const each = cases[clamp(Math.round(row), 0, cases.length - 1)];
    return [`${each.name}, ${error.toUpperCase()} × 100`, ...standings.map(({ name }, i) => [name, hundredths(each[error][i])])];
  });
  return figure.withCaption("The winner of each row is at zero, and the axis goes by the square root. Point at a row for its errors.");
}

function standingsTable({ standings, has_true_ridges }) {
  const ifRidges = (...cells) => (has_true_ridges ? cells : []);
  return table("Mean errors × 100, and wins", ["Method", "MAE", "MSE", "Wins by MAE", "Wins by MSE", ...ifRidges("Cohort MAPE", "Period MAPE")],
    standings.map((each) => [each.name, hundredths(each.mae), hundredths(each.mse), rough(each.mae_wins), rough(each.mse_wins),
      ...ifRidges(fixed(each.cohort_mape, 1), fixed(each.period_mape, 1))]));
}

function forecastsTable({ standings }) {
  return table("Errors of the years lived, and coverage", ["Method", "MAE, years", "80% intervals", "95% intervals"],
    standings.map((each) => [each.name, fixed(each.mae_life_expectancy, 3), `${hundredths(each.cover80, 1)}%`, `${hundredths(each.cover95, 1)}%`]));
}

function rankingReport(ranking, error, report) {
  const names = ranking.standings.map(({ name }) => name);
  return [
    html("h2", {}, `${ranking.group[0].toUpperCase()}${ranking.group.slice(1)}: ${counted(ranking.cases.length, "case")}`),
    sideBySide(html("div", {}, meansChart(ranking, error, report), html("br"), standingsTable(ranking),
      report.settings.scored_on === "backtest" && forecastsTable(ranking)), casesChart(ranking, error, report)),
    html("details", {}, html("summary", {}, "Each population's errors, and the paired differences"),
      table(`${error.toUpperCase()} × 100`, ["Population", ...names], ranking.cases.map((each) => [each.name, ...each[error].map((value) => hundredths(value))])),
      names.length > 1 && ranking.cases.length > 1 &&
        table("MAE × 100, row less column (standard error)", ["", ...names.slice(0, -1)],
          ranking.differences.slice(1).map((row, i) => [names[i + 1], ...row.map(([mean, spread]) => `${signed(100 * mean)} (${hundredths(spread)})`)])))];
}

function studyReport(report) {
  const { scored_on, folds, tuning, seed, split, origins } = report.settings;
  const errors = scored_on === "split" ? ["mse", "mae"] : ["mae", "mse"];
  const scoring = {
    truth: "against the truth of simulated surfaces",
    backtest: `of forecasts from ${origins?.join(", ")}, against the years that followed`,
    split: `by fitting ${rough(100 * (split ?? 0))}% of the deaths and scoring on the rest, whose own noise is taken off the MSE`,
  }[scored_on] ?? `on held-out cells (folds: ${folds}; tuning: ${tuning})`;
  return [
    html("p", {}, `Errors of the log rate, ${scoring}. The seed is ${seed}.`),
    report.troubles.length > 0 && html("details", { class: "warning" },
      html("summary", {}, `${counted(report.troubles.length, "score")} failed or fell short. The means leave out any case with a failure.`),
      report.troubles.map((sentence) => html("p", {}, sentence))),
    controlled("Compare by", chooser(errors.map((error) => ({ mae: "mean absolute error", mse: "mean squared error" })[error])),
      (chosen) => report.rankings.map((ranking) => rankingReport(ranking, errors[chosen], report)))];
}
