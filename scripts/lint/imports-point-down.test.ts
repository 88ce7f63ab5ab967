import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { importProblem } from './imports-point-down.js';

test.each([
  ['lib/show/ilda/read.ts', '$lib/ranging/crd/read'],
  ['lib/show/ilda/read.ts', '../../survey/legs'],
  ['lib/devices/ds4/driver.ts', '../pld-ns/frames'],
  ['lib/bytes/text.ts', '$lib/show/points'],
  ['lib/inspection/inspect.ts', '$lib/catalogue'],
  ['lib/catalogue.ts', './app/inspector'],
  ['lib/show/ilda/read.ts', './views/Player.svelte'],
])('%s may not import %s', (importer, specifier) => {
  expect(importProblem(importer, specifier)).toBeDefined();
});

test.each([
  ['lib/show/ilda/read.ts', '../points'],
  ['lib/show/views/Player.svelte', '$lib/ui/Plot.svelte'],
  ['lib/catalogue.ts', './show/ilda/format'],
  ['workers/inspect.ts', '$lib/catalogue'],
  ['lib/bytes/csv.ts', 'papaparse'],
])('%s may import %s', (importer, specifier) => {
  expect(importProblem(importer, specifier)).toBeUndefined();
});

test('the lint configuration applies the rule, to dynamic imports too', async () => {
  const [result] = await new ESLint().lintText("await import('$lib/show/picture/points');\n", {
    filePath: 'src/lib/bytes/example.ts',
  });
  expect(result.messages.map(({ ruleId }) => ruleId)).toEqual(['fieldbeam/imports-point-down']);
});
