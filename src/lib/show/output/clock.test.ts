import { describe, expect, test } from 'vitest';
import { bytesOf, readAs } from '../../../../tests/rigs/reading';
import {
  numberedFrames,
  playbackOf,
  pointsFrom,
  sourceOfFrames,
} from '../../../../tests/rigs/show';
import { sourceOfRecording, streamed, timedSamples } from '../../../../tests/rigs/show';
import { convert } from '../../../library';
import { CHUNK } from '../idn/message';
import { writeIlda } from '../ilda/write';
import { format as idnFile } from '../inspect/idn-file';
import { NO_EFFECTS, withEffects } from '../picture/effects';
import { BLANKED } from '../picture/points';
import { Tapper } from '../picture/tempo';
import { recordingOfFrames } from '../recording/pictures';
import { loadSource } from '../sources/load';
import { Playhead } from './playback';

const litOf = (playback, untilUs) =>
  timedSamples(streamed(playback, untilUs)).filter(({ light }) => light);
const numbersIn = (samples) => [...new Set(samples.map(({ light }) => (light >> 8) & 0xff))];
const sourceOfFile = (bytes) =>
  loadSource({ kind: 'file', values: {}, file: { name: 'a', bytes } });

describe.each(['wave', 'frame'])('in %s mode', (mode) => {
  test.each([650, 700, 1000])(
    '60 frames of %i points last two seconds, and none is skipped',
    (size) => {
      const lit = litOf(
        playbackOf(sourceOfFrames(...numberedFrames(60, size)), { mode }, { loops: false }),
        3e6,
      );
      expect(numbersIn(lit)).toHaveLength(60);
      expect(Math.abs(lit.at(-1).timeUs - 2e6)).toBeLessThan(34_000);
    },
  );

  test('a frame that takes too long makes the next be skipped, at any speed and from any position', () => {
    const source = sourceOfFrames(...numberedFrames(60, 2000));
    expect(numbersIn(litOf(playbackOf(source, { mode }), 250_000))).toEqual([1, 3, 5, 7]);
    const fast = Object.assign(playbackOf(source, { mode }, { speed: 200 }), {
      from: { positionUs: 1.8e6 },
    });
    expect(numbersIn(litOf(fast, 250_000))).toEqual([55, 59, 3, 7]);
  });
});

test.each([650, 700, 2000])(
  'a conversion of frames of %i points keeps all, and lasts frames ÷ rate',
  async (size) => {
    const file = { name: 'a.ild', bytes: bytesOf(writeIlda(numberedFrames(60, size))) };
    for (const [options, durationMs] of [
      [{}, 2000],
      [{ 'frame-rate': 25 }, 2400],
    ]) {
      const { bytes } = await convert([file], 'idn', { options });
      const { summary, rules, contents } = readAs(idnFile, bytes);
      expect([summary.durationMs, rules, contents.recordings[0].tracks[0].pieces.length]).toEqual([
        durationMs,
        [],
        60,
      ]);
      expect((await sourceOfFile(bytes)).durationUs({})).toBe(1000 * durationMs);
    }
  },
);

test("each laser plays the frames of its own projector, from ILDA and from that file's conversion", async () => {
  const [a, b] = [numberedFrames(3, 100, 10), numberedFrames(3, 100, 20)];
  const frames = a.flatMap((frame, i) => [
    { ...frame, projector: 3 },
    { ...b[i], projector: 7 },
  ]);
  const ild = bytesOf(writeIlda(frames));
  const reds = (source, track, values = {}) => {
    const playback = playbackOf(source, {}, values);
    playback.values.track = track;
    return [...new Set(litOf(playback, 200_000).map(({ light }) => light >> 16))];
  };
  for (const bytes of [ild, (await convert([{ name: 'a.ild', bytes: ild }], 'idn')).bytes]) {
    const source = await sourceOfFile(bytes);
    expect([
      reds(source, 1),
      reds(source, 2),
      reds(source, 1, { projector: 'nth1', beam: '1' }),
    ]).toEqual([[10], [20], [20]]);
  }
});

test('a wave is resampled to the scan rate, keeps its time, and lights no jump', () => {
  // Two lines, with a single blanked point at each jump between them.
  const rows = Array.from({ length: 301 }, (_, i) => [
    200 * (i % 150) - 15_000,
    i % 300 < 150 ? 9000 : -9000,
    i % 150 ? 0xff00 : BLANKED,
  ]);
  const recording = recordingOfFrames('', Array(50).fill(pointsFrom(rows)), 30_000, 10_000);
  for (const piece of recording.tracks[0].pieces) piece.type = CHUNK.wave;
  const source = sourceOfRecording(recording);
  for (const speed of [100, 50]) {
    const all = timedSamples(
      streamed(playbackOf(source, { pointsPerS: 12_000 }, { loops: false, speed }), 1.2e6),
    );
    expect(all.length / (all.at(-1).timeUs / 1e6)).toBeCloseTo(12_000, -1);
    expect(Math.abs(all.findLast(({ light }) => light).timeUs - 5e7 / speed)).toBeLessThan(
      speed === 100 ? 2000 : 45_000,
    );
    expect(all.filter(({ y, light }, i) => light && y !== all[i - 1].y)).toEqual([]);
  }
  expect(source.adviceAt(12_000)).toMatch(/resampled to 12.000/);
});

test('a generator is where its position says, and a change of speed makes no jump', async () => {
  const playback = playbackOf(
    await loadSource({ kind: 'shape', values: {} }),
    {},
    { shape: 'line', spin: 90 },
  );
  playback.from = { positionUs: 1e6 };
  const run = new Playhead(playback);
  expect(new Set(run.scan(0).points.x)).toEqual(new Set([0]));
  playback.values = { ...playback.values, speed: 200 };
  run.scan(0.5e6);
  expect(run.positionUs(0.75e6)).toBe(2e6);
  expect(new Set(run.scan(0.75e6).points.y)).toEqual(new Set([0]));
});

test.each([
  [{ zoom: 50 }, 0, [5000, 0, 0xff0000]],
  [{ zoomMotion: 'breathe', zoomPeriod: 'b2', zoomDepth: 80 }, 1, [2000, 0, 0xff0000]],
  [{ turnMotion: 'right', turnPeriod: 'b8' }, 2, [0, -10_000, 0xff0000]],
  [{ turnMotion: 'left', turnPeriod: 's4' }, 2, [0, 10_000, 0xff0000]],
  [{ shiftMotion: 'sway', shiftDepth: 25, shiftPeriod: 'b4' }, 2, [-6384, 0, 0xff0000]],
  [{ shiftRight: 50 }, 0, [32_767, 0, BLANKED]],
  [{ hue: 120 }, 0, [10_000, 0, 0x00ff00]],
  [{ hueMotion: 'step', huePeriod: 'b1' }, 4.5, [10_000, 0, 0x0000ff]],
])('the effect %j, at beat %d', (effects, beats, expected) => {
  const { x, y, colour } = withEffects(
    pointsFrom([[10_000, 0, 0xff0000]]),
    { ...NO_EFFECTS, ...effects },
    { beats, seconds: beats / 2 },
  );
  expect([x[0], y[0], colour[0]]).toEqual(expected);
});

test('uneven taps give the tempo and the beat, and a pause begins anew', () => {
  const tapper = new Tapper();
  const tempo = [0.02, -0.02, -0.02, 0.02]
    .map((error, i) => tapper.tap(10 + 0.6 * i + error))
    .at(-1);
  expect([tempo.bpm, tempo.firstBeatS.toFixed(3)]).toEqual([100, '10.000']);
  expect([tapper.tap(20), tapper.tap(20.5).bpm]).toEqual([undefined, 120]);
});
