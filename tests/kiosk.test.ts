import { simulator } from '../src/lib/devices/pld-ns/simulator';
import { button, confirmed, expect, expectUsable } from './rigs/app';
import { test } from './rigs/serial';

test('a kiosk keeps to its tools, and comes back to its device disarmed', async ({
  serial: { page, line },
}) => {
  line.simulate(simulator);
  await page.addInitScript(() => {
    const request = navigator.wakeLock.request.bind(navigator.wakeLock);
    navigator.wakeLock.request = () => ((globalThis.askedToStayAwake = true), request());
  });
  page.on('dialog', (dialog) => dialog.accept());
  await page.goto('/kiosk');
  await page.getByLabel('Show').uncheck();
  await page.getByLabel('PLD-NS').check();
  await page.getByLabel('PIN to leave').fill('42');
  await button(page, 'Start the kiosk').click();
  await expect(page.getByRole('navigation', { name: 'Tools' }).getByRole('link')).toHaveCount(3);
  expect(await page.evaluate(() => document.fullscreenElement !== null)).toBe(true);
  await button(page, 'Night').click();
  await page.getByRole('link', { name: 'PLD-NS' }).click();
  expect((await button(page, 'Connect by USB').boundingBox()).height).toBeGreaterThanOrEqual(56);
  await button(page, 'Connect by USB').click();
  await confirmed(page, 'Arm');
  await expect(page.getByText('Armed:')).toBeVisible();
  expect(await page.evaluate(() => globalThis.askedToStayAwake)).toBe(true);

  for (const start of ['/kiosk/', '/show/']) {
    await page.goto(start);
    await expect(button(page, 'Disconnect')).toBeVisible();
    await expect(button(page, 'Arm')).toBeVisible();
  }
  await expectUsable(page);

  const dialog = page.getByRole('dialog');
  await button(page, 'Leave').click();
  await button(dialog, 'Leave').click();
  await expect(dialog).toContainText('not the PIN');
  for (const key of ['4', '2', 'Leave']) await button(dialog, key).click();
  await expect(button(page, 'Start the kiosk')).toBeVisible();
});

test('without Web Serial and Bluetooth, the self-check says so and the rest works', async ({
  page,
}) => {
  await page.addInitScript(() =>
    ['serial', 'bluetooth'].forEach((name) => Reflect.deleteProperty(Navigator.prototype, name)),
  );
  await page.goto('/check/');
  await expect(page.getByRole('row', { name: /^Web Serial/ })).toContainText(/Lacking.*Chrome/s);
  await expect(page.getByRole('row', { name: /^Relay/ })).toContainText('Over WebTransport');
  await expect(page.getByRole('row', { name: /^Storage/ })).toContainText('Works');
  await expectUsable(page);
  await page.goto('/devices/pld-ns/');
  await button(page, 'Connect by USB').click();
  await expect(page.getByText('has no Web Serial')).toBeVisible();
  await button(page, 'Try the simulator').click();
  await expect(button(page, 'Disconnect')).toBeVisible();
});

test('a blocked database is said at once', async ({ page }) => {
  await page.addInitScript(() => {
    indexedDB.open = () => {
      throw new DOMException('denied', 'SecurityError');
    };
  });
  await page.goto('/');
  await expect(page.getByText('The browser refuses to store data')).toBeVisible();
});

test('a file opened from the desktop is inspected', async ({ page }) => {
  await page.addInitScript(() => {
    const files = [{ getFile: async () => new File(['H1 CRD 2 2021 1 1 0\n'], 'a.np2') }];
    Object.defineProperty(window, 'launchQueue', {
      value: { setConsumer: (take) => take({ files }) },
    });
  });
  await page.goto('/inspect/');
  await expect(page.getByRole('heading', { name: 'a.np2' })).toBeVisible();
});
