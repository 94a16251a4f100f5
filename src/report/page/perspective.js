// A surface in perspective, as in Figure 16 of Dokumentov, Hyndman and Tickle.

const PERSPECTIVE = { height: 440, tilt: 0.42, relief: 0.72, distance: 4, mostFacets: 40000 };

// Takes shares of the way along the years, the ages and the values, and gives a place on the sheet and its depth.
function camera(degrees) {
  const { height, tilt, relief, distance } = PERSPECTIVE;
  const turn = (degrees * Math.PI) / 180;
  const seen = (u, v, w) => {
    const across = (u - 0.5) * Math.cos(turn) + (v - 0.5) * Math.sin(turn);
    const away = (v - 0.5) * Math.cos(turn) - (u - 0.5) * Math.sin(turn);
    const up = (w - 0.5) * relief;
    const shrink = distance / (distance + away * Math.cos(tilt) - up * Math.sin(tilt));
    return [across * shrink, (up * Math.cos(tilt) + away * Math.sin(tilt)) * shrink, away];
  };
  const corners = sequence(8, (i) => seen(i & 1, (i >> 1) & 1, i >> 2));
  const x = linear(extent(corners.map(([across]) => across)), [74, WIDTH - 44]);
  const y = linear(extent(corners.map(([, up]) => up)), [height - 30, 46]);
  return (u, v, w) => {
    const [across, up, away] = seen(u, v, w);
    return [x(across), y(up), away];
  };
}

const pathThrough = (places) => `M${places.map(([x, y]) => placeOf(x, y)).join("L")}`;

// The floor and the two far walls, ruled and labelled. The last year is the nearest.
function perspectiveAxes(grid, domain, view) {
  const shares = (range, ticks) => ticks(range).map(([value, text]) => [linear(range, [0, 1])(value), text]);
  const fewTicks = ([first, last]) => plainTicks([first, last], Math.max(1, (last - first) / 6));
  const rule = (...points) => stroke(pathThrough(points.map((point) => view(...point))), "#ddd");
  const beside = ([x, y], dx, dy, text, anchor) => label(x + dx, y + dy, text, { "text-anchor": anchor });
  const [left, middle] = view(0, 0, 0.5);
  return [
    shares(grid.years, fewTicks).map(([u, text]) => [rule([u, 0, 0], [u, 1, 0], [u, 1, 1]), beside(view(u, 0, 0), -4, 11, text, "end")]),
    shares(grid.ages, fewTicks).map(([v, text]) => [rule([1, v, 0], [0, v, 0], [0, v, 1]), beside(view(1, v, 0), 6, 10, text, "start")]),
    shares(domain, grid.ticks).map(([w, text]) => [rule([0, 0, w], [0, 1, w], [1, 1, w]), beside(view(0, 0, w), -6, 0, text, "end")]),
    stroke(pathThrough([view(0, 0, 1), view(0, 0, 0), view(1, 0, 0), view(1, 1, 0)]), GREY),
    beside(view(0.5, 0, 0), -40, 28, "Year", "end"), beside(view(1, 0.5, 0), 30, 28, "Age", "start"), upright(left - 64, middle, grid.measure)];
}

// From the furthest to the nearest, so that each hides what lies behind it. Light from one side brings out the ridges.
function facetsOf(grid, heights, view) {
  const stride = Math.ceil(Math.sqrt(heights.length / PERSPECTIVE.mostFacets));
  const spans = (count) => sequence(Math.ceil((count - 1) / stride), (i) => [i * stride, Math.min((i + 1) * stride, count - 1)]);
  const shades = shadesOf(VIRIDIS).map((shade) => shade.match(/\d+/g));
  return spans(grid.height).flatMap(([young, old]) => spans(grid.width).flatMap(([early, late]) => {
    const corners = [[early, young], [late, young], [late, old], [early, old]]
      .map(([column, row]) => [column / (grid.width - 1), row / (grid.height - 1), heights[row * grid.width + column]]);
    if (corners.some(([, , w]) => w == null)) return [];
    const [a, b, c, d] = corners;
    const [byYears, byAges] = [(b[2] + c[2] - a[2] - d[2]) / (2 * (b[0] - a[0])), (c[2] + d[2] - a[2] - b[2]) / (2 * (d[1] - a[1]))];
    const light = (0.6 - 0.7 * byYears + 0.4 * byAges) / Math.hypot(1, byYears, byAges);
    const shade = shades[Math.round(mean(corners.map(([, , w]) => w)) * (SHADES - 1))];
    const places = corners.map((corner) => view(...corner));
    return [{ cell: young * grid.width + early, depth: places[0][2] + places[2][2], d: `${pathThrough(places)}z`,
      colour: `rgb(${shade.map((channel) => Math.round((0.75 * channel + 64) * (0.72 + 0.28 * light)))})` }];
  })).sort((one, other) => other.depth - one.depth);
}

// The grid must have describe(cell).
function perspective(grid, title, values, caption) {
  if (grid.width < 2 || grid.height < 2 || !values.some(Number.isFinite)) return false;
  const domain = extent(values);
  const share = linear(domain, [0, 1]);
  const heights = values.map((value) => (value == null ? null : share(value)));
  return controlled("Turn", slider([10, 85], 68), (degrees) => {
    const view = camera(degrees);
    const sheet = new Sheet(title, grid.name, PERSPECTIVE.height);
    const facets = facetsOf(grid, heights, view);
    const paths = facets.map(({ d, colour }) => svg("path", { d, fill: colour, stroke: colour }));
    const pointermove = (event) => showTip(event, grid.describe(facets[paths.indexOf(event.target)].cell));
    sheet.annotate(perspectiveAxes(grid, domain, view),
      svg("g", { class: "facets", "stroke-width": 0.5, "stroke-linejoin": "round", pointermove, pointerleave: () => showTip() }, paths));
    return sheet.withCaption(caption);
  });
}
