// Second differences of what was observed, beside a normal curve, as in Figures 8 and 9 of Dokumentov, Hyndman and Tickle.
// Long tails are their reason to penalise absolute values and not squares.

// Each term is a step in age, a step in years, and a coefficient.
const DIFFERENCES = {
  "by age": [[0, 0, 1], [1, 0, -2], [2, 0, 1]],
  "by age and year": [[0, 0, 1], [1, 0, -1], [0, 1, -1], [1, 1, 1]],
  "by year": [[0, 0, 1], [0, 1, -2], [0, 2, 1]],
};
const BINS = 61; // odd, so that one of them is centred on zero
const FEWEST_DIFFERENCES = 30;

function differencesOf({ width }, values, terms) {
  return values.map((_, cell) =>
    terms.reduce((sum, [ages, years, times]) => sum + times * ((cell % width) + years < width ? values[cell + ages * width + years] ?? NaN : NaN), 0))
    .filter(Number.isFinite);
}

function histogram(grid, direction, differences) {
  const centre = mean(differences);
  const moment = (power) => mean(differences.map((value) => (value - centre) ** power));
  const spread = Math.sqrt(moment(2));
  if (differences.length < FEWEST_DIFFERENCES || !(spread > 0)) return false;
  const limit = 4 * spread + Math.abs(centre);
  const step = (2 * limit) / BINS;
  const x = sequence(BINS, (bin) => (bin + 0.5) * step - limit);
  const counts = x.map(() => 0);
  const within = differences.filter((value) => Math.abs(value) < limit);
  for (const value of within) ++counts[Math.floor((value + limit) / step)];
  const normal = x.map((value) => (differences.length * step * Math.exp(-(((value - centre) / spread) ** 2) / 2)) / (spread * Math.sqrt(2 * Math.PI)));
  const figure = chart({ title: `Second differences ${direction}`, subject: grid.name,
    x: { title: `Difference of observed ${grid.is_plain ? "values" : "log rates"}`, ticks: plainTicks },
    y: { title: "Cells", domain: [0, 1.05 * Math.max(...counts, ...normal)], ticks: wholeTicks },
    series: [
      { name: "Observed", mark: band, colour: INKS[0], opacity: 0.6,
        x: x.flatMap((value) => [-0.44, -0.44, 0.44, 0.44].map((side) => value + side * step)), y: counts.flatMap((count) => [0, count, count, 0]) },
      { name: "Normal, of the same mean and variance", mark: line, colour: INKS[1], x, y: normal }] });
  figure.onHover((place) => {
    const bin = nearest(x, place);
    return [`${rough(x[bin] - step / 2, 3)} to ${rough(x[bin] + step / 2, 3)}`, ["Cells", counts[bin]], ["If normal", fixed(normal[bin], 1)]];
  });
  return figure.withCaption(`${counted(differences.length, "difference")}, ${differences.length - within.length} beyond the axis. ` +
    `Standard deviation ${rough(spread, 3)}; kurtosis ${fixed(moment(4) / spread ** 4, 1)}, where a normal's is 3.`);
}

const histograms = (grid, values) =>
  Object.entries(DIFFERENCES).map(([direction, terms]) => histogram(grid, direction, differencesOf(grid, values, terms)));
