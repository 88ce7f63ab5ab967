import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf } from '$lib/inspection/pieces';
import { codingOf, dmxChunk, laserCoding, XYRGBI } from '../idn/chunk';
import { CHUNK, MODE } from '../idn/message';
import { writeIdnFile } from '../idn-file/write';
import { RecordingBuilder } from '../recording/recording';
import { recordingOfReel, Reel } from './reel';

const [FRAMES, DMX] = [laserCoding(MODE.frame, XYRGBI), codingOf(MODE.continuousDmx)];
const fileOf = (recording) => Buffer.from(bytesOf(writeIdnFile([recording], 0)));

test('a reel gives the file that its chunks would have given, whatever their size', async () => {
  const step = fc.record({
    channel: fc.nat(2),
    samples: fc.oneof(
      { arbitrary: fc.integer({ min: 2, max: 60 }), weight: 8 },
      fc.constantFrom(70_000, 140_000),
    ),
    closes: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(step, { minLength: 1 }), async (steps) => {
    const [reel, builder, routes] = [new Reel(), new RecordingBuilder('Monitor'), []];
    steps.forEach(({ channel, samples, closes }, i) => {
      const route = (routes[channel] ??= { channel, serviceId: channel + 1 });
      const [timeUs, data] = [50_000 * i, new Uint8Array(8 * samples).fill(i + 1)];
      const chunk =
        channel === 2
          ? dmxChunk(DMX, data.subarray(0, 16), timeUs, i)
          : { coding: FRAMES, type: CHUNK.frame, timeUs, durationUs: 9000, flags: i & 1, data };
      for (const each of [reel, builder]) {
        each.add(chunk, route, timeUs, { place: `127.0.0.${channel + 1}` });
        if (closes) each.close(route, timeUs + 20_000);
      }
      if (closes) routes[channel] = undefined;
    });
    const recording = recordingOfReel(new Uint8Array(await reel.blob().arrayBuffer()));
    expect(fileOf(recording).equals(fileOf(builder.recording))).toBe(true);
  });
  await fc.assert(property, { numRuns: 40, seed: 19 });
});
