import type { Page } from '@playwright/test';
import { configured } from '../../src/lib/instrument/device';
import { button, expect } from './app';

export const row = (page: Page, name: string) => page.getByRole('group', { name, exact: true });
export const openTab = (page: Page, name: string) =>
  page.getByRole('tab', { name, exact: true }).click();

export async function set(page: Page, name: string, text: string) {
  await row(page, name).getByRole('textbox').fill(text);
  await page.keyboard.press('Enter');
}

/** Puts a device's simulator on the serial line, and connects with the default options. */
export async function connectByUsb({ page, line }, id: string, device) {
  const faults = new Set<string>();
  const traffic = { sent: '' };
  line.onBytes((bytes) => (traffic.sent += Buffer.from(bytes).toString('hex')));
  line.simulate(configured(device).simulator, faults);
  await page.goto(`/devices/${id}/`);
  await button(page, 'Connect by USB').click();
  await expect(button(page, 'Disconnect')).toBeVisible();
  return { faults, traffic };
}
