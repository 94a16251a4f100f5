// Draws the report from the data in the page, one population at a time.

function byPopulation(report, reportOf) {
  const populations = [...new Set(report.parts.map(({ population }) => population))];
  const draw = (chosen) => {
    const parts = report.parts.filter(({ population }) => population === populations[chosen]);
    return [
      parts.length > 1 && html("nav", {}, parts.map(({ name }, i) => html("a", { href: `#part-${i}` }, name))),
      parts.map((part, i) => html("section", { id: `part-${i}` }, html("h2", {}, part.name), reportOf(part, report)))];
  };
  return populations.length > 1 ? controlled("Population", chooser(populations), draw) : draw(0);
}

const REPORTS = {
  fit: (report) => byPopulation(report, surfaceReport),
  forecast: (report) => byPopulation(report, forecastReport),
  graduation: (report) => byPopulation(report, graduationReport),
  study: studyReport,
};

const report = JSON.parse(document.getElementById("data").textContent);
document.title = printable(report.title);
filled(document.body, {}, [
  html("h1", {}, report.title), REPORTS[report.kind](report), html("footer", {}, `Computed by marzipan ${report.program_version}.`), tip]);
