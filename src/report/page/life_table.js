// The report of life tables. Each "year" of the grid is one table, and a row stands at its first age.

// Heading and decimals, in the order of the columns.
const LIFE_COLUMNS = {
  mx: ["mx", 6], qx: ["qx", 6], ax: ["ax", 2], lx: ["lx", 0], dx: ["dx", 0], Lx: ["Lx", 0], Tx: ["Tx", 0], ex: ["ex", 2],
  ex_lower: ["ex, lower", 2], ex_upper: ["ex, upper", 2], temporary_ex: ["Temporary ex", 2],
  annuity_due: ["Annuity", 3], annuity_lower: ["Annuity, lower", 3], annuity_upper: ["Annuity, upper", 3], assurance: ["Assurance", 4],
};

class LifeTables extends Grid {
  constructor(data) {
    super(data);
    this.axis = this.details.by_cohort ? "Year of birth" : "Year";
    this.tables = rangeOf(this.years).filter((year) => this.rowsOf(year).length > 0);
    this.shown = Object.entries(LIFE_COLUMNS).filter(([name]) => this.columns[name]?.some(Number.isFinite));
    this.isWhole = this.columns.ex.some(Number.isFinite);
    this.expectancy = this.isWhole ? this.columns.ex : this.columns.temporary_ex;
  }

  // The cells of one table.
  rowsOf(year) {
    return rangeOf(this.ages).map((age) => this.cellAt(year, age)).filter((cell) => this.columns.lx[cell] != null);
  }

  // Data with no years have the year 0.
  nameOf(year) {
    return this.details.by_cohort ? `Born ${year}` : year === 0 ? "The table" : `${year}`;
  }

  // The first files of format 1 have none.
  basisOf(cell) {
    return this.labels?.basis[this.columns.basis[cell]];
  }

  entriesOf(cell) {
    return [...this.shown.map(([name, [heading, digits]]) => [heading, fixed(this.columns[name][cell], digits)]), ...known([["Basis", this.basisOf(cell)]])];
  }

  describe(cell) {
    return this.columns.lx[cell] != null && [`${this.nameOf(this.yearOf(cell))}, age ${this.ageOf(cell)}`, ...this.entriesOf(cell)];
  }
}

// The youngest age that many tables share, and one for pensions. Cohorts that are still alive end at different ages, and do not compare.
function trendAges(tables) {
  if (!tables.isWhole && tables.details.by_cohort) return [];
  const counts = rangeOf(tables.ages).map((age) => tables.tables.filter((year) => tables.expectancy[tables.cellAt(year, age)] != null).length);
  const [first, ...later] = rangeOf(tables.ages).filter((_, i) => counts[i] > Math.max(1, Math.max(...counts) / 2));
  return [first, later.find((age) => age >= Math.max(65, first + 10))].filter((age) => age != null);
}

function expectancyTrend(tables, age) {
  const { columns, isWhole } = tables;
  const x = rangeOf(tables.years);
  const along = (values) => x.map((year) => values[tables.cellAt(year, age)]);
  const figure = chart({ title: isWhole ? expectancyTitle({ from: age }) : `Years lived from age ${age} to the table's end`, subject: tables.name,
    x: { title: tables.axis }, y: { title: "Years" },
    series: [columns.ex_lower && bandOf("95% interval", x, along(columns.ex_lower), along(columns.ex_upper)),
      { mark: line, colour: INKS[0], x, y: along(tables.expectancy) }] });
  figure.onHover((year) => tables.describe(tables.cellAt(year, age)));
  return figure.withCaption(isWhole ? "One value from each table." : "The ages end too early for a whole life expectancy.");
}

// The chosen table, over the first and the last if their survivors start at the same age.
function lifeTableCharts(tables, year) {
  const { columns } = tables;
  const rows = tables.rowsOf(year);
  const starts = (cells) => cells.map((cell) => tables.ageOf(cell));
  // Rows may differ in width, and the last has none.
  const widths = (cells) => starts(cells).map((age, i, all) => all[i + 1] - age);
  const middles = (cells) => widths(cells).map((width, i) => tables.ageOf(cells[i]) + ((width || 1) - 1) / 2);
  const others = [[tables.tables[0], "5 3"], [tables.tables.at(-1), "1 3"]]
    .filter(([other]) => other !== year && tables.ageOf(tables.rowsOf(other)[0]) === tables.ageOf(rows[0]));
  const draw = (title, y, placesOf, valuesOf, caption, interval = false) => {
    const curve = (each, looks) => {
      const cells = tables.rowsOf(each);
      return { name: tables.nameOf(each), mark: line, x: placesOf(cells), y: valuesOf(cells), ...looks };
    };
    const figure = chart({ title, subject: tables.name, x: { title: "Age" }, y,
      series: [interval, ...others.map(([other, dashes]) => curve(other, { colour: GREY, width: 1.2, dashes })), curve(year, { colour: INKS[0] })] });
    figure.onHover((age) => tables.describe(rows[nearest(placesOf(rows), age)]));
    return figure.withCaption(caption);
  };
  const column = (name) => (cells) => cells.map((cell) => columns[name][cell]);
  const yearly = (cells) => widths(cells).map((width, i) => columns.dx[cells[i]] / width);
  const closed = rows.find((cell) => tables.basisOf(cell) === "kannisto");
  return sideBySide(
    draw("Death rates", { title: "mx", ticks: logTicks }, middles, (cells) => logsOf(column("mx")(cells)),
      [closed != null && `From age ${tables.ageOf(closed)} they follow Kannisto's curve. `, column("mx")(rows).includes(0) && "The line breaks at an age with no deaths."]),
    draw("Survivors", { title: "lx" }, starts, column("lx"), `Of ${whole(columns.lx[rows[0]])} at age ${tables.ageOf(rows[0])}.`),
    draw("Ages at death", { title: "dx, per year of age" }, middles, yearly, "The last row is left out."),
    columns.ex[rows[0]] != null ? draw("Years left to live", { title: "ex" }, starts, column("ex"), "On average, by those who reach each age.",
      columns.ex_lower && bandOf("95% interval", starts(rows), column("ex_lower")(rows), column("ex_upper")(rows)))
      : draw("Years lived to the table's end", { title: "Temporary ex" }, starts, column("temporary_ex"), "The ages end too early for a whole life expectancy."));
}

function lifeTableRows(tables, year) {
  const rows = tables.rowsOf(year);
  return table(tables.nameOf(year), ["Age", ...tables.entriesOf(rows[0]).map(([heading]) => heading)],
    rows.map((cell) => [tables.ageOf(cell), ...tables.entriesOf(cell).map(([, text]) => text)]));
}

function lifeTableReport(data) {
  const tables = new LifeTables(data);
  const { by_cohort, rules } = tables.details;
  const years = [...tables.tables].reverse();
  if (years.length === 0) return html("p", {}, "No table has a row at these ages and years.");
  const one = (year) => [lifeTableCharts(tables, year), html("div", { class: "long" }, lifeTableRows(tables, year))];
  return [
    html("p", {}, `${counted(years.length, by_cohort ? "cohort table" : "period table")}, by the rules of ${rules === "hmd" ? "the HMD" : "English Life Table No. 16"}.`),
    warningsOf(tables),
    years.length === 1 ? one(years[0]) : [
      sideBySide(trendAges(tables).map((age) => expectancyTrend(tables, age))),
      controlled(tables.axis, chooser(years), (chosen) => one(years[chosen]))]];
}
