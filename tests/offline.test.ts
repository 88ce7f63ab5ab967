import { devices, formats } from '../src/lib/catalogue';
import { button, expect, test as base } from './rigs/app';
import { startStaticHost } from './rigs/static-host';

const test = base.extend({
  async host({ page }, use) {
    const host = await startStaticHost();
    await page.goto(`${host.url}/`);
    await page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 60_000 });
    await use(host);
    host.stop();
  },
});
test.use({ serviceWorkers: 'allow' });

test('after one visit to a sub-folder of a static host, all works with the server gone', async ({
  page,
  host,
}) => {
  test.slow();
  const session = await page.context().newCDPSession(page);
  const { errors, data } = await session.send('Page.getAppManifest');
  expect([errors, JSON.parse(data).file_handlers.length]).toEqual([[], 1]);
  host.stop();

  await page.goto(`${host.url}/inspect`);
  for (const { label } of formats) {
    await button(page, label).click();
    await expect(button(page, 'Download report')).toBeVisible();
    await expect(page.getByText('Unknown format')).toBeHidden();
    await button(page, 'Close this file').click();
  }
  for (const path of [...devices.map(({ id }) => `devices/${id}`), 'survey']) {
    await page.goto(`${host.url}/${path}/#try`);
    await expect(button(page, 'Disconnect')).toBeVisible();
  }
  await page.goto(`${host.url}/show/#try`);
  await expect(button(page, 'Arm')).toBeEnabled();
  await page.goto(`${host.url}/help/`);
  await page.getByRole('link', { name: 'Installing' }).click();
  await page.getByRole('article').getByRole('link', { name: 'the relay' }).click();
  await expect(page.getByRole('heading', { name: 'The relay' })).toBeVisible();
  await page.goto(`${host.url}/check/`);
  await expect(page.getByRole('row', { name: /^Relay/ })).toContainText('No relay answers');
});

test('an update waits for the user, and for a device in another tab', async ({
  page,
  host,
  context,
}) => {
  const other = await context.newPage();
  await other.goto(`${host.url}/devices/pld-ns/#try`);
  await expect(button(other, 'Disconnect')).toBeVisible();
  await page.bringToFront();
  host.publishUpdate();
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  const isWaiting = () =>
    other.evaluate(async () => (await navigator.serviceWorker.ready).waiting !== null);
  await expect.poll(isWaiting, { timeout: 60_000 }).toBe(true);

  await button(page, 'More').click();
  await button(page, 'Update now').click();
  await expect(page.getByText('Something is connected or running')).toBeVisible();
  expect(await isWaiting()).toBe(true);

  await button(other, 'Disconnect').click();
  await expect(button(other, 'Connect by USB')).toBeVisible();
  await Promise.all([page.waitForEvent('load'), button(page, 'Update now').click()]);
  expect(await isWaiting()).toBe(false);
});

test('a page that is never reloaded finds an update within the hour', async ({ page, host }) => {
  await page.clock.install();
  await page.goto(`${host.url}/check/`);
  await expect(page.getByRole('row', { name: /^Offline copy/ })).toContainText('Works');
  // The browser also looks by itself soon after a load, so the page's own looks are counted.
  await page.evaluate(() => {
    const { update } = ServiceWorkerRegistration.prototype;
    window.looks = 0;
    ServiceWorkerRegistration.prototype.update = function () {
      window.looks++;
      return update.call(this);
    };
  });
  host.publishUpdate();
  await page.clock.fastForward('01:00:00');
  expect(await page.evaluate(() => window.looks)).toBe(1);
  await expect(button(page, 'Update now')).toBeVisible({ timeout: 60_000 });
});
