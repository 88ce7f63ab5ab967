import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { adopt, readingOf } from '../cavway/adopt';
import { packetOf, practiceTrip } from '../cavway/practice';
import { drawingOf } from '../drawing/drawing';
import { newSurvey, newTrip } from '../model/survey';
import { caveOf, totalsOf } from '../network/cave';
import { Growth } from './growth';
import { OpenSurvey, surveys } from './open-survey';
import { storeShot } from './shot-store';
import { loopDetail } from './table-rows';

/** To a micrometre, since the fixes' shift is added in another order. */
const textOf = (value) =>
  JSON.stringify(value, (_, each) => {
    if (typeof each === 'number') return Math.round(each * 1e6 + 0.123);
    return ArrayBuffer.isView(each) || each instanceof Map ? [...each] : each;
  });

function factsOf(cave) {
  const { graph, loops, survey, ...rest } = cave;
  const tree = graph.tree.map(({ leg, sign }) => [leg.index, sign]).sort((a, b) => a[0] - b[0]);
  return textOf({
    ...rest,
    graph: { ...graph, tree },
    trips: survey.trips,
    totals: totalsOf(cave),
    loops: loops.map((_, i) => loopDetail(cave, i)),
  });
}

const name = fc.integer({ min: 1, max: 9 }).map(String);
const rarely = (value, freq = 6) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: freq }, { arbitrary: value, weight: 1 });
const polar = {
  distanceM: fc.integer({ min: 2, max: 12 }),
  azimuthDeg: fc.integer({ min: 0, max: 359 }),
  inclinationDeg: fc.constantFrom(0, 20, -35, -90),
};
const sizes = fc.constant([1, 2, 0.5, 3]);
const written = fc.record({
  ...polar,
  kind: fc.constantFrom('leg', 'leg', 'leg', 'splay'),
  isExcluded: rarely(fc.constant(true), 12),
  notes: fc.record({
    start: rarely(name),
    end: rarely(name, 3),
    isTie: rarely(fc.constant(true), 3),
    isAside: rarely(fc.constant(true)),
    isReversed: rarely(fc.constant(true)),
    isTurned: rarely(fc.constant(true)),
    passageM: rarely(sizes),
    role: rarely(fc.constantFrom('splay', 'surface'), 12),
  }),
});
const few = (item) => fc.array(item, { maxLength: 2 });
const cave = fc.record({
  trips: fc.array(fc.array(written, { maxLength: 8 }), { minLength: 1, maxLength: 2 }),
  fixes: few(name.map((station) => ({ station, system: '', at: [7 * station, 3, 100] }))),
  equates: few(fc.tuple(name, name)),
  tubes: few(few(fc.record({ station: name, passageM: sizes }))),
});
/** One shot is a splay and three are a leg. `reopens` makes what has come so far the base. */
const aim = fc.record({
  ...polar,
  count: fc.constantFrom(1, 2, 3, 3, 3, 4),
  start: rarely(name),
  isBack: rarely(fc.constant(true)),
  isNextDay: rarely(fc.constant(true)),
  reopensAfter: rarely(fc.nat(3), 3),
});

test('a cave that grows shot by shot is the one that is worked out in full, and so is its drawing', () => {
  const counts = { grown: 0, full: 0 };
  fc.assert(
    fc.property(
      cave,
      fc.array(aim, { minLength: 3, maxLength: 6 }),
      ({ trips, ...frame }, aims) => {
        const books = trips.map((readings, i) => newTrip({ readings, declinationDeg: 3 * i }));
        let survey = { ...newSurvey('Test', books), ...frame };
        let growth = new Growth(caveOf(survey));
        let [localTimeS, last] = [1.8e9, aims[0]];
        for (const { count, start, isBack, isNextDay, reopensAfter, ...own } of aims) {
          const { azimuthDeg, inclinationDeg } = last;
          const back = { azimuthDeg: (azimuthDeg + 180) % 360, inclinationDeg: -inclinationDeg };
          const shot = isBack ? { ...last, ...back, mark: 'backsight' } : (last = own);
          if (isNextDay) localTimeS += 86_400;
          if (start) survey = { ...survey, goesOnFrom: start };
          for (let i = 0; i < count; i++) {
            const reading = {
              ...shot,
              distanceM: shot.distanceM + i / 97,
              localTimeS: ++localTimeS,
            };
            survey = adopt(survey, [{ reading }]);
            const { id } = growth;
            const [grown, full] = [growth.caveOf(survey), caveOf(survey)];
            counts[growth.id === id ? 'grown' : 'full']++;
            expect(factsOf(grown)).toBe(factsOf(full));
            expect(textOf(growth.drawingOf(grown))).toBe(textOf(drawingOf(full)));
            if (i === reopensAfter) growth = new Growth(full);
          }
        }
      },
    ),
    { numRuns: 120 },
  );
  expect(counts.grown).toBeGreaterThan(3 * counts.full);
  expect(counts.full).toBeGreaterThan(30);
});

test('a live shot adjusts no loop and stores no survey, and a reload gives the same cave', async () => {
  const readings = practiceTrip().map(readingOf);
  readings.push({
    distanceM: 1,
    azimuthDeg: 0,
    inclinationDeg: 0,
    kind: 'leg',
    notes: { end: '3', isTie: true },
  });
  const book = new OpenSurvey();
  await book.create(newSurvey('Loop', [newTrip({ readings })]));
  await book.change({ ...book.cave.survey, goesOnFrom: '5' });
  const { loops } = book.cave;
  const writes = [vi.spyOn(surveys, 'update'), vi.spyOn(surveys, 'put')];
  for (let i = 0; i < 4; i++) {
    const pose = { distanceM: 6, azimuthDeg: 10, inclinationDeg: 0, localTimeS: 1.9e9 + i };
    book.takeShot(await storeShot(packetOf(pose), { instrument: 'X1', surveyId: book.id }));
  }
  expect(book.cave.rows.at(-1)).toMatchObject({ from: '5', to: '10', readings: { length: 4 } });
  expect(loops).toHaveLength(1);
  expect(book.cave.loops).toBe(loops);
  for (const write of writes) expect(write).not.toHaveBeenCalled();

  const { shapes } = book;
  await book.takeShots();
  expect(book.shapes).toBe(shapes);
  const reloaded = new OpenSurvey();
  await reloaded.load();
  expect(factsOf(book.cave)).toBe(factsOf(reloaded.cave));
  expect(book.journal.map(({ id }) => id)).toEqual(reloaded.journal.map(({ id }) => id));
});
