import { button, downloaded, drop, expect, expectUsable, test } from './rigs/app';
import { fromMenu } from './rigs/menus';

const TABLE = Buffer.from('from,to,length,azimuth,inclination\nA,B,12.5,90,0\n');
const figure = (page, name) => page.getByRole('term').filter({ hasText: name }).locator('+ dd');

async function importSurvey(page) {
  await page.goto('/survey/');
  await expect(button(page, 'Connect by USB')).toBeVisible();
  await drop(page, ['Höhle.csv', TABLE]);
  await expect(figure(page, 'Length').first()).toHaveText('12.50 m');
}

test('an archive carries a survey to another browser, where a deletion is undone', async ({
  page,
  browser,
  baseURL,
}) => {
  await importSurvey(page);
  await page.goto('/data/');
  const archive = await downloaded(page, () => button(page, 'Export everything').click());

  const other = await (await browser.newContext({ baseURL, serviceWorkers: 'block' })).newPage();
  await other.goto('/');
  await expect(other.getByText('Drop files anywhere')).toBeVisible();
  await drop(other, ['all.fieldbeam', archive]);
  await expect(figure(other, 'Surveys')).toHaveText('1');
  await drop(other, ['all.fieldbeam', archive]);
  await expect(other.getByText(/^\s*0 records added/)).toBeVisible();

  await other.getByRole('link', { name: 'Survey', exact: true }).click();
  await expect(figure(other, 'Length').first()).toHaveText('12.50 m');
  await fromMenu(other, 'File', 'Delete survey');
  await expect(other.getByText('is in the trash')).toBeVisible();
  await other.goto('/data/');
  await expect(figure(other, 'Surveys')).toHaveText('0');
  await expectUsable(other);
  await other.getByRole('button', { name: /Put back.*Höhle/ }).click();
  await expect(figure(other, 'Surveys')).toHaveText('1');
  await other.context().close();
});

test('the archive is written to a chosen folder after each change', async ({
  playwright,
  baseURL,
  launchOptions,
}, info) => {
  // A private window cannot keep a folder's handle. The page's own file system stands in for the picker.
  const context = await playwright.chromium.launchPersistentContext(info.outputPath('profile'), {
    ...launchOptions,
    baseURL,
    serviceWorkers: 'block',
  });
  await context.addInitScript(
    () => (window.showDirectoryPicker = () => navigator.storage.getDirectory()),
  );
  const page = await context.newPage();
  await page.goto('/data/');
  await button(page, 'Choose a folder').click();
  await expect(page.getByText('Last written at')).toBeVisible();
  await importSurvey(page);
  const copy = () =>
    page.evaluate(async () => {
      const { value } = await (await navigator.storage.getDirectory()).values().next();
      return new Response(
        (await value.getFile()).stream().pipeThrough(new DecompressionStream('gzip')),
      ).text();
    });
  await expect.poll(() => copy().catch(String)).toContain('"name":"Höhle"');
  await context.close();
});
