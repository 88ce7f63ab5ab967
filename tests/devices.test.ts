// One journey for each device, through Chromium's real Web Serial.
import { device as ds4 } from '../src/lib/devices/ds4/device';
import { device as imacs } from '../src/lib/devices/imacs/device';
import { device as marker } from '../src/lib/devices/marker/device';
import { device as raycus } from '../src/lib/devices/raycus/device';
import { device as welder } from '../src/lib/devices/tube-welder/device';
import { button, confirmed, drop, expect, expectUsable } from './rigs/app';
import { connectByUsb, openTab, row, set } from './rigs/device-page';
import { test } from './rigs/serial';

test('marker: an alarm, a text field and a mark', async ({ serial, serial: { page } }) => {
  const { faults, traffic } = await connectByUsb(serial, 'marker', marker);
  expect(traffic.sent).toMatch(/^02fe706e03/);
  faults.add('interlock');
  await expect(page.getByText('1 alarm: Interlock is open')).toBeVisible();
  faults.clear();
  await openTab(page, 'Fields');
  await set(page, 'Field 2', 'Straße 3, a text of more than sixteen bytes');
  await expect(row(page, 'Field 2')).toContainText('Read back Straße 3, a text');
  await openTab(page, 'Overview');
  await confirmed(page, 'Arm');
  await button(page, 'Mark once, now').click();
  await expect(row(page, 'Marks since start').locator('output')).toHaveText('1');
});

test('Raycus: a fault, its history and the shutter', async ({ serial, serial: { page } }) => {
  const { faults, traffic } = await connectByUsb(serial, 'raycus', raycus);
  await confirmed(page, 'Arm');
  await button(page, 'Open the shutter').click();
  await expect(row(page, 'Signals')).toContainText('LASER ON');
  await page.keyboard.press('Escape');
  await expect(row(page, 'Signals')).not.toContainText('LASER ON');
  faults.add('supply');
  await expect(page.getByText('1 alarm: Power supply 2 has failed')).toBeVisible();
  await openTab(page, 'Fault history');
  await expect(page.getByRole('gridcell', { name: 'Power supply 2 has failed' })).toBeVisible();
  expect(Buffer.from(traffic.sent, 'hex').toString()).toMatch(/^FEFEFE68FFFF34000000300E55\r/);
});

test('DS4: a diagnosis, followed to its end', async ({ serial, serial: { page } }) => {
  await connectByUsb(serial, 'ds4', ds4);
  await expect(page.getByText('Model: Laser welder · Serial number: GPB-SIM-0042')).toBeVisible();
  await openTab(page, 'Diagnosis');
  await confirmed(page, 'Arm');
  await confirmed(page, 'Diagnose by power meter', 'Start');
  await expect(page.getByText('Auto-tuning is advised')).toBeVisible({ timeout: 15_000 });
  await expect(row(page, 'Power at 100 %')).toContainText('170.0 W');
});

test('tube welder: a jog ends on release, on loss of focus and on Stop', async ({
  serial,
  serial: { page },
}) => {
  const { traffic } = await connectByUsb(serial, 'tube-welder', welder);
  expect(traffic.sent).toMatch(/^badc050001ff009b/);
  await openTab(page, 'Motors');
  await confirmed(page, 'Arm');
  const endings = [
    () => page.keyboard.up('Space'),
    () => page.evaluate(() => window.dispatchEvent(new Event('blur'))),
    () => page.keyboard.down('Escape'),
  ];
  for (const end of endings) {
    traffic.sent = '';
    await button(page, 'X backwards').focus();
    await page.keyboard.down('Space');
    await expect.poll(() => traffic.sent).toContain('badc05000400009f');
    await end();
    await expect.poll(() => traffic.sent).toMatch(/badc05000400009f.*badc0500050000a0/);
    await page.keyboard.up('Space');
  }
  await expect(row(page, 'Motor X')).not.toContainText('36.0 °');
});

test('IMACS: the memory view, and then named values from a memio.dok', async ({
  serial,
  serial: { page },
}) => {
  const { traffic } = await connectByUsb(serial, 'imacs', imacs);
  expect(traffic.sent).toMatch(/^000100940015/);
  await openTab(page, 'Memory');
  await expect(page.getByRole('gridcell', { name: /^30 ?06/ })).toBeVisible();
  const memio =
    'IOs:\r\nElement  Offset  Length/Bit  Description\r\nT_Roh  32  2  Vorlauf-Roh  °C  6 Digits, 2 Dezimalen\r\nParameter:\r\nSoll  2  2  Sollwert  °C  123.4\r\n';
  await drop(page, ['memio.dok', Buffer.from(memio, 'latin1')]);
  await expect(page.getByRole('gridcell', { name: '123 is 1.23 °C' })).toBeVisible();
  await expectUsable(page);
  await button(page, 'Use this map').click();
  await openTab(page, 'Overview');
  await expect(row(page, 'Vorlauf-Roh')).toContainText('15.84 °C');
  await openTab(page, 'Parameters');
  await confirmed(page, 'Arm');
  await set(page, 'Sollwert', '-3,5');
  await expect(row(page, 'Sollwert')).toContainText('Read back -3.5 °C');
});
