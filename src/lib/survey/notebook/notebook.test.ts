import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { practiceTrip } from '../cavway/practice';
import { surveyOfPackets } from '../cavway/read';
import { applyEdit } from '../model/edits';
import { rowsOf } from '../model/rows';
import { newSurvey } from '../model/survey';
import { caveOf } from '../network/cave';
import { tubesOf } from '../network/passages';
import { cellsOf, COLUMNS } from './cells';
import { applyEntry } from './entries';
import { pasted } from './paste';

const METRIC = { isFeet: false, isGrads: false, sizesAtEnd: false };
const entered = (survey, entry) =>
  applyEntry(survey, rowsOf(survey), { trip: 0, style: METRIC, date: '', ...entry });
const typed = (text, survey = newSurvey(''), more = {}) =>
  entered(survey, {
    action: 'add',
    ...pasted(text, Object.keys(COLUMNS), more.style ?? METRIC),
    before: more.before,
  });
const book = (survey) =>
  rowsOf(survey)
    .map(({ from, to }) => `${from}>${to}`)
    .join(' ');
const near = (values) => values.map((each) => expect.closeTo(each, 3));

test('stations count on, a branch takes a free name, and a known name closes a loop', () => {
  const survey = typed(',,5,0,0\n,-,1,90,0\n,,5,90,0\nA1,A2,1,0,0\n,,1,0,0');
  const branch = { from: '2', length: '3', azimuth: '10', inclination: '0' };
  expect(book(entered(survey, { action: 'add', lines: [branch] }))).toBe(
    '1>2 2> 2>3 A1>A2 A2>A3 2>4',
  );
  expect(caveOf(typed('1,2,5,0,0\n,,5,90,0\n,1,7,225,0')).loops).toHaveLength(1);
});

test('feet, inches, grads, plumbs, backsights and sizes', () => {
  const style = { isFeet: true, isGrads: true, sizesAtEnd: true };
  const survey = typed(`;;100;100;0;302;0;1;2;3;4\n;;12'6";;down\n;;10;;;0;-50`, undefined, {
    style,
  });
  const rows = rowsOf(survey);
  expect([rows[0].used.distanceM, rows[0].used.azimuthDeg]).toEqual(near([30.48, 90.9]));
  expect(rows[0].notes.endPassageM).toEqual(near([0.3048, 0.9144, 1.2192, 0.6096]));
  expect([rows[1].vector, rows[2].vector]).toEqual([
    near([0, 0, -3.81]),
    near([0, -2.1553, 2.1553]),
  ]);
  expect(cellsOf(rows[0], style)).toMatchObject({ length: '100', backAzimuth: '302', right: '2' });
  expect(cellsOf(rows[1], style)).toMatchObject({
    length: '12.5',
    azimuth: '',
    inclination: 'down',
  });
});

test.each([
  [',,5,361,0', 'Azimuth must be from 0 to 360°'],
  [',,5,10,91', 'Inclination must be from -90 to 90°'],
  [',,-5,10,0', 'Length must be 0 or more'],
  [',,5 1,10,0', '"5 1" is no number'],
  [',,5,,10', 'Type the azimuth'],
  [',,5,10,', 'Type the inclination'],
  ['1,1,5,10,0', 'both are 1'],
  [',,5,0,0\n,,x,0,0', 'Nothing is added. Row 2 of 2'],
  ['Tape,Compass,Clino,Depth\n5,0,0,3', 'no place for the column "Depth"'],
  ['Tape,Compass,Clino (%)\n5,0,10', 'no place for the column "Clino (%)"'],
  ['Tape (ft),Compass,Clino,Left (m)\n5,0,0,3', 'mix units'],
])('%j is refused', (text, why) => expect(() => typed(text)).toThrow(why));

test('headings give the order and the units of what is pasted', () => {
  const survey = typed(
    'To\tFrom\tClino\tCompass (grads)\tTape (ft)\r\nb\ta\t0\t100\t10,0\r\n\tb\t0\t0\t1\r\n\t\t\t\t\r\n',
  );
  expect([book(survey), rowsOf(survey)[0].vector]).toEqual(['a>b b>', near([3.048, 0, 0])]);
});

test.each([
  ['', '7;8;30;350;-20', '30'],
  ['', '30;350;-20;Wet', '30'],
  ['back', '7;8;30;350;-20', '30'],
  ['back', '7;8;30;350;-20;171;20', '30'],
  ['back', '30;350;-20;171;20', '30'],
  ['back', '30;;;171;20', '30'],
  ['back', '7;-;30;350;-20', '30'],
  ['sizes', '7;8;30;350;-20', '30'],
  ['sizes', '7;8;30;350;-20;1;2;3;4', '30'],
  ['sizes', '30;350;-20;1;2;3;4', '30'],
])('rows pasted at Length may begin with stations (%s columns, %s)', (more, text, length) => {
  const extra = {
    back: ['backAzimuth', 'backInclination'],
    sizes: ['left', 'right', 'up', 'down'],
  };
  const shown = [
    'from',
    'to',
    'length',
    'azimuth',
    'inclination',
    ...(extra[more] ?? []),
    'comment',
  ];
  expect(pasted(text, shown, METRIC, 'length').lines).toMatchObject([{ length }]);
});

test('the sizes of a station at the foot of a shaft go out once, as they were typed', () => {
  const survey = typed('1;2;5;;down\n2;3;10;200;0;;;1;2;3;4\n3;4;10;200;0');
  expect(tubesOf(caveOf(survey))).toEqual([[{ station: '2', passageM: [1, 3, 4, 2] }]]);
});

test('whatever is pasted gives finite legs or a plain error', () => {
  const cell = fc.oneof(
    fc.constantFrom('', '-', 'up', '5', '1e999', '90', "3'"),
    fc.string({ maxLength: 3 }),
  );
  fc.assert(
    fc.property(
      fc.array(fc.array(cell, { minLength: 5, maxLength: 8 }), { maxLength: 2 }),
      (table) => {
        let rows = [];
        try {
          rows = rowsOf(typed(table.map((cells) => cells.join('\t')).join('\n')));
        } catch (thrown) {
          expect(thrown.constructor).toBe(Error);
        }
        expect(rows.flatMap(({ vector }) => vector).every(Number.isFinite)).toBe(true);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test('rows are inserted, corrected and deleted', () => {
  const inserted = typed(',-,2,90,0', typed(',,5.1234,0,0\n,,6,0,0'), { before: 1 });
  expect(book(inserted)).toBe('1>2 2> 2>3');
  const corrected = entered(inserted, { action: 'correct', row: 0, cells: { azimuth: '90' } });
  expect(rowsOf(corrected)[0].measured).toEqual({
    distanceM: 5.1234,
    azimuthDeg: 90,
    inclinationDeg: 0,
  });
  expect(book(entered(corrected, { action: 'correct', row: 1, cells: { to: '9' } }))).toBe(
    '1>2 2>9 2>3',
  );
  expect(book(entered(corrected, { action: 'delete', row: 1 }))).toBe('1>2 2>3');
});

describe("among an instrument's shots", () => {
  const survey = surveyOfPackets('Practice', practiceTrip());

  test('its readings cannot be changed or deleted, but take sizes', () => {
    for (const entry of [{ action: 'delete' }, { action: 'correct', cells: { length: '1' } }])
      for (const row of [0, 4])
        expect(() => entered(survey, { ...entry, row })).toThrow('never change');
    const [before, after] = [
      survey,
      entered(survey, { action: 'correct', row: 4, cells: { left: '2' } }),
    ].map((each) => rowsOf(each)[4]);
    expect([after.measured, after.notes.passageM]).toEqual([
      before.measured,
      [2, null, null, null],
    ]);
  });

  test('a typed side leg moves none of its stations', () => {
    const names = book(survey).split(' ');
    expect(book(typed(',,3,0,0', survey, { before: 5 }))).toBe(
      names.toSpliced(5, 0, '2>10').join(' '),
    );
  });

  test('typing goes on from the station that was chosen', () => {
    const branched = applyEdit(survey, rowsOf(survey), { action: 'goOn', station: '4' });
    expect(book(typed(',,3,0,0\n,,3,0,0', branched))).toMatch(/8>9 4>10 10>11$/);
  });
});
