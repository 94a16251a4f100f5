// A heat map by year and age.

const NO_DEATHS = "#a6a6a6";

// One path for each key that the cells have, in units of cells. Neighbours that are alike join up.
function pathsBy({ ages, years }, keyOf) {
  const width = years[1] - years[0] + 1;
  const paths = new Map();
  for (let row = 0; row <= ages[1] - ages[0]; ++row) {
    for (let from = 0, to = 0; from < width; from = to) {
      const key = keyOf(row * width + from);
      while (to < width && keyOf(row * width + to) === key) ++to;
      if (key != null) paths.set(key, `${paths.get(key) ?? ""}M${from} ${row}h${to - from}v1h${from - to}z`);
    }
  }
  return paths;
}

function colourBar(figure, scale, unit, values) {
  const { x: left, y: top, width, height } = figure.box;
  const x = left + width + 12;
  const y = linear([0, 1], [top + height - 8, top + 8]);
  const [least, most] = quantiles(values, [0, 1]).map(scale.share);
  const edge = (shade) => y(clamp((shade - 0.5) / (SHADES - 1), 0, 1));
  figure.annotate(
    scale.shades.map((fill, shade) =>
      svg("rect", { x, y: edge(shade + 1), width: 12, height: edge(shade) - edge(shade + 1), fill, "shape-rendering": "crispEdges" })),
    least < -1e-9 && svg("path", { d: `M${x} ${y(0)}l6 8 6-8z`, fill: scale.shades[0] }),
    most > 1 + 1e-9 && svg("path", { d: `M${x} ${y(1)}l6-8 6 8z`, fill: scale.shades.at(-1) }),
    scale.ticks.map(([value, text]) => [stroke(`M${x + 12} ${y(scale.share(value))}h3`, GREY), label(x + 18, y(scale.share(value)), text)]),
    upright(WIDTH - 10, top + height / 2, unit));
}

// The grid must have describe(cell). Its isMissing(cell) are hatched over whatever they show, and its hasNoDeaths(cell) are grey
// where they show nothing.
function lexisMap(grid, { title, subject = grid.name, values, scale, unit, onPick, greys = true }) {
  const axis = (name, [first, last]) => ({ title: name, domain: [first - 0.5, last + 0.5], ticks: wholeTicks });
  const figure = new Figure({ title, subject, x: axis("Year", grid.years), y: axis("Age", grid.ages), height: 440, left: 50, right: 104, grid: false });
  const transform = `translate(${figure.box.x} ${figure.bottom}) scale(${figure.x(1) - figure.x(0)} ${figure.y(1) - figure.y(0)})`;
  const colourOf = (cell) => {
    if (values[cell] == null) return greys && grid.hasNoDeaths(cell) ? NO_DEATHS : null;
    return scale.shades[Math.round(clamp(scale.share(values[cell]), 0, 1) * (SHADES - 1))];
  };
  const cells = pathsBy(grid, colourOf);
  figure.draw(svg("g", { transform, "shape-rendering": "crispEdges" }, [...cells].map(([fill, d]) => svg("path", { d, fill }))));

  const key = (x, swatch, text) => [swatch(`M${x} ${figure.bottom + 27}h12v12h-12z`), label(x + 16, figure.bottom + 33, text)];
  if (cells.has(NO_DEATHS)) figure.annotate(key(figure.box.x, (d) => svg("path", { d, fill: NO_DEATHS }), "No deaths"));
  const missing = pathsBy(grid, (cell) => grid.isMissing(cell) || null).get(true);
  if (missing) {
    figure.draw(hatched(figure, missing, transform));
    figure.annotate(key(figure.box.x + figure.box.width - 60, (d) => hatched(figure, d), "No data"));
  }
  colourBar(figure, scale, unit, values);
  figure.onHover((year, age) => grid.describe(grid.cellAt(year, age)));
  if (onPick) figure.on("click", onPick);
  return figure;
}

let clipsMade = 0;

function hatched(figure, d, transform = "") {
  const id = `clip-${++clipsMade}`;
  const reach = figure.bottom + 44;
  const lines = sequence(Math.ceil((WIDTH + reach) / 5), (i) => `M${5 * i - reach} 0l${reach} ${reach}`).join("");
  return [svg("clipPath", { id }, svg("path", { d, transform })),
    stroke(lines, "#444", { class: "missing", "stroke-width": 0.7, "clip-path": `url(#${id})`, "pointer-events": "none" })];
}
