import { button, downloaded, expect, expectUsable, test } from './rigs/app';
import { emulateUart } from './rigs/bluetooth';
import { corpusText, NO_CORPUS, noCorpus } from './rigs/corpus';

test('downloads real shots over Web Bluetooth, keeps them and exports them', async ({ page }) => {
  test.skip(noCorpus, NO_CORPUS);
  const lines = corpusText('cavway/x1-0312-ble-notifications.hex').trim().split('\n').slice(0, 8);
  const x1 = await emulateUart(page, 'CavwayX1-0312');
  await page.goto('/survey');
  await button(page, 'Connect by Bluetooth').click();
  await expect(button(page, 'Disconnect')).toBeVisible();
  for (const [i, line] of [...lines, lines[7]].entries()) {
    await x1.notify(Buffer.from(line, 'hex'));
    await expect.poll(() => x1.written.length).toBe(i + 1);
    await expect(page.getByRole('row')).toHaveCount(Math.min(i, 7) + 2);
  }
  expect(x1.written[0].toString('hex')).toBe('646174613a01ff0d0a');
  await x1.sleep();
  await expect(page.getByText('may be asleep')).toBeVisible();
  await x1.close();

  await page.reload();
  const csv = await downloaded(page, () => button(page, 'Export CSV').click());
  const rows = csv.toString().trim().split('\r\n').slice(1);
  const expected = corpusText('cavway/expected.tsv').split('\n').slice(1, 9);
  expect(rows.map((row) => row.split(',').slice(2, 5))).toEqual(
    expected.map((row) => row.split('\t').slice(2, 5)),
  );
});

test('the simulator delivers shots', async ({ page }) => {
  await page.goto('/survey/#try');
  await expect(page.getByRole('gridcell', { name: 'leg' }).first()).toBeVisible();
  await expectUsable(page);
});
