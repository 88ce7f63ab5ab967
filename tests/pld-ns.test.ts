import { simulator } from '../src/lib/devices/pld-ns/simulator';
import { button, confirmed, expect, expectUsable } from './rigs/app';
import { row, set } from './rigs/device-page';
import { test } from './rigs/serial';

test('configures a PLD-NS over Web Serial, through a replug, a reload and a second tab', async ({
  serial: { page, line },
}) => {
  let sent = '';
  line.onBytes((bytes) => {
    sent += Buffer.from(bytes).toString();
    if (/t00181500000000000FA0\w+\r$/.test(sent)) line.unplug();
  });
  line.simulate((context) =>
    simulator({ ...context, send: (bytes) => /t001815\w+\r$/.test(sent) || context.send(bytes) }),
  );
  await page.goto('/devices/pld-ns');
  await button(page, 'Connect by USB').click();
  await expect(row(page, 'Pulse width')).toContainText('68.1 ns');
  expect(sent).toMatch(/^t0018D0/);
  expect(sent).not.toMatch(/t0018[0-7]/);

  await set(page, 'Current', '1,5');
  await expect(row(page, 'Current')).toContainText('Read back 1.50 A');
  expect(sent).toContain('t00181800000000000096');

  // The port must be free again after a disconnect.
  await button(page, 'Disconnect').click();
  await button(page, 'Connect by USB').click();
  await confirmed(page, 'Arm');
  await set(page, 'Thermistor beta', '4000');
  await expect(row(page, 'Thermistor beta')).toContainText(/has been lost.*outcome is unknown/);
  await expect(page.getByText('was lost while armed')).toBeVisible();
  await expect(row(page, 'Current')).toContainText('stale');
  await expect(button(page, 'Stop')).toBeHidden();
  await expect(button(page, 'Connect by USB')).toBeEnabled();

  await line.replug();
  await expect(row(page, 'Current').locator('output')).toHaveText('1.50 A');
  await expect(button(page, 'Arm')).toBeVisible();

  const second = await page.context().newPage();
  await second.goto('/devices/pld-ns/#resume');
  await expect(second.getByText('already uses this port')).toBeVisible();
  await page.close();
  await second.reload();
  await expect(row(second, 'Current').locator('output')).toHaveText('1.50 A');
  await expect(button(second, 'Arm')).toBeVisible();
});

test('a silent port gets a clear error', async ({ serial: { page } }) => {
  await page.goto('/devices/pld-ns/');
  await button(page, 'Connect by USB').click();
  await expect(page.getByText('The device did not answer')).toBeVisible();
});

test('the simulator: limits, arming, Escape from another page, and the log', async ({ page }) => {
  await page.goto('/devices/pld-ns/#try');
  await set(page, 'Frequency', '1000000');
  await expect(row(page, 'Frequency')).toContainText('duty cycle of 6.81 %');
  await expect(button(row(page, 'Emission'), 'Turn on')).toBeDisabled();
  await confirmed(page, 'Arm');
  await button(row(page, 'Emission'), 'Turn on').click();
  await expect(row(page, 'Emission').locator('output')).toHaveText('On');
  await expectUsable(page);

  await page.getByRole('link', { name: 'Survey' }).click();
  await expect(page.getByRole('heading', { name: 'Survey' })).toBeVisible();
  await expect(button(page, 'Stop')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(button(page, 'Stop')).toBeHidden();
  await page.goBack();
  await expect(row(page, 'Emission').locator('output')).toHaveText('Off');

  await page.getByRole('tab', { name: 'Traffic' }).click();
  await page.getByLabel('Show reads').uncheck();
  await page.getByRole('gridcell', { name: 'Set Emission: Off' }).click();
  await expect(page.getByRole('row', { name: /Checksum/ })).toContainText('correct');
});
