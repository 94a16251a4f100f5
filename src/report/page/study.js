// The report of a study. Errors are shown times 100, as in the literature.

const hundredths = (value, digits = 3) => fixed(value == null ? null : 100 * value, digits);

// A method looks the same in every figure. The lists differ in phase, so no two methods look alike.
function looksOf(name, { rankings }) {
  const i = [...new Set(rankings.flatMap(({ standings }) => standings.map((each) => each.name)))].indexOf(name);
  const colour = INKS[i % INKS.length];
  return { name, mark: points, colour, fill: i < INKS.length ? colour : "none", shape: SHAPES[i % SHAPES.length], width: 1.5 };
}

// The mean over the cases, and its standard error, which one case does not have.
function estimateOf(values) {
  const centre = mean(values);
  return { centre, error: values.length > 1 ? Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / (values.length - 1)) : null };
}

const pairedDifference = (cases, error, first, second) => estimateOf(cases.map((each) => 100 * (each[error][first] - each[error][second])));

// A bar from zero for each method, with whiskers of one standard error.
function estimatesChart({ group, standings }, estimates, { title, axis, floor = null }, report) {
  const ends = estimates.map(({ centre, error }) => [centre - error, centre + error]);
  const [low, high] = extent([0, floor, ...ends.flat()]);
  const layout = rowsLayout(standings.map(({ name }) => name), 30);
  const texts = estimates.map(({ centre, error }) => {
    const digits = Math.abs(centre) < 100 ? 3 : 0;
    return fixed(centre, digits) + (error > 0 ? ` ± ${fixed(error, digits)}` : "");
  });
  const textShare = (14 + 7 * Math.max(...texts.map((text) => text.length))) / (WIDTH - 16 - layout.left);
  const figure = chart({ title, subject: group, ...layout, x: { title: axis, domain: [low, low + (high - low) / (1 - textShare)], ticks: plainTicks },
    series: [{ name: "Poisson noise alone", mark: line, colour: GREY, width: 1, dashes: "4 4", x: [floor, floor], y: floor == null ? [] : [-1, standings.length] }] });
  estimates.forEach(({ centre, error }, row) => {
    const [y, from, to] = [figure.y(row), ...ends[row].map(figure.x)];
    figure.plot.prepend(stroke(`M${figure.x(0)} ${y}H${figure.x(centre)}`, looksOf(standings[row].name, report).colour, { "stroke-width": 16, opacity: 0.7 }));
    figure.draw(error > 0 && stroke(`M${from} ${y - 5}v10m0-5H${to}m0-5v10`, "#000", { class: "whisker", "stroke-width": 1.3 }),
      label(Math.max(to, figure.x(Math.max(floor, 0))) + 6, y, texts[row]));
  });
  return figure;
}

function meansChart(ranking, error, report) {
  const { standings, cases, noise } = ranking;
  const floor = error === "mae" && noise != null && report.settings.scored_on === "folds" ? 100 * noise : null;
  return estimatesChart(ranking, standings.map((_, i) => estimateOf(cases.map((each) => 100 * each[error][i]))),
    { title: `Mean ${error.toUpperCase()}`, axis: `${error.toUpperCase()} × 100`, floor }, report)
    .withCaption(["Shorter is better.", cases.length > 1 && " Whiskers are one standard error over the cases, which mostly reflects how the cases differ."]);
}

function behindChart(ranking, error, report) {
  const { standings, cases } = ranking;
  const best = nearest(standings.map((each) => each[error]), Math.min(...standings.map((each) => each[error])));
  return estimatesChart(ranking, standings.map((_, i) => pairedDifference(cases, error, i, best)),
    { title: `${error.toUpperCase()} above the best method's`, axis: "Mean paired difference × 100" }, report)
    .withCaption("Whiskers are one standard error of the differences, case by case. A gap of under two of them may be chance.");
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

function differencesTable({ standings, cases }, error) {
  const names = standings.map(({ name }) => name);
  const text = ({ centre, error: spread }) => `${signed(centre)} (${fixed(spread, 3)})`;
  return table(`${error.toUpperCase()} × 100, row less column (standard error)`, ["", ...names.slice(0, -1)],
    names.slice(1).map((name, i) => [name, ...sequence(i + 1, (j) => text(pairedDifference(cases, error, i + 1, j)))]));
}

function rankingReport(ranking, error, report) {
  const names = ranking.standings.map(({ name }) => name);
  const hasPairs = names.length > 1 && ranking.cases.length > 1;
  return [
    html("h2", {}, `${ranking.group[0].toUpperCase()}${ranking.group.slice(1)}: ${counted(ranking.cases.length, "case")}`),
    sideBySide(meansChart(ranking, error, report), hasPairs && behindChart(ranking, error, report), casesChart(ranking, error, report),
      html("div", {}, standingsTable(ranking), report.settings.scored_on === "backtest" && forecastsTable(ranking))),
    html("details", {}, html("summary", {}, "Each population's errors, and the paired differences"),
      table(`${error.toUpperCase()} × 100`, ["Population", ...names], ranking.cases.map((each) => [each.name, ...each[error].map((value) => hundredths(value))])),
      hasPairs && differencesTable(ranking, error))];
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
