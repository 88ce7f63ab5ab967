import 'fake-indexeddb/auto';
import { beforeEach, expect, test, vi } from 'vitest';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { SimulatedProjector } from '../idn/simulator';
import { Output } from '../output/output';
import { PacedSender } from '../output/paced-sender';
import { Projector } from '../output/projector';
import { addCue, listCues, remembered, storedZones } from '../output/show-records';
import { lightOf } from '../picture/points';
import { ShowLoader } from './show-loader';
import { ShowWorker } from './show-worker';

useFakeClock();
beforeEach(async () => {
  for (const { id } of await remembered.all()) await remembered.delete(id);
  for (const { id } of await storedZones.all()) await storedZones.delete(id);
});

async function staged() {
  const worker = new ShowWorker(new ShowLoader());
  let outputs;
  worker.watch((state) => (outputs = state));
  return { worker, id: await worker.useSimulator(), outputs: () => outputs };
}

/** A projector behind a relay whose clock runs at its own rate. `hears` filters what it takes. */
async function linked({ clockRate = 1, hears = () => true } = {}) {
  const parts = { unit: new SimulatedProjector(), halts: [], ends: [], leadsUs: [] };
  let startMs;
  const relayUs = () => (performance.now() - startMs) * 1000 * clockRate;
  const projector = await Projector.find(async (listener) => {
    const sender = new PacedSender((packet) => {
      const reply = hears(packet) && parts.unit.take(packet);
      if (reply) queueMicrotask(() => listener.onBytes(reply));
    });
    setInterval(
      () => startMs !== undefined && listener.onClock({ run: 1, timeUs: relayUs(), underruns: 0 }),
      250,
    );
    return {
      send: (packet) => sender.send(packet),
      arm: (halts) => sender.arm(halts),
      start: () => ((startMs = performance.now()), sender.start()),
      sendAt: (dueUs, packet) => (
        parts.leadsUs.push(dueUs - relayUs()),
        sender.sendAt(dueUs / clockRate, packet)
      ),
      stop: () => sender.stop(),
    };
  });
  projector.listener = {
    onHalt: (reason) => parts.halts.push(reason),
    onEnd: ({ message }) => parts.ends.push(message),
  };
  const output = Object.assign(new Output(1), { link: { projector, laser: projector.lasers[0] } });
  output.setSettings({ pointsPerS: 1000 });
  output.arm();
  output.play();
  setInterval(() => output.generate(100_000), 10);
  return Object.assign(parts, { projector, output });
}

test('nothing plays unless it is armed, and Stop disarms all', async () => {
  const { worker, id, outputs } = await staged();
  const second = await worker.useSimulator();
  expect(() => worker.play([id])).toThrow(/Arm/);
  worker.arm([id, second]);
  worker.play([id, second]);
  await vi.advanceTimersByTimeAsync(600);
  expect(worker.preview(second).points.colour.some(lightOf)).toBe(true);
  expect(worker.health(id)).toMatchObject({ loss: 0, flags: [], underruns: 0, acknowledged: {} });
  expect(() => worker.setSettings(id, { mode: 'frame' })).toThrow(/Pause/);
  worker.stop();
  expect(outputs().flatMap(({ isArmed, isPlaying }) => [isArmed, isPlaying])).not.toContain(true);
});

test('a projector comes back with its source, settings and zones, but not armed or with faders up', async () => {
  const zone = [
    [0, 0],
    [9, 0],
    [0, 9],
  ];
  const { worker, id } = await staged();
  worker.arm([id]);
  worker.setFaders(id, 0, 255);
  worker.setZones(id, [zone], 0);
  worker.setSettings(id, { width: 40, pointsPerS: 1e9, brightness: NaN });
  await vi.waitUntil(
    async () =>
      (await remembered.all('show/projector')).length === 2 &&
      (await remembered.all('show/projector/'))[0].settings.width === 40,
  );
  const [again] = (await staged()).outputs();
  expect(again).toMatchObject({
    isArmed: false,
    zones: [zone],
    source: { name: 'sample-knot.ild' },
  });
  expect([again.settings.width, again.settings.pointsPerS, again.faders[0]]).toEqual([
    40, 100_000, 0,
  ]);
});

test("a source that one projector left behind does not replace the next one's own", async () => {
  const { worker, id, outputs } = await staged();
  const second = await worker.useSimulator();
  await worker.choose([id], { kind: 'shape', values: {} });
  await vi.waitUntil(async () => (await remembered.all('show/projector/'))[0].kind === 'shape');
  for (const each of [id, second]) worker.disconnect(each);
  expect(outputs()[0].source.kind).toBe('file');
  await worker.useSimulator();
  expect(outputs().map(({ source }) => source.kind)).toEqual(['shape']);
});

test('a cue keeps its file, and taking it starts nothing', async () => {
  const { worker, id, outputs } = await staged();
  await addCue('Knot', worker.programme(id));
  await worker.choose([id], { kind: 'text', values: { text: 'Hi' } });
  await addCue('Greeting', worker.programme(id));
  const [knot, greeting] = await listCues();
  worker.arm([id]);
  await worker.takeCue([id], knot);
  expect(outputs()[0]).toMatchObject({ isPlaying: false, source: { name: 'sample-knot.ild' } });
  await worker.takeCue([id], greeting);
  expect(outputs()[0].source.values.text).toBe('Hi');
});

test.each([0.998, 1.002])(
  "keeps ahead of a relay whose clock runs at %d of the page's",
  async (clockRate) => {
    const { leadsUs } = await linked({ clockRate });
    await vi.advanceTimersByTimeAsync(90_000);
    expect(leadsUs.slice(-50).filter((leadUs) => leadUs < 80_000 || leadUs > 120_000)).toEqual([]);
  },
);

test('a projector that falls silent is noticed, and one that knows no ping is not taken for that', async () => {
  let isOn = true;
  const { halts, projector } = await linked({
    hears: ([command]) => isOn && [0x10, 0x12, 0x40].includes(command),
  });
  await vi.advanceTimersByTimeAsync(10_000);
  expect([halts, projector.health.report().loss]).toEqual([[], 0]);
  isOn = false;
  await vi.advanceTimersByTimeAsync(5000);
  expect(halts[0]).toMatch(/stopped answering/);
  expect(projector.health.report().loss).toBeGreaterThan(0.2);
});

test('a projector that answers pings but no scans has an unknown state', async () => {
  let answersScans = true;
  const { projector } = await linked({ hears: ([command]) => answersScans || command !== 0x10 });
  for (answersScans of [true, false, true]) {
    await vi.advanceTimersByTimeAsync(2500);
    expect(projector.health.report().isStatusUnknown).toBe(!answersScans);
  }
});

test('lost packets, exclusion, an abort and a change of unit all show', async () => {
  let packets = 0;
  const parts = await linked({ hears: ([command]) => command !== 0x40 || ++packets !== 30 });
  const { projector, halts, ends } = parts;
  await vi.advanceTimersByTimeAsync(1000);
  expect(projector.health.report().flags).toContain('Packets are missing');
  expect(await settled(projector.groups(0x0002))).toBe(2);
  await vi.advanceTimersByTimeAsync(300);
  expect(halts[0]).toMatch(/refuses.*excluded/);
  await settled(projector.groups(0xffff));
  await vi.advanceTimersByTimeAsync(300);
  expect(parts.unit.isPlaying).toBe(true);
  projector.abort();
  expect(parts.unit.isPlaying).toBe(false);
  parts.unit = new SimulatedProjector({ unitId: '01-AABBCCDDEEFF' });
  await vi.advanceTimersByTimeAsync(600);
  expect(ends[0]).toMatch(/Another unit/);
});
