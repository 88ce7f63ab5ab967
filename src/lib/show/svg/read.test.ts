import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DRAWINGS, svgOf } from '../../../../tests/rigs/drawings';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { convert } from '../../../library';
import { format as ilda } from '../inspect/ilda';
import { decodeAll } from '../ilda/read';
import { format } from '../inspect/svg';
import { framesOf, lightOf } from '../picture/points';
import { loadSource } from '../sources/load';
import { packSequence } from '../sources/sequence';
import { SAMPLE_SVG } from './sample';

const read = (inner, root?) => readAs(format, svgOf(inner, root));
const verticesOf = (inner, colour) =>
  read(inner)
    .contents.strokes.flat()
    .filter((vertex) => vertex[2] === colour);
const coloursOf = (inner) => [...new Set(read(inner).contents.strokes.map(([first]) => first[2]))];
const spanOf = (values) =>
  [Math.min(...values), Math.max(...values)].map((each) => Math.round(each) + 0);
const LINE = '<path d="M0 0L9 9" stroke="red"/>';

test.each([
  ['darkred', 0x8b0000],
  ['#003000', 0x003000],
  ['HSL(240, 100%, 50%)', 0x0000ff],
  ['#f008', 0x880000],
  ['color(srgb 0 1 1)', 0x00ffff],
  ['#f00 icc-color(x, 0.1)', 0xff0000],
  ['#231f20', 0xffffff],
])('%s is lit as its colour, and black ink as white', (fill, light) => {
  expect(coloursOf(`<rect width="9" height="9" fill="${fill}"/>`)).toEqual([light]);
});

test('what a browser hides is dark', () => {
  expect(coloursOf(DRAWINGS.invisible)).toEqual([0x00ff00, 0xff0000]);
  expect(coloursOf(DRAWINGS.background)).toEqual([0xff0000, 0x0000ff]);
  expect(spanOf(verticesOf(DRAWINGS.clip, 0xff0000).map(([, y]) => y))).toEqual([10, 50]);
  const red = verticesOf(DRAWINGS.occlusion, 0xff0000).filter(([, y]) => y > 20);
  expect(spanOf(red.map(([x]) => x))).toEqual([15, 50]);
  expect(spanOf(verticesOf(DRAWINGS.symbol, 0xff0000).map(([x]) => x))).toEqual([31, 69]);
});

test('a shape hides nothing through a see-through group, and a copy of a shape leaves it lit', () => {
  const cover = '<rect x="20" y="20" width="60" height="60" fill="blue"/>';
  const line = '<path d="M0 50H100" stroke="red"/>';
  expect(
    [`${line}<g opacity=".5">${cover}</g>`, line + cover, cover + cover].map(
      (each) => read(each).summary.paths,
    ),
  ).toEqual([2, 3, 1]);
});

test.each([
  ['<text>Hi</text>', 'svg/text'],
  ['<image href="a.png"/>', 'svg/image'],
  ['<use href="other.svg#a"/>', 'svg/broken-reference'],
  ['<g id="a"><use href="#a"/></g>', 'svg/broken-reference'],
  ['<path d="M0 0L5 5 X" stroke="red"/>', 'svg/bad-path'],
  ['<rect width="5" height="5" fill="bleu"/>', 'svg/bad-value'],
  ['<rect width="5" height="5" filter="url(#f)"/>', 'svg/left-out'],
  [
    '<mask id="m"><rect width="9" height="9" fill="white"/></mask><circle r="20" mask="url(#m)"/>',
    'svg/approximated',
  ],
  ['<g filter="url(#f)"/>', 'svg/left-out'],
  ['<circle cx="50" cy="50" r="5" style="-webkit-filter:blur(1px)"/>', 'svg/left-out'],
  [
    '<circle cx="50" cy="50" r="5" style="-webkit-mask-image:linear-gradient(red,#0000)"/>',
    'svg/left-out',
  ],
  ['<g style="marker:url(#a)"><path d="M0 5H9" stroke="red"/></g>', 'svg/left-out'],
  ['<circle cx="50" cy="50" r="5" style="offset:ray(9deg)"/>', 'svg/left-out'],
  ['<circle cx="50" cy="50" r="5" style="all:initial"/>', 'svg/left-out'],
  ['<g style="display:contents"/>', 'svg/left-out'],
  ['<style>@media (prefers-contrast){path{stroke:blue}}</style>', 'svg/left-out'],
  [
    '<mask id="m"><rect width="9" height="9" fill="white"/></mask><circle r="20" style="mask-image:url(#m)"/>',
    'svg/approximated',
  ],
  ['<pattern id="p"/><circle cx="50" cy="50" r="5" fill="url(#p)"/>', 'svg/approximated'],
  [
    '<linearGradient id="g" color-interpolation="linearRGB"><stop/></linearGradient><circle cx="50" cy="50" r="5" fill="url(#g)"/>',
    'svg/approximated',
  ],
  ['<g><animate/></g>', 'svg/animation'],
  ['<g><path></g>', 'svg/malformed'],
])('%s is a finding, and the rest is drawn', (inner, rule) => {
  const { rules, summary } = read(LINE + inner);
  expect([rules, summary.paths > 0]).toEqual([[rule], true]);
});

test("an editor's preamble, entities and own elements are no findings", () => {
  const text = `<?xml version="1.0"?>\r\n<!-- <b> --><!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]><svg xmlns="&ns;" xmlns:e="urn:e" width="10mm" height="1in"><e:view/><title>A</title><switch><foreignObject requiredExtensions="x"/><g>${LINE}</g></switch></svg>`;
  expect(readAs(format, `\ufeff${text}`)).toMatchObject({ rules: [], summary: { paths: 1 } });
});

test('a drawing that multiplies itself is refused', () => {
  const levels = Array.from(
    { length: 30 },
    (_, i) => `<g id="g${i + 1}"><use href="#g${i}"/><use href="#g${i}"/></g>`,
  );
  expect(read(`<defs><g id="g0"/>${levels.join('')}</defs><use href="#g30"/>`).rules).toEqual([
    'svg/too-detailed',
  ]);
});

test('damage gives finite lines or findings', () => {
  const valid = fc.constantFrom(SAMPLE_SVG, ...Object.values(DRAWINGS).map((each) => svgOf(each)));
  const property = fc.property(
    valid.chain((text) => damaged(bytesOf([text]))),
    (bytes) => {
      const { contents, rules } = readAs(format, bytes);
      expect(
        contents.strokes.flat(2).every(Number.isFinite) &&
          contents.strokes.length + rules.length > 0,
      ).toBe(true);
    },
  );
  fc.assert(property, { numRuns: 200 });
});

test('several files are frames on one scale, and what is off the page changes nothing', async () => {
  const files = [
    [10, 80, 10],
    [2, 20, 5],
  ].map(([number, x, r]) => ({
    name: `seq-${number}.svg`,
    bytes: bytesOf([
      svgOf(`<circle cx="${x}" cy="50" r="${r}" fill="none" stroke="red"/><path d="M900 9h9v9z"/>`),
    ]),
  }));
  const spans = (frames, reach) =>
    frames.map(({ x, colour }) =>
      spanOf(
        Array.from(
          x.filter((_, i) => lightOf(colour[i])),
          (at) => (at * reach) / 32_767,
        ),
      ),
    );
  const converted = async (options) =>
    framesOf(decodeAll(readAs(ilda, (await convert(files, 'ild', { options })).bytes).contents));
  expect(spans(await converted({}), 75)).toEqual([
    [35, 75],
    [-75, -55],
  ]);
  expect(spans(await converted({ fit: 'page' }), 50)).toEqual([
    [20, 40],
    [-35, -25],
  ]);
  // The way from one ring to the other is dark.
  expect((await converted({})).map(({ colour }) => lightOf(colour[0]))).toEqual([0, 0]);
  await expect(converted({ 'frame-rate': 0 })).rejects.toThrow('--frame-rate takes 1 to 120');
  const source = await loadSource({ kind: 'file', values: {}, file: packSequence(files) });
  const values = Object.fromEntries(
    Object.entries(source.parameters).map(([id, row]) => [id, row.initial]),
  );
  expect(spans(source.frames(values, 1), 75 / 0.7)).toEqual([
    [-75, -55],
    [35, 75],
  ]);
});
