import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex, toHex } from '$lib/bytes/hex';
import { Framer } from '$lib/instrument/framer';
import { createLink } from '$lib/links/link';
import { corpusText, noCorpus } from '../../../../tests/rigs/corpus';
import { chunked } from '../../../../tests/rigs/reading';
import { bearingText, listShots, storeShot } from '../shots';
import { downloadShots } from './download';
import { decodeShot, localTimeText } from './packet';
import { acknowledgementOf, cut } from './protocol';

const packetOf = (flags, mm = 0) => Uint8Array.of(1, flags, 0, mm, ...new Uint8Array(60).fill(1));

test.skipIf(noCorpus)('real packets give the expected values', () => {
  const packets = corpusText('cavway/x1-0312-ble-notifications.hex').trim().split('\n');
  const rows = corpusText('cavway/expected.tsv').trim().split('\n').slice(1);
  expect(rows).toHaveLength(packets.length);
  for (const [line, , metres, azimuth, inclination, roll, time] of rows.map((row) =>
    row.split('\t'),
  )) {
    const shot = decodeShot(fromHex(packets[line - 1]));
    expect([shot.distanceM, localTimeText(shot.localTimeS)]).toEqual([Number(metres), time]);
    expect(shot.azimuthDeg).toBeCloseTo(Number(azimuth), 1.95);
    expect(shot.inclinationDeg).toBeCloseTo(Number(inclination), 1.95);
    expect(shot.rollDeg).toBeCloseTo(Number(roll), 1.95);
  }
  const far = decodeShot(fromHex(corpusText('cavway/x1-0312-scan-shot-65m.hex')));
  expect(far).toMatchObject({ distanceM: 65.823, kind: 'scan' });
});

test.each([
  [0xff, 'FF', 'splay'],
  [0x7f, '7F', 'leg'],
  [0xbf, 'FF', 'scan'],
  [0x9f, 'DF', 'scan'],
  [0xf3, 'F7', 'splay'],
  [0xfd, 'FD', 'splay'],
  [0xfe, 'FF', 'calibration'],
])('flag byte %i is acknowledged with %s and is a %s', (flags, ack, kind) => {
  expect(toHex(acknowledgementOf(packetOf(flags)))).toBe(`64 61 74 61 3A 01 ${ack} 0D 0A`);
  expect(decodeShot(packetOf(flags)).kind).toBe(kind);
});

test('frames packets in any pieces, with or without line ends', () => {
  const [a, b] = [packetOf(0xff), packetOf(0x7f)];
  fc.assert(
    fc.property(chunked(concatBytes([a, [13, 10], b, a])), (chunks) => {
      const framer = new Framer(cut);
      const frames = chunks
        .flatMap((chunk) => framer.push(chunk))
        .filter(({ kind }) => kind === 'frame');
      expect(frames.map(({ bytes }) => bytes)).toEqual([a, b, a]);
    }),
  );
});

function rig(store) {
  const [acks, onProblem] = [[], vi.fn()];
  const { link, receive } = createLink({ send: (bytes) => void acks.push(bytes), close() {} });
  downloadShots(link, { store, onProblem });
  return { acks, onProblem, receive };
}
const idle = () => new Promise(setImmediate);

test('acknowledges only after storing, and once for repeats that piled up', async () => {
  let finish;
  const stored = new Promise((resolve) => (finish = resolve));
  const { acks, receive } = rig(() => stored);
  receive(packetOf(0xff));
  receive(packetOf(0xff));
  await idle();
  expect(acks).toHaveLength(0);
  finish();
  await idle();
  expect(acks).toHaveLength(1);
});

test('a shot that could not be stored is not acknowledged', async () => {
  const { acks, onProblem, receive } = rig(() => Promise.reject(new Error('Storage is full.')));
  receive(packetOf(0xff));
  await idle();
  expect(acks).toHaveLength(0);
  expect(onProblem).toHaveBeenCalledWith(expect.stringMatching(/stays on the X1.*full/));
});

test('a repeat is acknowledged and not stored twice', async () => {
  const { acks, receive } = rig((packet) => storeShot(packet, 'X1'));
  for (const [i, mm] of [9, 9, 5, 9].entries()) {
    receive(packetOf(0xff, mm));
    await vi.waitFor(() => expect(acks).toHaveLength(i + 1));
  }
  expect((await listShots()).map(({ packet }) => packet[3])).toEqual([9, 5]);
});

test('a bearing never reads 360', () => expect(bearingText(359.996)).toBe('0.00'));
