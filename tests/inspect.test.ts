import { writeFileSync } from 'node:fs';
import { button, downloaded, drop, expect, expectUsable, test } from './rigs/app';
import { fieldbeam } from './rigs/companion';
import { corpusBytes, corpusPath, corpusText, NO_CORPUS, noCorpus } from './rigs/corpus';

test('the home page leads to a sample that plays', async ({ page }) => {
  await page.goto('/');
  await expectUsable(page);
  await page.getByRole('link', { name: 'Try a sample' }).click();
  const picture = () =>
    page
      .locator('canvas')
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  const first = await picture();
  await expect.poll(picture).not.toBe(first);
  await expectUsable(page);
});

test.describe('real files', () => {
  test.skip(noCorpus, NO_CORPUS);

  test('the page downloads the report that the command prints', async ({ page }) => {
    const file = corpusPath('ilda/shownet-255.ild');
    await page.goto('/');
    await page.locator('input[type=file]').setInputFiles(file);
    const report = await downloaded(page, () => button(page, 'Download report').click());
    expect(report.toString()).toBe(fieldbeam('inspect', '--json', file).stdout);
  });

  test('files drop on any page, and a finding jumps to its bytes', async ({ page }) => {
    await page.goto('/devices/');
    await expect(page.getByRole('heading', { name: 'Devices' })).toBeVisible();
    await drop(
      page,
      ['cut.ild', corpusBytes('ilda/ildatest.ild').subarray(0, 1003)],
      ['<b>odd</b>.ild', corpusBytes('ilda/not-ilda-json.ild')],
    );
    await page
      .getByRole('button', { name: /byte 1000/i })
      .first()
      .click();
    await expect(page.getByText('At byte 1000')).toBeVisible();
    await page.getByRole('gridcell', { name: '<b>odd</b>.ild' }).click();
    await expect(page.getByText(/looks like.*JSON/)).toBeVisible();
  });

  test('a table of a million CRD records scrolls to its end', async ({ page }, info) => {
    const lines = corpusText('crd/7080_giovea_crd_20080508_09_00.frd').split('\n');
    const first = lines.findIndex((line) => line.startsWith('10 '));
    const start = Math.floor(Number(lines[first].split(/ +/)[1]));
    const ranges = Array.from(
      { length: 1e6 },
      (_, i) =>
        `10 ${(start + i / 1e4).toFixed(4)} 0.1${String(i).padStart(11, '0')} std1 2 2 0 0 0`,
    );
    writeFileSync(
      info.outputPath('big.frd'),
      [...lines.slice(0, first), ...ranges, 'H8', 'H9'].join('\n'),
    );
    await page.goto('/');
    await page.locator('input[type=file]').setInputFiles(info.outputPath('big.frd'));
    await page.getByRole('tab', { name: 'Records' }).click();
    const table = page.locator('[role=grid][aria-rowcount="1000001"]');
    await table.evaluate((element) => element.scrollTo({ top: 1e9 }));
    await expect(table.getByRole('gridcell', { name: '0.100000999999' })).toBeVisible();
    await expectUsable(page);
  });
});
