import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { chunked } from '../../../../tests/rigs/reading';
import { encodeMessage, messageReader } from './messages';

const channel = fc.nat({ max: 0xffff });
const message = fc.oneof(
  fc.record({ type: fc.constant('data'), channel, bytes: fc.uint8Array() }),
  fc.record({ type: fc.constant('timed'), channel, dueUs: fc.nat(), bytes: fc.uint8Array() }),
  fc.record({ type: fc.constant('halted'), halts: fc.nat(), channel, reason: fc.string() }),
);

test('messages come out as they went in, however the stream is cut', () => {
  const cases = fc
    .array(message)
    .chain((sent) => fc.tuple(fc.constant(sent), chunked(concatBytes(sent.map(encodeMessage)))));
  fc.assert(
    fc.property(cases, ([sent, chunks]) => {
      const got = [];
      chunks.forEach(messageReader((each) => got.push(each)));
      expect(got).toEqual(sent);
    }),
  );
});

test('an outsize message is refused from its length alone', () => {
  expect(() => messageReader(() => {})(Uint8Array.of(0x7f, 0, 0, 0))).toThrow(/too long/);
});

test.each([[[]], [[1]], [[2, 0, 0, 0]]])('says that %j is shorter than its header', (body) => {
  const bytes = Uint8Array.of(0, 0, 0, body.length, ...body);
  expect(() => messageReader(() => {})(bytes)).toThrow(/shorter than its header/);
});
