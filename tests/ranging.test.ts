import { button, downloaded, drop, expect, expectUsable, test } from './rigs/app';
import { corpusBytes, corpusPath, NO_CORPUS, noCorpus } from './rigs/corpus';
import { CLEAN_V1 } from './rigs/crd';
import { simulatedPass } from './rigs/passes';

test('a station repairs a refused file, and loads a newer list', async ({ page }) => {
  await page.goto('/');
  const faulty = CLEAN_V1.replace('19  4', '19 4').replace('H9\n', '');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'pass.frd', mimeType: 'text/plain', buffer: Buffer.from(faulty) });
  await expect(page.getByText('fails the ILRS quality checks')).toBeVisible();
  await expect(button(page, 'line 2, column 27')).toBeVisible();
  await button(page, 'Repair').click();
  await expect(page.getByRole('gridcell', { name: '+ H9' })).toBeVisible();
  await expectUsable(page);
  expect(String(await downloaded(page, () => button(page, 'Download repaired file').click()))).toBe(
    CLEAN_V1,
  );
  await button(page, 'Inspect the result').click();
  await expect(page.getByText('passes the ILRS quality checks')).toBeVisible();

  await page.getByRole('tab', { name: 'Checks' }).click();
  const buffer = Buffer.from('name,ilrs_id,sic\nlageos1,7603901,1111\n');
  await page
    .getByLabel('Load newer lists')
    .setInputFiles({ name: 'targets.csv', mimeType: 'text/csv', buffer });
  await expect(page.getByText('that of lageos1 is 1111')).toBeVisible();
});

test('a station draws round the track when the search takes a strong echo', async ({ page }) => {
  await page.goto('/inspect/');
  await expect(page.getByText('Drop files anywhere')).toBeVisible();
  const { text } = simulatedPass({ shots: 2000, noise: 0, echo: 0.7, echoNs: -1.5 });
  await drop(page, ['echo.fr2', Buffer.from(text)]);
  await expect(page.getByText(/: 1\s?[34]\d\d of 2\s?000 kept/)).toBeVisible();
  await page.getByLabel('Scale of the residuals').selectOption('near');
  await button(page, 'Draw round the track').click();
  await page.locator('[data-outline]').hover({ position: { x: 1, y: 1 } });
  const { x, y, width, height } = await page.locator('[data-outline]').boundingBox();
  await page.mouse.down();
  for (const [across, down] of [
    [1, 0],
    [1, 0.4],
    [0, 0.4],
  ])
    await page.mouse.move(x + across * width, y + down * height);
  await page.mouse.up();
  await expect(page.getByText(/: [56]\d\d of 2\s?000 kept/)).toBeVisible();
});

test('a column of frequencies is opened by hand, and gives its stability', async ({ page }) => {
  await page.goto('/inspect/');
  await expect(page.getByText('Drop files anywhere')).toBeVisible();
  await drop(page, ['nist.txt', Buffer.from('892\n809\n823\n798\n671\n644\n883\n903\n677\n')]);
  await button(page, 'Open as Clock frequencies').click();
  await expect(page.getByRole('grid', { name: 'Deviations' })).toContainText('9.123e+1');
  await expectUsable(page);
});

test('a laboratory chooses a column, and its export warns only of what it chose', async ({
  page,
}) => {
  await page.goto('/inspect/');
  await expect(page.getByText('Drop files anywhere')).toBeVisible();
  const rows = [892, 809, 823, 798, 671, 644, 883, 903, 677].map((y, i) => `${i} 21.5 ${y}\n`);
  await drop(page, ['log.txt', Buffer.from(rows.join(''))]);
  await button(page, 'Open as Clock frequencies').click();
  await page.getByLabel('Values from column').selectOption('3');
  await expect(page.getByRole('grid', { name: 'Deviations' })).toContainText('9.123e+1');
  const exports = page.locator('select', { hasText: 'Export as' });
  expect(String(await downloaded(page, () => exports.selectOption({ index: 1 })))).toContain(
    '1,91.2294',
  );
  await expect(page.getByText('line 1: warning: The values are taken from column 3')).toBeVisible();
});

test.describe('real files', () => {
  test.skip(noCorpus, NO_CORPUS);

  test('stations are remembered, and a prediction gives a pass its biases', async ({ page }) => {
    const open = (...names) =>
      page.locator('input[type=file]').first().setInputFiles(names.map(corpusPath));
    await page.goto('/');
    await open('ranging/SLRF2014_POS+VEL_2030.0_200428.snx', 'ranging/ecc_une.snx');
    await expect(page.getByRole('gridcell', { name: 'No findings' })).toHaveCount(2);
    await page.goto('/');
    await open('crd/lageos2_20160214.npt');
    await expect(page.getByText('passes the ILRS quality checks')).toBeVisible();
    await open('ranging/lageos2_cpf_160213_5441.sgf');
    await page.getByRole('gridcell', { name: 'lageos2_cpf_160213_5441.sgf' }).click();
    await expect(page.getByText('Passes over a station')).toBeVisible();
    await page.getByRole('gridcell', { name: 'lageos2_20160214.npt' }).click();
    await page.getByRole('tab', { name: 'Prediction' }).click();
    await expect(page.getByRole('grid', { name: 'Biases' })).toContainText(/YARL.*0\.15[89]/);
    await expectUsable(page);
  });

  test('a station forms normal points that pass the checks', async ({ page }) => {
    await page.goto('/');
    await page
      .locator('input[type=file]')
      .setInputFiles(corpusPath('crd/7080_lageos1_crd_20071202_16_00.frd'));
    await expect(page.getByText(/655 of \d+ kept/)).toBeVisible();
    await page.getByRole('tab', { name: 'Normal points' }).click();
    await expect(page.getByRole('gridcell', { name: '219', exact: true })).toBeVisible();
    await page.getByLabel("Trust the station's own filtering").uncheck();
    await expect(page.getByRole('gridcell', { name: '219', exact: true })).toBeHidden();
    await button(page, 'Inspect the result').click();
    await expect(page.getByRole('gridcell', { name: 'normal points' })).toBeVisible();
    await expect(page.getByText('passes the ILRS quality checks')).toBeVisible();
  });

  test("an archive's passes are filtered and exported", async ({ page }) => {
    await page.goto('/');
    await page.locator('input[type=file]').setInputFiles(corpusPath('crd/blits_201206.frd'));
    await page.getByLabel('Station', { exact: true }).selectOption('MATM');
    await button(page, 'Over time').click();
    await page.getByLabel('Export pass 1', { exact: true }).check();
    const text = String(await downloaded(page, () => button(page, 'Export 1 pass').click()));
    expect(text.match(/^10 /gm)).toHaveLength(651);
    expect(text).toContain('73142.5040000047121');
  });

  test('lunar records convert to CRD', async ({ page }) => {
    await page.goto('/');
    await page
      .locator('input[type=file]')
      .setInputFiles(corpusPath('lunar/s25y07d333t0828_103.lu'));
    await expect(page.getByText('The round trip is 4.559 s')).toBeVisible();
    await expectUsable(page);
    const text = await downloaded(page, () =>
      page.getByLabel('Export', { exact: true }).selectOption('crd'),
    );
    expect(String(text)).toContain('10 30485.287325200 2.490200749969');
  });

  test('three laboratories give their differences and their closure', async ({ page }) => {
    await page.goto('/inspect/');
    await expect(page.getByText('Drop files anywhere')).toBeVisible();
    await drop(
      page,
      ...['TUG', 'PTB', 'USNO'].map((lab) => [
        `TW${lab}49.933`,
        corpusBytes(`twstft/TW${lab}49.933`),
      ]),
    );
    await expect(page.getByRole('grid', { name: 'Triangle closure' })).toContainText(/-5\.[67]/);
    const differences = page.getByRole('grid', { name: 'Clock differences' });
    await expect(differences).toContainText(/2822\.[89]/);
    // Half of 40.3e19 / c × (1 / 14044.7475² − 1 / 12549.7475²) is −0.86 ns.
    await page.getByLabel('Electron content at TUG01').fill('1000');
    await page.keyboard.press('Enter');
    await expect(differences).toContainText(/2822\.0/);
    await expectUsable(page);
  });
});
