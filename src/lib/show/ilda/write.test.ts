import { describe, expect, test } from 'vitest';
import { toHex } from '$lib/bytes/hex';
import { decodeText } from '$lib/text/encoding';
import { corpusBytes, corpusCases, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, readAs } from '../../../../tests/rigs/reading';
import { pointsFrom } from '../../../../tests/rigs/show';
import { format } from '../inspect/ilda';
import { decodeAll } from './read';
import { BLANKED, lightOf, rgb } from '../picture/points';
import { writeIlda } from './write';

const FRAME = pointsFrom([
  [1, -2, BLANKED | 0xffffff],
  [3, 4, 0x0000ff],
]);
const exported = (extension, bytes) =>
  bytesOf(
    format.exports
      .find((each) => each.extension === extension)
      .write([readAs(format, bytes).contents], () => {}),
  );

test.each([
  [0, '0001FFFE000040000003000400008028'],
  [1, '0001FFFE4000000300048028'],
  [4, '0001FFFE00004000000000030004000080FF0000'],
  [5, '0001FFFE400000000003000480FF0000'],
])('writes format %i with no palette where the default will do', (code, records) => {
  const header = (name, counts) => `494C44410000000${code}${name}4669656C64626D00${counts}00010000`;
  expect(toHex(bytesOf(writeIlda([{ ...FRAME, name: 'A©' }], { format: code })), '')).toBe(
    header('413F000000000000', '00020000') + records + header('0'.repeat(16), '00000001'),
  );
});

test('keeps up to 256 colours in its own palette, and comes near to more', () => {
  const errorOf = (count, style) => {
    const colours = Array.from({ length: count }, (_, i) =>
      rgb(i % 256, 255 - (i % 256), 16 * (i >> 8)),
    );
    const warnings = [];
    const pieces = writeIlda([pointsFrom(colours.map((colour) => [0, 0, colour]))], style, (text) =>
      warnings.push(text),
    );
    const read = decodeAll(readAs(format, bytesOf(pieces)).contents).points.colour;
    const errors = colours.flatMap((colour, i) =>
      [0, 8, 16].map((shift) => Math.abs(((colour >> shift) & 255) - ((read[i] >> shift) & 255))),
    );
    return [Math.max(...errors), warnings.length];
  };
  expect(errorOf(256, { format: 1 })).toEqual([0, 0]);
  expect(errorOf(1024, { format: 1 })).toEqual([expect.toSatisfy((error) => error <= 8), 1]);
  expect(errorOf(9, { format: 0, usesDefaultPalette: true })).toEqual([8, 1]);
});

test('black stays dark in the default palette, which has none', () => {
  const bytes = bytesOf(
    writeIlda(
      [
        pointsFrom([
          [0, 0, 0],
          [1, 1, 0],
        ]),
      ],
      { format: 1, usesDefaultPalette: true },
    ),
  );
  expect([...decodeAll(readAs(format, bytes).contents).points.colour.map(lightOf)]).toEqual([0, 0]);
});

test('writes a table, and a drawing without the blanked travel', () => {
  const bytes = bytesOf(
    writeIlda([
      pointsFrom([
        [9, 9, BLANKED],
        [1, -2, BLANKED],
        [3, 4, 0x0000ff],
      ]),
    ]),
  );
  expect(decodeText(exported('csv', bytes)).split('\r\n').slice(2)).toEqual([
    '1,2,1,-2,0,0,0,0,1',
    '1,3,3,4,0,0,0,255,0',
    '',
  ]);
  expect(decodeText(exported('svg', bytes)).match(/<path.*/g)).toEqual([
    '<path stroke="#0000ff" d="M1 2L3 -4"/>',
  ]);
});

describe.skipIf(noCorpus)('real files are mended', () => {
  test.each(corpusCases('ilda').filter(([name]) => !name.startsWith('not-')))(
    '%s',
    (name, { frames, points, blankedPoints }) => {
      const { summary, findings } = readAs(format, exported('ild', corpusBytes(`ilda/${name}`)));
      expect(summary).toMatchObject({ frames, points, blankedPoints });
      expect(findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
    },
  );
});
