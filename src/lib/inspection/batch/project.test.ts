// Includes, with a format that has nothing else: `+name` includes a file, and `!` is an error.
import { expect, test } from 'vitest';
import { zipSync } from 'fflate';
import { decodeText, encodeText } from '$lib/text/encoding';
import { defineRules } from '../finding';
import { inMemory } from '../given-file';
import { include } from '../project';
import { inspectBatch } from './batch';

const RULES = defineRules('list', { bang: 'error' });

function read(file, context) {
  let words = 0;
  for (const [i, text] of decodeText(file.text).split('\n').entries()) {
    const place = { line: i + 1 };
    if (text.startsWith('+'))
      include(
        context,
        { path: text.slice(1), endings: ['', '.list'], place },
        (part) => (words += read(part, context)),
      );
    else if (text === '!') context.findings.add(RULES.bang, place, 'Bang.');
    else words++;
  }
  return words;
}

const format = {
  kind: 'text',
  recognise: () => true,
  hasIncludes: ({ head }) => head.includes('+'),
  read,
  summarise: (words) => ({ words }),
};
const formats = [{ id: 'list', label: 'List', load: async () => ({ format }) }];

async function reportsOf(files) {
  const given = Object.entries(files).map(([name, content]) =>
    inMemory({ name, bytes: typeof content === 'string' ? encodeText(content) : content }),
  );
  const reports = [];
  for await (const { report } of inspectBatch(given, formats)) reports.push(report);
  return reports;
}

const CAVE = {
  'c/A.list': 'one\n+deep\\B\n!',
  'c/Deep/b.LIST': 'two\n!\n+../e\u0301',
  'c/top': '+./a.list\nthree',
  'c/\u00e9.list': 'four',
  'c/alone': 'five',
};

test('a project gets one report, whatever the case, slashes and order of its files', async () => {
  const [project, alone, ...others] = await reportsOf(CAVE);
  expect([project.file, project.summary, alone.file, others]).toEqual([
    'c/top',
    { words: 4 },
    'c/alone',
    [],
  ]);
  expect(project.parts).toEqual(['c/A.list', 'c/Deep/b.LIST', 'c/\u00e9.list']);
  expect(project.findings.map(({ file, line }) => [file, line])).toEqual([
    ['c/A.list', 3],
    ['c/Deep/b.LIST', 2],
  ]);
  expect(alone).not.toHaveProperty('parts');
});

test('the same holds inside an archive, and nothing outside it is reached', async () => {
  const inside = Object.entries({ ...CAVE, out: '+../secret' }).map(([name, text]) => [
    name,
    encodeText(text),
  ]);
  const reports = await reportsOf({ 'a.zip': zipSync(Object.fromEntries(inside)), secret: 'x' });
  expect(reports.map(({ file, summary }) => [file, summary.words])).toEqual([
    ['a.zip/c/top', 4],
    ['a.zip/c/alone', 1],
    ['a.zip/out', 0],
    ['secret', 1],
  ]);
});

test.each([
  [{ a: '+gone' }, 'file/missing-include', '"gone" is left out. There is no file gone.'],
  [{ a: '+/b', b: 'x' }, 'file/missing-include', 'Only relative paths'],
  [{ a: '+C:\\b', b: 'x' }, 'file/missing-include', 'Only relative paths'],
  [{ a: '+bc', Bc: 'x', bC: 'y' }, 'file/missing-include', 'It could be Bc or bC'],
  [{ a: '+a' }, 'file/circular-include', 'a → a'],
  [{ a: '+b', b: '+c', c: '+B' }, 'file/circular-include', 'b → c → b'],
])('%j is an error', async (files, rule, words) => {
  const [{ findings }] = await reportsOf(files);
  expect(findings).toMatchObject([{ rule, severity: 'error', file: expect.any(String) }]);
  expect(findings[0].message).toContain(words);
});

test('files that each include the next twice end at the limit', async () => {
  const doubling = Array.from({ length: 60 }, (_, i) => [
    `f${i}`,
    i < 59 ? `+f${i + 1}\n+f${i + 1}` : 'x',
  ]);
  const reports = await reportsOf(Object.fromEntries(doubling));
  expect(reports).toHaveLength(1);
  expect(reports[0].findings[0].rule).toBe('file/too-many-includes');
});
