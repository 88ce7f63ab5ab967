import { execSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, test } from './rigs/app';
import { CLEAN_V2 } from './rigs/crd';

let folder;
const run = (command, cwd = folder) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });

test.beforeAll(() => {
  folder = mkdtempSync(path.join(tmpdir(), 'fieldbeam-'));
  run(`npm pack --ignore-scripts --pack-destination "${folder}"`, process.cwd());
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }');
  run('npm install --offline --omit=optional --no-audit --no-fund ./fieldbeam-0.1.0.tgz');
});
test.afterAll(() => rmSync(folder, { recursive: true }));

test("the library's manual prints what it says, from the packed package", () => {
  writeFileSync(path.join(folder, 'pass.fr2'), CLEAN_V2);
  const examples = [...readFileSync('docs/library.md', 'utf8').matchAll(/```js\n(.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(2);
  for (const [, code] of examples) {
    writeFileSync(path.join(folder, 'example.js'), code);
    expect(run('FORCE_COLOR=0 node example.js').trim()).toBe(/\/\/ (.*)\n$/.exec(code)[1]);
  }
});

test('the library has types, and they catch a mistake', () => {
  writeFileSync(
    path.join(folder, 'typed.ts'),
    `import { convert, inspect, type Report } from 'fieldbeam';
    const reports: Report[] = await inspect([{ name: 'a', bytes: new Uint8Array() }], { as: 'crd' });
    export const line: number | undefined = reports[0].findings[0].line;
    // @ts-expect-error
    await convert([{ name: 'a', bytes: 'text' }], 'csv');`,
  );
  const tsc = path.resolve('node_modules/typescript/bin/tsc');
  expect(run(`node "${tsc}" --strict --noEmit --module nodenext --target es2022 typed.ts`)).toBe(
    '',
  );
});

test('the packed program runs outside the checkout, and without deno says that it uses WebSocket', async ({
  page,
}) => {
  writeFileSync(path.join(folder, 'a.fr2'), CLEAN_V2);
  expect(JSON.parse(run('npx --offline fieldbeam inspect a.fr2 --json'))).toMatchObject({
    format: 'crd',
    findings: [],
  });

  const program = path.join(folder, 'node_modules/fieldbeam/dist/fieldbeam.js');
  const child = spawn(process.execPath, [program, '--port', '0'], { cwd: folder });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  try {
    await expect.poll(() => output).toMatch(/http\S+\n/);
    await page.goto(`${/http\S+/.exec(output)[0]}/check/`);
    await expect(page.getByRole('row', { name: /^Relay/ })).toContainText('Over WebSocket');
    expect(output).toContain('WebSocket is used');
  } finally {
    child.kill();
  }
});
