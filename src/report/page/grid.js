// The data of one population and sex, by cell. Cells run age by age, with the year moving fastest.

const rangeOf = ([first, last]) => sequence(last - first + 1, (i) => first + i);
const middleOf = ([first, last]) => Math.round((first + last) / 2);
const logsOf = (values) => values.map((value) => (value > 0 ? Math.log(value) : null));

class Grid {
  constructor(data) {
    Object.assign(this, data);
    this.width = this.years[1] - this.years[0] + 1;
    this.height = this.ages[1] - this.ages[0] + 1;
    this.measure = this.is_plain ? "Value" : "Death rate";
    this.noun = this.is_plain ? "values" : "rates";
    this.ticks = this.is_plain ? plainTicks : logTicks;
  }

  // The nearest to a place on the axes.
  cellAt(year, age) {
    return (clamp(Math.round(age), ...this.ages) - this.ages[0]) * this.width + clamp(Math.round(year), ...this.years) - this.years[0];
  }

  yearOf(cell) {
    return this.years[0] + (cell % this.width);
  }

  ageOf(cell) {
    return this.ages[0] + Math.floor(cell / this.width);
  }

  bornOf(cell) {
    return this.yearOf(cell) - this.ageOf(cell);
  }

  headingOf(cell) {
    return `Year ${this.yearOf(cell)}, age ${this.ageOf(cell)}, born ${this.bornOf(cell)}`;
  }

  // The rate itself, from the log that is drawn.
  rateText(value) {
    return value == null ? "" : rough(this.is_plain ? value : Math.exp(value));
  }
}

// A line through a grid that has describe(cell). `seriesOf` is given the places on it, and what takes its values from an array.
function sliceChart(grid, { title, axis, x, cellOf }, seriesOf, caption) {
  const series = seriesOf(x, (values) => x.map((place) => values[cellOf(place)]));
  const figure = chart({ title, subject: grid.name, x: { title: axis }, y: { title: grid.measure, ticks: grid.ticks }, series });
  figure.onHover((place) => grid.describe(cellOf(place)));
  const unseen = x.filter((place) => grid.hasNoDeaths(cellOf(place))).length;
  return figure.withCaption([unseen > 0 && `No point shows for ${counted(unseen, "cell")} with no deaths. `, caption]);
}

// For a map of errors, on which a cell with no deaths has none.
function sparseCaution(grid) {
  const empty = sequence(grid.width * grid.height, (cell) => grid.hasNoDeaths(cell)).filter(Boolean).length;
  return empty > 0.1 * grid.width * grid.height && " Where most cells have no deaths, the rest are bound to be red.";
}

const byAge = (grid, year) => ({ title: `By age, in ${year}`, axis: "Age", x: rangeOf(grid.ages), cellOf: (age) => grid.cellAt(year, age) });
const byYear = (grid, age) => ({ title: `By year, at age ${age}`, axis: "Year", x: rangeOf(grid.years), cellOf: (year) => grid.cellAt(year, age) });

// Both slices through a cell, with sliders. pick(year, age) moves them too.
function slices(grid, draw, firstYear = middleOf(grid.years), firstAge = middleOf(grid.ages)) {
  const [year, age] = [slider(grid.years, firstYear), slider(grid.ages, firstAge)];
  return {
    view: sideBySide(controlled("Year", year, (at) => draw(byAge(grid, at))), controlled("Age", age, (at) => draw(byYear(grid, at)))),
    pick: (...place) => [year, age].forEach((control, i) => {
      control.value = Math.round(place[i]);
      control.dispatchEvent(new Event("input"));
    }),
  };
}
