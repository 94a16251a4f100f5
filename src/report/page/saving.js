// A drawing as a file.

const PNG_WIDTH = 2400;
const PIXELS_PER_METRE = Math.round(PNG_WIDTH / (6.25 * 0.0254));

function save(blob, name) {
  const link = html("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

const asSvg = (drawing) => new Blob([new XMLSerializer().serializeToString(drawing)], { type: "image/svg+xml" });

function crc32(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; ++bit) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

// A canvas states no resolution, and a word processor would then make the picture 25 inches wide.
function withResolution(png) {
  const HEADER_END = 33;
  const bigEndian = (number) => [24, 16, 8, 0].map((shift) => (number >>> shift) & 255);
  const chunk = [...new TextEncoder().encode("pHYs"), ...bigEndian(PIXELS_PER_METRE), ...bigEndian(PIXELS_PER_METRE), 1];
  const framed = Uint8Array.from([...bigEndian(chunk.length - 4), ...chunk, ...bigEndian(crc32(chunk))]);
  return new Blob([png.slice(0, HEADER_END), framed, png.slice(HEADER_END)], { type: png.type });
}

async function asPng(drawing) {
  const image = html("img", { src: URL.createObjectURL(asSvg(drawing)) });
  await image.decode();
  const canvas = html("canvas", { width: PNG_WIDTH, height: Math.round((PNG_WIDTH * image.naturalHeight) / image.naturalWidth) });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return withResolution(await new Promise((resolve) => canvas.toBlob(resolve)));
}
