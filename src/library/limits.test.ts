import { expect, test } from 'vitest';
import { countFindings, FindingLog } from '$lib/inspection/finding';
import { readCrd } from '$lib/ranging/crd/read';
import { listPasses } from '$lib/ranging/inspect/pass-list';
import { newSurvey } from '$lib/survey/model/survey';
import { surveyFileOf } from '$lib/survey/share/file';
import { encodeText } from '$lib/text/encoding';
import { inspect } from '.';

const HEADINGS = 'from,to,length,azimuth,inclination\n';
const reportOn = async (text) => (await inspect([{ name: 'a', bytes: encodeText(text) }]))[0];

test.each([
  ['Line 2 is longer than the limit of 1', () => 'a'.repeat(1_200_000)],
  ['limit of 16,384 columns', () => 'a,'.repeat(20_000)],
  ['limit of 250,000 rows', () => 'a\n'.repeat(250_000)],
  ['limit of 6,000,000 cells', () => `${','.repeat(10_000)}\n`.repeat(700)],
])('a table is refused by name: %s', async (words, body) => {
  const { format, findings } = await reportOn(HEADINGS + body());
  expect([format, findings.length]).toEqual([null, 1]);
  expect(findings[0].message.replace(/(?<=\d)\s(?=\d)/g, ',')).toContain(words);
});

test('broken passes past the cap on findings are counted, and keep their verdicts', async () => {
  const passes = (count) => `${'H1 CRD 2 2020 1 1 1\nH4 0 1\nH8\n'.repeat(count)}H9\n`;
  const [one, many] = await Promise.all([1, 3000].map((count) => reportOn(passes(count))));
  expect(many.findings.length).toBeLessThan(2100);
  expect(countFindings(many.findings)).toBe(3000 * countFindings(one.findings));
  const file = readCrd(encodeText(passes(3000)), { findings: new FindingLog(), progress() {} });
  const errors = listPasses(file).map((pass) => pass.errors);
  expect(new Set(errors)).toEqual(new Set([countFindings(one.findings, 'error')]));
});

const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg">${body}</svg>`;
const lines = (count, lineOf) => Array.from({ length: count }, (_, i) => lineOf(i)).join('\n');

// Larger files of these kinds ran out of memory or of time.
test.each([
  ['a.svg', 'too detailed', () => svg('<g>'.repeat(200_000))],
  ['a.svg', 'too detailed', () => svg(`<style>${'a{fill:red}'.repeat(100_001)}</style>`)],
  ['a.svg', 'too detailed', () => svg(`<path stroke="red" d="M0 0${'h1v1'.repeat(300_000)}"/>`)],
  [
    'a.svg',
    'too detailed',
    () => svg('<style>.a { fill: red } .b { fill: tan }</style>'.repeat(4000)),
  ],
  ['a.json', 'JSON values', () => `{"kind":"fieldbeam-backup","a":[${'{},'.repeat(2e6)}]}`],
  ['a.svx', '50,000 loops', () => lines(50_003, (i) => (i % 2 ? 'a b 1 0 0' : 'a c 1 0 0'))],
  ['a.svx', '250,000 surveys', () => lines(251, () => `*equate ${'a b '.repeat(500)}`)],
  [
    'a.ild',
    '1,000,000 sections',
    () => `ILDA\0\0\0\x05${' '.repeat(16)}\0\x01${'\0'.repeat(14)}`.repeat(1_000_001),
  ],
])('%s is refused by name: %s', async (name, words, text) => {
  const [{ findings }] = await inspect([{ name, bytes: encodeText(text()) }]);
  const errors = findings.filter(({ severity }) => severity === 'error');
  expect(errors[0].message.replace(/(?<=\d)\s(?=\d)/g, ',')).toContain(words);
});

test('path data reads the same across the pieces in which it is parsed', async () => {
  const zigzag = (gap) =>
    svg(`<path fill="none" stroke="red" d="M0 0${gap}L10.25 50 20 0 30 50"/>`);
  for (let gap = 65_526; gap < 65_532; gap++)
    expect(await reportOn(zigzag(' '.repeat(gap)))).toEqual(await reportOn(zigzag('')));
});

test('a shared survey is one line, which may be long', async () => {
  const { format, findings } = await reportOn(
    surveyFileOf({ ...newSurvey('a'.repeat(2e6)), id: 'a' }),
  );
  expect([format, findings]).toEqual(['survey', []]);
});

test('an included file is held to the limits of a text', async () => {
  const [{ findings }] = await inspect([
    { name: 'a.svx', bytes: encodeText('*include b\n1 2 3 4 5\n') },
    { name: 'b.svx', bytes: encodeText('\n'.repeat(2_000_001)) },
  ]);
  expect(findings).toMatchObject([
    { severity: 'error', message: expect.stringMatching(/limit of .* lines/) },
  ]);
});

// Their patterns took minutes over these, which the test's own timeout would show.
test.each([
  ['twstft', 'twstft/bad-line', `* LINK 03 ${'SAT: IS706          N'.repeat(40_000)}\n`],
  [
    'traffic-log',
    'traffic-log/bad-line',
    `Fieldbeam traffic log, version 1\na in${' '.repeat(9e5)}x\n`,
  ],
  ['sinex', 'sinex/bad-line', `%=SNX \n+SITE/ECCENTRICITY\n ${'1'.repeat(9e5)}\n`],
  ['clock-phase', 'clock/bad-line', `1\n2\n${'1.1'.repeat(20_000)}\n`],
  ['svg', 'svg/left-out', svg(`<style media="${' '.repeat(9e5)}x"/>`)],
])('a swollen line of %s is a finding', async (as, rule, text) => {
  const [{ findings }] = await inspect([{ name: 'a', bytes: encodeText(text) }], { as });
  expect(findings.map((finding) => finding.rule)).toContain(rule);
});
