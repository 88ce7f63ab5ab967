import { expect, test } from 'vitest';
import { encodeText } from '$lib/text/encoding';
import { noteCodePage } from './file-rules';
import { countFindings, defineRules, FindingLog, LISTED_IN_FILE, LISTED_PER_RULE } from './finding';
import { InputFile } from './input-file';
import { inspect } from './inspect';
import { summaryFacts } from './report';

test.each([
  [encodeText('{"frames": []}'), 'JSON text'],
  [encodeText('<!DOCTYPE html><title>Log in</title>'), 'a web page'],
  [encodeText('%PDF-1.4'), 'a PDF document'],
  [encodeText('Dear all,\nhello'), 'text that begins "Dear all,"'],
  [Uint8Array.of(1, 2, 0, 255), 'binary data that begins 01 02 00 FF'],
  [new Uint8Array(), 'empty'],
])('an unknown file is told what it looks like (%#)', async (bytes, what) => {
  const { report } = await inspect(new InputFile('x', bytes), []);
  expect(report.format).toBeNull();
  expect(report.findings).toMatchObject([{ rule: 'file/not-recognised' }]);
  expect(report.findings[0].message).toContain(what);
});

test('findings alike are counted, and only the first few are worded', () => {
  const { tooLong } = defineRules('demo', { tooLong: 'warning' });
  const log = new FindingLog();
  let worded = 0;
  for (let line = 1; line <= 1000; line++) log.add(tooLong, { line }, () => `${++worded}`);
  expect(worded).toBe(LISTED_PER_RULE);
  expect(log.list()[0]).toEqual({
    severity: 'warning',
    rule: 'demo/too-long',
    line: 1,
    message: '1',
  });
  expect(countFindings(log.list())).toBe(1000);
});

test('findings are capped for the file and still counted, and a late rule is still heard', () => {
  const names = Array.from({ length: 30 }, (_, i) => [`rule${i}`, 'warning']);
  const { late, ...rules } = defineRules('demo', { ...Object.fromEntries(names), late: 'error' });
  const log = new FindingLog();
  for (let line = 1; line <= 1000; line++)
    for (const rule of Object.values(rules)) log.add(rule, { line }, 'Bad.', `pass ${line}`);
  log.add(late, { line: 1001 }, 'Worse.', 'pass 1001');
  expect(log.list()).toHaveLength(LISTED_IN_FILE.inAll + 30 + 1);
  expect(log.list().at(-1)).toMatchObject({ message: 'Worse.', scope: 'pass 1001' });
  expect(countFindings(log.list())).toBe(30_001);
  expect(log.unlisted.get('pass 1000')).toEqual({ warning: 30 });
});

test('a summary is put into words, with the units of its keys', () => {
  expect(summaryFacts({ blankedPoints: 3, lengthM: 12.5 })).toEqual([
    ['Blanked points', '3'],
    ['Length', '12.50 m'],
  ]);
});

test('text in a code page is said to be a guess', () => {
  const rulesFor = (bytes) => {
    const log = new FindingLog();
    noteCodePage(new InputFile('x', bytes), log);
    return log.list().map(({ rule }) => rule);
  };
  expect([encodeText('Höhle'), Buffer.from('Höhle', 'latin1')].map(rulesFor)).toEqual([
    [],
    ['file/code-page'],
  ]);
});
