// Exports inside a master file, and the rarer commands and tables of each program.
import { describe, expect, test } from 'vitest';
import { compiled, exported, gapOf, placesOf, read } from '../../../../tests/rigs/caves';
import { lacks } from '../../../../tests/rigs/tools';
import { inspect } from '../../../library';

const noPrograms = lacks('cavern', 'dump3d', 'therion');
const near = (values) => values.map((each) => expect.closeTo(each, 1.5));
const errorsOf = ({ findings }) =>
  findings.filter(({ severity }) => severity === 'error').map(({ rule, line }) => [rule, line]);
const dat = (settings, ...shots) =>
  `C\nSURVEY NAME: A\nDECLINATION: 0 ${settings}\n${shots.join('\n')}\n`;

function expectAlike(cave, theirs) {
  const ours = placesOf(cave);
  expect([...theirs.keys()].sort()).toEqual([...ours.keys()].sort());
  for (const [name, at] of theirs) expect(gapOf(ours.get(name), at), name).toBeLessThan(0.03);
}

describe.skipIf(noPrograms)('a master file with settings of its own', () => {
  const cave =
    '*begin c\n*declination 0 degrees\n*data normal from to tape compass clino backcompass\n1 2 10 89 0 271\n*equate 2 b.1\n*begin b\n1 2 20 0 30 180\n*end b\n*end c';

  test.each([
    [
      'svx',
      '*units tape feet\n*units compass grads\n*calibrate tape 1 2\n*calibrate compass 3\n*declination 9 degrees\n*data diving from to tape compass depthchange\n*fix e 100 200 300\n*include out.svx\n*equate e c.1\n',
      'c.b.2',
    ],
    [
      'th',
      'survey all -declination [9 deg]\ninput out.th\ncentreline\nfix e 100 200 300\nequate e 1@c\nendcentreline\nendsurvey\n',
      'all.c.b.2',
    ],
  ])('includes our .%s unchanged', async (extension, master, last) => {
    const { text } = exported((await read({ 'c.svx': cave })).cave, extension);
    const files = { [`master.${extension}`]: master, [`out.${extension}`]: text };
    const theirs = compiled(files);
    expect(theirs.get(last)).toEqual(near([110, 217.32, 310]));
    expectAlike((await read(files)).cave, theirs);
  });
});

describe('a Compass project', () => {
  const placed =
    '*cs UTM33N\n*cs out UTM33N\n*fix 1 404417 5122572 1800\n*fix 3 404447 5122612.3 1800\n*declination 0 degrees\n1 2 30 90 0\n2 3 40 0 0\n';
  async function written(options) {
    const { cave } = await read({ 'a.svx': placed });
    const [mak, shots] = ['mak', 'dat'].map((each) => exported(cave, each, options).text);
    return { cave, files: { 'out.mak': mak, 'out.dat': shots } };
  }

  test('reads back with each fix once, on the same grid', async () => {
    const { cave, files } = await written();
    const back = await read(files);
    expect(back.cave.survey.fixes).toHaveLength(2);
    expect(back.cave.site.grid.definition).toContain('+zone=33');
    expectAlike(back.cave, placesOf(cave));
  });

  test.skipIf(noPrograms)('is placed by cavern as by us', async () => {
    const { cave, files } = await written();
    expectAlike(cave, compiled(files));
  });

  test('can leave the place out', async () => {
    const { files } = await written({ 'without-place': 'true' });
    expect(files['out.mak']).toBe('!GEvotSCXPL;\r\n#out.dat;\r\n');
  });

  test.each([
    ['SCXPL', 3.05],
    ['SCxPL', 9.14],
    ['SCXPl', 12.19],
    ['sCXPL', 18.29],
  ])('with the flags %s is %s m long', async (letters, lengthM) => {
    const { summary } = await read({
      'p.mak': `!GEvot${letters};\n#a.dat;`,
      'a.dat': dat('', '1 2 10 0 0 1 1 1 1', '2 3 20 0 0 1 1 1 1 #|X#', '2 4 30 9 0 1 1 1 1 #|L#'),
    });
    expect(summary.lengthM).toBe(lengthM);
  });

  test.each([{}, { 'm.svx': '*begin\n*include a.clp\n*end' }, { 'm.mak': '#a.clp;' }])(
    'does not correct a closed file twice (%#)',
    async (master) => {
      const closed = dat('CORRECTIONS: 1 2 5', '1 2 100 90 0 1 1 1 1');
      const { cave } = await read({ ...master, 'a.clp': closed });
      expect(cave.positions[1]).toEqual(near([30.48, 0, 0]));
    },
  );
});

describe('*solve', () => {
  const ring = '*fix 1 0 0 0\n1 2 10 0 0\n2 3 10 90 0\n3 1 14.3 225 0\n*solve\n';

  test.skipIf(noPrograms)('is obeyed while no later loop has older legs', async () => {
    const files = { 'a.svx': `${ring}3 4 10 90 0\n4 5 10 0 0\n5 3 14 225 0\n` };
    const report = await read(files);
    expect(errorsOf(report)).toEqual([]);
    expectAlike(report.cave, compiled(files));
  });

  test.each(['2 4 10 0 0\n4 3 14 135 0', '3 1 14.2 225 0', '3 4 10 0 0\n*fix 4 10 20.1 0'])(
    'is an error where it would hold older stations (%#)',
    async (later) => {
      expect(errorsOf(await read({ 'a.svx': ring + later }))).toEqual([['survey/not-obeyed', 5]]);
    },
  );
});

test.each([
  ['revise plan -scale 0.1', []],
  ['revise plan\n1 2 3 4 5\nendrevise', []],
  ['revise first\nflags surface\nendrevise', [['survey/not-obeyed', 7]]],
  ['revise a -declination [3 deg]', [['survey/not-obeyed', 7]]],
])('in Therion, %j is passed over only if it is of a drawing', async (revision, errors) => {
  const report = await read({
    'a.th': `survey a\ncentreline -id first\n1 2 10 0 0\nendcentreline\nscrap plan\nendscrap\n${revision}\ncentreline\n2 3 5 0 0\nendcentreline\nendsurvey`,
  });
  expect([errorsOf(report), report.summary.lengthM]).toEqual([errors, 15]);
});

describe('TopoDroid', () => {
  const raw = (headings, ...rows) =>
    [
      '# 2026.01.02 [*] created by TopoDroid v 6.2.46',
      '# cave',
      `# id, from, to, dist, azi, clino, roll, G, M, dip, time, type, addres, extend, flag, leg-type, ${headings}, comment`,
      ...rows.map(
        ([shot, kind, status], i) =>
          `${i},${shot},0,0,0,0,0,1,-,1,0,${kind},${status},0,0,0,0,0,0,`,
      ),
    ].join('\n');
  const HEADINGS = 'status, Mx, My, Mz, Gx, Gy, Gz';
  const ROWS = [
    ['0,1,10.1,90,0', 0, 0],
    [',,9.9,90,0', 1, 0],
    ['1,2,77,0,0', 0, 1],
    ['1,,2,0,0', 0, 0],
  ];

  test.each(['', 'sep=,\n'])(
    'averages the repeats of a raw table, without its deleted shots',
    async (first) => {
      const bytes = Buffer.from(first + raw(HEADINGS, ...ROWS));
      expect(await inspect([{ name: 'a.csv', bytes }])).toMatchObject([
        { format: 'survey', summary: { legs: 1, splays: 1, lengthM: 10 } },
      ]);
    },
  );

  test('refuses a raw table that does not say what was deleted', async () => {
    expect(errorsOf(await read({ 'a.csv': raw('x', ROWS[0]) }))).toContainEqual([
      'survey/bad-reading',
      4,
    ]);
  });

  test('takes the slope of a dive from the depths, and names a leg whose end has none', async () => {
    const shot = (id, ends, lengthM, depthM) =>
      `INSERT into shots values( 1, ${id}, ${ends}, ${lengthM}, 90, ${depthM}, 0, 0, 0, 0, 1, 0, 0, 0, "" );`;
    const report = await read({
      'survey.sql': [
        'INSERT into surveys values( 1, "sump", "2026.01.02", "", 0, "", "0", 0, 1, 0 );',
        shot(1, '"0", "1"', 5, 2),
        shot(2, '"1", "2"', 8, 5),
      ].join('\n'),
    });
    expect(report.cave.positions[1]).toEqual(near([4, 0, -3]));
    expect(errorsOf(report)).toEqual([['survey/bad-reading', 3]]);
  });
});

test.each([
  ['a.svx', '*data normal - from to compass clino tape\n1 2 0 0 10', 10],
  ['a.svx', '*set blank x09x20\n*set decimal,\n1 2 10,5 0 0', 10.5],
  ['a.srv', '#units meters\n1 2 10 0 0\n2 3 0\n3 4 5 0 0 <1,1,1,1>#S /L', 10],
])('%s is read in a spelling that its program takes (%#)', async (name, text, lengthM) => {
  const report = await read({ [name]: text });
  expect([errorsOf(report), report.summary.lengthM]).toEqual([[], lengthM]);
});
