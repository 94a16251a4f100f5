// The report of a cross-validation.

class Validation extends Grid {
  constructor(data) {
    super(data);
    const { log_observed, log_predicted } = this.columns;
    this.errors = log_observed.map((value, cell) => (value == null || log_predicted[cell] == null ? null : value - log_predicted[cell]));
  }

  isMissing(cell) {
    return this.columns.cell[cell] === MISSING;
  }

  hasNoDeaths(cell) {
    return this.columns.cell[cell] === ZERO_DEATHS;
  }

  describe(cell) {
    const { log_observed, log_predicted, fold } = this.columns;
    return [this.headingOf(cell), ["Fold", fold[cell] || "never held out"], ["Observed", this.rateText(log_observed[cell])],
      ["Predicted", this.rateText(log_predicted[cell])], ["Error", rough(this.errors[cell], 3)]];
  }
}

function meanErrorChart({ name, errors }, axis, range, placeOfCell) {
  const x = rangeOf(range);
  const sizes = x.map(() => []);
  errors.forEach((error, cell) => error != null && sizes[placeOfCell(cell) - range[0]].push(Math.abs(error)));
  const y = sizes.map((each) => (each.length > 0 ? mean(each) : null));
  const figure = chart({ title: `Mean absolute error by ${axis.toLowerCase()}`, subject: name, x: { title: axis },
    y: { title: "MAE", domain: [0, 1.05 * quantiles(y, [1])[0] || 1] }, series: [{ mark: points, colour: INKS[0], fill: INKS[0], x, y }] });
  figure.onHover((place) => {
    const i = nearest(x, place);
    return [`${axis} ${x[i]}`, ["MAE", rough(y[i], 3)], ["Cells", sizes[i].length]];
  });
  return figure.withCaption("It includes the noise of the held-out cells themselves.");
}

function validationReport(data, { settings }) {
  const grid = new Validation(data);
  const { errors, details, columns } = grid;
  const ofLog = grid.is_plain ? "" : " log rate";
  const { view, pick } = slices(grid, (slice) => sliceChart(grid, slice, (x, along) => [
    { name: "Observed", mark: points, colour: "#333", x, y: along(columns.log_observed) },
    { name: "Predicted when held out", mark: points, shape: SHAPES[6], colour: INKS[0], x, y: along(columns.log_predicted) }]));
  return [
    html("p", {}, `Ages ${span(grid.ages)} in ${span(grid.years)}, each fold predicted from the others by ${methodText(settings)}.`),
    warningsOf(grid),
    sideBySide(
      facts("Scores", [
        ["MAE", rough(details.mae)], ["MSE", rough(details.mse)],
        ["Held out", `${counted(details.cells, "cell")} in ${counted(details.folds.length, "fold")}`],
        ["Tuning", details.tuning === "once" ? "once on all cells, which is slightly optimistic" : "nested"],
        ["Fixed", listed(settings.fixed)],
        ["Solver", `${details.solver}, ${details.status}, widest gap ${rough(details.gap, 2)}`]]),
      lexisMap(grid, { title: "Held-out errors", values: errors, scale: diverging(sizeLimit(errors, 0.96) || 1), unit: `Observed less predicted${ofLog}`, onPick: pick })
        .withCaption(["A stripe or a patch is something that the method misses.", sparseCaution(grid), " Blank cells were never held out."]),
      meanErrorChart(grid, "Age", grid.ages, (cell) => grid.ageOf(cell)), meanErrorChart(grid, "Year", grid.years, (cell) => grid.yearOf(cell))),
    view];
}
