// Draws the report from the data in the page, one population at a time.

// A warning must not go unseen because its population is further down, or not the one chosen.
function warningsInAll(parts) {
  const warned = parts.filter(({ warnings }) => warnings.length > 0);
  return parts.length > 1 && warned.length > 0 &&
    html("p", { class: "warning" }, "There are warnings for ", warned.map(({ name, warnings }) => `${name} (${warnings.length})`).join(", "), ".");
}

function byPopulation(report, reportOf) {
  const populations = [...new Set(report.parts.map(({ population }) => population))];
  const draw = (chosen) => {
    const parts = report.parts.filter(({ population }) => population === populations[chosen]);
    return [
      parts.length > 1 && html("nav", {}, parts.map(({ name }, i) => html("a", { href: `#part-${i}` }, name))),
      parts.map((part, i) => html("section", { id: `part-${i}` }, html("h2", {}, part.name), reportOf(part, report)))];
  };
  return [warningsInAll(report.parts), populations.length > 1 ? controlled("Population", chooser(populations), draw) : draw(0)];
}

const PART_REPORTS = {
  cube: cubeReport, cv: validationReport, fit: surfaceReport, forecast: forecastReport,
  graduation: graduationReport, lifetable: lifeTableReport, simulation: cubeReport,
};

const report = JSON.parse(document.getElementById("data").textContent);
document.title = printable(report.title);
filled(document.body, {}, [
  html("h1", {}, report.title), report.kind === "study" ? studyReport(report) : byPopulation(report, PART_REPORTS[report.kind]),
  report.program_version !== "" && html("footer", {}, `Computed by marzipan ${report.program_version}.`), tip]);
