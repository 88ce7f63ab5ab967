// The worker, its loader and simulated projectors on a fake clock. What a projector is sent is the truth.
import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { deleteDB } from 'idb';
import { afterEach, expect, test, vi } from 'vitest';
import { ArchiveWorker } from '$lib/storage/archive';
import { closeDatabase } from '$lib/storage/database';
import { listDiscarded } from '$lib/storage/trash';
import { useFakeClock } from '../../../../tests/rigs/clock';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { numberedFrames, timedSamples } from '../../../../tests/rigs/show';
import { pointsOf } from '../idn/chunk';
import { SimulatedProjector } from '../idn/simulator';
import { writeIlda } from '../ilda/write';
import { format as idnFile } from '../inspect/idn-file';
import { format as showFile } from '../inspect/show-file';
import { liveChangeOf, MidiReader, TARGETS } from '../midi/midi';
import { Traffic } from '../monitor/traffic';
import { SAMPLE_CUES } from '../output/sample-cues';
import { addCue, listCues, TIMELINE_ID, timelines } from '../output/show-records';
import { ShowStream } from '../output/show-stream';
import { lightOf } from '../picture/points';
import { pieceAt } from '../recording/pictures';
import { stereoOf } from '../recording/sound';
import { dragged, EMPTY_TIMELINE } from '../timeline/timeline';
import { Speaker } from '../views/speaker';
import { ShowLoader } from './show-loader';
import { ShowWorker } from './show-worker';

useFakeClock();
afterEach(async () => {
  vi.clearAllTimers();
  vi.restoreAllMocks();
  // What a worker still has to store must not reach the next test's database.
  for (let turns = 0; turns < 500; turns++) await new Promise(setImmediate);
  await closeDatabase();
  await deleteDB('fieldbeam');
});

const loader = new ShowLoader();
const fileOf = (count, size) => ({
  kind: 'file',
  values: {},
  file: { name: 'a.ild', bytes: bytesOf(writeIlda(numberedFrames(count, size, 200))) },
});
const clipOf = (cue, more) => ({
  id: `${more.startS}`,
  cueId: cue.id,
  track: 1,
  lengthS: 1,
  trimS: 0,
  fadeInS: 0,
  fadeOutS: 0,
  ...more,
});
const frameOf = ({ light }) => (light >> 8) & 0xff;

async function staged(count = 1, loading = loader) {
  const [worker, seen, heard] = [new ShowWorker(loading), {}, new Map()];
  worker.watch((outputs, _loss, _stop, shared) => Object.assign(seen, { outputs, ...shared }));
  const { take } = SimulatedProjector.prototype;
  vi.spyOn(SimulatedProjector.prototype, 'take').mockImplementation(function (packet) {
    if (!heard.has(this)) heard.set(this, []);
    heard.get(this).push(packet.slice());
    return take.call(this, packet);
  });
  const ids = [];
  while (ids.length < count) ids.push(await worker.useSimulator());
  /** What each projector was lit with while the time passed. */
  async function lit(ms) {
    await vi.advanceTimersByTimeAsync(ms);
    const all = [...heard.values()].map((packets) => timedSamples(packets.splice(0)));
    return all
      .filter(({ length }) => length > 0)
      .map((samples) => samples.filter(({ light }) => light));
  }
  return { worker, ids, seen, lit };
}

test('Pause and Stop keep the frame, and Play goes on from it', async () => {
  const { worker, ids, lit } = await staged();
  await worker.choose(ids, fileOf(120, 300));
  for (const [halt, expected] of [
    ['pause', 89],
    ['stop', 92],
  ]) {
    worker.arm(ids);
    worker.play(ids);
    await lit(expected === 89 ? 2950 : 100);
    worker[halt](ids);
    await lit(5000);
    worker.arm(ids);
    worker.play(ids);
    expect(frameOf((await lit(5))[0][0])).toBe(expected);
  }
  worker.seek(ids, 0.5e6);
  expect((await lit(125))[0].map(frameOf).at(-1)).toBe(16);
});

test('every sample cue is lit, and passes the guard and the scanner check', async () => {
  const { worker, ids } = await staged();
  for (const cue of SAMPLE_CUES) {
    await worker.takeCue(ids, cue);
    const { points, advice, isGuarded } = worker.preview(ids[0]);
    expect([points.colour.some(lightOf), advice, isGuarded], cue.name).toEqual([true, [], false]);
  }
  expect(await listCues()).toEqual([]);
});

test('where no frame is due, none is measured', async () => {
  const { worker, ids } = await staged();
  worker.seekTimeline(0);
  expect(worker.preview(ids[0]).frame).toBeUndefined();
});

test('the time that the first packets take does not add to the work of the next projector', async () => {
  const { worker, ids } = await staged(3);
  const [{ generate }, asked, realNow] = [
    ShowStream.prototype,
    [],
    performance.now.bind(performance),
  ];
  worker.arm(ids);
  vi.spyOn(performance, 'now').mockImplementation(() => realNow() + 60 * asked.length);
  vi.spyOn(ShowStream.prototype, 'generate').mockImplementation(function (untilUs, send) {
    asked.push(untilUs);
    generate.call(this, untilUs, send);
  });
  worker.play(ids);
  expect(asked).toEqual([100_000, 100_000, 100_000]);
});

test('a file that is slow to read neither holds up the stream nor overrides a later cue', async () => {
  let finish;
  const read = async (file) => (
    file.name === 'a.ild' && (await new Promise((resolve) => (finish = resolve))),
    loader.read(file, {})
  );
  const { worker, ids, seen, lit } = await staged(1, Object.assign(new ShowLoader(), { read }));
  worker.arm(ids);
  worker.play(ids);
  const slow = worker.choose(ids, fileOf(2, 100));
  expect((await lit(1000))[0].at(-1).timeUs).toBeGreaterThan(980_000);
  await worker.choose(ids, { kind: 'shape', values: {} });
  finish();
  await slow;
  expect(seen.outputs[0].source.kind).toBe('shape');
});

test('each projector plays its track, on time, trimmed and faded, and only if it is armed', async () => {
  const { worker, ids, seen, lit } = await staged(3);
  const cue = await addCue('Count', fileOf(90, 900));
  const clips = [
    clipOf(cue, { startS: 0.5, trimS: 1 }),
    clipOf(cue, { startS: 1, track: 2, fadeInS: 1 }),
    clipOf(cue, { startS: 0, track: 3 }),
  ];
  worker.setTimeline({ ...EMPTY_TIMELINE, clips });
  worker.setCues([cue]);
  expect(() => worker.playTimeline()).toThrow(/still being read/);
  await worker.cueFacts(cue);
  worker.arm(ids.slice(0, 2));
  worker.playTimeline();
  const [first, second, ...others] = await lit(3000);
  // The timeline sets off 0.3 s after Play.
  const spanOf = (samples) =>
    [samples[0], samples.at(-1)].map(({ timeUs }) => Math.round(timeUs / 1e4) / 100 - 0.3);
  expect([spanOf(first), frameOf(first[0]), others]).toEqual([
    [expect.closeTo(0.5), expect.closeTo(1.5)],
    31,
    [],
  ]);
  const halfway = second.find(({ timeUs }) => timeUs > 1.8e6).light >> 16;
  expect([Math.abs(halfway - 100) <= 4, spanOf(second)[0]]).toEqual([true, expect.closeTo(1)]);
  expect([
    seen.timeline.isRunning,
    ...seen.outputs.map(({ isPlaying }) => isPlaying),
  ]).not.toContain(true);
});

test.each([0.9997, 1.0003])(
  'for ten minutes the clock keeps to a sound card that runs at %d',
  async (rate) => {
    const started = [];
    const cardS = () => 5 + (rate * performance.now()) / 1000;
    // The page has one sound card, and so both cases share it.
    globalThis.cardS = cardS;
    vi.stubGlobal(
      'AudioContext',
      class {
        state = 'running';
        baseLatency = 0.01;
        get currentTime() {
          return globalThis.cardS() + 0.08;
        }
        getOutputTimestamp = () => ({
          contextTime: globalThis.cardS(),
          performanceTime: performance.now(),
        });
        createBuffer = () => ({ copyToChannel() {} });
      },
    );
    vi.stubGlobal(
      'AudioBufferSourceNode',
      class {
        connect() {}
        stop() {}
        start = (whenS, offsetS) => started.push(whenS - offsetS);
      },
    );
    const worker = new ShowWorker(loader);
    let jumps;
    worker.watch((...state) => ({ jumps } = state[3].timeline));
    worker.setTimeline({ ...EMPTY_TIMELINE, music: { id: 'm', name: 'm', durationS: 700 } });
    worker.setMusic('m', new Int16Array());
    worker.playTimeline();
    const asked = [];
    const speaker = new Speaker({
      timeUs: () => worker.heardUs(),
      sound: async (fromUs) => (asked.push(fromUs / 1e6), [[], []]),
      follow: async (laterUs) => worker.followMusic(laterUs, jumps),
    });
    await vi.advanceTimersByTimeAsync(600_000);
    speaker.stop();
    // Every piece was put at one offset from the card's clock, so the music was never cut.
    const originsS = started.map((whenS, i) => whenS - asked[i]);
    expect(Math.max(...originsS) - Math.min(...originsS)).toBeLessThan(1e-6);
    expect(Math.abs(cardS() - originsS[0] - worker.timelineUs() / 1e6)).toBeLessThan(0.002);
  },
);

test('the timeline exports as one IDN file, with each click under its light', async () => {
  const cue = await addCue('Count', fileOf(60, 2000));
  const music = new Int16Array(2 * 48_000 * 4).fill(16_384, 2 * 72_000, 2 * 72_010);
  const timeline = {
    ...EMPTY_TIMELINE,
    music: { id: 'm', name: 'm', durationS: 4 },
    clips: [clipOf(cue, { startS: 1.5, lengthS: 2, track: 2, fadeOutS: 0.5 })],
  };
  const { content, warnings } = await loader.exportTimeline(timeline, music, 30_000);
  const { rules, summary, contents } = readAs(idnFile, new Uint8Array(await content.arrayBuffer()));
  expect([warnings, rules, summary.durationMs]).toEqual([[], [], 4000]);
  const [empty, laser, sound] = contents.recordings[0].tracks;
  const lightAt = (track, timeUs) => lightOf(pointsOf(pieceAt(track.pieces, timeUs)).colour[5]);
  expect([1_499_999, 1.5e6, 2.51e6, 3.5e6].map((timeUs) => lightAt(laser, timeUs))).toEqual([
    0, 0xc80100, 0xc81f00, 0,
  ]);
  expect([
    lightAt(empty, 2e6),
    laser.pieces.filter((piece) => lightOf(pointsOf(piece).colour[5])).length,
  ]).toEqual([0, 60]);
  expect(stereoOf(sound, 0, 96_000)[0].findIndex((level) => level > 0.25)).toBe(72_000);
});

test('a show goes to another laptop with its files, and touches nothing of the venue', async () => {
  const cue = await addCue('Count', fileOf(3, 50), 2);
  await loader.store('music/1', { name: 'song.wav', bytes: Uint8Array.of(1, 2, 3) });
  const saved = await loader.saveShow({
    ...EMPTY_TIMELINE,
    music: { id: 'music/1', name: 'song.wav', durationS: 9 },
    clips: [clipOf(cue, { startS: 2 })],
  });
  const bytes = new Uint8Array(await saved.arrayBuffer());

  const { worker, ids, seen } = await staged();
  worker.setZones(
    ids[0],
    [
      [
        [0, 0],
        [9, 0],
        [0, 9],
      ],
    ],
    0,
  );
  worker.setSettings(ids[0], { width: 30, brightness: 10 });
  const before = structuredClone(seen.outputs);
  await expect(loader.openShow(new File([bytes.slice(0, -1)], 'cut.fbshow'))).rejects.toThrow(
    /song.wav is damaged/,
  );
  expect(await listDiscarded()).toEqual([]);
  await loader.openShow(new File([bytes], 'a.fbshow'));
  const [[opened, ...rest], timeline] = [await listCues(), await timelines.get(TIMELINE_ID)];
  expect([opened.page, rest, timeline.clips[0].cueId, (await listDiscarded()).length]).toEqual([
    2,
    [],
    opened.id,
    1,
  ]);
  expect([
    (await worker.cueFacts(opened)).problem,
    (await loader.stored(timeline.music.id)).bytes.size,
  ]).toEqual([undefined, 3]);
  expect(seen.outputs).toEqual(before);
  fc.assert(
    fc.property(
      damaged(bytes),
      (each) => Buffer.from(each).equals(bytes) || readAs(showFile, each).rules.length > 0,
    ),
  );
});

test('the first show file, and the first archive with a timeline, still open', async () => {
  const { rules, summary } = readAs(showFile, readFileSync('tests/fixtures/show-v1.fbshow'));
  expect([rules, summary]).toMatchObject([[], { cues: 2, clips: 2, music: 'clicks.wav' }]);
  await new ArchiveWorker().restore(
    new Blob([readFileSync('tests/fixtures/archive-v2-timeline.fieldbeam')]),
  );
  const { seen } = await staged();
  const saved = await loader.saveShow(await timelines.get(TIMELINE_ID));
  expect(readAs(showFile, new Uint8Array(await saved.arrayBuffer())).summary).toEqual(summary);
  expect(seen.outputs[0]).toMatchObject({
    zones: [{ percent: 30 }],
    settings: { redThreshold: 12 },
  });
});

test('in frame mode, the longest frame of a track is told before any of it has been seen', async () => {
  const { worker, ids, seen } = await staged();
  const cue = await addCue('Words', { kind: 'text', values: { text: 'Good evening\nto you all' } });
  worker.setSettings(ids[0], { mode: 'frame', pointsPerS: 2000 });
  await worker.takeCue(ids, cue);
  const scanMs = worker.preview(ids[0]).frame.points / 2;
  await worker.choose(ids, { kind: 'none', values: {} });
  worker.setTimeline({ ...EMPTY_TIMELINE, clips: [clipOf(cue, { startS: 60 })] });
  worker.follow(ids);
  expect([scanMs > 300, Math.abs(seen.outputs[0].lingerMs - scanMs) <= 10]).toEqual([true, true]);
});

test('trimming a clip at its start leaves the rest where it was', () => {
  const clip = clipOf({ id: 'a' }, { startS: 2, lengthS: 4, fadeOutS: 3.5 });
  expect(dragged(clip, 'start', 3)).toMatchObject({ startS: 3, lengthS: 3, trimS: 1, fadeOutS: 3 });
});

test('MIDI presses once for each touch, runs a fader through its range, and has no way to arm', () => {
  const reader = new MidiReader();
  const messages = [
    [0x90, 60, 1],
    [0x90, 60, 0],
    [0x80, 60, 64],
    [0xb1, 7, 70],
    [0xb1, 7, 90],
    [0xb1, 7, 0],
    [0xb1, 7, 127],
    [0xf8],
  ];
  expect(messages.map((each) => reader.read(each)?.isPress)).toEqual([
    true,
    false,
    false,
    true,
    false,
    false,
    true,
    undefined,
  ]);
  expect(
    [0, 64, 127].map((level) => liveChangeOf('turn', reader.read([0xb0, 1, level]), {}).turn),
  ).toEqual([-180, 0, 180]);
  expect(Object.keys(TARGETS).filter((id) => /arm|zone|bright/i.test(id))).toEqual([]);
});

test("the monitor gives each sender's own rates, and forgets one that has gone", () => {
  const traffic = new Traffic();
  for (let ms = 0; ms < 5000; ms += 10) {
    vi.advanceTimersByTime(10);
    traffic.add('a', new Uint8Array(4), 300);
    if (ms % 100 === 0) traffic.add('b', new Uint8Array(4), 50);
    if (ms < 1000) traffic.add('c', new Uint8Array(4), 50);
  }
  expect(traffic.rates()).toEqual([
    { address: 'a', packetsPerS: 100, pointsPerS: 30_000 },
    { address: 'b', packetsPerS: 10, pointsPerS: 500 },
  ]);
});
