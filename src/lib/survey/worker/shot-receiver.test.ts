import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { toHex } from '$lib/bytes/hex';
import { simulate } from '$lib/instrument/simulation';
import { bridgeFrom } from '$lib/links/bridge';
import { createLink } from '$lib/links/link';
import { closeDatabase, database, STORES } from '$lib/storage/database';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { packetOf } from '../cavway/practice';
import { SimulatedX1 } from '../cavway/simulator';
import { newSurvey } from '../model/survey';
import { OpenSurvey, surveys } from './open-survey';
import { calibrationBackups, ShotReceiver } from './shot-receiver';
import { shots, storeShot } from './shot-store';
import { SurveyWorker } from './survey-worker';

useFakeClock();
beforeEach(async () => {
  vi.restoreAllMocks();
  for (const store of STORES) await (await database()).clear(store);
});

/** Three to a second, so that time alone cannot order or tell them. */
const shot = (i, flags = 0xff) =>
  packetOf({
    distanceM: 1 + i / 100,
    azimuthDeg: (i * 67) % 360,
    inclinationDeg: 5,
    localTimeS: 1.8e9 + Math.floor(i / 3),
    flags,
  });
const many = (count) => Array.from({ length: count }, (_, i) => shot(i));
const inHex = (packets) => packets.map((packet) => toHex(packet, ''));

async function surveyed() {
  const book = new OpenSurvey();
  await book.load();
  return book.cave.survey.trips.flatMap(({ readings }) => readings.map(({ packet }) => packet));
}

function connect(x1, onState = () => {}, way = 'bluetooth') {
  const [book, simulation] = [new OpenSurvey(), simulate(x1.connect)];
  let intake;
  const receiver = new ShotReceiver(
    simulation.link,
    way,
    () => (intake ??= book.intake(way === 'simulator')),
    onState,
  );
  return Object.assign(receiver, { simulation });
}

const until = (isDone) =>
  settled(
    (async () => {
      while (!isDone()) await new Promise((resolve) => setTimeout(resolve, 10));
    })(),
    200_000,
  );

test('no shot of 1,000 is lost or doubled, whatever fails at whichever step', async () => {
  const STEPS = ['sending', 'beforeWrite', 'afterWrite', 'acknowledging', 'acknowledged'];
  const FAULTS = ['cut', 'repeat', 'failWrite', 'reload'];
  const taken = many(1000);
  // Each shot meets one fault for certain, and may meet two more.
  const anyFault = fc.tuple(fc.constantFrom(...STEPS), fc.constantFrom(...FAULTS));
  const plans = fc
    .sample(fc.array(anyFault, { maxLength: 2 }), taken.length)
    .map((more, i) => [[STEPS[i % 5], FAULTS[i % 4]], ...more]);
  const x1 = new SimulatedX1([...taken]);
  const written = new Set();
  let [page, mustFail, book] = [undefined, false, new OpenSurvey()];

  function reach(step) {
    const plan = plans[x1.sent] ?? [];
    const at = plan.findIndex(([when]) => when === step);
    const fault = at < 0 ? undefined : plan.splice(at, 1)[0][1];
    if (fault === 'repeat') page.receive(page.last);
    if (fault === 'failWrite') mustFail = true;
    if (fault === 'reload') page.isGone = true;
    if (fault === 'cut' || fault === 'reload') page.cut();
  }

  const { addIfNew } = shots;
  vi.spyOn(shots, 'addIfNew').mockImplementation(async (record) => {
    const writer = page;
    reach('beforeWrite');
    if (writer.isGone) return new Promise(() => {});
    if (mustFail) throw ((mustFail = false), new Error('Storage is full.'));
    const isNew = await addIfNew(record);
    written.add(toHex(record.packet, ''));
    reach('afterWrite');
    return writer.isGone ? new Promise(() => {}) : isNew;
  });

  function open() {
    const mine = { isCut: false, isGone: false, last: taken[x1.sent] };
    const { link, receive, end } = createLink({
      send(bytes) {
        const isAck = bytes[5] === 1;
        if (isAck) reach('acknowledging');
        if (mine.isCut) return;
        device.receive(bytes);
        if (isAck) reach('acknowledged');
      },
      close: () => device.close(),
    });
    const device = x1.connect({
      hasFault: () => false,
      send(bytes) {
        receive(bytes.subarray(0, 20));
        if (bytes.length === 64) {
          // A repeat here tears the packet in two.
          reach('sending');
          mine.last = bytes;
        }
        if (!mine.isCut) receive(bytes.subarray(20));
      },
    });
    const cut = () => ((mine.isCut = true), device.close(), end(new Error('Cut.')));
    page = Object.assign(mine, { receive, cut });
    new ShotReceiver(
      link,
      'bluetooth',
      () => book.intake(false),
      () => {},
    );
  }

  open();
  for (let round = 0; x1.sent < taken.length; round++) {
    expect(round).toBeLessThan(100_000);
    if (page.isGone) [book] = [new OpenSurvey(), await closeDatabase()];
    if (page.isCut) open();
    await vi.advanceTimersToNextTimerAsync();
    for (let i = 0; i < 4; i++) await new Promise(setImmediate);
    if (x1.sent > 0) expect(written.has(toHex(taken[x1.sent - 1], ''))).toBe(true);
  }
  expect(
    plans.filter((plan, i) => plan[0]?.join() === [STEPS[i % 5], FAULTS[i % 4]].join()).length,
  ).toBeLessThan(300);
  expect(await surveyed()).toEqual(inHex(taken));
}, 120_000);

test('the history merges with live shots, also those that are taken meanwhile', async () => {
  const taken = many(63);
  const x1 = new SimulatedX1(taken.slice(0, 60), 60);
  const meanwhile = new Map([
    [5, taken[60]],
    [30, taken[61]],
    [59, taken[62]],
  ]);
  const receiver = connect(x1, ({ history }) => {
    if (meanwhile.has(history?.done)) x1.shoot(meanwhile.get(history.done));
    meanwhile.delete(history?.done);
  });
  await settled(receiver.downloadHistory());
  await until(() => x1.sent === 63);
  expect(await surveyed()).toEqual(inHex(taken));
  expect(await settled(receiver.downloadHistory())).toBe(0);
});

test('a cancelled history resumes where it was, after a reload and new shots', async () => {
  const taken = many(102);
  const x1 = new SimulatedX1(taken.slice(0, 99), 99);
  const first = connect(x1, ({ history }) => history?.done === 60 && first.cancelHistory());
  expect(await settled(first.downloadHistory())).toBeUndefined();
  await first.close();
  x1.shots.push(...taken.slice(99));
  x1.sent = 102;

  const states = [];
  const second = connect(x1, (state) => states.push(state));
  await until(() => states.at(-1)?.canResume);
  expect(await settled(second.downloadHistory())).toBe(42);
  expect(new Set(states.map(({ history }) => history?.done)).size).toBeLessThan(50);
  expect(await surveyed()).toEqual(inHex(taken));
});

test('a history record with another type and leg flag is the shot that came live', async () => {
  const stored = shot(1, 0x7f).fill(0, 0, 1);
  const origin = { instrument: 'X1' };
  expect([await storeShot(shot(1), origin), await storeShot(stored, origin)]).toEqual([
    expect.objectContaining(origin),
    undefined,
  ]);
});

test('days become trips, the last can come alone, and calibration shots stay out', async () => {
  const on = (day, i, flags) =>
    packetOf({
      distanceM: 2 + i,
      azimuthDeg: 9,
      inclinationDeg: 0,
      flags,
      localTimeS: Date.UTC(2026, 4, day, 23, 59, 58 + i) / 1000,
    });
  const x1 = new SimulatedX1([on(1, 0), on(1, 1, 0xfe), on(7, 0), on(7, 3)], 4);
  const receiver = connect(x1);
  expect(await settled(receiver.downloadHistory(true))).toBe(2);
  expect(await settled(receiver.downloadHistory())).toBe(2);
  const book = new OpenSurvey();
  await book.load();
  expect(book.cave.survey.trips.map(({ date, readings }) => [date, readings.length])).toEqual([
    ['2026-05-01', 1],
    ['2026-05-07', 2],
  ]);
  expect(book.journal).toHaveLength(4);
});

test('silence on USB gets its likely cause, until the X1 answers', async () => {
  let state;
  const { simulation } = connect(new SimulatedX1([]), (next) => (state = next), 'usb');
  simulation.setFault('silent', true);
  await until(() => state?.silence);
  expect(state.silence).toContain('only while its battery is charging');
  simulation.setFault('silent', false);
  await until(() => state.identity);
  expect(state.silence).toBeUndefined();
});

test('a coefficient upload never fails silently, and never goes without a backup', async () => {
  const receiver = connect(new SimulatedX1([]));
  const before = await settled(receiver.readCalibration());
  const wanted = { coefficients: new Uint8Array(128).fill(7) };
  vi.spyOn(calibrationBackups, 'put').mockRejectedValueOnce(new Error('Storage is full.'));
  await expect(settled(receiver.restoreCalibration(wanted))).rejects.toThrow('full');
  receiver.simulation.setFault('writesLost', true);
  await expect(settled(receiver.restoreCalibration(wanted))).rejects.toThrow(/read back differ/);
  receiver.simulation.setFault('writesLost', false);
  expect(await settled(receiver.restoreCalibration(wanted))).toMatchObject(wanted);
  const backups = await calibrationBackups.all();
  expect(backups.map(({ coefficients }) => toHex(coefficients))).toEqual(
    [before, before].map(({ coefficients }) => toHex(coefficients)),
  );
});

test('simulated and real shots never share a survey', async () => {
  const book = new OpenSurvey();
  await book.create(newSurvey('Real'));
  const real = book.id;
  await storeShot(shot(1), { instrument: 'Simulator', surveyId: await book.intake(true) });
  expect(await book.intake(false)).toBe(real);
  await book.open(real);
  await book.addShots(0, 9);
  expect(book.cave.rows).toEqual([]);
});

test('undo keeps shots that came since, and a second tab cannot overwrite the first', async () => {
  const [one, two] = [new OpenSurvey(), new OpenSurvey()];
  const origin = { instrument: 'X1', surveyId: await one.intake(false) };
  await storeShot(shot(1), origin);
  await Promise.all([one.takeShots(), two.load()]);
  await one.edit({ action: 'comment', first: 0, last: 0, text: 'Sump' });
  await expect(two.edit({ action: 'exclude', first: 0, last: 0 })).rejects.toThrow('Another tab');
  await storeShot(shot(2), origin);
  await one.step('undo');
  expect(one.cave.rows.map(({ notes }) => notes.comment)).toEqual([undefined, undefined]);
  await one.step('redo');
  await two.load();
  expect(two.cave.rows.map(({ notes }) => notes.comment)).toEqual(['Sump', undefined]);
});

test('a stored survey of version 1 opens, and a newer one is refused untouched', async () => {
  const readings = [
    {
      distanceM: 5,
      azimuthDeg: 90,
      inclinationDeg: 0,
      kind: 'leg',
      joins: false,
      notes: { start: 'A', end: 'B', isReversed: true },
    },
  ];
  const trips = [
    { name: '', date: '2026-01-10', team: '', notes: '', declinationDeg: 90, readings },
  ];
  const stored = {
    id: 'a',
    version: 1,
    revision: 'r',
    name: 'Old',
    tolerancePercent: 3,
    repeats: 3,
    trips,
  };
  await surveys.put(stored);
  const book = new OpenSurvey();
  await book.load();
  expect(book.cave.positions[1][1]).toBeCloseTo(5);
  expect(book.cave.survey).toMatchObject({
    version: 2,
    fixes: [],
    trips: [{ id: expect.any(String) }],
  });
  await surveys.put({ ...stored, version: 3 });
  await expect(new OpenSurvey().load()).rejects.toThrow('A newer Fieldbeam');
  expect(await surveys.get('a')).toMatchObject({ version: 3, revision: 'r' });
});

test('an odd packet is kept aside and acknowledged, so that the shots behind it come', async () => {
  const odd = shot(1, 0xfe).fill(0x3a, 40, 56);
  const x1 = new SimulatedX1([shot(0), odd, shot(2), shot(3)]);
  let state;
  const receiver = connect(x1, (next) => (state = next));
  await until(() => x1.sent === 4);
  await receiver.close();
  expect(state).toMatchObject({ newShots: 3, oddPackets: 1 });
  expect(await surveyed()).toEqual(inHex([shot(0), shot(2), shot(3)]));
  expect((await shots.all()).filter(({ isOdd }) => isOdd)).toHaveLength(1);
});

test('coefficients without a date clear the date and errors of those before', async () => {
  const receiver = connect(new SimulatedX1([]));
  expect((await settled(receiver.readCalibration())).info[0]).toBe(0x55);
  const { info } = await settled(
    receiver.restoreCalibration({ coefficients: new Uint8Array(128) }),
  );
  expect(info).toEqual(new Uint8Array(16).fill(0xff));
});

test('the line errors of the USB port are counted', async () => {
  const [worker, lineErrors] = [new SurveyWorker(), {}];
  const port = bridgeFrom(createLink({ send() {}, close() {} }).link, lineErrors);
  let state;
  await worker.connect({ kind: 'bridge', port }, 'usb', (shown) => (state = shown));
  for (const name of ['FramingError', 'BufferOverrunError']) lineErrors.report(name);
  await vi.waitFor(() => expect(state?.lineErrors).toBe(2), { timeout: 20_000 });
  await worker.disconnect();
});
