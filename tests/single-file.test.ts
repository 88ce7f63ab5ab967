import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { formats } from '../src/lib/catalogue';
import { simulator } from '../src/lib/devices/pld-ns/simulator';
import { button, downloaded, drop, errorsOf, expect, test } from './rigs/app';
import { launchOptions } from './rigs/browser';
import { row } from './rigs/device-page';
import { openSerialRig } from './rigs/serial';
import { lacks } from './rigs/tools';

const TABLE = Buffer.from('from,to,length,azimuth,inclination\nA,B,12.5,90,0\n');

/** A copy with nothing beside it, under a name such as a download gets. */
function onStick() {
  const file = test.info().outputPath('fieldbeam (1).html');
  copyFileSync('dist/fieldbeam.html', file);
  return pathToFileURL(file).href;
}

test('the single file inspects every format in a worker, and asks for nothing else', async ({
  page,
}) => {
  await page.goto('/');
  const link = page.getByRole('main').getByRole('link', { name: 'Download as one file' });
  const offered = await downloaded(page, () => link.click());
  expect(offered.equals(readFileSync('dist/fieldbeam.html'))).toBe(true);

  const url = onStick();
  const asked = [];
  page.on('request', (request) => asked.push(request.url()));
  await page.goto(url);
  await page.getByRole('link', { name: 'Inspect', exact: true }).click();
  for (const { label } of formats) {
    await button(page, label).click();
    await expect(button(page, 'Download report')).toBeVisible();
    expect(page.workers()).not.toEqual([]);
    await button(page, 'Close this file').click();
  }
  await page.getByRole('link', { name: 'Fieldbeam home' }).click();
  await page.getByRole('link', { name: 'Try the simulator: Stream to a projector' }).click();
  await expect(button(page, 'Arm')).toBeEnabled();
  await button(page, 'More').click();
  await page.getByRole('link', { name: 'Self-check' }).click();
  await expect(page.getByRole('row', { name: /^Relay/ })).toContainText('"fieldbeam" program');
  await button(page, 'More').click();
  await page.getByRole('link', { name: 'Manual' }).click();
  await page.getByRole('link', { name: 'Installing' }).click();
  await page.waitForURL(/#\/help\/install/);
  await page.reload();
  await expect(page.getByRole('heading', { name: 'Installing' })).toBeVisible();
  expect(asked.filter((each) => !each.startsWith(url) && !/^(blob|data):/.test(each))).toEqual([]);
  expect(await page.locator('meta[http-equiv]').getAttribute('content')).toMatch(
    /^default-src 'none'; script-src 'sha256-\S+';/,
  );
});

test('the single file reaches a device over Web Serial', async () => {
  test.skip(lacks('socat', 'gcc') || process.platform !== 'linux', 'Needs Linux, socat and gcc');
  const url = onStick();
  const { page, line, close } = await openSerialRig(test.info().outputPath(), url);
  const errors = errorsOf(page);
  try {
    line.simulate(simulator);
    await page.goto(`${url}#/devices/pld-ns/`);
    await button(page, 'Connect by USB').click();
    await expect(row(page, 'Pulse width')).toContainText('68.1 ns');
    expect(errors).toEqual([]);
  } finally {
    await close();
  }
});

test('the single file keeps a survey across a restart of the browser', async () => {
  const url = onStick();
  for (const isFirst of [true, false]) {
    const profile = test.info().outputPath('profile');
    const context = await chromium.launchPersistentContext(profile, launchOptions());
    const page = await context.newPage();
    await page.goto(`${url}#/survey/`);
    await expect(button(page, 'Connect by USB')).toBeVisible();
    if (isFirst) await drop(page, ['cave.csv', TABLE]);
    await expect(page.getByText('12.50 m').first()).toBeVisible();
    await context.close();
  }
});

test("the site's first page, opened from the disk, leads to the single file", async ({
  context,
}) => {
  const page = await context.newPage();
  await page.goto(pathToFileURL(path.resolve('build/index.html')).href);
  await page.getByRole('link', { name: 'fieldbeam.html' }).click();
  await expect(page.getByText('Drop files anywhere')).toBeVisible();
});
