import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { Framer } from '$lib/instrument/framer';
import { encodeText, latin1 } from '$lib/text/encoding';
import { chunked, damaged } from '../../../../tests/rigs/reading';
import { checksumOf, cut } from './frames';
import { protocol } from './protocol';

const REPLY = 't022892010000000000FC4F99\r';

function piecesOf(chunks) {
  const framer = new Framer(cut);
  return [...chunks.flatMap((chunk) => framer.push(chunk)), ...framer.flush()];
}
const framesOf = (pieces) =>
  pieces.filter(({ kind }) => kind === 'frame').map(({ bytes }) => latin1(bytes));

test("gives the document's checksum, which depends on case", () => {
  expect(checksumOf('t0028a122000000000000')).toBe('88F9');
  expect(checksumOf('t0028A122000000000000')).not.toBe('88F9');
});

test('finds frames among noise, however the stream is cut, and drops no byte', () => {
  const streams = fc
    .tuple(fc.uint8Array(), fc.nat({ max: 25 }))
    .map(([noise, cutAt]) =>
      concatBytes([noise, encodeText(REPLY + REPLY.slice(0, cutAt) + REPLY)]),
    );
  fc.assert(
    fc.property(streams.chain(chunked), (chunks) => {
      const pieces = piecesOf(chunks);
      expect(framesOf(pieces)).toEqual([REPLY, REPLY]);
      expect(concatBytes(pieces.map(({ bytes }) => bytes))).toEqual(concatBytes(chunks));
    }),
  );
});

test('takes no damaged frame for a good one', () => {
  fc.assert(
    fc.property(damaged(encodeText(REPLY)), (bytes) => {
      expect(
        framesOf(piecesOf([bytes])).every((text) => text.toUpperCase() === REPLY.toUpperCase()),
      ).toBe(true);
    }),
  );
});

test('describes each field with its bytes', () => {
  const { summary, fields } = protocol.describe(encodeText(REPLY), 'received');
  expect(summary).toBe('Temperature: 25.2 °C');
  expect(fields.map(({ offset, length }) => REPLY.slice(offset, offset + length))).toEqual([
    't0228',
    '92',
    '01',
    '000000FC',
    '4F99',
  ]);
});
