// From numbers to places and colours.

const sequence = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

// The values at these shares of the way through, or zeros if there are none.
function quantiles(values, shares) {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return shares.map((share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0);
}

// The size that this share of the values stay within, leaving out those that are as good as zero.
function sizeLimit(values, share) {
  const sizes = values.filter(Number.isFinite).map(Math.abs);
  const [most] = quantiles(sizes, [1]);
  return quantiles(sizes.filter((size) => size > most / 1000), [share])[0];
}

function extent(values, margin = 0) {
  const [low, high] = quantiles(values, [0, 1]);
  const room = high - low > 1e-9 * Math.abs(high) ? margin * (high - low) : Math.abs(high) / 10 || 1;
  return [low - room, high + room];
}

// Ticks are pairs of a value and its label.
function plainTicks([low, high], leastStep = 0) {
  const wanted = Math.max((high - low) / 9, leastStep);
  const step = [1, 2, 5, 10].map((k) => k * 10 ** Math.floor(Math.log10(wanted))).find((k) => k >= wanted);
  const first = Math.ceil(low / step);
  return sequence(Math.floor(high / step) - first + 1, (i) => [(first + i) * step, rough((first + i) * step, 10)]);
}

const wholeTicks = (domain) => plainTicks(domain, 1);

// For an axis of natural logs, labelled with the numbers themselves.
function logTicks([low, high]) {
  const decades = (high - low) / Math.LN10;
  if (decades < 0.4) return plainTicks([Math.exp(low), Math.exp(high)]).map(([value, label]) => [Math.log(value), label]);
  const multiples = decades < 1.2 ? [1, 1.5, 2, 3, 5, 7] : decades < 3.2 ? [1, 2, 5] : [1];
  return wholeTicks([Math.floor(low / Math.LN10), high / Math.LN10])
    .flatMap(([power]) => multiples.map((k) => Number(`${k}e${power}`)))
    .map((value) => [Math.log(value), value >= 1e6 ? value.toExponential() : String(value)])
    .filter(([value]) => low <= value && value <= high);
}

// For an axis of square roots.
const rootTicks = ([, high]) =>
  [[0, "0"], ...logTicks([2 * Math.log(high / 9), 2 * Math.log(high)]).map(([log, label]) => [Math.exp(log / 2), label])];

function linear([low, high], [from, to]) {
  const scale = (value) => from + ((value - low) / (high - low)) * (to - from);
  scale.inverse = (place) => low + ((place - from) / (to - from)) * (high - low);
  return scale;
}

// All three suit colour-blind readers: viridis (van der Walt and Smith), red and blue (Brewer), and Okabe and Ito's.
const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
const BLUE_TO_RED = ["#053061", "#2166ac", "#4393c3", "#92c5de", "#d1e5f0", "#f7f7f7", "#fddbc7", "#f4a582", "#d6604d", "#b2182b", "#67001f"];
const RED_TO_BLUE = [...BLUE_TO_RED].reverse();
const INKS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const GREY = "#666666";

const SHADES = 101; // odd, so that one of them is centred on zero

function shadesOf(stops) {
  const channel = (stop, k) => parseInt(stops[stop].substr(1 + 2 * k, 2), 16);
  return sequence(SHADES, (shade) => {
    const place = (shade / (SHADES - 1)) * (stops.length - 1);
    const left = Math.min(Math.floor(place), stops.length - 2);
    return `rgb(${sequence(3, (k) => Math.round(linear([left, left + 1], [channel(left, k), channel(left + 1, k)])(place)))})`;
  });
}

// A colour scale has shades, ticks, and a share(value) that runs from 0 to 1 along its bar.
const sequential = (domain, ticks) => ({ shades: shadesOf(VIRIDIS), ticks: ticks(domain), share: linear(domain, [0, 1]) });

const diverging = (limit, stops = BLUE_TO_RED) => ({
  shades: shadesOf(stops),
  ticks: plainTicks([-limit, limit]),
  share: linear([-limit, limit], [0, 1]),
});

// By the square root, so that a bad winter still shows beside a war.
function divergingByRoot(limit) {
  const share = (value) => 0.5 + (Math.sign(value) * Math.sqrt(Math.abs(value) / limit)) / 2;
  const sizes = logTicks([Math.log(limit / 60), Math.log(limit)]).map(([log]) => Math.exp(log)).reverse().filter((_, i) => i !== 3 && i < 5);
  const ticks = [0, ...sizes, ...sizes.map((size) => -size)].map((value) => [value, rough(value)]);
  return { shades: shadesOf(BLUE_TO_RED), ticks, share };
}
