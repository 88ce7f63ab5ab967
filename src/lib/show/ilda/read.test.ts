import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex } from '$lib/bytes/hex';
import { InputFile } from '$lib/inspection/input-file';
import { encodeText } from '$lib/text/encoding';
import { corpusBytes, corpusCases, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/ilda';
import { decodeAll } from './read';
import { BLANKED } from '../picture/points';
import { decodeFrame } from './decode-frame';
import { DEFAULT_PALETTE } from './palette';

function section(code, records, { number = 0, total = 1, projector = 0 } = {}) {
  const numbers = [0, records.length, 0, number, 0, total, projector, 0];
  return concatBytes([
    encodeText('ILDA'),
    [0, 0, 0, code],
    new Uint8Array(16),
    numbers,
    ...records.map(fromHex),
  ]);
}
const END = section(1, []);
const read = (...parts) => readAs(format, concatBytes(parts));
const TWO_POINTS = ['0001 0002 40 00', '0003 0004 80 01'];

test.each([
  [0, '8000 7FFF FFFE 80 28', -2, 0x0000ff],
  [1, '8000 7FFF 80 10', 0, 0xffff00],
  [4, '8000 7FFF FFFE 80 01 02 03', -2, 0x030201],
  [5, '8000 7FFF C0 01 02 03', 0, 0x030201 | BLANKED],
])('format %i is big-endian, with true colour as blue, green, red', (code, record, z, colour) => {
  const { points } = decodeAll(read(section(code, [record]), END).contents);
  expect([points.x[0], points.y[0], points.z[0], points.colour[0]]).toEqual([
    -32768,
    32767,
    z,
    colour,
  ]);
});

test('the default palette is that of appendix A', () => {
  expect(DEFAULT_PALETTE).toHaveLength(64);
  expect([15, 17, 25, 31, 39, 47, 55, 56, 63].map((i) => DEFAULT_PALETTE[i])).toEqual([
    0xfff000, 0xe0ff00, 0x00ff24, 0x00ffff, 0x001cff, 0xe000ff, 0xffe0ff, 0xffffff, 0xff2020,
  ]);
});

test('each projector has its own palette', () => {
  const { contents, rules } = read(
    section(2, ['000000', '112233'], { total: 0, projector: 1 }),
    section(1, TWO_POINTS, { projector: 0 }),
    section(1, TWO_POINTS, { projector: 1 }),
    END,
  );
  expect([0, 1].map((i) => decodeFrame(contents.bytes, contents.frames[i]).colour[1])).toEqual([
    0xff1000, 0x112233,
  ]);
  expect(rules).toEqual(['ilda/several-projectors']);
});

test('the short shape of format 3 colours the next frame', () => {
  const table = fromHex('494C4441 00000003 0000000A 00000002 010203 040506');
  const { contents, rules } = read(table, section(1, TWO_POINTS), END);
  expect([...decodeAll(contents).points.colour]).toEqual([0x010203 | BLANKED, 0x040506]);
  expect(rules).toEqual(['ilda/colour-table']);
});

const FRAME = section(1, TWO_POINTS);
test.each([
  ['early-end-header', 44, [FRAME, END, FRAME, END]],
  ['reserved-bytes', 5, [FRAME.with(5, 1), END]],
  [
    'index-past-palette',
    70,
    [
      section(2, ['000000', '111111'], { total: 0 }),
      section(1, ['0000 0000 00 02', TWO_POINTS[1]]),
      END,
    ],
  ],
  [
    'blanked-with-colour',
    32,
    [section(5, ['0000 0000 40 FFFFFF', '0000 0000 80 FFFFFF']), section(5, [])],
  ],
  [
    'palette-size',
    24,
    [section(2, ['000000'], { total: 0 }), section(1, ['0000 0000 00 00', '0000 0000 80 00']), END],
  ],
  ['trailing-bytes', 76, [FRAME, END, fromHex('00000000 494C4441')]],
  ['unknown-format', 51, [FRAME, FRAME.with(7, 9), END]],
  ['damaged-section', 44, [FRAME, fromHex('0102'), END]],
  ['truncated', 44, [FRAME, END.subarray(0, 20)]],
  ['no-frames', 0, [END]],
])('%s is reported at byte %i', (rule, offset, parts) => {
  expect(read(...parts).findings).toMatchObject([{ rule: `ilda/${rule}`, offset }]);
});

const sample = bytesOf(format.sample().content);

test('a cut file gives the points before the cut, and says where it is', () => {
  const frameBytes = 32 + 720 * 10;
  const { summary, findings } = readAs(format, sample.subarray(0, frameBytes + 32 + 55));
  expect(summary).toMatchObject({ frames: 2, points: 725 });
  expect(findings.filter(({ severity }) => severity !== 'note')).toMatchObject([
    { rule: 'ilda/truncated', offset: frameBytes + 32 + 50 },
  ]);
});

test('the sample breaks no rule', () => {
  expect(readAs(format, sample).rules).toEqual(['ilda/uses-depth']);
});

test('damage never throws, and findings stay inside the file', () => {
  const valid = concatBytes([
    section(2, ['000000', '112233']),
    FRAME,
    section(3, ['010101']),
    FRAME,
    END,
  ]);
  fc.assert(
    fc.property(damaged(valid), (bytes) => {
      for (const { offset } of readAs(format, bytes).findings) {
        expect(offset).toBeLessThanOrEqual(bytes.length);
      }
    }),
    { numRuns: 500 },
  );
});

const RULE_OF_QUIRK = {
  'no-end-header': 'no-end-header',
  'junk-after-nul-in-name': 'bytes-after-name',
  'non-ascii-name': 'bad-name',
  'all-blank-frame': 'blank-frame',
  'uses-z': 'uses-depth',
  'last-point-bit-missing': 'last-point-missing',
  'last-point-bit-early': 'last-point-early',
  'lit-but-black': 'lit-but-black',
  'total-wrong': 'wrong-total',
  'numbers-from-1': 'frame-numbering',
  'numbers-irregular': 'frame-numbering',
  format3: 'colour-table',
  'mixed-point-formats': 'mixed-formats',
  'palette-mid-file': 'palette-mid-file',
  'palette-total-nonzero': 'palette-total',
  'index-past-default-64': 'index-past-palette',
  'status-low-bits': 'unused-status-bits',
  'end-header-other-format': 'end-header-format',
  'projector-nonzero': 'projector-number',
  'one-point-frame': 'one-point-frame',
  'garbage-instead-of-header': 'trailing-bytes',
};

describe.skipIf(noCorpus)('real files', () => {
  test.each(corpusCases('ilda'))('%s', (name, expected) => {
    const bytes = corpusBytes(`ilda/${name}`);
    const isIlda = !expected.quirks.includes('not-ilda');
    expect(format.recognise(new InputFile(name, bytes))).toBe(isIlda);
    if (!isIlda) return;

    const { contents, summary, rules } = readAs(format, bytes);
    const sum = (column) => column.reduce((total, value) => total + value, 0);
    const trueColours = contents.frames
      .flatMap((frame, i) =>
        frame.format >= 4 ? [...decodeFrame(contents.bytes, contents.frames[i]).colour] : [],
      )
      .filter((colour) => !(colour & BLANKED));
    const formats = {};
    for (const { format } of contents.sections) formats[format] = (formats[format] ?? 0) + 1;
    const palettes = contents.sections.filter(({ format }) => format === 2);
    expect(expected).toMatchObject({
      frames: summary.frames,
      points: summary.points,
      blankedPoints: summary.blankedPoints,
      palettes: summary.palettes,
      maxFramePoints: summary.pointsInLargestFrame,
      formats,
      paletteSizes: [...new Set(palettes.map(({ records }) => records))],
      maxLitIndex: contents.highestLitIndex < 0 ? null : contents.highestLitIndex,
      projectors: [...new Set(contents.frames.map(({ projector }) => projector))],
      unparsedTailBytes: contents.unreadBytes,
      endHeader: contents.endHeader !== undefined,
      sumX: sum(decodeAll(contents).points.x),
      sumY: sum(decodeAll(contents).points.y),
      litTrueColourSumRGB: [16, 8, 0].map((shift) =>
        sum(trueColours.map((c) => (c >> shift) & 255)),
      ),
    });
    const quirkRules = expected.quirks.flatMap((quirk) => RULE_OF_QUIRK[quirk] ?? []);
    expect(new Set(rules)).toEqual(new Set(quirkRules.map((rule) => `ilda/${rule}`)));
  });
});
