import { fromHex } from '../src/lib/bytes/hex';
import { button, downloaded, drop, expect, expectUsable } from './rigs/app';
import { test } from './rigs/serial';

test('listens to a backchannel over Web Serial, and sends nothing', async ({
  serial: { page, line },
}) => {
  let sent = 0;
  line.onBytes((bytes) => (sent += bytes.length));
  await page.goto('/devices/xy3');
  await button(page, 'Connect by USB').click();
  await expect(button(page, 'Disconnect')).toBeVisible();
  line.send(fromHex('48 05 02 0000'));
  await expect(page.getByText('Out of sync:')).toBeVisible();
  line.send(fromHex('48 41 00  48 02 03 3C623E  48 05 02 C409  48 07 01 04'));
  await expect(page.getByRole('row', { name: /Head/ })).toContainText(
    /25\.00.*power supply error/s,
  );
  await expect(page.getByText('<b>', { exact: true })).toBeVisible();
  expect(sent).toBe(0);
});

test('a generated pattern drops back in as a capture, and can be rewired', async ({ page }) => {
  await page.goto('/devices/xy3');
  await page.getByRole('tab', { name: 'Frame generator' }).click();
  await expect(page.getByText('A browser cannot clock the forward channel')).toBeVisible();
  await page.getByLabel('Frames').fill('120');
  await expect(page.getByText('120 frames, with the clock at 2.4 MHz')).toBeVisible();
  await drop(page, [
    'circle.vcd',
    await downloaded(page, () => button(page, 'Export VCD').click()),
  ]);
  await expect(page.getByRole('img', { name: 'The scanned path' })).toBeVisible();
  await expect(page.getByRole('tab', { name: /Frames\s*120/ })).toBeVisible();
  await expectUsable(page);

  await page.getByLabel('Axis Y').selectOption('None');
  await button(page, 'Decode again').click();
  await expect(page.getByText('Channels, as you assigned them')).toBeVisible();
  await expect(page.getByText(/Parity errors: X 0\s*$/)).toBeVisible();
});
