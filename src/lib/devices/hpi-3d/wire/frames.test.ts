import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex, toHex } from '$lib/bytes/hex';
import { Framer } from '$lib/instrument/framer';
import { chunked } from '../../../../../tests/rigs/reading';
import { problemWithRate, RATES_HZ } from '../dynamic/rates';
import { SampleStream, isMisread } from '../dynamic/stream';
import { protocol } from '../protocol';
import { COMMAND, cut, reply, request } from './frames';
import { pack } from './pack';
import { unpackFast } from './packing';

const READY = { level: 200, flag: 1, flag2: 0 };
const summary = (frame) => protocol.describe(frame, 'received').summary;

/** Packs a fast frame as a string of bits, with nothing in common with the decoder. */
function fastFrame(counts) {
  const bits = (value, width) =>
    BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, '0');
  const all = counts
    .map((count, i) => (i ? bits(count - counts[i - 1], 22) : bits(count, 38)))
    .join('');
  return Uint8Array.from([
    0xab,
    200,
    0x17,
    0,
    1,
    ...all.match(/.{8}/g).map((byte) => parseInt(byte, 2)),
  ]);
}

const framesOf = (counts) =>
  Array.from({ length: counts.length / 40 }, (_, i) =>
    fastFrame(counts.slice(40 * i, 40 * i + 40)),
  );

function decoded(chunks, rateHz = 100_000) {
  const [framer, got] = [new Framer(cut), []];
  const stream = new SampleStream(rateHz, { add: (counts) => got.push(...counts) });
  for (const { kind, bytes } of [
    ...chunks.flatMap((chunk) => framer.push(chunk)),
    ...framer.flush(),
  ]) {
    if (kind === 'frame') stream.take(bytes);
    else stream.skip(bytes);
  }
  stream.settle();
  return { got, tally: stream.tally };
}

/** Rising throughout, so that each count tells which sample it is. */
const MOTION = Array.from({ length: 40 * 30 }, (_, i) =>
  Math.round(-3e9 + 9000 * i + 2e5 * Math.sin(i / 30)),
);

test('commands match those of an independent client', () => {
  expect(toHex(request(COMMAND.distanceOn))).toBe('AA B0 32 00 00 00 00 8E');
  expect(toHex(request(COMMAND.allOff))).toBe('AA B0 3C 00 00 00 00 38');
});

test('a distance keeps all of its seven bytes', () => {
  // 2^55 - 1 = 36 028 797 018 963 967
  expect(summary(reply(0x15, fromHex('7F FF FF FF FF FF FF 00 00 00 01 C8')))).toBe(
    'Distance: 3602879701.8963967 mm',
  );
  expect(summary(reply(0x15, fromHex('FF FF FF FF FF FF FF 00 00 04 0C C8')))).toBe(
    'Distance: -0.0000001 mm (Warming up, Overheated, Weak signal, Velocity overflow)',
  );
});

test('velocity and weather are signed and scaled', () => {
  expect(summary(reply(0x16, fromHex('FF FF D8 F0 00 00 00 00 00 00 01 C8')))).toBe(
    'Velocity: -1 mm/s',
  );
  const { fields } = protocol.describe(reply(0x0a, fromHex('00 FF 38 2D 5A 01 27 94')), 'received');
  expect(fields.map(({ value }) => value)).toEqual(
    expect.arrayContaining(['-2 °C', '45 %', '1013.2 hPa']),
  );
});

test('a slow frame is a position and three steps, under a sum', () => {
  const frame = fromHex('AC B0 0D C8 00 01 000100000000 00000001 FFFFFFFE 00000010 063F');
  expect(decoded([frame], 100).got).toEqual([0, 1, -1, 15].map((step) => 2 ** 32 + step));
  expect(cut(frame.with(12, 1)).kind).toBe('damaged');
});

test('a fast frame unpacks over the whole range of its fields', () => {
  const steps = fc.array(fc.integer({ min: -(2 ** 21), max: 2 ** 21 - 1 }), {
    minLength: 39,
    maxLength: 39,
  });
  fc.assert(
    fc.property(fc.integer({ min: -(2 ** 37), max: 2 ** 37 - 1 }), steps, (start, rest) => {
      const counts = rest.reduce((all, step) => [...all, all.at(-1) + step], [start]);
      const got = new Float64Array(40);
      unpackFast(fastFrame(counts), got);
      expect([...got]).toEqual(counts);
      expect(pack(counts, READY)).toEqual(fastFrame(counts));
    }),
  );
});

test('a whole stream gives every sample, however it is cut', () => {
  fc.assert(
    fc.property(chunked(concatBytes(framesOf(MOTION))), (chunks) => {
      expect(decoded(chunks).got).toEqual(MOTION);
    }),
    { numRuns: 20 },
  );
});

test('lost bytes leave a gap, and no sample that was not sent', () => {
  const [bytes, places] = [
    concatBytes(framesOf(MOTION)),
    new Map(MOTION.map((count, i) => [count, i])),
  ];
  const length = fc.oneof(fc.integer({ min: 1, max: 400 }), fc.constantFrom(1, 2, 117, 234));
  fc.assert(
    fc.property(fc.integer({ min: 300, max: 2500 }), length, (from, lost) => {
      const { got, tally } = decoded([bytes.subarray(0, from), bytes.subarray(from + lost)]);
      const at = got.map((count) => (Number.isNaN(count) ? NaN : places.get(count)));
      expect(at).not.toContain(undefined);
      expect(at.filter((place, i) => Math.abs(place - at[i - 1]) > 1)).toEqual([]);
      expect(tally.gaps).toBe(1);
      expect(tally.samples).toBeGreaterThanOrEqual(
        MOTION.length - 40 * (Math.ceil(lost / 117) + 2),
      );
    }),
    { numRuns: 600 },
  );
});

test('a false header that every frame repeats is not locked on to', () => {
  // A vibration with the period of a frame, with two steps chosen to spell AB xx 17.
  const steps = Array.from({ length: 40 }, (_, i) =>
    i === 4 ? 0x2a_c005 - 2 ** 22 : i === 5 ? -(2 ** 20) : 0,
  );
  const counts = Array.from({ length: 400 }, (_, i) =>
    steps
      .slice(0, (i % 40) + 1)
      .reduce((sum, step) => sum + step, 5e9 + Math.floor(i / 40) * (steps[4] + steps[5])),
  );
  const frames = framesOf(counts);
  expect(toHex(frames[1].subarray(5))).toMatch(/AB .. 17/);
  const { got } = decoded([concatBytes(frames).subarray(3)]);
  expect(got.filter((count) => !Number.isNaN(count))).toEqual(counts.slice(40, 360));
});

test('frames that are packed another way are noticed', () => {
  // Each step counts from the first sample of its frame, and not from the one before.
  const frames = Array.from({ length: 20 }, (_, n) =>
    fastFrame(Array.from({ length: 40 }, (_, i) => 4000 * n + (100 * i * (i + 1)) / 2)),
  );
  expect(isMisread(decoded(frames).tally)).toBe(true);
  expect(isMisread(decoded(framesOf(MOTION)).tally)).toBe(false);
});

test('USB carries every rate, and Bluetooth up to 2 kHz', () => {
  expect(RATES_HZ.filter((rateHz) => problemWithRate(rateHz, 3_000_000))).toEqual([]);
  expect(RATES_HZ.findLast((rateHz) => !problemWithRate(rateHz, 230_400))).toBe(2000);
});
