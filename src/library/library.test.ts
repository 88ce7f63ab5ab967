import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convert, inspect } from '.';
import { corpusBytes, corpusPath, noCorpus } from '../../tests/rigs/corpus';

const file = (name, text) => ({ name, bytes: Buffer.from(text) });
const one = async (text, name = 'x', choices = {}) =>
  (await inspect([file(name, text)], choices))[0];
const rulesOf = ({ findings }) =>
  findings.filter(({ severity }) => severity !== 'note').map(({ rule }) => rule);

const SHOTS = '1 2 100 90 0\n2 3 50 180 -30\n3 4 20 0 0\n4 5 20 0 0\n5 6 20 0 0\n';
const HEADED = 'from,to,length,azimuth,inclination';

describe('a bare table yields', () => {
  test.each([
    ['Survex', 'x', `*units tape feet\n${SHOTS}`, 64.01],
    ['Survex', 'x', `${SHOTS.repeat(2000)}*calibrate tape 1\n6 7 11 0 0\n`, 420_010],
    ['Survex', 'a.svx', `${SHOTS}6 7 10 - up`, 220],
    ['Therion', 'x', `centreline\nunits length ft\n${SHOTS}endcentreline\n`, 64.01],
    ['Walls', 'x', `#Units Feet Order=DAV\n${SHOTS}`, 64.01],
    ['Walls', 'A.SRV', `${SHOTS}6 7 10f 0 0`, 213.05],
  ])('to %s (%s)', async (_, name, text, lengthM) => {
    const report = await one(text, name);
    expect([report.summary.lengthM, rulesOf(report)]).toEqual([lengthM, []]);
  });
});

test('a remark on the first row does not cost that leg', async () => {
  const report = await one(
    '1,2,10.0,90,0,entrance\n2,3,5.0,0,-10\n3,4,6.0,45,0\n4,5,7.0,90,0\n5,6,4.0,90,5\n',
  );
  expect([report.summary, rulesOf(report)]).toMatchObject([
    { legs: 5, lengthM: 32 },
    ['survey/no-headings'],
  ]);
});

test.each([
  [`Lengths in feet\n${SHOTS}`, 'survey/not-obeyed'],
  [`# declination: 5.0\n${HEADED}\n1,2,3,4,5`, 'survey/not-obeyed'],
  [`0 1 7 999 0\n${SHOTS}`, 'survey/bad-reading'],
  [`${HEADED},colour\n1,2,3,4,5,red`, 'survey/unused'],
])('what a table says and is not used is reported (%#)', async (text, rule) => {
  expect(rulesOf(await one(text)).filter((each) => each !== 'survey/no-headings')).toEqual([rule]);
});

test('a table that is merely plausible is offered, and read when chosen', async () => {
  const star = '1 2 10 0 0\n1 3 20 90 0\n';
  expect(await one(star)).toMatchObject({
    format: null,
    plausible: expect.arrayContaining(['survey']),
  });
  const chosen = await one(star, 'x', { as: 'survey' });
  expect(chosen.summary).toMatchObject({ legs: 2, lengthM: 30 });
  expect(chosen.findings.map(({ rule }) => rule)).toContain('file/opened-as');
  await expect(one(star, 'x', { as: 'caves' })).rejects.toThrow('There is no format "caves"');
});

test('a conversion passes on warnings, and says what it joined and what it lost', async () => {
  const north = file('north.csv', `${HEADED},date\n1,2,10,0,0,someday`);
  const south = file('south.csv', `${HEADED}\n1,2,10,180,0`);
  const { warnings } = await convert([north, south], 'svx');
  expect(warnings[0]).toMatch(/^north.csv, line 2: warning: The date/);
  expect(warnings.join('\n')).toMatch(/2 stations of the same name \(1, 2\), which closes 1 loop/);
  const sized = 'C\nSURVEY NAME: A\nDECLINATION: 0\n1 2 10 0 0 1 2 3 4\n';
  expect((await convert([file('a.dat', sized)], 'a.dxf')).warnings.join()).toContain(
    'passage sizes',
  );
});

test('options reach the writer, and one that does not apply is refused', async () => {
  const cave = [file('a.csv', `${HEADED}\n1,2,10,0,0`)];
  const { bytes } = await convert(cave, '.SVG', { options: { scale: 200, view: 'extended' } });
  expect(Buffer.from(bytes).toString()).toContain('extended elevation, 1:200');
  await expect(convert(cave, 'svg', { options: { size: 1 } })).rejects.toThrow('no option "size"');
  await expect(convert(cave, 'svg', { options: { scale: 'big' } })).rejects.toThrow(
    '--scale takes',
  );
  await expect(convert(cave, 'docx')).rejects.toThrow('It converts to: .svx');
});

test('text in place of bytes is refused in words', async () => {
  await expect(inspect([{ name: 'a', bytes: 'text' }])).rejects.toThrow('Uint8Array');
});

test.skipIf(noCorpus)(
  'the Compass project of Fulford Cave is one cave, as cavern counts it',
  async () => {
    const files = readdirSync(corpusPath('caves/fulfords')).map((name) => ({
      name: name.toLowerCase(),
      bytes: corpusBytes(`caves/fulfords/${name}`),
    }));
    const [report, ...others] = await inspect(files);
    expect(others).toEqual([]);
    expect(report.summary).toMatchObject({ stations: 274, legs: 287, loops: 14, lengthM: 1828.07 });
  },
);
