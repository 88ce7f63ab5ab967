import { gunzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { button, downloaded, drop, expect, test } from './rigs/app';
import { launchOptions } from './rigs/browser';
import { openTab } from './rigs/device-page';

const TABLE = Buffer.from('from,to,length,azimuth,inclination\nA,B,12.5,90,0\n');

/** A browser with a profile on the disk, and a folder to copy to. */
async function onDisk(baseURL) {
  const context = await chromium.launchPersistentContext(test.info().outputPath('profile'), {
    ...launchOptions(),
    baseURL,
    serviceWorkers: 'block',
  });
  await context.addInitScript(
    () => (window.showDirectoryPicker = () => navigator.storage.getDirectory()),
  );
  return context;
}

const isAsking = (page) =>
  page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

test('a survey gets a reminder, is pointed to from another address, and outlives a cleared store', async ({
  page,
  baseURL,
}) => {
  await page.goto('/survey/');
  await expect(button(page, 'Connect by USB')).toBeVisible();
  await drop(page, ['cave.csv', TABLE]);
  const reminder = page.getByRole('complementary', { name: 'Reminder' });
  await expect(reminder).toContainText(/only in this browser.\s+It may clear them/);
  await downloaded(page, () => button(reminder, 'Keep a copy').click());
  await expect(reminder).toBeHidden();

  const session = await page.context().newCDPSession(page);
  await session.send('Storage.clearDataForOrigin', { origin: baseURL, storageTypes: 'indexeddb' });
  await expect(page.getByText('has cleared')).toBeVisible();
  const saved = await downloaded(page, () => button(page, 'Save what is in memory').click());
  expect(gunzipSync(saved).toString()).toContain('"name":"cave"');
  await page.reload();
  await expect(page.getByText('12.50 m').first()).toBeVisible();

  await page.goto(`${baseURL.replace('localhost', '127.0.0.1')}/survey/`);
  await expect(page.getByRole('link', { name: baseURL })).toBeVisible();
});

test('work that did not fit holds up a reload until it is saved', async ({ baseURL }) => {
  const context = await onDisk(baseURL);
  const page = await context.newPage();
  await page.goto('/survey/');
  await expect(button(page, 'Connect by USB')).toBeVisible();
  const session = await context.newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: baseURL, quotaSize: 1 });
  await drop(page, ['cave.csv', TABLE]);
  await expect.poll(() => isAsking(page)).toBe(true);
  await downloaded(page, () => button(page, 'Save what is in memory').click());
  expect(await isAsking(page)).toBe(false);
  await context.close();
});

test('a cleared store names the folder copy, which it leaves alone', async ({ baseURL }) => {
  const context = await onDisk(baseURL);
  const page = await context.newPage();
  await page.goto('/data/');
  await button(page, 'Choose a folder').click();
  await expect(page.getByText('Last written at')).toBeVisible();
  const session = await context.newCDPSession(page);
  await session.send('Storage.clearDataForOrigin', { origin: baseURL, storageTypes: 'indexeddb' });
  await expect(page.getByText(/\.fieldbeam is left as it was/)).toBeVisible();
  await context.close();
});

test('a recording holds up a reload and the folder copy, and can be deleted once it fills the store', async ({
  baseURL,
}) => {
  const context = await onDisk(baseURL);
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: baseURL, quotaSize: 6e6 });
  await page.goto('/data/');
  await button(page, 'Choose a folder').click();
  await expect(page.getByText('Last written at')).toBeVisible();
  await page.goto('/devices/hpi-3d/#try');
  await openTab(page, 'Dynamic');
  await page.getByLabel('Sample rate').selectOption('100 kHz');
  await button(page, 'Record').click();
  await expect.poll(() => isAsking(page)).toBe(true);
  const waiting = () => page.evaluate(async () => (await navigator.locks.query()).pending);
  await expect.poll(waiting).toMatchObject([{ name: 'fieldbeam/recording' }]);

  await expect(page.getByText('has no room left')).toBeVisible({ timeout: 60_000 });
  await expect.poll(waiting).toEqual([]);
  await openTab(page, 'Dynamic recordings');
  await button(page, 'Delete').click();
  await button(page.getByRole('dialog'), 'Delete for good').click();
  await expect(page.getByText('is deleted for good')).toBeVisible();
  await expect(button(page, 'Export CSV')).toBeHidden();
  await context.close();
});
