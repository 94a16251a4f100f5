// What to know of a fit before trusting its figures, and how it was made.

const [OBSERVED, ZERO_DEATHS, MISSING, GROUPED, WITHHELD] = [0, 1, 2, 3, 4]; // as CellKind

const methodText = ({ method, weights, joint }) =>
  method + (weights === "none" ? "" : `, with ${weights} weights`) + (joint ? ", jointly with the others" : "");

function deathsTable(checks) {
  return checks.length > 0 && table("Actual and expected deaths", ["Ages", "Actual", "Expected", "Ratio"],
    checks.map(({ ages, actual, expected }, i) => [i === 0 ? "All" : span(ages), whole(actual), whole(expected), expected > 0 && fixed(actual / expected, 3)]));
}

function safeguardText({ name, ages, years, cells }) {
  return `${name.replace("_", " ")}: ${counted(cells, "cell")} within ages ${span(ages)} and ${span(years)}`;
}

function fitChecks({ made, kind, warnings }, { safeguards }) {
  const { groups, withheld } = made;
  const cells = (wanted) => whole(kind.filter((each) => each === wanted).length);
  return sideBySide(
    facts("Checks of the whole fit", [
      ["Warnings", warnings.length > 0 ? `${warnings.length}, above` : "none"],
      ["Solver", `${made.status}, with a gap of ${rough(made.gap, 2)}`],
      ["Cells", `${whole(kind.length)} shown, ${cells(MISSING)} missing, ${cells(ZERO_DEATHS)} with no deaths`],
      groups.count > 0 && ["Groups", `${cells(GROUPED)} cells in ${counted(groups.count, "group")}, whose deaths are kept within ` +
        `${fixed(100 * groups.mean_gap, 1)}% on average, or ${fixed(groups.rms_standard_errors, 2)} standard errors`],
      withheld.count > 0 && ["Withheld", `${counted(withheld.count, "count")} over ${cells(WITHHELD)} cells, with about ${whole(withheld.deaths)} deaths`],
      ["Safeguards", made.safeguarded.map(safeguardText).join("; ") || (safeguards === "on" ? "on, and none was needed" : "off")],
      ["Ridges kept", `${counted(made.cohorts.length, "cohort")} and ${counted(made.periods.length, "year")}`]]),
    deathsTable(made.checks));
}

function fitFacts({ made }, settings) {
  const chosen = Object.entries(made.parameters).filter(([name]) => !(name in settings.fixed));
  return facts("How the fit was made", [
    ["Method", methodText(settings)],
    ["Fixed", listed(settings.fixed)],
    ["Chosen", listed(Object.fromEntries(chosen))],
    made.score != null && ["Score", `${rough(made.score)}, the mean absolute error on the tuning folds`],
    ["Solver", `${made.solver}, ${counted(made.iterations, "iteration")}`],
    ["Objective", rough(made.objective, 8)]]);
}
