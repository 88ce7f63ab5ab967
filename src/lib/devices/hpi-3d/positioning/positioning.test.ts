import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf, damaged, readAs } from '../../../../../tests/rigs/reading';
import { convert, inspect } from '../../../../library';
import { format } from '../inspect/positioning';
import { DEFAULT_CONTROL, TABLES } from './compensation';
import { conditionsIn, indexOf, scaleOf } from './corrections';
import { verdictOn } from './limits';
import { DEFAULT_SETUP, targetsOf } from './plan';
import { programOf } from './program';
import { resultsOf } from './results';
import { setupOf } from './setup-form';

const HEADER = 'target_mm,run,direction,deviation_um';

/** The Paul Scherrer Institute's published example (ecmccfg), in nanometres and without its sign. */
const EXAMPLE = [
  [-10, '81 102 87 92 100', '99 94 82 91 94'],
  [-4.88, '87 97 97 95 82', '103 104 95 111 93'],
  [0.24, '72 90 88 87 87', '86 102 91 76 99'],
  [5.36, '102 86 86 93 78', '72 92 95 103 81'],
  [10.48, '100 112 129 109 97', '104 126 130 141 107'],
].flatMap(([targetMm, ...sides]) =>
  sides.flatMap((side, way) =>
    side.split(' ').map((nm, i) => [targetMm, i + 1, '+-'[way], `-${nm}.02`]),
  ),
);
const tableOf = (rows, header = HEADER) => [header, ...rows.map((row) => row.join())].join('\n');
const near = (value) => expect.closeTo(value, 2);

describe('the figures', () => {
  test('are those of the worked example', () => {
    const { contents, rules } = readAs(format, tableOf(EXAMPLE));
    expect(rules).toEqual([]);
    expect(contents.results).toMatchObject({
      '+': { repeatabilityUm: near(50.33), systematicUm: near(24.6), accuracyUm: near(64.28) },
      '-': { repeatabilityUm: near(62.9), systematicUm: near(33), accuracyUm: near(88.81) },
      whole: {
        accuracyUm: near(88.81),
        repeatabilityUm: near(68.82),
        systematicUm: near(36.8),
        meanDeviationUm: near(27.7),
        reversalUm: near(12.2),
        meanReversalUm: near(5.4),
      },
      targets: [35.17, 37.72, 41.7, 48.71, 68.82].map((um) => ({ repeatabilityUm: near(um) })),
    });
  });

  test('that one run or one direction cannot give are left out', () => {
    const oneRun = readAs(format, tableOf(EXAMPLE.filter(([, run]) => run === 1)));
    expect(oneRun.rules).toEqual(['positioning/one-run']);
    expect(Object.keys(oneRun.summary).join()).not.toMatch(/accuracy|repeatability/);
    const oneWay = readAs(format, tableOf(EXAMPLE.filter(([, , way]) => way === '+')));
    expect(oneWay.summary).toMatchObject({ accuracyUm: near(64.28), repeatabilityUm: near(50.33) });
    expect(oneWay.summary).not.toHaveProperty('reversalUm');
  });

  test('of an incomplete test can fail a limit, but never pass it', () => {
    const { results } = readAs(format, tableOf(EXAMPLE.slice(1))).contents;
    const verdicts = [50, 500].map((accuracyUm) =>
      verdictOn(results, { accuracyUm }, 'accuracyUm'),
    );
    expect(verdicts).toEqual(['fail', 'unknown']);
  });

  test('are judged by --limits', async () => {
    const files = [{ name: 'x.csv', bytes: bytesOf([tableOf(EXAMPLE)]) }];
    const [{ findings }] = await inspect(files, { options: { limits: 'A=90,R=68,5' } });
    expect(findings).toMatchObject([{ message: 'Repeatability is 68.82 µm, over 68.5 µm.' }]);
  });
});

test('the mean of the base sensors stays that of those which the test began with', () => {
  const materialAt = (baseC) => conditionsIn({ baseC }, DEFAULT_SETUP, [0, 1]).materialC;
  expect(materialAt([21, 23, 23.5])).toBe(22);
  expect(() => materialAt([21, undefined, 23.5])).toThrow('Base sensor 2 has dropped out');
});

describe('a table', () => {
  test.each([
    tableOf(EXAMPLE).replaceAll(',', ';').replaceAll('.', ','),
    tableOf(EXAMPLE).replaceAll(',+,', ",'+,").replaceAll(',-,', ',reverse,'),
    tableOf(
      EXAMPLE.map(([mm, run, way, um]) => [way, um * 1000, mm, run]),
      'Direction,Deviation (nm),Target (mm),Run',
    ),
    tableOf(EXAMPLE.toReversed(), 'Mill 3\n# cold\ntarget_mm,run,direction,Deviation [µm]'),
  ])('reads however it is saved (%#)', (text) => {
    const { summary, findings } = readAs(format, text);
    expect(summary.accuracyUm).toBeCloseTo(88.81);
    expect(findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  });

  test.each([
    [[...EXAMPLE, EXAMPLE[0]], 'repeated'],
    [EXAMPLE.slice(1), 'incomplete'],
    [EXAMPLE.with(0, [-10, 1, '?', 1]), 'bad-line'],
    [EXAMPLE.with(0, [-10, 1, '+', '']), 'bad-line'],
    [EXAMPLE.with(0, [-10, 1, '+', '-81,02']), 'bad-line'],
    [EXAMPLE.with(0, [-10, 1, '+', -810.2]), 'outlier'],
    [EXAMPLE.map((row) => row.with(3, row[0] * 1000)), 'implausible'],
    [EXAMPLE.map((row) => row.with(0, row[0] / 10).with(3, row[0] * 100 + 0.3)), 'implausible'],
    [EXAMPLE.map((row) => row.with(3, row[0] + 0.003)), 'implausible'],
    [[['# deviations in nm'], ...EXAMPLE], 'not-obeyed'],
    [[['# deviation = commanded - measured'], ...EXAMPLE], 'not-obeyed'],
    [[0, 500, '1.000'].map((mm) => [mm, 1, '+', 2]), 'unclear'],
  ])('says what is wrong with it (%#)', (rows, rule) => {
    expect(readAs(format, tableOf(rows)).rules).toContain(`positioning/${rule}`);
  });

  test.each([
    ['500,1,+,2.5\n"1,000",1,+,4', 1000],
    ['500;1;+;2,5\n1.000;1;+;4', 1000],
    ['0.500,1,+,2\n1.000,1,+,4', 1],
  ])('has one decimal mark: %j', (rows, lastMm) => {
    const header = rows.includes(';') ? HEADER.replaceAll(',', ';') : HEADER;
    expect(readAs(format, `${header}\n${rows}\n`).contents.points[1].targetMm).toBe(lastMm);
  });

  test('that is damaged never throws, and gives finite figures', () => {
    fc.assert(
      fc.property(damaged(bytesOf([tableOf(EXAMPLE)])), (bytes) => {
        expect(Object.values(readAs(format, bytes).summary).every(Number.isFinite)).toBe(true);
      }),
    );
  });
});

describe('compensation', () => {
  const ROWS = [
    [0, 1, '+', 0],
    [0, 1, '-', 0],
    [100, 1, '+', 4],
    [100, 1, '-', 1],
  ];
  const written = async (output, options) => {
    const files = [{ name: 'x.csv', bytes: bytesOf([tableOf(ROWS)]) }];
    return Buffer.from((await convert(files, output, { options })).bytes).toString();
  };
  const numbersIn = (text) => text.split('\n').map((line) => line && line.split(' ').map(Number));

  test('for LinuxCNC is three numbers a line, and nothing else', async () => {
    expect(numbersIn(await written('x.comp'))).toEqual([[0, 0, 0], [100, 100.004, 100.001], '']);
    expect(numbersIn(await written('x.comp', { 'comp-type': 1 }))[1]).toEqual([
      100, -0.004, -0.001,
    ]);
    expect(numbersIn(await written('x.comp', { units: 'inch' }))[1][0]).toBeCloseTo(3.937008, 6);
  });

  test('for Siemens is plus the deviation, and zero at the reference', async () => {
    const text = await written('x.ini', { axis: 'Y1' });
    expect(text).toMatch(/^%_N_AX_EEC_INI\r\nCHANDATA\(1\)\r\n[^]*IS_MODULO\[0,Y1\]=0\r\nM17\r\n$/);
    expect(text).toContain('$AA_ENC_COMP[0,1,Y1]=0.002500');
    expect(await written('x.ini', { reference: 100 })).toContain('[0,0,X1]=-0.002500');
  });

  test('is refused where LinuxCNC would drop rows', () => {
    const points = Array.from({ length: 257 }, (_, targetMm) => {
      return { targetMm, run: 1, direction: '+', deviationUm: 0 };
    });
    expect(() => TABLES.linuxcnc0.write(resultsOf(points), DEFAULT_CONTROL, () => {})).toThrow(
      /256/,
    );
  });
});

describe('a set-up', () => {
  const AIR = { temperatureC: 20, pressureHpa: 1013.25, humidityPercent: 50 };

  test('corrects for air and for steel', () => {
    expect(indexOf(AIR)).toBeCloseTo(1.00027139, 8);
    const ppmOf = (conditions, air) => (scaleOf(conditions, { ...DEFAULT_SETUP, air }) - 1) * 1e6;
    const warm = { air: { ...AIR, temperatureC: 21 } };
    expect(ppmOf(warm, 'none')).toBe(0);
    expect(ppmOf(warm, 'standard')).toBeCloseTo(0.96, 1);
    expect(ppmOf({ air: AIR }, 'vacuum')).toBeCloseTo(-271.3, 1);
    expect(ppmOf({ materialC: 23 }, 'none')).toBeCloseTo(-35.1, 1);
  });

  test('with uneven targets keeps its ends, and has no two gaps alike', () => {
    const targets = targetsOf({ ...DEFAULT_SETUP, isUneven: true });
    const gaps = targets.slice(1).map((mm, i) => (mm - targets[i]).toFixed(3));
    expect([targets[0], targets[5], new Set(gaps).size]).toEqual([0, 500, 5]);
  });

  test('becomes a program that overruns both ends', () => {
    const moves = programOf({ ...DEFAULT_SETUP, targets: 2, runs: 1 }, 'siemens').match(
      /(?<=G1 X)\S+|M0$|G4 F2/gm,
    );
    expect(moves.join(' ').replaceAll('.000', '')).toBe(
      '-2 0 M0 -2 0 G4 F2 500 G4 F2 502 500 G4 F2 0 G4 F2',
    );
  });

  test.each([{ toMm: -5 }, { runs: NaN }, { presetMm: 900 }, { toMm: 3 }, { overrunMm: 0.5 }])(
    'with %j is refused',
    (given) => expect(() => setupOf(given)).toThrow(/must|takes/),
  );
});
