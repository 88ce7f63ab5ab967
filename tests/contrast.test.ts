// Every journey judges its own pages through `expectUsable`. This shows that the judge can fail.
import { expect, test } from './rigs/app';
import { contrastFaults } from './rigs/contrast';

test('a control that fades under the pointer, in focus or when disabled is found', async ({
  page,
}) => {
  await page.goto('/inspect/');
  await expect(page.getByText('Drop files anywhere')).toBeVisible();
  expect(await contrastFaults(page)).toEqual([]);
  await page.evaluate(() => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`
      main button:hover:enabled { color: var(--hover) }
      main button:focus-visible { outline-color: var(--surface) }
      main button:disabled { opacity: 0.4 }`);
    document.adoptedStyleSheets = [sheet];
  });
  const states = (await contrastFaults(page)).map((fault) => fault.split(' ')[1]);
  expect(new Set(states)).toEqual(new Set(['hover', 'focus-visible', 'disabled']));
});
