import { readlinkSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { packetOf } from '../src/lib/survey/cavway/practice';
import { SimulatedX1 } from '../src/lib/survey/cavway/simulator';
import { button, downloaded, expect, expectUsable } from './rigs/app';
import { launchOptions } from './rigs/browser';
import { fromMenu } from './rigs/menus';
import { test } from './rigs/serial';

test.use({ usbIds: [0x1a86, 0x55d3] });

const tab = (page, name) => page.getByRole('tab', { name });
const shots = (count) =>
  Array.from({ length: count }, (_, i) =>
    packetOf({
      distanceM: 1 + i / 10,
      azimuthDeg: (i * 67) % 360,
      inclinationDeg: 0,
      localTimeS: 1.8e9 + i,
    }),
  );

test('works an X1 over Web Serial, from one tab at a time, and resumes', async ({
  serial: { page, line },
}) => {
  const x1 = new SimulatedX1(shots(3));
  line.simulate(x1.connect);
  await page.goto('/survey');
  await button(page, 'Connect by USB').click();
  await expect(page.getByRole('gridcell', { name: '1.200' })).toBeVisible();
  await button(page, 'Instrument').click();
  await expect(page.getByText('(5 min slow)')).toBeVisible();
  await page.keyboard.press('Escape');
  await fromMenu(page, 'Instrument', 'Set the clock');
  await expect.poll(() => Math.abs(x1.clockErrorS)).toBeLessThan(10);
  await fromMenu(page, 'Instrument', 'Laser on');
  await expect.poll(() => x1.isLaserOn).toBe(true);

  await tab(page, 'Calibration').click();
  await button(page, 'Enter calibration mode').click();
  await fromMenu(page, 'Instrument', 'Measure');
  await expect(tab(page, 'Shots')).toContainText('4');
  await button(page, 'Read the coefficients').click();
  const coe = (await downloaded(page, () => button(page, 'Save as .coe').click())).toString();
  const buffer = Buffer.from(coe.replace('0.01250000', '0.5'));
  await page
    .getByLabel('Restore from a file')
    .setInputFiles({ name: 'x1.coe', mimeType: 'text/plain', buffer });
  await button(page.getByRole('dialog'), 'Overwrite').click();
  await expect(page.getByText('reads back the same')).toBeVisible();
  expect([...x1.memory.subarray(0x9080, 0x9082)]).toEqual([0xe0, 0x2e]);
  await expect(page.getByRole('heading', { name: 'Backups' })).toBeVisible();
  await expectUsable(page);

  const second = await page.context().newPage();
  await second.goto('/survey');
  await button(second, 'Connect by USB').click();
  await expect(second.getByRole('alert')).toContainText('Another tab is connected');
  await expect(second.getByRole('grid')).toHaveAttribute('aria-rowcount', '4');
  await page.close();
  await second.goto('/');
  await second.goto('/survey/#resume');
  await fromMenu(second, 'Instrument', 'Power off');
  await expect.poll(() => x1.isOff).toBe(true);
});

test('a full disk is said at once, and the shot waits on the X1', async ({
  serial: { page, line },
  companion,
}) => {
  const x1 = new SimulatedX1([]);
  line.simulate(x1.connect);
  await page.goto('/survey');
  await button(page, 'Connect by USB').click();
  await button(page, 'Instrument').click();
  await expect(page.getByText('Serial 0042')).toBeVisible();
  await page.keyboard.press('Escape');
  const worker = page.workers().find((each) => each.url().includes('survey'));
  expect(worker?.url()).toContain(companion.url);
  await worker.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (...args) {
      if (globalThis.hasRoom) return add.apply(this, args);
      throw new DOMException('', 'QuotaExceededError');
    };
  });
  x1.shoot();
  await expect(page.getByText(/stays on the X1. Storage is full/).first()).toBeVisible();
  expect(x1.sent).toBe(0);
  await worker.evaluate(() => (globalThis.hasRoom = true));
  await expect(tab(page, 'Shots')).toContainText('1');
  await expect.poll(() => x1.sent).toBe(1);
});

test('every acknowledged shot outlives a browser that is killed in mid-download', async ({
  serial: { page, line },
  companion,
}, info) => {
  const KILLED_AT = 25;
  const profile = info.outputPath('profile');
  // Chromium names its own process in the lock of its profile.
  const pid = Number(readlinkSync(`${profile}/SingletonLock`).split('-').at(-1));
  const x1 = new SimulatedX1(shots(60));
  line.simulate(x1.connect);
  let isKilled = false;
  line.onBytes(() => {
    if (x1.sent === KILLED_AT && !isKilled) isKilled = process.kill(pid, 'SIGKILL');
  });
  const closed = page.context().waitForEvent('close', { timeout: 90_000 });
  await page.goto('/survey');
  await button(page, 'Connect by USB').click();
  await closed;
  expect(x1.sent).toBe(KILLED_AT);

  const context = await chromium.launchPersistentContext(profile, launchOptions());
  const again = await context.newPage();
  await again.goto(`${companion.url}/survey`);
  await expect(again.getByRole('grid')).toHaveAttribute('aria-rowcount', String(KILLED_AT + 1));
  await expect(again.getByRole('gridcell', { name: '3.400' })).toBeVisible();
  await context.close();
});
