import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, encodeText } from '$lib/text/encoding';
import { convert, inspect } from '../../../library';
import { damaged, readAs } from '../../../../tests/rigs/reading';
import { clockFormat } from '../inspect/clock';

// NIST SP 1065, section 12: its Allan deviation is 91.22945 at one step, and 115.8082 at two.
const NINE = [892, 809, 823, 798, 671, 644, 883, 903, 677];
const PHASES = NINE.reduce((all, each) => [...all, all.at(-1) + each], [0]);
const fileOf = (rows) => [{ name: 'clock.txt', bytes: encodeText(`${rows.join('\n')}\n`) }];

async function stability(rows, kind, options = {}) {
  const { bytes, warnings } = await convert(fileOf(rows), 'csv', { as: `clock-${kind}`, options });
  const [names, ...cells] = decodeText(bytes)
    .trim()
    .split('\r\n')
    .map((row) => row.split(','));
  const column = (name) => cells.map((row) => Number(row[names.indexOf(name)]));
  return { tausS: column('tau_s'), adev: column('adev'), warnings };
}

test.each([
  ['frequencies', NINE, 'frequency', {}, 1, 1],
  ['with an interval', NINE, 'frequency', { interval: 10 }, 10, 1],
  ['hertz', NINE.map((y) => 1e7 + y / 1e3), 'frequency', { nominal: 1e7 }, 1, 1e-10],
  ['phases', PHASES.map((x) => `${x}e-12`), 'phase', {}, 1, 1e-12],
  ['with times', PHASES.map((x, i) => `${30 * i}\t${x}e-12`), 'phase', {}, 30, 1e-12 / 30],
  ['with decimal commas', PHASES.map((x, i) => `${i},0;${x},0e-9`), 'phase', {}, 1, 1e-9],
  [
    'days and nanoseconds',
    ['MJD,offset (ns)', ...PHASES.map((x, i) => `${60_000 + i},${x}`)],
    'phase',
    {},
    86_400,
    1e-9 / 86_400,
  ],
  [
    'ruled lines and empty rows',
    ['t,x', '-----', ...PHASES.flatMap((x, i) => [`${i},${x}e-9`, i % 2 ? ',' : '====']), 't,x'],
    'phase',
    {},
    1,
    1e-9,
  ],
  [
    'swapped columns',
    ['phase_ns,mjd', ...PHASES.map((x, i) => `${x},${60_000 + i}`)],
    'phase',
    {},
    86_400,
    1e-9 / 86_400,
  ],
  ['an empty column', ['t,,x,', ...PHASES.map((x, i) => `${i},,${x}e-9,`)], 'phase', {}, 1, 1e-9],
  [
    'remarks',
    PHASES.map((x, i) => `${i} ${x}e-9 ${i % 3 ? 'ok' : 'door open'}`),
    'phase',
    {},
    1,
    1e-9,
  ],
  [
    'more columns, with headings',
    ['# n  t (s)  sigma (ns)  phase (ps)', ...PHASES.map((x, i) => `${i} ${10 * i} 0.1 ${x}`)],
    'phase',
    {},
    10,
    1e-13,
  ],
  [
    'chosen columns',
    PHASES.map((x, i) => `60000 ${10 * i} 21.5 ${x}e-9`),
    'phase',
    { column: 4, 'time-column': 2 },
    10,
    1e-10,
  ],
  ['with points for thousands', PHASES.map((x, i) => `1.00${i},5;${x},0e-9`), 'phase', {}, 1, 1e-9],
  ['with dates', NINE.map((y, i) => `2025-06-01 10:0${i}:00 ${y}`), 'frequency', {}, 60, 1],
])('a column: %s', async (_, rows, kind, options, stepS, scale) => {
  const { tausS, adev, warnings } = await stability(rows, kind, options);
  expect([tausS.slice(0, 2), warnings]).toEqual([[stepS, 2 * stepS], []]);
  expect(adev.slice(0, 2).map((each) => each / scale)).toEqual(
    [91.22945, 115.8082].map((each) => expect.closeTo(each, 3)),
  );
});

test('a drift of D gives D τ / √2 until it is removed, and one day is among the times', async () => {
  const hours = Array.from({ length: 200 }, (_, i) => (i * 1e-15).toExponential());
  const { tausS, adev } = await stability(hours, 'frequency', { interval: 3600 });
  expect(adev[tausS.indexOf(86_400)] / 24e-15).toBeCloseTo(Math.SQRT1_2, 6);
  const removed = await stability(hours, 'frequency', {
    interval: 3600,
    taus: '1d,90min',
    'remove-drift': true,
  });
  expect(removed.adev[0]).toBeLessThan(1e-25);
  expect(removed.warnings).toEqual([
    expect.stringContaining('5400'),
    expect.stringContaining('2.400e-14 a day'),
  ]);
});

test.each([
  ['bad-line', [1, 2, 'overflow', 3, 4]],
  ['gap', ['0 1', '1 2', '2 1', '5 3', '6 1']],
  ['out-of-order', ['0 1', '1 2', '1 1', '2 3']],
  ['unclear', ['10000000.01', '10000000.02', '10000000.01']],
  ['unclear', ['0 1 5', '1 2 5', '2 1 6']],
  ['bad-line', ['0 1', '1 2', '2 1 ms', '3 3', '4 1 2']],
  ['gap', [1, 2, '---', 3, 4]],
  ['too-few-points', [1, 2]],
])('reports %s', async (rule, rows) => {
  const [{ findings }] = await inspect(fileOf(rows), { as: 'clock-frequency' });
  expect(findings.map((each) => each.rule)).toContain(`clock/${rule}`);
});

test('a column is never claimed, only offered', async () => {
  const [{ format, plausible }] = await inspect(fileOf(NINE));
  expect([format, plausible]).toEqual([
    null,
    expect.arrayContaining(['clock-phase', 'clock-frequency']),
  ]);
});

test('damage never throws', () => {
  const [{ bytes }] = fileOf(PHASES.map((x, i) => `${i} ${x}e-9`));
  fc.assert(
    fc.property(damaged(bytes), (input) => {
      const { summary, queries } = readAs(clockFormat(false).format, input);
      expect(queries.stability({})?.rows[0]?.terms ?? 0).toBeLessThanOrEqual(summary.points);
    }),
  );
});

test('the page can choose another column, and hears of its bad lines', () => {
  const text = [...NINE.map((y, i) => `${i} 1 ${y}`), '9 1 overflow'].join('\n');
  const { queries } = readAs(clockFormat(true).format, text);
  expect(queries.stability({ column: '3' }).rows[0].allan).toBeCloseTo(91.22945, 4);
  expect(queries.overview({ column: '3' }).remarks.at(-1).text).toMatch(/^Line 10/);
  expect(queries.stability({}).rows[0].allan).toBe(0);
});
