// Each user's journey with no pointer: only Tab, the arrows, Enter and typing.
import { button, expect, expectUsable, test } from './rigs/app';

/** Tabs until the control has the focus, and presses a key on it. */
async function press(page, control, key = 'Enter') {
  await expect(control).toBeEnabled();
  for (
    let tabs = 0;
    !(await control.evaluate((element) => element === document.activeElement));
    tabs++
  ) {
    expect(tabs, 'the control is never reached').toBeLessThan(120);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press(key);
}

const link = (page, name) => page.getByRole('link', { name });

async function saves(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, control)]);
  return download.suggestedFilename();
}

async function arm(page) {
  await press(page, button(page, 'Arm'));
  await press(page, button(page.getByRole('dialog'), 'Arm'));
  await expect(page.getByText('Armed:').first()).toBeVisible();
}

test.beforeEach(({ page }) => page.goto('/'));

test('a technician changes a setting, arms and stops', async ({ page }) => {
  await press(page, link(page, 'Try the simulator: Configure a laser'));
  await press(page, page.getByLabel('New current'), '1');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Read back 1.00 A')).toBeVisible();
  await arm(page);
  await page.keyboard.press('Escape');
  await expect(button(page, 'Arm')).toBeVisible();
});

test('a show operator plays and stops', async ({ page }) => {
  await press(page, link(page, 'Try the simulator: Stream to a projector'));
  await arm(page);
  await press(page, button(page, 'Play'));
  await expect(page.getByText('Playing').first()).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(button(page, 'Play')).toBeDisabled();
});

test('a caver ties a leg in', async ({ page }) => {
  await press(page, link(page, 'Try the simulator: Survey a cave'));
  await expect(page.getByText('56 new shots')).toBeVisible({ timeout: 40_000 });
  await press(page, page.getByRole('tabpanel').getByRole('grid'), 'End');
  await page.keyboard.press('t');
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.type('3\n');
  await expect(page.getByRole('tab', { name: /Loops.*1/ })).toBeVisible();
});

test('a station forms normal points, and a laboratory exports differences', async ({ page }) => {
  await press(page, link(page, 'Open: Inspect a file'));
  await press(page, button(page, 'CRD laser ranging'));
  await expect(page.getByRole('tab', { name: 'Normal points' })).toBeVisible();
  await press(page, page.getByRole('tab', { name: 'Plots' }), 'ArrowLeft');
  expect(await saves(page, button(page, 'Download'))).toBe('sample-passes.np2');
  await press(page, button(page, 'Close this file'));
  await press(page, button(page, 'TWSTFT time transfer'));
  expect(await saves(page, button(page, 'Export CSV'))).toBe('clock-differences.csv');
});

test('the pages that no journey passes are usable', async ({ page }) => {
  for (const path of ['/devices/', '/kiosk/', '/help/', '/help/kiosk/']) {
    await page.goto(path);
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await expectUsable(page);
  }
});
