import { expect, test } from 'vitest';
import { viewOf } from '$lib/bytes/bytes';
import { toHex } from '$lib/bytes/hex';
import { allocatePoints, BLANKED } from '../points';
import { WaveStream } from './wave-stream';

function streamAt(pointsPerS) {
  const points = allocatePoints(2);
  points.x.set([0x1234, -2]);
  points.colour.set([0xff8001, BLANKED | 0xffffff]);
  return new WaveStream({ points, starts: Uint32Array.of(0, 2) }, pointsPerS, 3);
}

test('lays the first packet out as IDN-Stream does, with blanked points black', () => {
  expect(toHex(streamAt(2000).nextPacket().subarray(0, 52), '')).toBe(
    ['40000000', '00C0C00100000000', '04010301', '4200401042104010527E521451CC5C10', '00002710']
      .concat('12340000FF8001FF', 'FFFE000000000000')
      .join(''),
  );
});

test.each([1000, 27_777, 100_000])('chunks join exactly at %i points a second', (rate) => {
  const stream = streamAt(rate);
  let [endUs, samples, configuredUs] = [0, 0, 0];
  for (let i = 0; i < 500; i++) {
    const packet = stream.nextPacket();
    const chunkAt = packet[6] & 0x40 ? 32 : 12;
    if (chunkAt === 32) configuredUs = endUs;
    expect(viewOf(packet).getUint32(8)).toBe(endUs);
    expect(endUs - configuredUs).toBeLessThan(200_000);
    expect(packet.length).toBeLessThanOrEqual(1454);
    endUs += viewOf(packet).getUint32(chunkAt);
    samples += (packet.length - chunkAt - 4) / 8;
  }
  expect(Math.abs(endUs - (samples * 1e6) / rate)).toBeLessThanOrEqual(0.5);
});
