import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';
import { startCompanion } from './companion';
import { contrastFaults } from './contrast';

/** Playwright's `test`, with the built app served. An uncaught error in the page fails the test. */
export const test = base.extend({
  companion: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
    async ({}, use) => {
      const companion = await startCompanion();
      await use(companion);
      await companion.stop();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ companion }, use) => use(companion.url),
  async page({ page }, use) {
    const errors = errorsOf(page);
    await use(page);
    expect(errors).toEqual([]);
  },
});

export { expect };

export function errorsOf(page: Page) {
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) errors.push(message.text());
  });
  return errors;
}

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

/** Presses a button, and then the one that agrees in the question that follows. */
export async function confirmed(page: Page, name: string, agreement = name) {
  await button(page, name).click();
  await button(page.getByRole('dialog'), agreement).click();
}

export async function downloaded(page: Page, act: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return readFileSync(await download.path());
}

/** Drops files on the window, as from a file manager. */
export async function drop(page: Page, ...files: [name: string, bytes: Uint8Array][]) {
  const encoded = files.map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]);
  const dataTransfer = await page.evaluateHandle((given) => {
    const transfer = new DataTransfer();
    for (const [name, text] of given) {
      transfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
    }
    return transfer;
  }, encoded);
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
}

/** No accessibility fault in any theme or state, and no sideways scrolling on a phone. */
export async function expectUsable(page: Page) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    // The app has no frames, so axe need not open a second page to join their results.
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }
  expect(await contrastFaults(page)).toEqual([]);
  const size = page.viewportSize()!;
  await page.setViewportSize({ width: 390, height: 800 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await page.setViewportSize(size);
}
