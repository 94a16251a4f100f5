// Builds the page's elements. A string only ever becomes a text node, so no name can be markup.

// As on the terminal. XML has no way to hold these, so a saved figure could not.
const printable = (text) =>
  text.replace(/[\0-\x1f\x7f\ufffe\uffff]/g, (c) => "\\x" + c.charCodeAt(0).toString(16).padStart(2, "0"));

// An attribute that is a function listens for that event. Children may be nested, or false.
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child instanceof Node) element.append(child);
    else if (child !== false && child != null) element.append(printable(String(child)));
  }
  return element;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const tableRows = (rows, tag = "td") => rows.map((row) => html("tr", {}, row.map((cell) => html(tag, {}, cell))));
const table = (title, heads, rows) =>
  html("div", { class: "scrolls" }, html("table", {}, html("caption", {}, title), tableRows([heads], "th"), tableRows(rows)));

// Pairs of a name and a value. One with no value is left out.
const known = (pairs) => pairs.filter((pair) => pair && pair[1] != null && pair[1] !== "");
const facts = (title, pairs) => html("table", { class: "facts" }, html("caption", {}, title), tableRows(known(pairs)));

const sideBySide = (...children) => html("div", { class: "pair" }, children);
const warningsOf = ({ warnings }) => warnings.map((sentence) => html("p", { class: "warning" }, "Warning: ", sentence));

// Shows draw(value), and draws again whenever the control changes.
function controlled(name, control, draw) {
  const place = html("div", {}, draw(control.value));
  control.addEventListener(control.type === "range" ? "input" : "change", () => place.replaceChildren(html("div", {}, draw(control.value))));
  return html("div", {}, html("label", {}, name, control), place);
}

const chooser = (names) => html("select", {}, names.map((name, value) => html("option", { value }, name)));
const slider = ([min, max], value) => html("input", { type: "range", min, max, value });

// A missing number is null in the data, and nothing on the page.
const minus = (text) => text.replace(/^-/, "−");
const fixed = (value, digits) => (value == null ? "" : minus(value.toFixed(digits).replace(/^-(?=[0.]*$)/, "")));
const signed = (value, digits = 3) => (value > 0 ? "+" : "") + fixed(value, digits);
const rough = (value, digits = 4) => (value == null ? "" : minus(String(Number(value.toPrecision(digits)))));
const span = ([first, last]) => (first === last ? `${first}` : `${first}–${last}`);
const whole = (value) => (value == null ? "" : Math.round(value).toLocaleString("en"));
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const listed = (numbers) => Object.entries(numbers).map(([name, value]) => `${name}\u00a0${rough(value)}`).join(", ");
