import { mkdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { button, downloaded, drop, expect, expectUsable, test } from './rigs/app';
import { fieldbeam } from './rigs/companion';
import { corpusBytes, corpusPath, corpusText, NO_CORPUS, noCorpus } from './rigs/corpus';
import { CLEAN_V1, CLEAN_V2 } from './rigs/crd';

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

test('a folder with archives gives one table of verdicts, as the command does', async ({
  page,
}, info) => {
  const folder = info.outputPath('batch');
  mkdirSync(`${folder}/deep`, { recursive: true });
  writeFileSync(`${folder}/deep/a.frd.gz`, gzipSync(CLEAN_V1));
  writeFileSync(
    `${folder}/b.zip`,
    zipSync({ 'good.fr2': Buffer.from(CLEAN_V2), 'cut.fr2': Buffer.from(CLEAN_V2.slice(0, 900)) }),
  );
  writeFileSync(`${folder}/broken.zip`, 'PK\x03\x04');
  await page.goto('/');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, 'Choose a folder').click(),
  ]);
  await chooser.setFiles(folder);
  await expect(page.getByRole('heading', { name: '4 files, 2 with errors' })).toBeVisible();
  await expect(page.getByRole('row', { name: /Waiting|Reading/ })).toHaveCount(0);
  const reports = await downloaded(page, () => button(page, 'Download all reports').click());
  const linesOf = (text) => String(text).trim().split('\n').sort();
  expect(linesOf(reports)).toEqual(linesOf(fieldbeam('inspect', '--json', folder).stdout));
  await page.getByRole('gridcell', { name: 'batch/broken.zip' }).click();
  await expect(page.getByText('The ZIP file is damaged')).toBeVisible();
});

test('a worker that fails is replaced, and the other files stay', async ({ page }) => {
  await page.goto('/inspect/');
  const files = [CLEAN_V1, CLEAN_V2].map((text, i) => ({
    name: `${i}.frd`,
    mimeType: 'text/plain',
    buffer: Buffer.from(text),
  }));
  await page.locator('input[type=file]').setInputFiles(files);
  await expect(page.getByRole('gridcell', { name: 'No findings' })).toHaveCount(2);
  await expect(page.getByRole('tab', { name: 'Records' })).toBeVisible();
  const [worker] = page.workers();
  const ended = worker.waitForEvent('close');
  await worker.evaluate(() => void setTimeout(() => reportError(new Error('Out of order')), 50));
  await ended;
  await page.getByRole('tab', { name: 'Records' }).click();
  await expect(page.getByRole('gridcell', { name: '86399.123456789012' })).toBeVisible();
  await expect(page.getByRole('gridcell', { name: 'No findings' })).toHaveCount(2);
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

test('a format without a view of its own shows its lines', async ({ page }) => {
  await page.goto('/inspect/#try-ilrs-list');
  await expect(page.getByText('ilrs_id')).toBeVisible();
});
