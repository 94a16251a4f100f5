// The report of a graduation. Its `details` are what --json prints.

const TESTS = {
  chi_square: ["Chi-square", "too large overall"],
  deviance: ["Deviance", "too large overall"],
  standardised_deviations: ["Standardised deviations", "not normal"],
  signs: ["Positive signs", "mostly of one sign"],
  runs: ["Runs of positive signs", "in long runs"],
  cumulative_deviations: ["Cumulative deviation", "biased overall"],
  serial_correlation: ["Serial correlation", "like their neighbours"],
};

function describeAge({ columns }, x, place) {
  const i = nearest(x, place);
  return [`Age ${x[i]}`, ...Object.entries(columns).map(([name, values]) => [name.replaceAll("_", " "), rough(values[i], 5)])];
}

const quantileNames = (columns) => Object.keys(columns).filter((column) => column.startsWith("quantile_"));

// Each rate is placed by y(rates).
function curves({ columns }, x, y) {
  return [
    columns.rate_lower && bandOf("95% interval", x, y(columns.rate_lower), y(columns.rate_upper)),
    { name: "Crude", mark: points, colour: "#333", x, y: y(columns.crude_rate) },
    columns.basis_rate && { name: "Basis", mark: line, colour: GREY, dashes: "1 4", x, y: y(columns.basis_rate) },
    ...quantileNames(columns).map((column, i) => ({ name: column.replace("quantile_", "Quantile "), mark: line, width: 1.3, dashes: "5 3",
      colour: INKS[1 + (i % (INKS.length - 1))], x, y: y(columns[column]) })),
    { name: "Graduated", mark: line, colour: INKS[0], x, y: y(columns.fitted_rate) }];
}

function curveChart(graduation, x) {
  const { columns, details, name } = graduation;
  const figure = chart({ title: "Crude and graduated rates", subject: name, x: { title: "Age" }, y: { title: "Death rate", ticks: logTicks },
    plotHeight: 330, series: curves(graduation, x, logsOf) });
  figure.draw((details.knots ?? []).map((knot) => stroke(`M${figure.x(knot)} ${figure.bottom}v-9`, INKS[1], { "stroke-width": 2 })));
  figure.onHover((place) => describeAge(graduation, x, place));
  const unseen = columns.crude_rate.filter((rate) => rate === 0).length;
  return figure.withCaption([details.knots?.length > 0 && "The marks at the foot are the knots. ",
    unseen > 0 && `No point shows for ${counted(unseen, "age")} with no deaths.`]);
}

// The quartiles of crude over true rates, if deaths were Poisson: a yardstick for the scatter and for any fitted quantiles.
function chanceBand({ exposure, fitted_rate }, x) {
  const NORMAL_QUARTILE = 0.6745;
  const reach = fitted_rate.map((rate, i) => (rate * exposure[i] >= 1 ? NORMAL_QUARTILE / Math.sqrt(rate * exposure[i]) : NaN));
  return { ...bandOf("Quartiles by chance", x, ...[-1, 1].map((side) => logsOf(reach.map((each) => 1 + side * each)))), colour: GREY, opacity: 0.2 };
}

function ratioChart(graduation, x) {
  const { columns, name } = graduation;
  const chance = quantileNames(columns).length > 0 && chanceBand(columns, x);
  const figure = chart({ title: "Ratios to the graduation", subject: name, x: { title: "Age" }, y: { title: "Ratio", ticks: logTicks },
    plotHeight: 330, series: [chance, ...curves(graduation, x, (rates) => logsOf(rates.map((rate, i) => rate / columns.fitted_rate[i])))] });
  figure.onHover((place) => describeAge(graduation, x, place));
  return figure.withCaption(["The same rates, with the slope of the curve taken out.", chance && chance.y.some(Number.isFinite) &&
    " Chance alone would put half the points in the grey band, so fitted quartiles that lie well within it are too close."]);
}

function deviationsChart(graduation, x) {
  const y = graduation.columns.deviation;
  const limit = Math.max(3, 1.08 * quantiles(y.map(Math.abs), [1])[0]);
  const level = (value, dashes) => ({ mark: line, colour: GREY, width: 1, dashes, x: [x[0], x.at(-1)], y: [value, value] });
  const figure = chart({ title: "Standardised deviations", subject: graduation.name, x: { title: "Age" },
    y: { title: "Actual less expected, in standard deviations", domain: [-limit, limit] }, plotHeight: 268,
    series: [level(-2, "4 4"), level(2, "4 4"), level(0, "none"),
      { mark: line, colour: INKS[5], width: 1, x: x.flatMap((age) => [age, age, age]), y: y.flatMap((value) => [value == null ? null : 0, value, null]) },
      { mark: points, colour: INKS[0], fill: INKS[0], x, y }] });
  figure.onHover((place) => describeAge(graduation, x, place));
  return figure.withCaption("About one in twenty should lie outside the dashed lines.");
}

// A step is the optimum from its own lambda up to the next one's. The first starts at 0, which a log axis lacks.
function pathChart({ name, columns, details: { path, parameters } }) {
  const isTooClose = ({ matched }) => 3 * matched > columns.crude_rate.filter((rate) => rate != null).length;
  const logs = path.map(({ lambda }) => Math.log(lambda));
  const domain = extent([...logs, Math.log(parameters.lambda)], 0.04);
  const edges = [...logs.map((log) => Math.max(log, domain[0])), domain[1]];
  const stepAt = (log) => path[Math.max(edges.findLastIndex((edge, i) => edge <= log && i < path.length), 0)];
  const x = path.flatMap((_, i) => [edges[i], edges[i + 1]]);
  const used = Math.max(Math.log(parameters.lambda), domain[0]);
  const figure = chart({ title: "SIC along the path", subject: name, x: { title: "Lambda", domain, ticks: logTicks }, y: { title: "Schwarz's criterion" },
    series: [
      { name: "Over a third of the ages matched", mark: line, colour: "#bbb", x, y: path.flatMap(({ sic }) => [sic, sic]) },
      { name: "SIC", mark: line, colour: INKS[0], x, y: path.flatMap((step) => (isTooClose(step) ? [null, null] : [step.sic, step.sic])) },
      { name: `Used: ${rough(parameters.lambda)}`, mark: points, colour: INKS[1], fill: INKS[1], shape: SHAPES[3], x: [used], y: [stepAt(used).sic] }] });
  figure.onHover((log) => {
    const { lambda, sic, matched, fidelity, roughness } = stepAt(log);
    return [`Lambda from ${rough(lambda)}`, ["SIC", rough(sic)], ["Ages matched", matched], ["Fidelity", rough(fidelity)], ["Roughness", rough(roughness)]];
  });
  return figure.withCaption("A larger lambda is smoother. Lower is better, but SIC always falls as the fit comes to match every age, so the grey part does not count.");
}

function testsTable(tests) {
  return table("Tests of fit", ["Test", "Statistic", "p", "Deviations, at 5%"], Object.entries(TESTS).map(([key, [title, fault]]) => {
    const { statistic, p_value } = tests[key];
    return [title, rough(statistic), p_value != null && p_value < 0.001 ? "< 0.001" : fixed(p_value, 3),
      p_value != null && (p_value < 0.05 ? html("b", {}, fault) : "as expected")];
  }));
}

function graduationReport(graduation) {
  const { ages, details } = graduation;
  const { tests, path, years } = details;
  const x = rangeOf(ages);
  const when = years[1] === 0 ? "" : ` in ${span(years)}${years[0] < years[1] ? " pooled" : ""}`;
  return [
    html("p", {}, `Ages ${span(details.ages)}${when}, graduated by ${details.method}.`),
    warningsOf(graduation),
    sideBySide(curveChart(graduation, x), ratioChart(graduation, x), tests && deviationsChart(graduation, x),
      path?.some(({ sic }) => sic != null) && pathChart(graduation),
      tests && testsTable(tests),
      facts("How the graduation was made", [
        ["Method", details.method],
        ["Parameters", listed(details.parameters)],
        ["Knots", details.knots?.map((knot) => rough(knot, 3)).join(", ")],
        ["Tests", tests ? `${counted(tests.ages, "age")}, ${tests.sparse_ages} with under 5 expected deaths, ${rough(tests.degrees_of_freedom)} degrees of freedom`
          : "none, since they need exposures"]]))];
}
