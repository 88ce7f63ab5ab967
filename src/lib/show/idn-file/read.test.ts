import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concatBytes, findBytes, viewOf } from '$lib/bytes/bytes';
import { fromHex, hex, toHex } from '$lib/bytes/hex';
import { InputFile } from '$lib/inspection/input-file';
import { encodeText, latin1 } from '$lib/text/encoding';
import { corpusBytes, corpusCases, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { message, pointsFrom, XYRGBI } from '../../../../tests/rigs/show';
import { writeIlda } from '../ilda/write';
import { format } from '../inspect/idn-file';
import { format as ilda } from '../inspect/ilda';
import { decodeAll } from '../ilda/read';
import { BLANKED } from '../picture/points';
import { recordingOfFrames } from '../recording/pictures';
import { isBeaconAt } from './layout';
import { writeIdnFile } from './write';

const convert = (from, inputs, extension) =>
  bytesOf(
    from.exports
      .find((each) => each.extension === extension)
      .write(
        inputs.map((bytes) => readAs(from, bytes).contents),
        () => {},
      ),
  );
const text = (words, length) => toHex(encodeText(words.padEnd(length, '\0')));
const pointer = (value) => hex(value, 16);

/** By hand from the draft: no beacons and no locator, and the anchor after its movie. */
function byHand(serviceType, durationMs, ...messages) {
  const parts = messages.map(message);
  const movie = concatBytes(parts);
  const end = 0x80 + movie.length;
  return fromHex(`${text('IDN:Title', 0x40)} 1A1A 0101 ${'00'.repeat(28)} ${pointer(end)} ${'00'.repeat(24)} ${toHex(movie)}
    00C0 3880 ${text('Stream', 20)} ${'00'.repeat(24)} ${hex(durationMs, 8)} ${'00'.repeat(44)}
    ${pointer(0x80)} ${pointer(end - parts.at(-1).length)} ${pointer(movie.length)} ${pointer(0)}
    07 ${serviceType} 0000 ${text('Left', 60)}`);
}

const LINE = pointsFrom([
  [0, 0, BLANKED],
  [100, 200, 0xff00ff],
]);
/** Three seconds, at ten frames a second. */
const show = (name = 'Show') => recordingOfFrames(name, Array(30).fill(LINE), 30_000, 100_000);
const written = (...recordings) => bytesOf(writeIdnFile(recordings, 0));

test('reads a file laid out by hand, whose timestamps wrap', () => {
  const bytes = byHand(
    '80',
    2,
    `C0 02 FFFFFC18 04010702 ${XYRGBI} 00000064 ${'00'.repeat(16)}`,
    'C0 00 000003E8 00020000',
  );
  const { summary, rules, queries } = readAs(format, bytes);
  expect(summary).toMatchObject({ title: 'Title', messages: 2, samples: 2, durationMs: 2 });
  expect(rules).toEqual(['idn-file/no-locator']);
  expect(queries.outlines()).toMatchObject([{ name: 'Stream', beams: ['Left'] }]);
});

test("a beacon's CRC is CRC-16/ARC", () => {
  const beacon = (crc) => fromHex(`0011 3816 3816 ${crc} ${text('123456789', 9)}`);
  expect([isBeaconAt(beacon('BB3D'), 0), isBeaconAt(beacon('4B37'), 0)]).toEqual([true, false]);
});

test('writes anchors, tracks and locators where the draft puts them', () => {
  const bytes = written(show('One'), show('Two'));
  const at = (offset) => Number(viewOf(bytes).getBigUint64(offset));
  expect(latin1(bytes.subarray(0, 7)) + toHex(bytes.subarray(0x40, 0x44), '')).toBe(
    'IDN:One1A1A0101',
  );
  const anchors = [at(0x60), at(at(0x60) + 0x18)];
  expect(at(anchors[1] + 0x18)).toBe(0);
  for (const anchor of anchors) {
    const [first, last, length, locator] = [0x60, 0x68, 0x70, 0x78].map((field) =>
      at(anchor + field),
    );
    const contents = [anchor, first, last, locator].map((offset) =>
      viewOf(bytes).getUint16(offset + 2),
    );
    expect(contents).toEqual([0x3880, 0x3815, 0x3817, 0x3884]);
    expect([
      last - first + 32,
      viewOf(bytes).getUint32(anchor + 0x30),
      bytes[anchor + 0x81],
      anchor % 8,
    ]).toEqual([length, 3000, 0x80, 0]);
    const entries = [0, 1, 2, 3].map((i) => at(locator + 0x10 + 8 * i));
    expect(viewOf(bytes).getUint16(locator)).toBe(0x10 + 8 * 4);
    expect(entries.map((entry) => [viewOf(bytes).getUint32(entry + 4), bytes[entry + 2]])).toEqual(
      [0, 1e6, 2e6, 3e6].map((us) => [us, 0xc0]),
    );
  }
  expect(readAs(format, bytes)).toMatchObject({
    rules: [],
    summary: { streams: 2, samples: 120, durationMs: 6000 },
  });
});

test('seeks through a locator that needs two messages', () => {
  const long = recordingOfFrames('Long', [LINE, LINE, LINE], 30_000, 3000e6);
  const { rules, contents, queries } = readAs(format, written(long));
  expect([rules, contents.locators[0].length]).toEqual([[], 9001]);
  expect(queries.timeOf(0, queries.messageAt(0, 8500.5e6))).toBe(8501e6);
});

describe('recovery', () => {
  const whole = written(show());
  const beacon = (number) => {
    let at = -1;
    for (let i = 0; i < number; i++) at = findBytes(whole, fromHex('0020 3816 3816'), at + 1);
    return at;
  };

  test.each([
    ['a header that is wiped', whole.slice().fill(0, 0, 0x170), 'recovered', 30],
    ['a beginning that is lost', whole.subarray(beacon(1) - 7), 'recovered', 20],
    ['zeros in the middle', whole.slice().fill(0, beacon(1) + 32, beacon(2) - 9), 'damaged', 20],
    ['a size that reaches past a beacon', whole.with(beacon(1) + 32, 0x02), 'damaged', 20],
    ['an end that is cut off', whole.subarray(0, beacon(2) + 40), 'truncated', 20],
  ])('from %s', (_, bytes, rule, frames) => {
    expect(format.recognise(new InputFile('', bytes))).toBe(true);
    const { rules, summary } = readAs(format, bytes);
    expect([rules.includes(`idn-file/${rule}`), summary.samples]).toEqual([true, 2 * frames]);
    expect(readAs(format, convert(format, [bytes], 'idn'))).toMatchObject({
      rules: [],
      summary: { samples: 2 * frames },
    });
  });

  test('no damage makes it throw or loop', () => {
    const property = fc.property(damaged(written(show(), show())), (bytes) => {
      const { summary, queries } = readAs(format, bytes);
      queries.outlines().forEach((_, i) => queries.dissect(i, queries.messageAt(i, 1.5e6)));
      expect(summary.messages).toBeLessThan(200);
    });
    fc.assert(property, { numRuns: 400 });
  });
});

test.each([
  ['6001', '80 7F', '01000100401F0000401F000001000800', '00 FF'],
  ['6102', '1234 FFFE', '01000200401F0000007D000004001000', '3412 FEFF'],
  [
    '6216',
    '010203'.repeat(6),
    'FEFF0600401F00008032020012001800160018003F000000',
    '030201'.repeat(6),
  ],
])('writes sound with the tag %s as WAV', (tag, samples, fmt, expected) => {
  const count = tag === '6001' ? 10 : 20;
  const bytes = byHand(
    '84',
    3,
    `C0 20 00000000 0103070C ${tag} 0000 000009C4 ${samples.repeat(count)}`,
  );
  const wav = convert(format, [bytes], 'wav');
  const data = fromHex(expected.repeat(count));
  expect(latin1(wav)).toMatch(/^RIFF....WAVEfmt /s);
  expect([
    viewOf(wav).getUint32(4, true),
    toHex(wav.subarray(20, 20 + fmt.length / 2), ''),
  ]).toEqual([wav.length - 8, fmt]);
  expect(wav.subarray(-data.length)).toEqual(data);
});

test('the sample is clean, and a show without sound is refused as WAV', () => {
  expect(readAs(format, bytesOf(format.sample().content)).rules).toEqual([]);
  expect(() => convert(format, [written(show())], 'wav')).toThrow(/no sound/);
});

describe('ILDA to IDN and back', () => {
  function expectKept(bytes) {
    const idn = convert(ilda, [bytes], 'idn');
    const kept = (each) => {
      const { points, starts } = decodeAll(readAs(ilda, each).contents);
      const colour = points.colour.map((value) => (value & BLANKED ? BLANKED : value));
      return [starts, points.x, points.y, points.z, colour].map((column) =>
        Buffer.from(column.slice().buffer).toString('base64'),
      );
    };
    expect(readAs(format, idn).rules).toEqual([]);
    expect(kept(convert(format, [idn], 'ild'))).toEqual(kept(bytes));
  }

  test('keeps any frames', () => {
    const near = fc.integer({ min: -1, max: 1 });
    const row = fc.tuple(near, near, fc.constantFrom(0, BLANKED, 0x123456));
    const frames = fc.array(fc.array(row, { minLength: 1, maxLength: 4 }).map(pointsFrom), {
      minLength: 1,
      maxLength: 4,
    });
    fc.assert(fc.property(frames, (given) => expectKept(bytesOf(writeIlda(given)))));
  });

  test('keeps the largest frame', () => {
    expectKept(
      bytesOf(writeIlda([pointsFrom(Array.from({ length: 0xffff }, (_, i) => [i, -i, i + 1]))])),
    );
  });

  test.skipIf(noCorpus).each(corpusCases('ilda').filter(([name]) => !name.startsWith('not-')))(
    'keeps %s',
    (name) => {
      expectKept(corpusBytes(`ilda/${name}`));
    },
  );
});
