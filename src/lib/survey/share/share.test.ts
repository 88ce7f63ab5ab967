import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read } from '../../../../tests/rigs/caves';
import { adopt, readingOf } from '../cavway/adopt';
import { packetOf } from '../cavway/practice';
import { applyEdit } from '../model/edits';
import { rowsOf } from '../model/rows';
import { newSurvey } from '../model/survey';
import { caveOf, totalsOf } from '../network/cave';
import { applyEntry } from '../notebook/entries';
import { Sketch } from '../sketch/sketch';
import { readSurveyFile, surveyFileOf } from './file';
import { reunite } from './reunite';
import { stamped } from './stamps';

let clock = 1.8e9;
const style = { isFeet: false, isGrads: false, sizesAtEnd: false };
const shots = (survey, count, distanceM, azimuthDeg) =>
  adopt(
    survey,
    Array.from({ length: count }, () => ({
      reading: readingOf(
        packetOf({ distanceM, azimuthDeg, inclinationDeg: 0, localTimeS: clock++ }),
      ),
    })),
  );
const leg = (survey, distanceM, azimuthDeg) => shots(survey, 3, distanceM, azimuthDeg);
const changed = (survey, next) => stamped(survey, next, clock++);
const edited = (survey, edit) =>
  changed(survey, applyEdit(survey, rowsOf(survey), { last: edit.first, ...edit }));
const entered = (survey, entry) =>
  changed(survey, applyEntry(survey, rowsOf(survey), { trip: 99, style, date: '', ...entry }));
const typed = (survey, length, azimuth, inclination = '0') =>
  entered(survey, {
    action: 'add',
    lines: [{ length: String(length), azimuth: String(azimuth), inclination }],
  });
const gestured = (survey, gesture) =>
  changed(survey, {
    ...survey,
    strokes: new Sketch(caveOf(survey)).after(survey.strokes ?? [], { view: 'plan', ...gesture }),
  });
const drawn = (survey, ...points) =>
  gestured(survey, { drawn: { kind: 'line', pen: 'black', points } });
const sent = (survey) => readSurveyFile(surveyFileOf(survey));
const merged = (own, other) => reunite(own, sent(other), clock++).survey;
const book = (survey) =>
  rowsOf(survey)
    .map(({ from, to }) => `${from}>${to}`)
    .join(' ');
const rounded = (values) => [...values].map((each) => Math.round(each * 100) / 100 + 0).join();
const strokesOf = (survey) =>
  new Sketch(caveOf(survey))
    .figures(survey.strokes, 'plan')
    .map(({ points }) => rounded(points))
    .sort();
/** Each leg by where it lies, whatever its stations are called. */
function legsOf(survey) {
  const { graph, positions } = caveOf(survey);
  return graph.legs.map(({ from, to }) => rounded([...positions[from], ...positions[to]])).sort();
}

const base = drawn(leg(leg(newSurvey('Cave', [], 'cave'), 10, 90), 10, 0), 1, 1, 9, 1);

describe('the file', () => {
  test('holds the whole survey, with the figures that were not read', async () => {
    const survey = edited(typed(base, 5, '', 'down'), {
      action: 'lead',
      lead: { id: 'a', station: '4', text: '"Pit"\n' },
    });
    expect(sent(survey)).toEqual(survey);
    const { format, summary, findings } = await read({
      'renamed by a messenger': `\ufeff${surveyFileOf(survey)}`,
    });
    expect([format, summary.depthM, findings]).toEqual(['survey', 5, []]);
  });

  test.each([
    [(text) => text.slice(0, -40), 'cut short'],
    [(text) => text.replace('"version":2', '"version":3'), 'A newer Fieldbeam'],
    [
      (text) => text.replace('"distanceM":10', '"distanceM":null'),
      'damaged at trips.0.readings.0.distanceM',
    ],
    [(text) => text.replace('"black"', '"} exit {"'), 'damaged at strokes.0.pen'],
  ])('is refused when it is spoilt (%#)', async (spoil, why) => {
    const { findings } = await read({ 'a.txt': spoil(surveyFileOf(base)) });
    expect(findings).toMatchObject([{ severity: 'error', message: expect.stringContaining(why) }]);
  });
});

test('a new series of names takes along what hangs on a branch', () => {
  const branched = leg(edited(base, { action: 'goOn', station: '3' }), 5, 0);
  const before = drawn(typed(branched, 4, 90), 11, -15, 13, -16);
  const after = edited(before, { action: 'rename', station: '2', text: 'A1' });
  expect([book(after), strokesOf(after)]).toEqual(['1>A1 A1>A2 A2>A3 A3>5', strokesOf(before)]);
});

test('a branch does not pass to the next station when the leg to its own is excluded', () => {
  const before = leg(edited(leg(base, 5, 0), { action: 'goOn', station: '3' }), 4, 90);
  const toggled = (survey) => edited(survey, { action: 'exclude', first: 1 });
  expect(book(toggled(before))).toBe('1>2 2>3 2>4 3>5');
  expect(legsOf(toggled(toggled(before)))).toEqual(legsOf(before));
});

describe('two copies', () => {
  const ours = drawn(leg(base, 5, 0), 11, -15);
  const theirs = drawn(
    leg(leg(edited(base, { action: 'goOn', station: '2' }), 7, 180), 8, 90),
    9,
    7,
  );

  test('keep apart the stations that both called 4, with their strokes, and come to the same names', () => {
    const both = merged(ours, theirs);
    expect(book(both)).toBe('1>2 2>3 3>4 2>4b 4b>5');
    expect(strokesOf(both)).toEqual(['1,1,9,1', '11,-15', '9,7']);
    const back = merged(theirs, both);
    expect([book(back).split(' ').sort(), strokesOf(back)]).toEqual([
      book(both).split(' ').sort(),
      strokesOf(both),
    ]);
  });

  test('double nothing when a file comes again, and each team goes on from where it stood', () => {
    const again = merged(merged(ours, theirs), theirs);
    expect([book(again), again.strokes.length]).toEqual(['1>2 2>3 3>4 2>4b 4b>5', 3]);
    expect(book(leg(again, 3, 45))).toMatch(/ 4>6$/);
  });

  test("take each other's corrections, erasures and deletions, and an old file brings none back", () => {
    const start = edited(typed(typed(base, 4, 0), 6, 0), {
      action: 'lead',
      lead: { id: 'a', station: '2', text: 'Pit' },
    });
    let other = entered(entered(start, { action: 'delete', row: 3 }), {
      action: 'correct',
      row: 2,
      cells: { length: '5' },
    });
    other = edited(gestured(other, { erased: [0, 1, 10, 1], radiusM: 1 }), {
      action: 'trip',
      trip: 0,
      facts: { team: 'Ann' },
    });
    other = edited(other, { action: 'lead', lead: { ...start.leads[0], isDone: true } });
    const own = edited(start, { action: 'rename', station: '2', text: 'Hall' });
    for (const both of [
      merged(own, other),
      merged(other, own),
      merged(merged(own, other), start),
    ]) {
      expect([book(both), totalsOf(caveOf(both)).lengthM]).toEqual(['1>Hall Hall>3 3>4', 25]);
      expect(both).toMatchObject({
        strokes: [],
        leads: [{ station: 'Hall', isDone: true }],
        trips: [{ team: 'Ann' }],
      });
    }
  });

  test('put my new leg on the station that they have tied its start to', () => {
    const open = leg(base, 14.14, 225);
    const both = merged(leg(open, 3, 270), edited(open, { action: 'tieLast', station: '1' }));
    expect(book(both)).toBe('1>2 2>3 3>1 1>5');
  });

  test('make one leg of shots that were sent before its third', () => {
    const begun = shots(base, 2, 6, 45);
    expect(book(merged(merged(base, begun), shots(begun, 1, 6, 45)))).toBe('1>2 2>3 3>4');
  });

  const typedBase = typed(typed(base, 4, 0), 6, 0);
  const renamed = (survey, station, text) => edited(survey, { action: 'rename', station, text });
  const corrected = (survey, row, cells) => entered(survey, { action: 'correct', row, cells });
  const crossed = ([a, b]) => [merged(a, b), merged(b, a)];
  const sortedBook = (survey) => book(survey).split(' ').sort().join(' ');
  const rubbed = (survey, x) => gestured(survey, { erased: [x, 1], radiusM: 0.99 });

  test('keep what each has changed of one leg, one trip and one lead, whoever was later', () => {
    const lead = { id: 'a', station: '2', text: 'Pit' };
    const start = edited(typedBase, { action: 'lead', lead });
    const changes = [
      (survey) => corrected(survey, 3, { length: '7' }),
      (survey) => corrected(survey, 3, { azimuth: '90' }),
      (survey) => corrected(survey, 3, { backAzimuth: '270', comment: 'Wet' }),
      (survey) => renamed(survey, '4', 'Hall'),
      (survey) => edited(survey, { action: 'tieLast', station: rowsOf(survey)[0].from }),
      (survey) => edited(survey, { action: 'reverse', first: 3 }),
      (survey) => corrected(survey, 3, { from: '2' }),
      (survey) => renamed(survey, '1', 'Entrance'),
      (survey) => edited(survey, { action: 'trip', trip: 0, facts: { team: 'Ann' } }),
      (survey) => edited(survey, { action: 'trip', trip: 0, facts: { declinationDeg: 3 } }),
      (survey) => edited(survey, { action: 'lead', lead: { ...survey.leads[0], isDone: true } }),
      (survey) => edited(survey, { action: 'lead', lead: { ...survey.leads[0], text: 'P20' } }),
    ];
    const facts = (survey) => [
      book(survey),
      legsOf(survey),
      survey.trips.map(({ team }) => team),
      survey.leads,
      rowsOf(survey).map(({ notes }) => notes.comment || ''),
    ];
    // In the notebook, From is the other end of a reversed leg.
    for (const [i, first] of changes.entries())
      for (const [j, second] of changes.entries())
        for (const both of i === j || (i === 5 && j === 6)
          ? []
          : crossed([first(start), second(start)]))
          expect([i, j, ...facts(both)]).toEqual([i, j, ...facts(second(first(start)))]);
  });

  test('take a plumb whole, or not at all', () => {
    const plumbed = corrected(typedBase, 3, { azimuth: '', inclination: 'down' });
    const sloped = corrected(typedBase, 3, { inclination: '30' });
    for (const both of crossed([plumbed, sloped])) expect(legsOf(both)).toEqual(legsOf(sloped));
  });

  test('leave out a leg that one has excluded and the other has named', () => {
    const excluded = edited(base, { action: 'exclude', first: 1 });
    for (const both of crossed([excluded, renamed(base, '3', 'Hall')]))
      expect(totalsOf(caveOf(both)).lengthM).toBe(10);
  });

  test('agree on the name of a station whose leg is excluded', () => {
    const excluded = edited(renamed(typedBase, '1', 'P1'), { action: 'exclude', first: 1 });
    for (const both of crossed([excluded, typedBase]))
      expect(book(both)).toBe('P1>P2 P2>P3 P3>4 4>5');
  });

  test('give the new name of the entrance to all legs that start there', () => {
    const branched = leg(edited(base, { action: 'goOn', station: '1' }), 5, 180);
    const both = merged(renamed(base, '1', 'Door'), branched);
    expect(book(merged(branched, both))).toBe('Door>2 2>3 Door>4');
  });

  test('keep of a line only what both erasers have left', () => {
    const once = crossed([rubbed(base, 3), rubbed(base, 7)]);
    for (const both of [...once, ...crossed(once), merged(once[0], rubbed(base, 3))]) {
      const ends = strokesOf(both).map((each) =>
        each
          .split(',')
          .map((x) => Math.round(+x))
          .join(),
      );
      expect(ends).toEqual(['1,1,2,1', '4,1,6,1', '8,1,9,1']);
    }
    const wiped = gestured(base, { erased: [0, 1, 10, 1], radiusM: 1 });
    for (const both of crossed([wiped, rubbed(base, 3)])) expect(both.strokes).toEqual([]);
  });

  test('agree on their names after files that crossed have crossed again', () => {
    const once = crossed([ours, theirs]);
    const twice = crossed(once);
    for (const both of [...twice, ...crossed(twice)])
      expect([sortedBook(both), strokesOf(both)]).toEqual([
        '1>2 2>3 2>4 3>4b 4>5',
        ['1,1,9,1', '11,-15', '9,7'],
      ]);
    expect(reunite(once[0], once[1]).renamedHere).toEqual([
      { was: '4', is: '4b' },
      { was: '4b', is: '4' },
    ]);
  });

  test('keep a tie that was made after the file left, though the merge gave its station a letter', () => {
    const tied = edited(theirs, { action: 'tieLast', station: '3' });
    const both = merged(leg(ours, 2, 0), theirs);
    expect(book(merged(tied, both))).toContain('4b>3');
  });

  test('have one fix for a station, and lose an equate that was removed before a rename', () => {
    const fixed = (survey, east) =>
      edited(survey, { action: 'fix', fix: { station: '2', system: '', at: [east, 0, 0] } });
    const start = edited(typedBase, { action: 'equate', stations: ['2', '5'] });
    const early = fixed(start, 100);
    const late = fixed(edited(start, { action: 'removeEquate', index: 0 }), 200);
    for (const both of crossed([renamed(early, '2', 'Hall'), late]))
      expect([both.equates, both.fixes]).toMatchObject([
        [],
        [{ station: 'Hall', at: [200, 0, 0] }],
      ]);
  });

  test('name the station whose leg one has deleted while the other went on from it', () => {
    const deleted = typed(entered(typedBase, { action: 'delete', row: 3 }), 9, 270);
    expect(reunite(deleted, typed(typedBase, 2, 0)).cutOff).toEqual(['5']);
  });

  test('come to one cave, whatever two teams do before their files cross twice', () => {
    const kinds = ['shoot', 'type', 'branch', 'rename', 'tie', 'correct', 'draw', 'rub', 'cross'];
    const step = fc.record({ kind: fc.constantFrom(...kinds), team: fc.nat(1), pick: fc.nat(50) });
    fc.assert(
      fc.property(fc.array(step, { maxLength: 16, size: 'max' }), (steps) => {
        let copies = [typedBase, typedBase];
        steps.forEach(({ kind, team, pick }, i) => {
          if (kind === 'cross') return void (copies = crossed(copies));
          const survey = copies[team];
          const { names } = caveOf(survey).graph;
          const station = names[pick % names.length];
          const elsewhere = names.find((name) => name !== station);
          const lastTyped = rowsOf(survey).findLastIndex(({ readings }) => readings.length === 1);
          copies[team] = {
            shoot: () => leg(survey, 3 + i, i * 20),
            type: () => typed(survey, 3 + i, i * 20),
            branch: () => edited(survey, { action: 'goOn', station }),
            rename: () => renamed(survey, station, `${'PQRSTUVWXYZpqrstu'[i]}${pick % 2 ? 1 : ''}`),
            tie() {
              const begun = edited(survey, { action: 'goOn', station: elsewhere });
              return edited(leg(begun, 3 + i, 5), { action: 'tieLast', station });
            },
            correct: () => corrected(survey, lastTyped, { length: `${20 + i}` }),
            draw: () => drawn(survey, 0, 1, 9, 1 + i),
            rub: () => rubbed(survey, pick % 10),
          }[kind]();
        });
        const [a, b] = crossed(crossed(copies));
        const ids = ({ strokes }) => strokes.map(({ id }) => id).sort();
        expect([sortedBook(a), ids(a)]).toEqual([sortedBook(b), ids(b)]);
        const lengths = (survey) =>
          rowsOf(survey)
            .map(({ used }) => used.distanceM)
            .sort();
        expect(lengths(a)).toEqual(lengths(b));
        expect(new Set(caveOf(a).graph.names).size).toBe(
          1 + rowsOf(a).filter(({ notes }) => !notes.isTie).length,
        );
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('have every leg once and in its place, however three teams survey and swap', () => {
    const team = fc.nat(2);
    const step = fc.record({
      kind: fc.constantFrom('shoot', 'type', 'swap', 'branch', 'day'),
      team,
      other: team,
      pick: fc.nat(50),
    });
    fc.assert(
      fc.property(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => {
        const copies = [base, base, base];
        const all = new Set(legsOf(base));
        steps.forEach(({ kind, team, other, pick }, i) => {
          const survey = copies[team];
          const { names } = caveOf(survey).graph;
          if (kind === 'day') clock += 1e5;
          else if (kind === 'swap') copies[team] = merged(survey, copies[other]);
          else if (kind === 'branch')
            copies[team] = edited(survey, { action: 'goOn', station: names[pick % names.length] });
          else {
            copies[team] = (kind === 'type' ? typed : leg)(survey, 3 + i, (i * 77) % 360);
            const known = legsOf(survey);
            for (const each of legsOf(copies[team])) if (!known.includes(each)) all.add(each);
          }
        });
        expect(legsOf(copies.reduce((own, other) => merged(own, other)))).toEqual([...all].sort());
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});
