import { describe, expect, test } from 'vitest';
import { FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { encodeText } from '$lib/text/encoding';
import { crdRulesPage } from '../../../../scripts/crd-rules-page';
import { corpusBytes, noCorpus } from '../../../../tests/rigs/corpus';
import { CLEAN_V1 as V1, CLEAN_V2 as V2 } from '../../../../tests/rigs/crd';
import { readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/crd';
import { readList } from '../lists/lists';
import { allRules } from './rules';

const SEVERITY = { E: 'error', W: 'warning', N: 'note' };
const findingsOf = (text) => readAs(format, text).findings;
const found = (text) => findingsOf(text).map(({ rule, severity }) => `${rule} ${severity}`);
const without = (text, id) => text.replace(RegExp(`^${id}\\b.*\n`, 'gm'), '');

/** Changes one word of the first record with this id. */
const withWord = (id, word, value, text = V2) =>
  text.replace(RegExp(`^${id} .*`, 'm'), (line) => line.split(/ +/).with(word, value).join(' '));

// Typed from the specification: the rule, its severity, the word, the allowed extremes, and after
// the bar values just outside them.
const CALIBRATION = `seconds-of-day E 1 0 86400 | -1 86401; data-type E 2 0 5 | -1 6; points-recorded W 4 -1 100000000 | -2 100000001;
  points-used W 5 -1 100000000 | -2 100000001; target-distance W 6 -1 10000 | -0.5 10001; system-delay E 7 -100000 1000000 | -100001 1000001;
  delay-shift E 8 -6671 6671 | -6672 6672; rms E 9 -1 667 | -0.5 668; skew W 10 -2 2 | -2.1 2.1; kurtosis W 11 -2 3 | -2.1 3.1;
  peak-minus-mean W 12 -1000 1000 | -1001 1001; calibration-type W 13 0 6 | -1 7; shift-type W 14 0 4 | -1 5;
  detector-channel W 15 0 99 | -1 100; span W 16 0 4 | -1 5; return-rate W 17 -1 100 | -0.5 101`;
const EPOCH = 'seconds-of-day E 1 0 86400 | -1 86401 na';
const RANGE = `${EPOCH}; time-of-flight E 2 -1 0 3 | -0.5 3.01; epoch-event W 4 0 6 | -1 7 1.5`;
const DETAIL = 'detail-type E 1 0 | 1';
const FIELDS = {
  H1: `version E 2 0 99 | 100; production-year E 3 1950 2100 | 1949 2101; production-month E 4 1 12 | 0 13;
    production-day E 5 1 31 | 0 32; production-hour E 6 0 23 | -1 24`,
  H2: 'time-scale E 5 3 4 7 | 2 5 10',
  H3: 'spacecraft-time-scale E 5 0 2 | -1 3; target-type E 6 0 1 3 4 5 | 2 6; location E 7 -1 10 | -2 11',
  H4: `data-type E 1 0 2 | -1 3; start-year E 2 1950 2100 | 1949 2101; start-month E 3 1 12 | 0 13; start-day E 4 1 31 | 0 32;
    start-hour E 5 0 23 | -1 24; start-minute E 6 0 59 | -1 60; start-second E 7 0 59 | -1 60; end-year W 8 1950 2100 | -1 2101;
    end-month W 9 1 12 | -1 13; end-day W 10 1 31 | -1 32; end-hour W 11 0 23 | -1 24; end-minute W 12 0 59 | -1 60;
    end-second W 13 0 59 | -1 60; release E 14 0 99 | -1 100; troposphere-applied E 15 0 1 | 2; centre-of-mass-applied E 16 0 1 | 2;
    amplitude-applied E 17 0 1 | 2; station-delay-applied E 18 0 1 | 2; spacecraft-delay-applied E 19 0 1 | 2;
    range-type E 20 0 4 | -1 5; quality-alert E 21 0 2 | -1 3`,
  H5: 'prediction-type W 1 0 2 | 3; year-of-century W 2 0 99 | -1 100; sequence W 5 1 99999 | 0 100000',
  C0: `${DETAIL}; wavelength E 2 354.7 423 532.1 694.3 847 1064.2 | 531.9 846 2000`,
  C1: `${DETAIL}; primary-wavelength E 4 354 1064.2 2000 | 1550; fire-rate W 5 -1 10000 | -0.5 10001; pulse-energy W 6 -1 1000 | -2 1001;
    pulse-width W 7 -1 10000 | -2 10001; divergence W 8 -1 400 | -2 401; pulses-in-semi-train W 9 -1 1000 | -2 1001`,
  C2: `${DETAIL}; wavelength E 4 354 1064 | 2000; quantum-efficiency W 5 -1 100 | -2 101; voltage W 6 -10000 1e4 | -10001 10001;
    dark-count W 7 -1 1000 | -2 1001; output-pulse-width W 9 -1 1000000 | -2 1000001; spectral-filter W 10 -1 1064 | -2 1065;
    filter-transmission W 11 -1 100 | -2 101; spatial-filter W 12 -1 3600 | -2 3601; amplifier-in-use W 16 -1 1 | -2 2`,
  C3: `${DETAIL}; epoch-delay W 7 -500000 500000 | -500001 500001`,
  C4: `${DETAIL}; station-offset W 3 -1000 1000 | -1001 1001; station-drift W 4 -1000 1000 | -1001 1001; transponder-offset W 5 -100 100 | -101 101;
    transponder-drift W 6 -1e8 1e8 | -1.1e8 1.1e8; clock-reference-time W 7 -100 100 | -101 101; station-correction W 8 0 3 | 4;
    spacecraft-correction W 9 0 3 | 4; time-simplified W 10 0 1 | 2`,
  C5: DETAIL,
  C6: DETAIL,
  10: `${RANGE}; filter W 5 0 2 | -1 3; detector-channel E 6 0 99 | -1 100; stop-number E 7 0 99 | -1 100;
    receive-amplitude W 8 -1 99999 na | -2 100000; transmit-amplitude W 9 -1 99999 NA | -2 100000`,
  11: `${RANGE}; window E 5 0 300 | -1 301; raw-ranges W 6 0 999999 | -1; rms W 7 0 6667 | -1 6668; skew W 8 -2 2 -na | -2.1 2.1;
    kurtosis W 9 -2 3 | -2.1 3.1; peak-minus-mean W 10 -1000 1000 | -1001 1001; return-rate W 11 -1 100 | -0.5 101; detector-channel E 12 0 99 | -1 100`,
  12: `${EPOCH}; troposphere W 3 -1 10000 | -0.5 10001; centre-of-mass W 4 -1 100 | -0.5 101; neutral-density W 5 -1 100 | -0.5 101; time-bias W 6 -10 10 | -11 11`,
  20: `${EPOCH}; pressure E 2 700 1100 | 699 1101; temperature E 3 240 330 | 239 331; humidity E 4 0 100 | -1 101; origin W 5 -1 1 | -2 2`,
  21: `${EPOCH}; wind-speed W 2 -1 33 | -2 34; wind-direction W 3 -180 360 | -181 361; visibility W 5 -1 100 | -2 101;
    zenith-extinction W 6 -1 100 | -2 101; seeing W 7 -1 100 | -2 101; cloud-cover W 8 -1 100 | -2 101; sky-temperature W 9 220 300 na | 219 301`,
  30: `${EPOCH}; azimuth W 2 -180 360 | -181 361; elevation W 3 -1 90 | -2 91; direction W 4 -1 2 | -2 3; origin W 5 0 3 | -1 4; refraction-included W 6 0 1 | -1 2`,
  40: CALIBRATION,
  41: CALIBRATION,
  50: `rms W 2 -1 0.001 667 | 0 668; skew W 3 -2 2 | -2.1 2.1; kurtosis W 4 -2 5 | -2.1 5.1; peak-minus-mean W 5 -1000 1000 | -1001 1001; quality W 6 0 5 | -1 6`,
  60: 'system-change W 2 -1 9 | -2 10; system-configuration W 3 -1 9 | -2 10',
};

const fieldCases = Object.entries(FIELDS).flatMap(([id, table]) =>
  table.split(';').map((row) => {
    const [[name, severity, word, ...good], bad] = row
      .split('|')
      .map((part) => part.trim().split(' '));
    const texts = (values) => values.map((value) => withWord(id, Number(word), value));
    return [`${id.toLowerCase()}-${name}`, severity, texts(bad), texts(good)];
  }),
);

const countCases = 'H1 H2 H3 H4 H5 C0 C1 C2 C3 C4 C5 C6 C7 10 11 12 20 21 30 40 41 42 50 60'
  .split(' ')
  .map((id) => {
    const edit = (change) => V2.replace(RegExp(`^${id} .*`, 'm'), change);
    const isExact = /^(C[1-4]|[1-6][01]|12)$/.test(id);
    const [short, long] = [
      edit((line) => (id === 'C0' ? 'C0 0 532' : line.replace(/ \S+$/, ''))),
      edit('$& 0'),
    ];
    return [
      `${id.toLowerCase()}-field-count`,
      'E',
      isExact ? [short, long] : [short],
      isExact ? [] : [long],
    ];
  });

// The first pass runs from 36000 to 37200 s, the second from 50400 to 51600 s.
const windowCases = [
  ['10-outside-pass', 'E', [35997.9, 37202.1], [35998, 37202]],
  ['11-outside-pass', 'W', [50339, 51661], [50340, 51660]],
  ['12-outside-pass', 'E', [35997, 37203], [35998, 37202]],
  ['20-outside-pass', 'W', [35399, 37801], [35400, 37800]],
  ['20-far-outside-pass', 'E', [32399, 40801], [32400, 40800]],
  ['21-outside-pass', 'W', [35399, 37801], [35400, 37800]],
  ['30-outside-pass', 'E', [35997, 37203], [35998, 37201.05]],
  ['40-outside-pass', 'W', [28799, 44401], [28800, 44400]],
  ['41-outside-pass', 'W', [28799, 44401], [28800, 44400]],
].map(([rule, severity, ...values]) => [
  rule,
  severity,
  ...values.map((list) => list.map((value) => withWord(rule.slice(0, 2), 1, value))),
]);

const withTarget = (words) => V2.replace('lageos1 7603901 1155 8820', words);
const statedCases = [
  ['truncated', 'E', [without(V2, 'H9')], [`${V2}00 after the end\n`, V2.trimEnd()]],
  ['early-end', 'E', [V2 + V2, `${V2}H9\n`]],
  [
    'unknown-record',
    'E',
    [V2.replace('00 A', '77 A'), V2.replace('H5', 'H55')],
    [V2.replace('H5', 'h5')],
  ],
  ['user-record', 'E', [V2.replace('00 A', '91 A')]],
  [
    'long-comment',
    'E',
    [V2.replace('A comment', 'x'.repeat(78))],
    [V2.replace('A comment', 'x'.repeat(77))],
  ],
  [
    'not-a-number',
    'E',
    [withWord('50', 5, '******'), withWord('H3', 2, 'COSPAR')],
    [withWord('50', 5, '38.')],
  ],
  ['format-name', 'E', [V2.replace('CRD', 'Crd')], [V2.replace('CRD', 'crd')]],
  ['draft-version', 'W', [V1.replace('CRD  1', 'CRD  0')]],
  [
    'header-spacing',
    'E',
    [V1.replace('19  4', '19 4'), V1.replace('27  1\n', '27  1 \n')],
    [V1.replaceAll('\n', '\r\n')],
  ],
  ['missing-header', 'E', ['H1', 'H2', 'H3', 'H4'].map((id) => without(V2, id))],
  [
    'repeated-header',
    'E',
    ['H1', 'H2', 'H3'].map((id) => V1.replace(RegExp(`${id}.*\n`), '$&$&')),
    [without(V1, 'H9') + V1],
  ],
  ['missing-session-end', 'E', [V2.replace('H8\n', ''), without(V1, 'H8'), without(V1, 'H[89]')]],
  ['extra-session-end', 'E', [V1.replace('H8', 'H8\nH8')]],
  ['range-outside-pass', 'E', [V1.replace('H9', '10 2 .05 std 2 2 0 0 1\nH9')]],
  [
    'invalid-date',
    'E',
    [
      V2.replace('2021 1 27', '2021 6 31'),
      V2.replace('1 26 10 0', '2 29 10 0'),
      V2.replace('1 26 10 20', '4 31 10 20'),
    ],
  ],
  ['future-date', 'E', [withWord('H1', 3, 2099), withWord('H4', 2, 2099), withWord('H4', 8, 2099)]],
  ['end-before-start', 'E', [withWord('H4', 11, 9)]],
  ['end-year', 'E', [withWord('H4', 8, 2023)], [withWord('H4', 8, 2022)]],
  ['pass-too-long', 'E', [withWord('H4', 10, 27)], [withWord('H4', 11, 23)]],
  ['data-type', 'E', [withWord('H4', 1, 1), V2.replace('H4 1', 'H4 0')], [withWord('H4', 1, 2)]],
  [
    'missing-supplement',
    'E',
    [15, 16].map((word) => without(withWord('H4', word, 1), '12')),
    [withWord('H4', 15, 1)],
  ],
  ['missing-transponder', 'E', [without(withWord('H3', 6, 4), 'C4')], [withWord('H3', 6, 3)]],
  ['missing-system', 'E', [without(V1, '60')], [without(V2, '60'), without(V2, '(60|C2|C3)')]],
  ['no-ranges', 'E', [without(V1, '10'), without(V2, '11')]],
  ['not-ascii', 'E', [V2.replace('A comment', 'Zürich'), V2.replace('Maker', 'Mäker')]],
  ['network', 'E', [withWord('H2', 6, 'ILSR')], [withWord('H2', 6, 'eurolas')]],
  [
    'range-order',
    'E',
    [V2.replace('50580.5', '50410.5'), V1.replace(/^(10 .*\n)(10 .*\n)/m, '$2$1')],
    [V1],
  ],
  ['record-order', 'W', [V2.replace('20 37100.0', '20 35990.0')]],
  [
    'flight-of-target',
    'E',
    [withWord('11', 2, 2.5), withWord('10', 2, 0.005), withTarget('apollo15 103 103 na')],
    [withWord('11', 2, 2.5, withTarget('newsat 2500101 4242 70000'))],
  ],
  [
    'prediction-date',
    'W',
    [withWord('H5', 3, '133000'), V2.replace('H5 1 21 012600', 'H5 2 21 367.0')],
    [V2.replace('H5 1 21 012600', 'H5 2 21 366.9')],
  ],
  [
    'station-name',
    'E',
    [withWord('H2', 1, 'GRZL'), withWord('H2', 2, 7839), withWord('H2', 1, 'NEWW')],
    [withWord('H2', 2, 9998)],
  ],
  ['station-not-checked', 'N', [V2.replace('MDOL 7080', 'NEWW 7001'), withWord('H2', 4, 77)]],
  ['target-name', 'E', [withWord('H3', 1, 'lageos')]],
  ['target-id', 'E', [withWord('H3', 2, 9207002)]],
  ['target-sic', 'E', [withWord('H3', 3, 5986), withTarget('newsat 2500101 1155 70000')]],
  [
    'target-norad',
    'E',
    [withWord('H3', 4, 22195)],
    [-1, '-0001', '08820'].map((norad) => withWord('H3', 4, norad)),
  ],
  ['target-type', 'E', [withWord('H3', 6, 5), V1.replace('8820 0 1', '8820 0 2')]],
  ['target-case', 'W', [withWord('H3', 1, 'LAGEOS1')]],
  ['target-alignment', 'W', [V1.replace('   lageos1', 'lageos1   ')]],
  ['target-not-checked', 'N', [withTarget('newsat 2500101 4242 70000')]],
  [
    'unknown-configuration',
    'E',
    Object.entries({ 10: 3, 11: 3, 12: 2, 40: 3, 41: 3, 50: 1, 60: 1 }).map(([id, word]) =>
      withWord(id, word, 'other'),
    ),
  ],
  ['unused-component', 'W', ['C1', 'C2', 'C3', 'C4'].map((id) => withWord(id, 2, 'other'))],
  ['wavelength-above-laser', 'W', [withWord('C1', 4, 423)]],
  ['wavelength-above-detector', 'W', [withWord('C2', 4, 423)], [withWord('C0', 2, 532.1)]],
  ['bin-size', 'W', [withWord('11', 5, 30)]],
  ['same-bin', 'W', [V2.replace('50580.5', '50519.9')], [V2.replace('50580.5', '50520.0')]],
  ['same-revolution', 'E', [V2.replace('50580.5', '63900.0')], [V2.replace('50580.5', '54600.0')]],
  ['no-weather', 'E', [without(V1, '20')]],
  ['one-weather', 'W', [without(V1, '20 9')]],
  ['sparse-weather', 'W', [withWord('H4', 11, 11)], [V2.replace('10 20 0', '11 0 0')]],
  [
    'no-weather-nearby',
    'W',
    [V1.replace('86390.0', '85000').replace('20 9.0', '20 900')],
    [V1.replace('86390.0', '85000')],
  ],
  ['encoding', 'W', [`\ufeff${V2}`, new Uint8Array(Buffer.from(`\ufeff${V2}`, 'utf16le'))]],
  ['blank-line', 'W', [V2.replace('H8', '\nH8')]],
  ['white-space', 'W', [V2.replace('60 std', '60\tstd'), V2.replace('60 std', ' 60 std')]],
];

const cases = [...fieldCases, ...countCases, ...windowCases, ...statedCases];

test('the clean files have no finding', () => expect([...found(V1), ...found(V2)]).toEqual([]));

test.each(
  cases.map(([rule, severity, failing, passing = []]) => [rule, severity, failing, passing]),
)('%s', (rule, severity, failing, passing) => {
  const stated = `crd/${rule} ${SEVERITY[severity]}`;
  for (const text of failing) expect(found(text)).toContain(stated);
  for (const text of [V2, ...passing]) expect(found(text)).not.toContain(stated);
});

test('every rule is tested, under an id of its own', () => {
  expect(
    allRules()
      .map(({ id }) => id)
      .sort(),
  ).toEqual(cases.map(([rule]) => `crd/${rule}`).sort());
});

test('the manual lists every rule', () =>
  expect(crdRulesPage()).toMatchFileSnapshot('../../../../docs/formats/crd-rules.md'));

describe('findings', () => {
  test('give line, field, value, what is allowed, and the pass', () => {
    expect(findingsOf(withWord('20', 2, '650.0'))).toMatchObject([
      {
        line: 18,
        scope: 'pass 1',
        message: 'Pressure in this 20 record is 650.0 hPa. Allowed: 700 to 1100.',
      },
    ]);
  });

  test('name the column of a spacing fault', () => {
    expect(findingsOf(V1.replace('MDOL 7080 24', 'MDOL7080  24'))).toContainEqual(
      expect.objectContaining({ rule: 'crd/header-spacing', line: 2, column: 14 }),
    );
  });

  test('count those that are alike, and give each pass its verdict', () => {
    const { findings, queries } = readAs(
      format,
      V2.replace(/^10 .*\n/m, (line) => line.replace('0.04', '4.04').repeat(5000)),
    );
    expect([findings.length, findings.at(-1).more]).toEqual([20, 4980]);
    expect(queries.passes([0, 1]).map(({ errors }) => errors)).toEqual([5000, 0]);
  });

  test('in a header count for every pass that it serves', () => {
    expect(
      readAs(format, withWord('H2', 5, 1))
        .queries.passes([0, 1])
        .map(({ errors }) => errors),
    ).toEqual([1, 1]);
  });
});

test('na is a fault in version 1', () =>
  expect(found(V1.replace('0 0 17', '0 0 na'))).toEqual(['crd/10-receive-amplitude warning']));

test('a leap second is allowed only where one can be', () => {
  const leaping = V1.replace('86399.123456789012', '86400.5');
  expect(found(leaping)).toEqual(['crd/10-seconds-of-day error']);
  expect(
    found(leaping.replace('2021  1 26 23 59 50 2021  1 27', '2016 12 31 23 59 50 2017  1  1')),
  ).toEqual([]);
});

test('lunar passes are exempt from the rules on time, window, kurtosis and peak', () => {
  let text = withWord('10', 1, 70_000, V2.replace(/^(1[01] \S+) 0\.04/gm, '$1 2.44'));
  for (const [word, value] of [
    [1, 40_000],
    [5, 900],
    [9, 7],
    [10, 2000],
  ])
    text = withWord('11', word, value, text);
  expect(found(text).length).toBeGreaterThanOrEqual(5);
  expect(found(text.replace(/H3.*/, 'H3 apollo15 103 103 na 0 1 3'))).toEqual([]);
});

test('a flight of 2.4 s makes an unlisted target lunar, whatever its location says', () => {
  const text = withTarget('newmirror 106 106 na').replace(/^(1[01] \S+) 0\.04/gm, '$1 2.44');
  expect(found(withWord('11', 5, 900, text))).toEqual(['crd/target-not-checked note']);
});

test.each([
  ['c0-wavelength', withWord('C0', 2, 850)],
  ['header-spacing', V1.replace('19  4', '19 4')],
  ['20-far-outside-pass', withWord('20', 1, 20_000)],
])('%s stays an error, and says that such files were published', (rule, text) => {
  expect(findingsOf(text).find((each) => each.rule === `crd/${rule}`)).toMatchObject({
    severity: 'error',
    message: expect.stringContaining('have published'),
  });
});

test
  .skipIf(noCorpus)
  .each(['ajisai_20260413', 'etalon1_20260507', 'nglr1_202503', 'lares2_20260413'])(
  'the published %s has no false error, and its stations and target are listed',
  (name) => {
    const rules = found(corpusBytes(`ranging/${name}.np2`));
    // Some of these have weather from long before the pass, which the specification forbids.
    expect(rules.filter((rule) => /(?<!far-outside-pass) error$|not-checked/.test(rule))).toEqual(
      [],
    );
  },
);

test('a loaded list is used before the built-in one', () => {
  const findings = new FindingLog();
  const settings = readList('My targets\r\nName;ILRS id;SIC\r\nnewsat;2500101;4243\r\n');
  format.read(new InputFile('a', encodeText(withTarget('newsat 2500101 4242 70000'))), {
    findings,
    settings,
    progress() {},
  });
  expect(findings.list().map(({ rule }) => rule)).toEqual(['crd/target-sic']);
  expect(() => readList('a,b\n1,2')).toThrow(/name and ilrs_id/);
});

test('a pass whose header is before midnight may have all its data after it', () => {
  const late = V1.replace('86390.0', '0.5').replace('86399.123456789012', '1.0');
  const { findings, queries } = readAs(format, late);
  const [{ x }] = queries.rangePlot(0, { widthPx: 100 });
  expect([findings, x[0]]).toEqual([[], Date.UTC(2021, 0, 27, 0, 0, 1) / 1000]);
});

test('a list may come from a spreadsheet, and a cell that is no number is not dropped in silence', () => {
  const listOf = (row) => readList(`name;ilrs_id;sic;norad;bin_s\n${row}\n`).targets;
  for (const id of ['9999901.0', '9999901,00', '9.999901E+06', '9,999,901', '9 999 901'])
    expect(listOf(`newsat;${id};1234.0;-1;30.0`)).toEqual([
      { name: 'newsat', ilrsId: 9_999_901, sic: 1234, binS: 30 },
    ]);
  expect(() => listOf('newsat;9999901;1234;;30 s')).toThrow('"30 s" under bin_s');
  expect(() => readList('code,pad,occupancy\nTEST,9990,Jan-19\n')).toThrow('occupancy');
});
