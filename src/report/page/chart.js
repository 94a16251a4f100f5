// Lines, points and bands. A series has a name, a colour, one of the marks below, and arrays x and y.

const SHAPES = ["m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0", "m-3-3h6v6h-6z", "m0-4l4 7h-8z", "m0-4l4 4-4 4-4-4z", "m0 4l4-7h-8z", "m-4 0h8m-4-4v8", "m-3-3l6 6m0-6l-6 6"];

const placeOf = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;

// Each mark takes runs of places, which missing values have parted.
const line = (runs, { colour, dashes = "none", width = 1.8 }) =>
  stroke(runs.map((run) => `M${run.join("L")}h0`).join(""), colour,
    { "stroke-width": width, "stroke-dasharray": dashes, "stroke-linejoin": "round", "stroke-linecap": "round" });
const points = (runs, { colour, shape = "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0", fill = "none", width = 1 }) =>
  stroke(runs.flat().map((place) => `M${place}${shape}`).join(""), colour, { fill, "stroke-width": width });
const band = (runs, { colour, opacity = 0.25 }) => svg("path", { d: runs.map((run) => `M${run.join("L")}z`).join(""), fill: colour, opacity });

// An outline for each stretch that has both ends: out along the lower, and back along the upper.
function bandOf(name, x, lower, upper) {
  const stretches = [[]];
  x.forEach((_, i) => (Number.isFinite(lower[i]) && Number.isFinite(upper[i]) ? stretches.at(-1).push(i) : stretches.push([])));
  const around = (out, back) => stretches.flatMap((stretch) => [...stretch.map((i) => out[i]), ...stretch.map((i) => back[i]).reverse(), null]);
  return { name, mark: band, colour: INKS[0], x: around(x, x), y: around(lower, upper) };
}

function runsOf(figure, { x, y }) {
  const runs = [[]];
  y.forEach((value, i) => (Number.isFinite(value) ? runs.at(-1).push(placeOf(figure.x(x[i]), figure.y(value))) : runs.push([])));
  return runs.filter((run) => run.length > 0);
}

const LEGEND_ROW = 17;

// In rows under the title.
function legendOf(series) {
  let [x, y] = [8, 50];
  const marks = series.filter(({ name }) => name).map((each) => {
    const width = 36 + 6.4 * each.name.length;
    if (x + width > WIDTH) [x, y] = [8, y + LEGEND_ROW];
    const corners = each.mark === points ? [[9, 0]] : each.mark === band ? [[0, -5], [18, -5], [18, 5], [0, 5]] : [[0, 0], [18, 0]];
    const entry = [each.mark([corners.map(([dx, dy]) => placeOf(x + dx, y + dy))], each), label(x + 23, y, each.name)];
    x += width;
    return entry;
  });
  return { marks, bottom: marks.length > 0 ? y + 14 : 46 };
}

// An axis with no domain takes that of the series. `plotHeight` fixes the height inside the axes.
function chart({ x, y, series, plotHeight = 250, ...layout }) {
  const shown = series.filter((each) => each && each.y.some(Number.isFinite));
  const legend = legendOf(shown);
  const figure = new Figure({
    ...layout, top: legend.bottom, height: legend.bottom + plotHeight + 44,
    x: { domain: extent(shown.flatMap((each) => each.x), 0.015), ticks: wholeTicks, ...x },
    y: { domain: extent(shown.flatMap((each) => each.y), 0.05), ticks: plainTicks, ...y },
  });
  figure.draw(shown.map((each) => each.mark(runsOf(figure, each), each)));
  figure.annotate(legend.marks);
  return figure;
}

const nearest = (values, wanted) => values.reduce((best, value, i) => (Math.abs(value - wanted) < Math.abs(values[best] - wanted) ? i : best), 0);

// Named rows, from the top down, with room for their names.
function rowsLayout(names, rowHeight) {
  const texts = names.map((name) => shortened(name, Math.floor(WIDTH / 17.5)));
  return {
    left: 16 + 7.2 * Math.max(...texts.map((text) => text.length)),
    plotHeight: rowHeight * names.length,
    y: { title: "", domain: [names.length - 0.5, -0.5], ticks: () => texts.map((text, row) => [row, text]) },
  };
}
