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
