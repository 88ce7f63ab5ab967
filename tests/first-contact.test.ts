// A device that differs from its document, through Chromium's real Web Serial.
import { simulator } from '../src/lib/devices/pld-ns/simulator';
import { button, confirmed, downloaded, drop, expect, expectUsable } from './rigs/app';
import { openTab, row } from './rigs/device-page';
import { test } from './rigs/serial';

test('a PLD-NS with an echo, LF and no checksum is found, marked, checked and replayed', async ({
  serial: { page, line },
}) => {
  test.slow();
  let sent = '';
  line.onBytes((bytes) => (line.send(bytes), (sent += Buffer.from(bytes))));
  line.simulate((context) =>
    simulator({
      ...context,
      send: (bytes) => line.send(`${Buffer.from(bytes).subarray(0, 21)}\n`),
    }),
  );
  await page.goto('/devices/pld-ns/');
  await button(page, 'Connect by USB').click();
  await expect(page.getByText('It answers with Checksum: None')).toBeVisible({ timeout: 20_000 });
  expect(sent).toMatch(/^(t0018D0\w+\r)+$/);
  await button(page, 'Use this and connect').click();
  await expect(row(page, 'Current')).toContainText(/1.70 A\s*unchecked/);
  await expect(page.getByRole('region', { name: 'Condition' })).toContainText('Unknown');

  await page.reload();
  await button(page, 'Connect by USB').click();
  await openTab(page, 'Check');
  await button(page, 'Check this device').click();
  await expect(page.getByRole('row', { name: /answered Duty cycle 0.681 %/ })).toBeVisible({
    timeout: 20_000,
  });
  await expectUsable(page);
  const file = await downloaded(page, () => button(page, 'Save the check').click());
  await button(page, 'Disconnect').click();
  await expect(button(page, 'Reconnect')).toBeVisible();
  await drop(page, ['check.log', file]);
  await expect(row(page, 'Pulse width')).toContainText('68.1 ns', { timeout: 15_000 });
});

test('a search can be cancelled, and the raw command works with no identification', async ({
  serial: { page, line },
}) => {
  line.onBytes(
    (bytes) => /^t001892/.test(`${Buffer.from(bytes)}`) && line.send('t022892010000000000FC4F99\r'),
  );
  await page.goto('/devices/pld-ns/');
  await button(page, 'Connect by USB').click();
  await button(page, 'Cancel').click();
  await expect(page.getByText('The search was cancelled')).toBeVisible();
  await button(page, 'Open without identifying').click();
  await expect(page.getByRole('region', { name: 'Condition' })).toContainText('Unknown');
  await expect(button(page, 'Stop')).toBeVisible();
  await page.getByRole('textbox', { name: 'Raw command' }).fill('92');
  await confirmed(page, 'Arm to send', 'Arm');
  await button(page, 'Send').click();
  await expect(page.getByRole('status').getByText('Temperature: 25.2 °C')).toBeVisible();
});

test("the marker's reading is on a phone's first screen, and the HPI-3D has no empty tab", async ({
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto('/devices/marker/#try');
  await expect(page.getByText('Parts in all')).toBeInViewport();
  await page.goto('/devices/hpi-3d/');
  await expect(page.getByRole('tab', { name: 'Report' })).toBeVisible();
  await expect(page.getByRole('tab', { name: 'Backup' })).toBeHidden();
  await page.goto('/devices/');
  await page.getByRole('link', { name: /Cavway X1/ }).click();
  await expect(page).toHaveURL(/survey/);
});
