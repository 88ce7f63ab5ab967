// Small files of each kind, with figures from the programs' manuals and from cavern.
import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ArchiveWorker } from '$lib/storage/archive';
import { exported, placesOf, read } from '../../../../tests/rigs/caves';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { MORE_SAMPLES } from '../../../../tests/rigs/samples';
import { drawingOf } from '../drawing/drawing';
import { LabelPlacer } from '../drawing/labels';
import { stationReport } from '../drawing/stations';
import { parseDegrees } from '../model/degrees';
import { applyEdit } from '../model/edits';
import { migrated } from '../model/migrate';
import { rowsOf } from '../model/rows';
import { caveOf, totalsOf } from '../network/cave';
import { merge } from '../network/merge';
import { OpenSurvey } from '../worker/open-survey';
import { format } from './survey';

const near = (values, digits = 1.9) => values.map((each) => expect.closeTo(each, digits));
const sample = (name) => MORE_SAMPLES.find((each) => each.name === name).text;
const HEADED = 'from,to,length,azimuth,inclination';
const PLACED = (date) =>
  `*cs long-lat\n*cs out UTM33N\n*fix 1 13.76 46.25 1800\n*declination auto 13.76 46.25 1800\n*date ${date}\n1 2 100 0 0\n`;

describe('the place', () => {
  test('gives the declination, the convergence and the coordinates that cavern gives', async () => {
    const [{ cave }, old] = [
      await read({ 'a.svx': PLACED('2026.08.14') }),
      await read({ 'a.svx': PLACED('1994.08.01') }),
    ];
    const [{ declinationDeg, convergenceDeg }] = cave.norths;
    expect([declinationDeg, convergenceDeg, old.cave.norths[0].declinationDeg]).toEqual(
      near([4.6, -0.9, 1.1], 1),
    );
    expect([...placesOf(cave).values()]).toEqual([
      near([404417.59, 5122572.02, 1800]),
      near([404427.23, 5122671.55, 1800], 1.5),
    ]);
    expect(exported(cave, 'kml').text).toContain('13.76000000,46.25000000,1800.00');
  });

  test.each(['svx', 'th', 'dat', 'srv', 'csv', 'svg', 'dxf'])(
    'can be left out of .%s',
    async (extension) => {
      const { cave } = await read({ 'a.svx': PLACED('2026.08.14') });
      expect(exported(cave, extension, { 'without-place': 'true' }).text).not.toMatch(
        /13\.76|46\.25|4044\d\d|51225|1800|UTM/,
      );
    },
  );

  test('two fixes share the error between them by their accuracy', async () => {
    const { cave, summary } = await read({
      'a.svx':
        '*fix 1 0 0 0 1\n*fix 2 0 11 0 1\n*sd tape 0.001 metres\n*sd position 0.001 metres\n1 2 10 0 0\n',
    });
    expect([summary.loops, ...placesOf(cave).values()]).toEqual([
      0,
      near([0, 0.5, 0]),
      near([0, 10.5, 0]),
    ]);
  });

  test.each([
    ['46°15\'00" S', -46.25],
    ['-46 15', -46.25],
    ['46,25', 46.25],
    ['46 75', undefined],
    ['46 E', undefined],
  ])('the latitude %s is %s', (text, degrees) => expect(parseDegrees(text, 'NS')).toBe(degrees));
});

test.each([
  ['topodroid.csv', sample('topodroid.csv'), [30.364, -2.657, 0]],
  ['a.csv', `${HEADED},backazimuth,backinclination\n1,2,10,,,180,10`, [0, 9.848, -1.736]],
  [
    'a.dat',
    'C\nSURVEY NAME: A\nDECLINATION: 0 FORMAT: DDDDLRUDLADadBF CORRECTIONS: 0 2 0 CORRECTIONS2: 0 0\n1 2 100 -999 -999 1 1 1 1 270 -10',
    [30.017, 0, 5.293],
  ],
  [
    'a.svx',
    '*set blank x09x20\n*set decimal ,\n*units compass quadrants\n1 2 10,5 S30E 0',
    [5.25, -9.093, 0],
  ],
  [
    'a.svx',
    '*calibrate clino 5\n*calibrate declination 90\n*data normal station newline direction tape compass clino\n1\nB 10 0 level\n2',
    [10, 0, 0],
  ],
  [
    'a.srv',
    '#units feet typeab=c inca=2 incab=2 decl=-2\n1 2 32i9.7 N80E/100 0 1.5m 0.5m',
    [10, 0, 1],
  ],
  ['a.srv', '#units rect order=neu\n1 2 3 4 5', [4, 3, 5]],
])('%s is reduced as its manual says (%#)', async (name, text, end) => {
  const { cave, findings } = await read({ [name]: text });
  const [from, to] = /station newline/.test(text) ? [1, 0] : [0, 1];
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(cave.positions[to].map((each, axis) => each - cave.positions[from][axis])).toEqual(
    near(end),
  );
});

test.each([
  ['a.svx', '*begin a\n*units tape cubits\n1 2 3 4 5\n*end a', 'not-obeyed', 2],
  ['a.svx', '*data normal from to tape wind\n1 2 3 4\n*data default\n1 2 3 4 5', 'not-obeyed', 1],
  ['a.svx', '*cs UTM33N\n*fix 1 99999999 5 0\n1 2 3 4 5', 'bad-fix', 2],
  [
    'a.th',
    'survey a\nimport b.3d\ncentreline\n1 2 3 4 5\nendcentreline\nendsurvey',
    'not-obeyed',
    2,
  ],
  ['a.srv', '#units order=DXV\n1 2 3 4 5', 'not-obeyed', 1],
  ['a.csv', `${HEADED},backazimuth\n1,2,20,90,0,276`, 'disagreement', 2],
  ['a.csv', `${HEADED},date\n1,2,20,90,0,01/02/2026`, 'bad-date', 2],
])('%s gets a finding at its line (%#)', async (name, text, rule, line) => {
  expect((await read({ [name]: text })).findings[0]).toMatchObject({
    rule: `survey/${rule}`,
    line,
  });
});

test('a date that fits one order is read', async () => {
  expect(
    (await read({ 'a.csv': `${HEADED},date\n1,2,20,90,0,14/08/2026` })).cave.survey.trips[0].date,
  ).toBe('2026-08-14');
});

test('a Walls project passes on options and its reference, and leaves out what is detached', async () => {
  const { summary, cave } = await read({
    'p.wpj':
      ';WALLS Project file\n.BOOK\tP\n.OPTIONS\tfeet\n.STATUS\t2562\n.REF\t5122572 404417 33 0 1800 0 46 15 0 13 45 36 27 "WGS 1984"\n.SURVEY\tA\n.NAME\tA\n.SURVEY\tB\n.NAME\tB\n.STATUS\t2\n.ENDBOOK\n',
    'a.srv': '#date 1994-08-01\n#fix 1 E13.76 N46.25 1800m\n1 2 100 0 0\n',
  });
  expect([summary.lengthM, cave.norths[0].turnDeg]).toEqual(near([30.48, 2], 1));
});

test('a Compass project keeps apart the stations that it does not link', async () => {
  const dat = (shots) =>
    `C\nSURVEY NAME: A\nDECLINATION: 0\n${shots.map((shot) => `${shot} 10 0 0 1 1 1 1\n`).join('')}`;
  const { summary } = await read({
    'p.mak': '#a.dat;\n#b.dat,2;',
    'a.dat': dat(['1 2']),
    'b.dat': dat(['2 1']),
  });
  expect(summary).toMatchObject({ stations: 3, loops: 0 });
});

describe('the shots of an X1', () => {
  const table = (shots, from = 0) =>
    `Time,Flag,Distance,Azimuth,Inclination\n${shots
      .map(
        ([flag, m, azimuth], i) =>
          `2026-08-14 10:00:${from + i + 10},${flag},${m},${azimuth}.0,0.0\n`,
      )
      .reverse()
      .join('')}`;
  const leg = (m, azimuth) => Array(3).fill(['leg', m, azimuth]);
  const [day1, day2] = [
    [['splay', 1.2, 10], ...leg(10.5, 90), ['splay', 2.1, 200], ...leg(6.5, 30)],
    leg(8.5, 350),
  ];

  test.each([
    [table([...leg(20.1, 100), ...leg(21.5, 104)]), { legs: 2, lengthM: 41.6 }],
    [table([['splay', 10.9, 93], ...leg(10.1, 90)]), { legs: 1, splays: 1, lengthM: 10.1 }],
    [table(day1) + table([...day1, ...day2]), { legs: 3, splays: 2, lengthM: 25.5 }],
  ])('make the right legs (%#)', async (text, summary) => {
    expect(await read({ 'a.csv': text })).toMatchObject({ summary, rules: [] });
  });

  test('are not added twice', async () => {
    const [a, b] = await Promise.all(
      [table(day1), table([...day1, ...day2])].map((text) => read({ 'a.csv': text })),
    );
    expect(merge(a.cave.survey, b.cave.survey, false)).toMatchObject({ added: 3, repeated: 8 });
  });

  test('a splay moves without the leg after it', async () => {
    const { cave } = await read({ 'a.csv': table(day1) });
    const moved = applyEdit(cave.survey, cave.rows, {
      action: 'branch',
      first: 2,
      last: 2,
      text: '1',
    });
    expect(rowsOf(moved).map(({ from }) => from)).toEqual(['1', '1', '1', '2']);
  });

  test('keep the legs that version 1 made of them', async () => {
    const { cave } = await read({ 'a.csv': table([...leg(20.1, 100), ...leg(21.5, 104)]) });
    expect(totalsOf(caveOf(migrated({ ...cave.survey, version: 1 }))).legs).toBe(1);
  });
});

test('a file is joined or kept apart, and its own export adds nothing', async () => {
  const [north, south] = await Promise.all(
    ['1,2,10,90,0\n2,3,10,0,0', '1,2,5,180,-30\n2,3,8,270,0'].map(
      async (rows) => (await read({ 'a.csv': `${HEADED}\n${rows}` })).cave,
    ),
  );
  const totals = (isApart) => totalsOf(caveOf(merge(north.survey, south.survey, isApart).survey));
  expect([totals(false), totals(true)]).toMatchObject([
    { stations: 3, loops: 2 },
    { stations: 6, loops: 0 },
  ]);
  const again = await read({ 'a.svx': exported(north, 'svx').text });
  expect(merge(north.survey, again.cave.survey, true).added).toBe(0);
  expect(stationReport(north, ['1', '3']).facts[0]).toEqual(['Distance', '14.14 m']);
  const typed = applyEdit(north.survey, north.rows, {
    action: 'type',
    from: '3',
    to: '4',
    polar: { distanceM: 5, azimuthDeg: NaN, inclinationDeg: -90 },
  });
  expect(totalsOf(caveOf(typed)).depthM).toBe(5);
});

test.each([
  [
    'svx',
    /\*team "Ann" notes[^]*\*calibrate tape 0.3[^]*\*sd compass backcompass 2 degrees[^]*1\t2\t20.0000\t90.000\t0.000\t271.000[^]*\*data passage[^]*1\t1.000\t2.000\t3.000\t4.000/,
  ],
  ['th', /calibrate tape 0.3[^]*backcompass\nextend left[^]*data dimensions/],
  ['srv', /IncD=-0.3[^]*90.000\/271.000\t0.000\t<1.000,2.000,3.000,4.000>/],
  ['dat', /CORRECTIONS: 0.00 0.00 -0.9843[^]*3.28 +9.84 +13.12 +6.56 +271.000 +-999/],
])('.%s carries backsights, sizes and corrections as data', async (extension, pattern) => {
  const lines =
    'team Ann notes\ncalibrate length 0.3\nsd compass 2 deg\nextend left\ndata normal from to length compass clino backcompass\n1 2 20 90 0 271\ndata dimensions station left right up down\n1 1 2 3 4\n2 1 1 1 1';
  expect(
    exported((await read({ 'a.th': `centreline\n${lines}\nendcentreline` })).cave, extension).text,
  ).toMatch(pattern);
});

test('walls stand at the sizes, or at the farthest splays', async () => {
  for (const text of [
    `${HEADED},left,right,up,down\n1,2,10,0,0,1,2,3,0`,
    `${HEADED}\n1,-,1,270,0\n1,-,4,30,0\n1,-,3,0,90\n1,2,10,0,0`,
  ]) {
    const { walls } = drawingOf((await read({ 'a.csv': text })).cave);
    expect([walls[0], walls[6], walls[8]]).toEqual(near([-1, 3, 2]));
  }
});

test('labels never overlap', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(150), fc.nat(80), fc.nat(90)), { size: 'large', maxLength: 80 }),
      (labels) => {
        const placer = new LabelPlacer(12, 4);
        const boxes = labels.flatMap(([x, y, width]) =>
          [placer.place(x, y, width)].filter(Boolean).map((at) => [...at, width]),
        );
        expect(
          boxes.every((a, i) =>
            boxes
              .slice(i + 1)
              .every(
                (b) => Math.abs(a[1] - b[1]) >= 12 || a[0] + a[2] <= b[0] || b[0] + b[2] <= a[0],
              ),
          ),
        ).toBe(true);
      },
    ),
  );
});

test.each(MORE_SAMPLES.filter(({ id }) => id === 'survey'))(
  'a damaged $name never throws, and can be drawn',
  ({ text }) => {
    fc.assert(
      fc.property(
        damaged(bytesOf([text])),
        (bytes) =>
          void expect(readAs(format, bytes).queries.drawing().lines.every(Number.isFinite)).toBe(
            true,
          ),
      ),
      { numRuns: 60 },
    );
  },
);

test('a stored survey of version 2 opens whole', async () => {
  await new ArchiveWorker().restore(new Blob([readFileSync('tests/fixtures/survey-v2.fieldbeam')]));
  const book = new OpenSurvey();
  await book.load();
  expect(totalsOf(book.cave)).toMatchObject({ legs: 2, splays: 1, lengthM: 45.72, depthM: 15.24 });
  expect(book.cave.origin).toEqual(near([404417.59, 5122572.02, 1800]));
  expect(book.cave.survey).toMatchObject({
    equates: [['cave.3', 'cave.bottom']],
    tubes: [[{}, {}]],
  });
});
