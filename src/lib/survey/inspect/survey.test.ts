import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { InputFile } from '$lib/inspection/input-file';
import { encodeText } from '$lib/text/encoding';
import { corpusBytes, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { lacks } from '../../../../tests/rigs/tools';
import { practiceTrip } from '../cavway/practice';
import { surveyOfPackets } from '../cavway/read';
import { EXPORTS } from '../files/write';
import { applyEdit } from '../model/edits';
import { newSurvey, newTrip } from '../model/survey';
import { suspectsOf } from '../network/blunders';
import { caveOf, totalsOf } from '../network/cave';
import { stepsOf } from '../network/loops';
import { format } from './survey';

const folder = mkdtempSync(path.join(tmpdir(), 'fieldbeam-survey-'));
afterAll(() => rmSync(folder, { recursive: true }));

function written(cave, extension) {
  const warnings = [];
  const { write } = EXPORTS.find((each) => each.extension === extension);
  return { text: [...write(cave, (message) => warnings.push(message))].join(''), warnings };
}

/** Compiles a file, and returns the program's output and each station's position. */
function compiled(extension, content) {
  writeFileSync(path.join(folder, `in.${extension}`), content);
  writeFileSync(
    path.join(folder, 'thconfig'),
    'source in.th\nexport model -format survex -o in.3d\n',
  );
  rmSync(path.join(folder, 'in.3d'), { force: true });
  const [program, ...args] = extension === 'th' ? ['therion'] : ['cavern', `in.${extension}`];
  const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, LANG: 'C.UTF-8' } };
  const { status, stdout, stderr } = spawnSync(program, args, options);
  expect(status, stdout + stderr).toBe(0);
  const nodes = execFileSync('dump3d', ['in.3d'], options).matchAll(
    /^NODE (\S+) (\S+) (\S+) \[(?:[^.\]]*\.)?(.+?)\]/gm,
  );
  return {
    log: stdout + stderr,
    positions: new Map([...nodes].map(([, x, y, z, name]) => [name, [x, y, z].map(Number)])),
  };
}

/** The largest distance between a station of ours and theirs, which is in whole centimetres. */
const worstGap = (cave, { positions }) =>
  Math.max(
    ...cave.graph.names.map((name, i) =>
      Math.hypot(
        ...cave.positions[i].map(
          (ours, axis) =>
            ours - positions.get(name)[axis] + positions.get(cave.graph.names[0])[axis],
        ),
      ),
    ),
  );

const leg = (start, end, distanceM, azimuthDeg, inclinationDeg, notes = {}) => ({
  distanceM,
  azimuthDeg,
  inclinationDeg,
  kind: end ? 'leg' : 'splay',
  notes: { start, end, ...notes },
});
const caveWith = (readings, facts = {}) =>
  caveOf(newSurvey('Test "cave" <1>', [newTrip({ readings, ...facts })]));
const practice = caveOf(surveyOfPackets('Practice', practiceTrip()));

const NAMES = [
  'a1',
  'A1',
  'Höhle 1',
  'Hohle_1',
  'two\nlines',
  'date',
  '-',
  '*end',
  'x;y#z',
  'a.b@c',
  'a-very-long-name-1',
  'a-very-long-name-2',
  '洞',
  '穴',
  '=1+1',
  '<b>',
];
const awkward = caveWith(
  NAMES.slice(1).flatMap((name, i) => [
    leg(NAMES[i], name, 3, 359.9999, -0.00001, { comment: 'ends in \\\n*end #|X# \\' }),
    leg(name, undefined, 1, 90, 0),
    leg(name, undefined, 1, 270, 0),
  ]),
  {
    team: 'Jan van der Berg, "Ace", Zoë Ó/Brien',
    notes: 'first\r\n*end\nendcentreline',
    date: '2026-01-10',
  },
);

describe.skipIf(lacks('cavern', 'dump3d', 'therion'))('Survex and Therion', () => {
  const angle = (min, max) => fc.double({ min, max, noNaN: true });
  const shots = fc.sample(
    fc.tuple(angle(0.5, 40), fc.nat(35999), fc.integer({ min: -9000, max: 9000 })),
    300,
  );
  const traverse = caveWith(
    shots.flatMap(([m, azimuth, inclination], i) =>
      [0, 0.31, -0.17].map((off) => ({
        distanceM: m + off / 30,
        azimuthDeg: azimuth / 100 + off,
        inclinationDeg: inclination / 101,
        flag: 'leg',
        notes: { isReversed: i % 7 === 0 },
      })),
    ),
    { declinationDeg: -3.25 },
  );

  test.each(['svx', 'dat', 'th'])(
    'place an open traverse of 300 legs within 2 cm, from .%s',
    (extension) => {
      const result = compiled(extension, written(traverse, extension).text);
      // Without a fixed point each program chooses its own origin.
      const origin = result.positions.get('1');
      const positions = new Map(
        [...result.positions].map(([name, at]) => [name, at.map((each, i) => each - origin[i])]),
      );
      expect(worstGap(traverse, { positions })).toBeLessThanOrEqual(0.02);
    },
  );

  test.each(['svx', 'dat', 'th'])(
    'compile splays, awkward names and comments in .%s',
    (extension) => {
      expect(compiled(extension, written(practice, extension).text).log).not.toMatch(/error/i);
      const { text, warnings } = written(awkward, extension);
      const { log, positions } = compiled(extension, text);
      expect(log).not.toMatch(/error/i);
      expect(warnings[0]).toMatch(/cannot hold \d+ station names: Höhle 1 is Hohle_1_2/);
      const norths = new Set([...positions.values()].map(([, north]) => north));
      expect(norths.size).toBe(NAMES.length);
    },
  );

  test.each([
    [
      'svx',
      '*units tape feet\n*calibrate compass 9\n*fix a 400000 5100000 1800\n*include part\n*equate a Test_cave_1_.1\n*equate Test_cave_1_.2 Test_cave_1_.3',
    ],
    [
      'th',
      'survey all\ninput part\ncentreline\nfix a 400000 5100000 1800\nequate a 1@Test_cave_1_\nequate 2@Test_cave_1_ 3@Test_cave_1_\nendcentreline\nendsurvey\n',
    ],
  ])('join two pieces of an unchanged .%s in a master file', (extension, master) => {
    const { text, warnings } = written(
      caveWith([leg('1', '2', 10, 0, 0), leg('3', '4', 15, 0, 0)]),
      extension,
    );
    writeFileSync(path.join(folder, `part.${extension}`), text);
    const [, end] = [...compiled(extension, master).positions].find(([name]) => name.endsWith('4'));
    expect([end, warnings]).toEqual([
      [400_000, 5_100_025, 1800],
      [expect.stringContaining('2 pieces')],
    ]);
  });

  test.skipIf(noCorpus)(
    'close Fulford Cave as we do, from the original and from our exports',
    () => {
      const bytes = corpusBytes('surveys/FULFORD.DAT');
      const { summary, contents, findings } = readAs(format, bytes);
      expect(summary).toMatchObject({ stations: 247, legs: 260, loops: 14, lengthM: 1622.81 });
      expect(findings.map(({ rule }) => rule)).toEqual(['survey/coarse']);
      expect(contents.loops).toHaveLength(14);
      expect(worstGap(contents, compiled('dat', bytes))).toBeLessThan(0.03);
      for (const extension of ['svx', 'dat']) {
        const result = compiled(extension, written(contents, extension).text);
        expect(result.log).toMatch(/14 loops[^]*= 1622.8\dm/);
        expect(worstGap(contents, result)).toBeLessThan(0.03);
      }
      expect(compiled('th', written(contents, 'th').text).positions.size).toBeGreaterThanOrEqual(
        247,
      );
    },
  );
});

test.skipIf(noCorpus)('a comment that names the columns does not decide the delimiter', () => {
  const cave = readAs(format, corpusBytes('caves/plomplom.csv')).contents;
  expect(totalsOf(cave)).toMatchObject({ legs: 24, splays: 830, lengthM: expect.closeTo(85.56) });
});

test.skipIf(noCorpus)('a long leg that is reversed in a real cave is among the suspects', () => {
  const cave = readAs(format, corpusBytes('surveys/FULFORD.DAT')).contents;
  const inLoops = new Set(cave.loops.flatMap((loop) => stepsOf(loop).map(({ leg }) => leg)));
  const long = [...inLoops].filter(({ row }) => row.used.distanceM > 8);
  const found = long.filter(({ index }) => {
    const spoilt = caveOf(
      applyEdit(cave.survey, cave.rows, { action: 'reverse', first: index, last: index }),
    );
    return spoilt.loops.some((loop) => suspectsOf(spoilt, loop).some(({ row }) => row === index));
  });
  expect(found.length).toBeGreaterThan(0.9 * long.length);
});

describe('exports', () => {
  test.each(
    EXPORTS.map(({ extension }) => extension).filter(
      (each) => !['kml', 'mak', 'xvi'].includes(each),
    ),
  )('.%s keeps the three raw readings of a leg', (extension) => {
    const { text } = written(practice, extension);
    for (const raw of ['8.420 41.00 -12.00', '8.424 41.20 -12.20', '8.416 40.80 -11.80'])
      expect(text).toContain(raw);
  });

  test.each(['svx', 'th', 'dat', 'srv', 'csv'])('.%s has no 360.0 and no -0.0', (extension) => {
    expect(written(awkward, extension).text).not.toMatch(/360\.0|-0\.0+\b/);
  });

  test.each([
    ['svx', '*declination'],
    ['th', 'declination'],
    ['srv', 'Decl='],
  ])('.%s tells an unknown declination from zero', (extension, word) => {
    const textWith = (declinationDeg) =>
      written(caveWith([leg('A', 'B', 1, 0, 0)], { declinationDeg }), extension).text;
    expect(textWith(undefined)).not.toContain(word);
    expect(textWith(0)).toContain(word);
  });

  test.each(['dat', 'csv'])(
    '.%s reads back whole, with its declination still unknown',
    (extension) => {
      for (const cave of [practice, awkward]) {
        const { contents, rules } = readAs(format, written(cave, extension).text);
        expect([totalsOf(contents), rules]).toEqual([totalsOf(cave), []]);
        expect(
          contents.survey.trips.map(({ date, declinationDeg }) => [date, declinationDeg]),
        ).toEqual([['2026-01-10', undefined]]);
      }
    },
  );

  test('Compass gets feet, a name for each splay, CR LF and a closing form feed', () => {
    const { text } = written(awkward, 'dat');
    const ends = [...text.matchAll(/^ *\S+ +(\S+) +3\.281 .*#\|L#/gm)].map(([, to]) => to);
    expect(new Set(ends).size).toBe(30);
    expect(ends.every((name) => name.length <= 12)).toBe(true);
    expect(text).toMatch(/^[ -~\r\n\f]*\r\n\f\r\n$/);
  });

  test('Walls gets names of eight characters', () => {
    const shots = written(awkward, 'srv')
      .text.split('\r\n')
      .filter((line) => /^[^;#\t]/.test(line));
    const stations = new Set(shots.map((line) => line.split('\t')[0]));
    expect(stations.size).toBe(NAMES.length);
    for (const name of stations) expect(name).toMatch(/^[^\s:;,#]{1,8}$/);
  });

  test('SVG is to scale, and names stay text in it and in CSV', () => {
    const { text } = written(caveWith([leg('A', '<b>', 10, 90, 0)]), 'svg');
    expect(text).toMatch(/width="(\d+)mm" height="(\d+)mm" viewBox="0 0 \1 \2"[^]*1:100/);
    expect(text).toContain('x1="15.000" y1="15.000" x2="115.000"');
    expect(text).not.toMatch(/<b>|<1>/);
    expect(written(awkward, 'csv').text).toContain("'=1+1");
  });

  test('DXF has each leg in metres', () => {
    const { text } = written(caveWith([leg('A', 'B', 10, 90, -30)]), 'dxf');
    expect(text.split('\r\n').join(' ')).toContain(
      'LINE 8 LEGS 10 0.0000 20 0.0000 30 0.0000 11 8.6603 21 0.0000 31 -5.0000',
    );
  });
});

describe('imports', () => {
  const read = (text) => {
    expect(format.recognise(new InputFile('x', encodeText(text)))).toBe(true);
    return readAs(format, text);
  };

  test.each([
    'from,to,length,azimuth,inclination\nA,B,10.5,90,0\nB,C,3.048,,down\nC,-,1,0,0',
    'My cave\n\nFrom;To;Tape (m);Compass;Clino\r\nA;B;10,5;90;0\r\nB;C;3,048;0;-90\r\nC;;1;0;0',
    'Inc\tFrom\tTo\tLength (ft)\tBearing (grad)\n0\tA\tB\t34.4488\t100\n-90\tB\tC\t10\t0\n0\tC\t..\t3\t0',
    'From,To,Length,Azimuth,Inclination\n,,cm,deg,deg\nA,B,1050,90°,0\nB,C,304.8,0,-90\nC,,100,0,0',
    '# order: from to compass clino tape\nA  B 90 0 10.5\nB  C 0 -90 3.048\nC  - 0 0 1',
    "from,to,length ('),azimuth,inclination (%)\nA,B,34.4488,90,0\nB,C,10,,down\nC,-,1,0,0",
  ])('a plain table reads however it is saved', (text) => {
    const { summary, contents, findings } = read(text);
    expect([summary, findings.filter(({ severity }) => severity !== 'note')]).toMatchObject([
      { stations: 3, legs: 2, splays: 1, lengthM: 13.55 },
      [],
    ]);
    expect(contents.positions[2]).toEqual([10.5, 0, -3.048].map((each) => expect.closeTo(each, 3)));
  });

  test('a slope of 100 % is 45°', () => {
    const { summary } = read('from,to,length,azimuth,inclination (%)\nA,B,10,0,100');
    expect(summary.depthM).toBe(7.07);
  });

  test.each([
    'From,To,Azimuth (mag),Inclination,Length',
    'De,Vers,Longueur,Direction,Pente',
    'id,sensor,temperature,humidity,wind',
  ])('columns under the unknown headings %s are not read by position', (headings) => {
    const text = `${headings}\nA,B,200,5,10\nB,C,180,4,12`;
    expect(format.recognise(new InputFile('x', encodeText(text)))).toBe(false);
    expect(readAs(format, text)).toMatchObject({
      summary: { legs: 0 },
      rules: ['survey/bad-header', 'survey/no-shots'],
    });
  });

  const SHOTS = 'A,B,10,50,0\nB,C,5,0,0';
  const HEADED = `from,to,length,azimuth,inclination,kind\n${SHOTS}`;
  test.each([
    [SHOTS, 'no-headings'],
    [`# from to compass clino tape\n${SHOTS}`, 'bad-header'],
    [`# magnetic variation 12E\n${HEADED}`, 'not-obeyed'],
    [`# clino in %\n${HEADED}`, 'not-obeyed'],
    [`# all shots are backsights\n${HEADED}`, 'not-obeyed'],
    [`${HEADED}\nC,D,5,0,0,deleted`, 'bad-reading'],
    [`${HEADED}\nB,C,5,180,0`, 'disagreement'],
  ])('%j is not read in silence', (text, rule) => {
    expect(read(text).rules).toContain(`survey/${rule}`);
  });

  test('bad rows are named, and the rest is kept', () => {
    const { findings, summary } = read(
      'from,to,length,azimuth,inclination\nA,B,5,0,0\nB,C,5,400,0\nB,C,5,5,40,0\nB,C,,1,1',
    );
    expect(
      findings.map(({ line, message }) => [line, /azimuth|decimal commas|length/.exec(message)[0]]),
    ).toEqual([
      [3, 'azimuth'],
      [4, 'decimal commas'],
      [5, 'length'],
    ]);
    expect(summary.legs).toBe(1);
  });

  const HEADER =
    'Time,Flag,Distance/m,Azimuth/deg,Inclination/deg,absG/g,absM/uT,dip/deg,GX1,GY1,GZ1,MX1,MY1,MZ1,GX2,GY2,GZ2,MX2,MY2,MZ2,Error Infos,';
  const assistant = (time, sign) =>
    [
      HEADER,
      ...[
        'splay(ridge),1.250,200.00,-0.50,1.001,48.60,300.00,#,absM error:absM1:1.0400 absM2:1.0300',
        ...Array(3).fill('leg,10.050,90.00,-30.00,1.001,48.60,64.20,#,No error'),
        'cali,0.000,1.00,2.00,1.001,48.60,64.20,#,No error',
      ].map(
        (row) => `${time},${row.replaceAll('.', sign).replace('#', Array(12).fill(-1200).join())}`,
      ),
    ].join('\r\n');

  test.each([
    ['11/17/2026 2:15:46 PM', '.'],
    ['17.11.2026 14:15:46', ','],
    ['17/11/2026 14:15:46', ','],
    ['2026/11/17 下午 02:15:46', '.'],
    ['2026. 11. 17. 14:15:46', ','],
    ['17-11-2026 14.15.46', ','],
    ['17/11/2569 14:15:46', '.'],
  ])('CavwayAssistant CSV reads with the time %s and the decimal sign %s', (time, sign) => {
    const { summary, contents, rules } = read(assistant(time, sign));
    expect(summary).toMatchObject({ legs: 1, splays: 1, lengthM: 10.05 });
    expect(rules).toEqual(['survey/accuracy', 'survey/calibration']);
    expect(contents.rows[1]).toMatchObject({
      from: '2',
      readings: [
        {
          distanceM: 1.25,
          inclinationDeg: -0.5,
          mark: 'ridge',
          sensors: [1.001, 48.6, -60],
          localTimeS: Date.UTC(2026, 10, 17, 14, 15, 46) / 1000,
        },
      ],
    });
  });

  test('CavwayAssistant CSV reads after a spreadsheet has saved it with semicolons', () => {
    const saved = assistant('2026-11-17 14:15:46', '.').replaceAll(',', ';').replaceAll('.', ',');
    expect(read(saved).summary).toMatchObject({ legs: 1, splays: 1, lengthM: 10.05 });
  });

  test('a date that could be either way round is not guessed', () => {
    const { contents, rules } = read(assistant('01/02/2026 10:00:00', '.'));
    expect([contents.survey.trips[0].date, rules]).toEqual([
      '',
      expect.arrayContaining(['survey/bad-date']),
    ]);
  });

  const COMPASS = [
    'Cave',
    'SURVEY NAME: B',
    'SURVEY DATE: 7 10 79  COMMENT:Crawl',
    'SURVEY TEAM:',
    'Ann,Bob',
    'DECLINATION: 10.00  FORMAT: DDDDLUDRLADadBF  CORRECTIONS: 2.00 0.00 1.00 CORRECTIONS2: 2.00 0.00',
    '',
    'FROM TO LENGTH BEARING INC LEFT UP DOWN RIGHT AZM2 INC2 FLAGS COMMENTS',
    '',
    'A B 99.00 77.00 0.00 1.00 2.00 -9.90 4.00 259.00 0.00 by the pool',
    'B C 9.00 -999.00 -999.00 1.00 1.00 1.00 1.00 168.00 0.00 #|L#',
    'C D 50.00 0.00 0.00 1.00 1.00 1.00 1.00 -999.00 -999.00 #|X#',
    '\f',
    '\x1a',
  ].join('\r\n');

  test('Compass corrections, backsights and flags all count', () => {
    const { contents, summary, rules } = read(COMPASS);
    expect([summary, rules]).toMatchObject([{ legs: 2, lengthM: 30.48 }, []]);
    expect(contents.positions[2]).toEqual(
      [30.48, 3.048, 0].map((each) => expect.closeTo(each, 1.8)),
    );
    expect(contents.survey.trips[0]).toMatchObject({
      date: '1979-07-10',
      team: 'Ann, Bob',
      notes: 'Crawl',
    });
  });

  test.each([
    ['259.00', '79.00', 'disagreement'],
    ['#|L#', '#|LQ#', 'unused'],
    ['  FORMAT', ' W UNITS: meters FORMAT', 'bad-header'],
  ])('Compass with %s changed to %s gets a finding', (before, after, rule) => {
    expect(read(COMPASS.replace(before, after)).rules).toEqual([`survey/${rule}`]);
  });

  test.skipIf(noCorpus)('a Compass backsight without a foresight gets its own correction', () => {
    expect(readAs(format, corpusBytes('caves/clptest.dat')).summary.depthM).toBeCloseTo(0.52, 1);
  });

  test('damaged files never throw, and what is read can be drawn', () => {
    const samples = [
      bytesOf(format.sample().content),
      encodeText(COMPASS),
      encodeText(assistant('17.11.2026 14:15:46', ',')),
    ];
    for (const sample of samples) {
      fc.assert(
        fc.property(
          damaged(sample),
          (bytes) =>
            void expect(readAs(format, bytes).queries.drawing().lines.every(Number.isFinite)).toBe(
              true,
            ),
        ),
      );
    }
  });

  test('a table of other numbers is not claimed', () => {
    expect(
      format.recognise(new InputFile('x', encodeText('0.1,0,1,1,0\n0.2,1,0,1,0\n0.3,0,0,1,1'))),
    ).toBe(false);
  });
});
