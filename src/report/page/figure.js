// What every figure has: a title, axes, values on hover, and buttons to save it.

// On a phone a narrower drawing is shrunk less, so its text can still be read.
const WIDTH = innerWidth < 520 ? 420 : 600;

const label = (x, y, text, attributes = {}) => svg("text", { x, y, dy: "0.35em", ...attributes }, text);
const upright = (x, y, text) => label(0, 0, text, { transform: `translate(${x} ${y}) rotate(-90)`, "text-anchor": "middle" });
const stroke = (d, colour, attributes = {}) => svg("path", { d, stroke: colour, fill: "none", ...attributes });
const shortened = (text, most) => ([...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text);

const tip = html("div", { id: "tip", hidden: "" });

// `said` is a heading and then pairs, or nothing.
function showTip(event, said) {
  tip.hidden = !said;
  if (!said) return;
  tip.replaceChildren(html("b", {}, said[0]), html("table", {}, tableRows(known(said.slice(1)))));
  const beside = (place, size, room) => `${Math.max(place + 14 + size < room ? place + 14 : place - 14 - size, 0)}px`;
  tip.style.left = beside(event.clientX, tip.offsetWidth, innerWidth - 16);
  tip.style.top = beside(event.clientY, tip.offsetHeight, innerHeight);
}

// Every other tick, until their labels do not touch.
function uncrowded(ticks, scale) {
  const touches = ([value, text], i) => i > 0 && scale(value) - scale(ticks[i - 1][0]) < 3.4 * (text.length + ticks[i - 1][1].length) + 9;
  const kept = Math.max(ticks.findIndex(([value]) => value === 0), 0) % 2;
  return ticks.length > 2 && ticks.some(touches) ? uncrowded(ticks.filter((_, i) => i % 2 === kept), scale) : ticks;
}

// All the styling is in attributes, so a saved figure keeps it.
class Sheet {
  constructor(title, subject, height) {
    this.name = `${subject} ${title}`.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(-100).replace(/^-|-$/g, "");
    this.drawing = svg("svg",
      { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": title,
        "font-family": "Helvetica, Arial, sans-serif", "font-size": 12, fill: "#222" },
      svg("rect", { width: WIDTH, height, fill: "white" }),
      label(4, 12, title, { "font-size": 15, "font-weight": "bold" }),
      label(4, 30, shortened(subject, Math.floor(WIDTH / 7.5)), { fill: GREY }));
  }

  annotate(...marks) {
    filled(this.drawing, {}, marks);
  }

  withCaption(caption) {
    const button = (kind, make) =>
      html("button", { title: `Save this figure as ${kind}`, click: async () => save(await make(this.drawing), `${this.name}.${kind.toLowerCase()}`) }, kind);
    return html("figure", {}, this.drawing, html("figcaption", {}, html("span", {}, caption), button("SVG", asSvg), button("PNG", asPng)));
  }
}

// An axis has a title, a domain and ticks(domain).
class Figure extends Sheet {
  constructor({ title, subject, x, y, height = 400, left = 74, right = 16, top = 46, grid = true }) {
    super(title, subject, height);
    this.box = { x: left, y: top, width: WIDTH - left - right, height: height - top - 44 };
    this.bottom = top + this.box.height;
    this.x = linear(x.domain, [left, WIDTH - right]);
    this.y = linear(y.domain, [this.bottom, top]);
    this.plot = svg("svg", { ...this.box, viewBox: Object.values(this.box).join(" ") }); // it clips
    this.frame = svg("rect", { ...this.box, class: "frame", fill: "none", stroke: GREY, "pointer-events": "all" });
    this.annotate(this.axes(x, y, grid), this.plot, this.frame);
  }

  axes(x, y, grid) {
    const { x: left, y: top, width, height } = this.box;
    return [
      uncrowded(x.ticks(x.domain), this.x).map(([value, text]) => [
        grid && stroke(`M${this.x(value)} ${top}v${height}`, "#eee"),
        stroke(`M${this.x(value)} ${this.bottom}v4`, GREY),
        label(this.x(value), this.bottom + 14, text, { "text-anchor": "middle" })]),
      y.ticks(y.domain).map(([value, text]) => [
        grid && stroke(`M${left} ${this.y(value)}h${width}`, "#eee"),
        stroke(`M${left} ${this.y(value)}h-4`, GREY),
        label(left - 7, this.y(value), text, { "text-anchor": "end" })]),
      label(left + width / 2, this.bottom + 33, x.title, { "text-anchor": "middle" }),
      upright(10, top + height / 2, y.title)];
  }

  draw(...marks) {
    filled(this.plot, {}, marks);
  }

  // Tells `listener` where on the axes the pointer is.
  on(type, listener) {
    this.frame.addEventListener(type, (event) => {
      const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.drawing.getScreenCTM().inverse());
      listener(this.x.inverse(point.x), this.y.inverse(point.y), event);
    });
  }

  onHover(describe) {
    this.on("pointermove", (x, y, event) => showTip(event, describe(x, y)));
    this.on("pointerleave", () => showTip());
  }
}
