import type { Page } from '@playwright/test';
import { button } from './app';

/** Presses a command of the survey page in its menu, and leaves the menu closed. */
export async function fromMenu(page: Page, menu: 'File' | 'Instrument', name: string) {
  await button(page, menu).click();
  await button(page, name).click();
  if (menu === 'Instrument') await button(page, menu).click();
}
