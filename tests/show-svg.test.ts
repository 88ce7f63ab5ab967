// Our lit outline against Chromium's own painting of the same file.
import { convert } from '../dist/library/index.js';
import { expect, test } from './rigs/app';
import { DRAWINGS, svgOf } from './rigs/drawings';

const SIDE = 400;
/** Half a stroke, and the blur of its edge. */
const NEAR = 6;

/** The lit lines of an ILDA frame of format 5, as pixels of the page, each with its colour. */
function litPixels(bytes) {
  const file = Buffer.from(bytes);
  const placeOf = (at) =>
    [file.readInt16BE(at), -file.readInt16BE(at + 2)].map(
      (each) => ((each / 32_767 + 1) * SIDE) / 2,
    );
  const [pixels, count] = [[], file.readUInt16BE(24)];
  for (let i = 0; i < count; i++) {
    const at = 32 + 8 * i;
    const [from, to] = [placeOf(i ? at - 8 : 24 + 8 * count), placeOf(at)];
    const steps =
      file[at + 4] & 0x40 ? -1 : Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1])) || 1;
    for (let step = 0; step <= steps; step++) {
      const [x, y] = [0, 1].map((axis) =>
        Math.round(from[axis] + ((to[axis] - from[axis]) * step) / steps),
      );
      pixels.push({ x, y, colour: [file[at + 7], file[at + 6], file[at + 5]] });
    }
  }
  return pixels;
}

/** In the page: paints the drawing on black, and counts what the two do not agree on. */
async function disagreement({ text, lit, side, near }) {
  const image = Object.assign(new Image(), {
    src: `data:image/svg+xml,${encodeURIComponent(text)}`,
  });
  await image.decode();
  const context = new OffscreenCanvas(side, side).getContext('2d');
  context.fillRect(0, 0, side, side);
  context.drawImage(image, 0, 0, side, side);
  const { data } = context.getImageData(0, 0, side, side);
  const differs = (at, colour) =>
    colour.some((level, i) => Math.abs(data[4 * at + i] - level) > 24);
  const isEdge = (at) =>
    [1, side].some((step) => differs(at + step, [...data.subarray(4 * at, 4 * at + 3)]));
  const isInner = (x, y) => Math.min(x, y) >= 0 && Math.max(x, y) < side - 1;
  const covered = new Uint8Array(side * side);
  const counts = { strays: 0, miscoloured: 0, unlit: 0 };
  for (const { x, y, colour } of JSON.parse(lit)) {
    let [hasEdge, hasColour] = [false, false];
    for (let v = y - near; v <= y + near; v++) {
      for (let u = x - near; u <= x + near; u++) {
        if (!isInner(u, v)) continue;
        covered[v * side + u] = 1;
        hasEdge ||= isEdge(v * side + u);
        hasColour ||= !differs(v * side + u, colour);
      }
    }
    counts.strays += Number(!hasEdge);
    counts.miscoloured += Number(!hasColour);
  }
  for (let at = 0; at < side * side; at++)
    counts.unlit += Number(!covered[at] && isInner(at % side, Math.floor(at / side)) && isEdge(at));
  return counts;
}

test('all that is lit is an edge that Chromium paints, in its colour, and every edge is lit', async ({
  page,
}) => {
  const litOf = async (inner) => {
    const file = { name: 'a.svg', bytes: Buffer.from(svgOf(inner)) };
    const { bytes, warnings } = await convert([file], 'ild', {
      options: { fit: 'page', spacing: 0.5 },
    });
    expect(warnings).toEqual([]);
    return JSON.stringify(litPixels(bytes));
  };
  const compared = (inner, lit) =>
    page.evaluate(disagreement, { text: svgOf(inner), lit, side: SIDE, near: NEAR });
  for (const [name, inner] of Object.entries(DRAWINGS))
    expect
      .soft(await compared(inner, await litOf(inner)), name)
      .toEqual({ strays: 0, miscoloured: 0, unlit: 0 });
  // The comparison does tell one drawing from another.
  const wrong = await compared(DRAWINGS.clip, await litOf(DRAWINGS.background));
  expect(Math.min(...Object.values(wrong))).toBeGreaterThan(100);
});
