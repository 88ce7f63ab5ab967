import { simulator } from '../src/lib/devices/hpi-3d/simulator';
import { button, downloaded, drop, expect, expectUsable } from './rigs/app';
import { test } from './rigs/serial';

const tab = (page, name) => page.getByRole('tab', { name, exact: true }).click();
const group = (page, name) => page.getByRole('group', { name, exact: true });

test('reads, zeroes and records at 100 kHz over Web Serial', async ({ serial: { page, line } }) => {
  const faults = new Set<string>();
  line.simulate(simulator, faults);
  await page.goto('/devices/hpi-3d');
  await button(page, 'Connect by USB').click();
  await expect(group(page, 'Distance')).toContainText(/2(49|50)\.\d{7} mm/);
  faults.add('blocked');
  await expect(page.getByText('The beam was broken')).toBeVisible();
  faults.clear();
  await button(page, 'Reset and zero').click();
  await expect(group(page, 'Distance').locator('output')).toHaveText(/^\s*-?0\.\d{7} mm/);
  await expect(page.getByText('The beam was broken')).toBeHidden();

  await tab(page, 'Dynamic');
  await page.getByLabel('Sample rate').selectOption('100 kHz');
  await button(page, 'Record').click();
  await expect(page.getByRole('table', { name: 'Peaks' })).toContainText('440.0');
  await button(page, 'End measurement').click();
  await tab(page, 'Dynamic recordings');
  await expect(page.getByRole('table', { name: 'Peaks' })).toContainText('440.0');
  const csv = (await downloaded(page, () => button(page, 'Export CSV').click())).toString();
  expect(csv).toMatch(/^time_s,position_mm,flags\r\n0\.00000,-?0\.\d{7},\r\n0\.00001,/);
  expect(csv).not.toContain('Gap');
});

test('an axis is measured through a broken beam, compensated, and reported', async ({ page }) => {
  await page.goto('/devices/hpi-3d/#try');
  await tab(page, 'Axis test');
  const typed = { 'Last target (mm)': '200', Targets: '2', Runs: '2', 'Dwell (s)': '0,5' };
  for (const [name, text] of Object.entries(typed))
    await page.getByRole('textbox', { name, exact: true }).fill(text);
  const program = await downloaded(page, () => button(page, 'G-code for LinuxCNC').click());
  expect(program.toString()).toContain('G53 G1 X202.000');
  await button(page, 'Preset and start').click();
  await expect(page.getByText('Run 2 of 2')).toBeVisible();
  await page.getByLabel('Beam is blocked').check();
  await expect(page.getByText('Run 2 is spoilt. The laser reports: weak signal.')).toBeVisible();
  await page.getByLabel('Beam is blocked').uncheck();
  await button(page, 'Reset and zero').click();
  await button(page, 'Preset and repeat run 2').click();
  await expect(page.getByText('Run 2 of 2')).toBeVisible();
  const reversal = page.getByRole('row', { name: /^Reversal/ });
  await page.getByLabel('Limit of reversal').fill('2');
  await page.keyboard.press('Enter');
  await expect(reversal).toContainText('Fail');
  await expectUsable(page);
  const table = await downloaded(page, () => button(page, 'Save as a table').click());
  const figures = await reversal.getByRole('cell').nth(2).innerText();

  await tab(page, 'Compensation');
  await button(page, 'Load into the simulated machine').click();
  await button(page, 'New test').click();
  await button(page, 'Preset and start').click();
  await page.getByLabel('Compare with').selectOption({ index: 1 });
  await expect(reversal.getByRole('cell').nth(2)).toHaveText(/^0\./);
  await expect(reversal.getByRole('cell').nth(3)).toHaveText(/^[56]\./);
  await tab(page, 'Test report');
  await page.getByLabel('Machine').fill('<b>Mill</b>');
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('article')).toContainText(/<b>Mill.*The simulator.*no certificate/s);
  await expect(page.getByRole('tablist')).toHaveCount(0);
  await page.emulateMedia({ media: 'screen' });

  await page.goto('/');
  await page.getByRole('link', { name: /^Test of axis X/ }).click();
  await expect(reversal.getByRole('cell').nth(2)).toHaveText(/^0\./);

  await page.goto('/inspect/');
  await drop(page, ['before.csv', table]);
  await expect(reversal.getByRole('cell').nth(2)).toHaveText(figures);
});

test('a recording outlives its page, and Bluetooth refuses a high rate', async ({ page }) => {
  await page.goto('/devices/hpi-3d');
  await page.getByLabel('Link').selectOption('bluetooth');
  await button(page, 'Try the simulator').click();
  await expect(group(page, 'Distance')).toContainText('250.');
  await expectUsable(page);
  await tab(page, 'Dynamic');
  await page.getByLabel('Sample rate').selectOption('5 kHz');
  await button(page, 'Start').click();
  await expect(page.getByText('Choose 2 kHz or less')).toBeVisible();
  await page.getByLabel('Sample rate').selectOption('2 kHz');
  await button(page, 'Record').click();
  await tab(page, 'Dynamic recordings');
  await expect(button(page, 'Export CSV')).toBeVisible();

  await page.reload();
  await tab(page, 'Dynamic recordings');
  await expect(page.getByText('This recording was not ended')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Peaks' })).toContainText('47.0');
  await expectUsable(page);
  await button(page, 'Delete').click();
  await expect(page.getByText('No dynamic recording yet')).toBeVisible();
  await button(page, 'Undo').click();
  await expect(page.getByRole('table', { name: 'Peaks' })).toContainText('47.0');
});
