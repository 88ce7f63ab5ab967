import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { circleThrough } from './folder-circles.js';
import { importProblem } from './imports-point-down.js';

test.each([
  ['lib/show/ilda/read.ts', '$lib/ranging/crd/read'],
  ['lib/show/ilda/read.ts', '../../survey/legs'],
  ['lib/devices/ds4/driver.ts', '../pld-ns/frames'],
  ['lib/bytes/text.ts', '$lib/show/points'],
  ['lib/inspection/inspect.ts', '$lib/catalogue'],
  ['lib/catalogue.ts', './app/inspector'],
  ['lib/text/csv.ts', '$lib/inspection/format'],
  ['lib/survey/model/rows.ts', '../network/cave'],
  ['lib/show/ilda/read.ts', '../inspect/ilda'],
  ['lib/devices/marker/model/files.ts', '../driver'],
  ['lib/show/ilda/read.ts', './views/Player.svelte'],
])('%s may not import %s', (importer, specifier) => {
  expect(importProblem(importer, specifier)).toBeDefined();
});

test.each([
  ['lib/show/ilda/read.ts', '../picture/points'],
  ['lib/show/views/Player.svelte', '$lib/ui/Plot.svelte'],
  ['lib/catalogue.ts', './show/inspect/ilda'],
  ['workers/inspect.ts', '$lib/catalogue'],
  ['lib/bytes/csv.ts', 'papaparse'],
])('%s may import %s', (importer, specifier) => {
  expect(importProblem(importer, specifier)).toBeUndefined();
});

test.each([
  ['show/idn', '../capture/read', 'lib/show/idn → lib/show/capture → lib/show/idn'],
  ['links', '$lib/instrument/queue', 'lib/links → lib/instrument → lib/links'],
])('an import from %s of %s would close a circle', async (folder, specifier, circle) => {
  const [result] = await new ESLint().lintText(`import '${specifier}';\n`, {
    filePath: `src/lib/${folder}/example.ts`,
  });
  expect(result.messages.map(({ message }) => message).join()).toContain(circle);
});

test('a circle through a third folder is found, and a diamond is none', () => {
  const graph = new Map(Object.entries({ a: ['b', 'c'], b: ['d'], c: ['d'], d: [] }));
  expect(circleThrough(graph, 'a', 'b')).toBeUndefined();
  expect(circleThrough(graph, 'd', 'a')).toEqual(['d', 'a', 'b', 'd']);
});

test('the lint configuration applies the rule, to dynamic imports too', async () => {
  const [result] = await new ESLint().lintText("await import('$lib/show/picture/points');\n", {
    filePath: 'src/lib/bytes/example.ts',
  });
  expect(result.messages.map(({ ruleId }) => ruleId)).toEqual(['fieldbeam/imports-point-down']);
});
