import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { practiceTrip } from '../cavway/practice';
import { surveyOfPackets } from '../cavway/read';
import { drawingOf } from '../drawing/drawing';
import { project, rowAt } from '../drawing/projection';
import { applyEdit } from '../model/edits';
import { nameAfter, rowsOf } from '../model/rows';
import { newSurvey, newTrip } from '../model/survey';
import { suspectsOf } from '../network/blunders';
import { caveOf, totalsOf } from '../network/cave';

const shot = (distanceM, azimuthDeg, inclinationDeg, more = {}) => ({
  distanceM,
  azimuthDeg,
  inclinationDeg,
  ...more,
});
const thrice = (...reading) => [shot(...reading), shot(...reading), shot(...reading)];
const surveyOf = (...readings) => newSurvey('Test', [newTrip({ readings: readings.flat() })]);
const edited = (survey, ...edits) =>
  edits.reduce(
    (before, edit) => applyEdit(before, rowsOf(before), { last: edit.first, ...edit }),
    survey,
  );
const book = (survey) =>
  rowsOf(survey)
    .map(({ from, to, readings }) => `${from}>${to}×${readings.length}`)
    .join(' ');
const near = (values) => values.map((each) => expect.closeTo(each, 3));
const rawOf = ({ trips }) =>
  trips.flatMap(({ readings }) =>
    readings.map((r) => [r.distanceM, r.azimuthDeg, r.inclinationDeg, r.packet]),
  );

describe('legs', () => {
  test('359.5° and 0.5° are one leg, and it points north', () => {
    const [leg] = rowsOf(surveyOf(shot(10, 359.5, 0), shot(10, 0.5, 0), shot(10, 0, 0)));
    expect([leg.kind, leg.vector]).toEqual(['leg', near([0, 10, 0])]);
  });

  test('a steep leg is found, whatever its azimuths', () => {
    expect(book(surveyOf(shot(20, 10, -89.4), shot(20, 130, -89.5), shot(20, 250, -89.3)))).toBe(
      '1>2×3',
    );
  });

  test('the flag of the X1 makes a leg of the two shots before, whatever the tolerance', () => {
    const live = [
      shot(2, 200, 0),
      shot(10, 40, 0),
      shot(10, 41.7, 0),
      shot(10, 38.4, 0, { flag: 'leg' }),
    ];
    expect(book({ ...surveyOf(live), tolerancePercent: 0.1 })).toBe('1>×1 1>2×3');
  });

  test('two flagged legs in a row stay two', () => {
    expect(
      book(surveyOf(thrice(5, 10, 0, { flag: 'leg' }), thrice(5, 40, 0, { flag: 'leg' }))),
    ).toBe('1>2×3 2>3×3');
  });

  test('the tolerance can be widened, and scan shots never make a leg', () => {
    const loose = surveyOf(
      shot(10, 0, 0),
      shot(10, 2.5, 0),
      shot(10, 1, 2),
      thrice(4, 90, 0, { flag: 'scan' }),
    );
    expect(book(loose)).toBe('1>×1 '.repeat(6).trim());
    expect(book(edited(loose, { action: 'survey', facts: { tolerancePercent: 5 } }))).toBe(
      '1>2×3 2>×1 2>×1 2>×1',
    );
  });

  test('loose shots can be forced into a leg, and parted again', () => {
    const grouped = edited(surveyOf(shot(10, 0, 0), shot(10, 90, 0), shot(1, 5, 5)), {
      action: 'group',
      first: 0,
      last: 1,
    });
    expect([book(grouped), rowsOf(grouped)[0].vector]).toEqual(['1>2×2 2>×1', near([5, 5, 0])]);
    expect(book(edited(grouped, { action: 'ungroup', first: 0 }))).toBe('1>×1 1>×1 1>×1');
  });

  test('reversing a leg swaps its stations and keeps its readings', () => {
    const survey = surveyOf(thrice(10, 90, 0), shot(1, 0, 0));
    const reversed = edited(survey, { action: 'reverse', first: 0 });
    expect([book(reversed), rawOf(reversed)]).toEqual(['2>1×3 2>×1', rawOf(survey)]);
    expect(caveOf(reversed).positions[1]).toEqual(near([-10, 0, 0]));
  });

  test('a backsight is averaged into its leg, and makes no station and no loop', () => {
    const marked = surveyOf(
      thrice(10, 0, 0),
      thrice(10.2, 180, 0, { mark: 'backsight' }),
      thrice(3, 90, 0),
    );
    expect(book(marked)).toBe('1>2×3 2>1×3 2>3×3');
    expect(totalsOf(caveOf(marked))).toMatchObject({ stations: 3, loops: 0, lengthM: 13.1 });
    const unmarked = edited(marked, { action: 'backsight', first: 1 });
    expect(book(unmarked)).toBe('1>2×3 2>3×3 3>4×3');
    expect(book(edited(unmarked, { action: 'backsight', first: 1 }))).toBe(book(marked));
  });

  test('an unknown declination turns nothing, and is not zero', () => {
    const survey = surveyOf(thrice(10, 0, 0));
    const known = (declinationDeg) =>
      caveOf(edited(survey, { action: 'trip', trip: 0, facts: { declinationDeg } }));
    expect([undefined, 0].map((each) => drawingOf(known(each)).isTrueNorth)).toEqual([false, true]);
    expect(known(30).positions[1]).toEqual(near([5, 8.6603, 0]));
  });
});

describe('stations', () => {
  const line = surveyOf(...[0, 40, 80, 120].map((azimuth) => thrice(5, azimuth, 0)));

  test.each([
    ['A9', 'A10'],
    ['1.09', '1.10'],
    ['Sump', 'Sump1'],
  ])('%s is followed by %s', (name, next) => {
    expect(nameAfter(name)).toBe(next);
  });

  test('a branch takes the next free name, and stays on its station when names shift', () => {
    const branched = edited(line, { action: 'branch', first: 3, text: '3' });
    expect(book(branched)).toBe('1>2×3 2>3×3 3>4×3 3>5×3');
    expect(book(edited(branched, { action: 'rename', station: '2', text: 'A1' }))).toBe(
      '1>A1×3 A1>A2×3 A2>A3×3 A2>A4×3',
    );
    expect(book(edited(branched, { action: 'exclude', first: 0 }))).toBe('1>×3 1>2×3 2>3×3 2>4×3');
  });

  test('a name is one line, and renaming never joins two stations', () => {
    expect(book(edited(line, { action: 'rename', station: '5', text: ' Big\nroom ' }))).toMatch(
      /4>Big room×3$/,
    );
    expect(() => edited(line, { action: 'rename', station: '5', text: '2' })).toThrow(
      'tie the leg in',
    );
    expect(() => edited(line, { action: 'tie', first: 3, text: '77' })).toThrow('no station 77');
    const named = edited(
      line,
      { action: 'rename', station: '5', text: 'A2' },
      { action: 'rename', station: '1', text: 'A1' },
    );
    expect(totalsOf(caveOf(named))).toMatchObject({ stations: 5, loops: 0 });
  });

  test('no run of edits changes a raw reading, or leaves a station nowhere', () => {
    const actions =
      'group ungroup reverse backsight flip turn exclude split branch tie comment rename'.split(
        ' ',
      );
    const name = fc.constantFrom('1', '2', '3', '5', 'A', '');
    const edit = fc.record({
      action: fc.constantFrom(...actions),
      first: fc.nat(39),
      more: fc.nat(3),
      text: name,
      station: name,
    });
    const start = surveyOfPackets('Test', practiceTrip());
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 25, size: 'max' }), (edits) => {
        let survey = start;
        for (const each of edits) {
          try {
            survey = edited(survey, { ...each, last: each.first + each.more });
          } catch (thrown) {
            expect(thrown.name).toBe('Error');
          }
        }
        expect(rawOf(survey)).toEqual(rawOf(start));
        expect(drawingOf(caveOf(survey)).lines.every(Number.isFinite)).toBe(true);
      }),
    );
  });
});

describe('loops', () => {
  const leg = (start, end, ...reading) => shot(...reading, { kind: 'leg', notes: { start, end } });
  const ring = [
    leg('A', 'B', 10, 0, 30),
    leg('B', 'C', 20, 90, 0),
    leg('C', 'D', 8.66, 180, 0),
    leg('D', 'E', 5, 0, -90),
    leg('E', 'A', 20, 270, 0),
    leg('A', 'F', 7, 200, 0),
  ];
  const changed = (index, change) =>
    caveOf(surveyOf(ring.map((each, i) => (i === index ? { ...each, ...change } : each))));

  test('two like legs share a misclosure equally', () => {
    const cave = caveOf(surveyOf(leg('A', 'B', 10, 90, 0), leg('B', 'A', 10.1, 270, 0)));
    expect(cave.loops).toMatchObject([
      { misclosureM: expect.closeTo(0.1), lengthM: 20.1, isBad: false },
    ]);
    expect(cave.positions[1]).toEqual(near([10.05, 0, 0]));
  });

  test.each([
    [2, { azimuthDeg: 0 }, 'Leg C → D may be reversed.'],
    [0, { inclinationDeg: -30 }, 'Leg A → B may have the wrong sign on its inclination.'],
  ])('a blunder in leg %i is found, and its remedy closes the loop', (index, change, text) => {
    const cave = changed(index, change);
    const suspect = suspectsOf(cave, cave.loops[0]).find((each) => each.text === text);
    expect(caveOf(edited(cave.survey, suspect.remedy)).loops[0].misclosureM).toBeLessThan(0.01);
  });

  test('a wrong tie-in is found, with the station that was meant', () => {
    const cave = caveOf(surveyOf(ring[5], ring.slice(0, 4), leg('E', 'F', 20, 270, 0)));
    expect(suspectsOf(cave, cave.loops[0])[0].remedy).toMatchObject({
      action: 'tie',
      first: 5,
      text: 'A',
    });
  });

  test('a good loop has no suspect', () => {
    const cave = changed(0, {});
    expect([cave.loops[0].isBad, suspectsOf(cave, cave.loops[0])]).toEqual([false, []]);
  });
});

test('the extended elevation unrolls the plan, and a point picks its leg', () => {
  const survey = surveyOf(thrice(10, 0, 0), thrice(10, 180, -60), thrice(4, 90, 0));
  const drawing = drawingOf(caveOf(edited(survey, { action: 'turn', first: 2 })));
  expect([...project(drawing.stations, { kind: 'extended' })]).toEqual(
    near([0, 0, 10, 0, 15, 8.6603, 11, 8.6603]),
  );
  const plan = project(drawing.lines, { kind: 'plan' });
  expect(
    [
      [2, -5.1],
      [30, 30],
    ].map((point) => rowAt(plan, drawing.kinds, point, 1, true)),
  ).toEqual([2, undefined]);
});
