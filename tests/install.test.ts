import { execSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, test } from './rigs/app';
import { CLEAN_V2 } from './rigs/crd';

test('the packed program runs outside the checkout, and without deno says that it uses WebSocket', async ({
  page,
}) => {
  const folder = mkdtempSync(path.join(tmpdir(), 'fieldbeam-'));
  const run = (command, cwd = folder) =>
    execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
  run(`npm pack --ignore-scripts --pack-destination "${folder}"`, process.cwd());
  writeFileSync(path.join(folder, 'package.json'), '{}');
  run('npm install --offline --omit=optional --no-audit --no-fund ./fieldbeam-0.1.0.tgz');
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
    rmSync(folder, { recursive: true });
  }
});
