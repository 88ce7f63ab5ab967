import { expect, test } from 'vitest';
import { countFindings, FindingLog } from '$lib/inspection/finding';
import { readCrd } from '$lib/ranging/crd/read';
import { listPasses } from '$lib/ranging/inspect/pass-list';
import { encodeText } from '$lib/text/encoding';
import { inspect } from '.';

const HEADINGS = 'from,to,length,azimuth,inclination\n';
const reportOn = async (text) => (await inspect([{ name: 'a', bytes: encodeText(text) }]))[0];

test.each([
  ['Line 2 is longer than the limit of 1', () => 'a'.repeat(1_200_000)],
  ['limit of 16,384 columns', () => 'a,'.repeat(20_000)],
  ['limit of 1,000,000 rows', () => 'a\n'.repeat(1_100_000)],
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
