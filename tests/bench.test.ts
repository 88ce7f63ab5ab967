// What every device gets, tried on the simulated SC500 while another device stays connected.
import { button, confirmed, downloaded, drop, expect, expectUsable, test } from './rigs/app';
import { openTab, row, set } from './rigs/device-page';

test('records, backs up, compares, restores, reports, and replays the saved log', async ({
  page,
}) => {
  test.slow();
  await page.goto('/devices/raycus/#try');
  await expect(button(page, 'Disconnect')).toBeVisible();
  await page.getByRole('link', { name: 'Devices' }).click();
  await page.getByRole('link', { name: /DS4/ }).click();
  await page.getByRole('combobox', { name: /^Machine/ }).selectOption('SC500');
  await button(page, 'Try the simulator').click();
  await page.getByLabel('Emergency stop').check();

  await openTab(page, 'Record');
  for (const name of ['Duty cycle', 'Anomalies'])
    await page.getByRole('checkbox', { name }).check();
  await button(page, 'Record').click();

  await openTab(page, 'Backup');
  const backup = await downloaded(page, () => button(page, 'Back up now').click());
  expect(JSON.parse(backup.toString()).settings.duty).toEqual({
    label: 'Duty cycle',
    value: 30.5,
    unit: '%',
  });
  await openTab(page, 'Settings');
  await set(page, 'Duty cycle', '12');
  await expect(row(page, 'Duty cycle')).toContainText('Read back 12.0 %');
  await drop(page, ['old.json', backup]);
  await button(page, 'Compare').click();
  await expect(page.getByRole('row', { name: 'Duty cycle 30.5 % 12 %' })).toBeVisible();
  await button(page, 'Restore…').click();
  await button(page, 'Write 1 setting').click();
  await expect(page.getByText('Read back 30.5 %')).toBeVisible();
  await expectUsable(page);

  await openTab(page, 'Record');
  await button(page, 'End recording').click();
  const csv = await downloaded(page, () => button(page, 'Export CSV').click());
  expect(csv.toString()).toMatch(
    /^time_utc,elapsed_s,Anomalies,Duty cycle \(%\)\r\n[^]*,Emergency stop is pressed,30.5\r\n/,
  );

  await openTab(page, 'Report');
  await page.getByLabel('Technician').fill('<b>A. N. Other</b>');
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('article')).toContainText(
    /<b>A. N. Other<\/b>[^]*Emergency stop is pressed[^]*Duty cycle set to 12.0 %/,
  );
  await expect(page.getByRole('tablist')).toBeHidden();
  await page.emulateMedia({ media: 'screen' });

  await openTab(page, 'Traffic');
  await page.getByRole('textbox', { name: 'Raw command' }).fill('0B 00 00');
  await expect(button(page, 'Send')).toBeDisabled();
  await confirmed(page, 'Arm to send', 'Arm');
  await button(page, 'Send').click();
  await expect(page.getByRole('status').getByText('Firmware: 1.01.00')).toBeVisible();
  const log = await downloaded(page, () => button(page, 'Save the log').click());
  await button(page, 'Disconnect').click();

  await page.getByRole('link', { name: 'Devices' }).click();
  await expect(page.getByRole('link', { name: /Raycus/ })).toContainText('Simulator');
  await drop(page, ['from-the-field.txt', log]);
  await page.getByLabel('Show reads').uncheck();
  await expect(
    page.getByRole('gridcell', { name: /Set Frequency: 45.55 kHz, Duty cycle: 12.0 %/ }),
  ).toBeVisible();
  await page.getByRole('link', { name: /Replay/ }).click();
  await page.getByRole('slider').press('End');
  await expect(page.getByText('1 alarm: Emergency stop is pressed')).toBeVisible();
  await expect(button(page, 'Arm')).toBeHidden();
});
