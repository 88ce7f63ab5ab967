import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import path from 'node:path';
import { expect, test } from './rigs/app';

const PROGRAM = path.resolve('dist/fieldbeam.js');
const here = (...names) => test.info().outputPath(...names);
const inFolder = () => ({
  cwd: here(),
  env: { ...process.env, HOME: here(), XDG_CONFIG_HOME: '', XDG_DATA_HOME: '' },
});
const run = (...args) =>
  spawnSync(process.execPath, [PROGRAM, ...args], { ...inFolder(), encoding: 'utf8' });

/** One frame of one point. */
function writeShow(name, x) {
  const header = (points) => `494c444100000005${'00'.repeat(16)}000${points}000000010000`;
  const bytes = Buffer.from(`${header(1)}000${x}000280ff0000${header(0)}`, 'hex');
  fs.writeFileSync(here(name), bytes);
  return bytes;
}

test('convert keeps a file of its own format that it replaces, and spares inputs by any name', () => {
  const [a, , c] = ['a.ild', 'b.ild', 'c.ild'].map(writeShow);
  const first = run('convert', 'a.ild', 'b.ild', 'c.ild');
  expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining('as c.ild.bak') });
  expect(run('convert', 'a.ild', 'b.ild', 'c.ild').stderr).toContain('as c.ild.2.bak');
  expect(run('convert', 'a.ild', 'b.ild', 'c.ild').stderr).toContain('as c.ild.2.bak');
  expect(fs.readFileSync(here('c.ild.bak'))).toEqual(c);
  expect(run('convert', '--force', 'a.ild', 'c.ild').stderr).not.toContain('.bak');
  fs.writeFileSync(here('points.csv'), 'earlier output');
  expect(run('convert', 'a.ild', 'points.csv').status).toBe(0);
  expect(fs.readdirSync(here()).filter((name) => name.endsWith('.bak'))).toHaveLength(2);

  fs.linkSync(here('a.ild'), here('hard.ild'));
  fs.symlinkSync('a.ild', here('soft.ild'));
  for (const names of ['a.ild hard.ild', 'soft.ild a.ild', '. a.ild', '?.ild a.ild'])
    expect(run('convert', '--force', ...names.split(' ')).stderr).toContain('is also an input');
  expect(fs.readFileSync(here('a.ild'))).toEqual(a);
});

test('convert writes through a link and into a pipe, and minds permissions', () => {
  test.skip(process.platform !== 'linux', 'Needs Linux');
  writeShow('a.ild', 1);
  fs.writeFileSync(here('real.svg'), 'protected', { mode: 0o400 });
  fs.symlinkSync('real.svg', here('link.svg'));
  expect(run('convert', 'a.ild', 'link.svg').stderr).toContain('as link.svg.bak');
  expect(fs.readFileSync(here('link.svg.bak'), 'utf8')).toBe('protected');
  expect(fs.readFileSync(here('real.svg'), 'utf8')).toContain('<svg');
  expect(fs.statSync(here('real.svg')).mode & 0o777).toBe(0o400);

  spawnSync('mkfifo', [here('pipe.svg')]);
  const pipe = fs.openSync(here('pipe.svg'), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  expect(run('convert', 'a.ild', 'pipe.svg').status).toBe(0);
  expect(fs.readFileSync(pipe, 'utf8')).toContain('<svg');
  fs.closeSync(pipe);
});

test('a report that a full disk cannot take is a failure', () => {
  test.skip(process.platform !== 'linux', 'Needs Linux');
  writeShow('a.ild', 1);
  const full = fs.openSync('/dev/full', 'w');
  const { status, stderr } = spawnSync(process.execPath, [PROGRAM, 'inspect', here('a.ild')], {
    stdio: ['ignore', full, 'pipe'],
  });
  fs.closeSync(full);
  expect([status, String(stderr)]).toEqual([2, expect.stringContaining('The disk is full')]);
});

test('names stay as they are typed, and a pattern is expanded', () => {
  ['0123', '1e3', 'true', '-x', 'a.ild', 'b.ild'].forEach(writeShow);
  const { status, stdout } = run('inspect', '--json', '0123', '1e3', 'true', '*.ild', '--', '-x');
  const files = stdout.match(/(?<="file":")[^"]+/g);
  expect([status, files]).toEqual([0, ['0123', '1e3', 'true', 'a.ild', 'b.ild', '-x']]);
});

test('a second start gives the address of the first', ({ companion }) => {
  expect(run('--port', new URL(companion.url).port)).toMatchObject({
    status: 0,
    stdout: `Fieldbeam is already running at ${companion.url}\n`,
  });
});

test('the kiosk starts its browser again, and writes and removes its autostart entry', async () => {
  test.skip(process.platform !== 'linux', 'Needs Linux');
  fs.writeFileSync(here('browser'), '#!/bin/sh\necho "$@" >> starts\n', { mode: 0o755 });
  const words = ['kiosk', '--port', '0', '--browser', './browser'];
  const kiosk = spawn(process.execPath, [PROGRAM, ...words], inFolder());
  const starts = () =>
    fs.readFileSync(here('starts'), { encoding: 'utf8', flag: 'a+' }).split('\n');
  try {
    await expect.poll(() => starts().length).toBeGreaterThan(2);
    const [first, second] = starts();
    expect(first).toContain(`--user-data-dir=${here('.local/share/fieldbeam/kiosk')} `);
    expect(second).toBe(first);
    expect((await fetch(/--kiosk (\S+\/kiosk\/)$/.exec(first)[1])).status).toBe(200);
  } finally {
    kiosk.kill();
    await once(kiosk, 'exit');
  }

  const entry = here('.config/autostart/fieldbeam.desktop');
  for (const wrong of [
    ['--browser', '.'],
    ['--browser', 'starts'],
    [...words.slice(3), 'stray'],
  ])
    expect([run('kiosk', '--autostart', ...wrong).status, fs.existsSync(entry)]).toEqual([
      2,
      false,
    ]);
  expect(run(...words, '--autostart', '--profile', '007').stderr).toContain('an empty store');
  expect(fs.readFileSync(entry, 'utf8')).toContain('/007');
  expect(fs.readFileSync(entry, 'utf8')).toMatch(/fieldbeam\.js"? kiosk --port 0 --browser "?\//);
  expect([run('kiosk', '--remove-autostart').status, fs.existsSync(entry)]).toEqual([0, false]);
});
