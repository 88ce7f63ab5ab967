import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { SimulatedX1 } from '../src/lib/survey/cavway/simulator';
import { button, downloaded, drop, expect, expectUsable, test } from './rigs/app';
import { emulateUart } from './rigs/bluetooth';
import { fieldbeam } from './rigs/companion';
import { corpusBytes, corpusPath, corpusText, NO_CORPUS, noCorpus } from './rigs/corpus';
import { fromMenu } from './rigs/menus';
import { lacks } from './rigs/tools';

const tab = (page, name) => page.getByRole('tab', { name });
const book = (page) => page.getByRole('grid', { name: 'Legs and splays' });

async function answer(page, key, text) {
  await page.keyboard.press(key);
  await page.getByRole('dialog').getByRole('textbox').fill(text);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
}

test('from an X1 on Bluetooth to a closed survey that Survex compiles', async ({ page }, info) => {
  test.skip(lacks('cavern'), 'Needs Survex');
  // Another app has taken the first 40 shots, so only the history has them.
  const x1 = new SimulatedX1(undefined, 40);
  const uart = await emulateUart(page, 'CavwayX1-0042');
  uart.simulate(x1.connect);
  await page.goto('/survey');
  await button(page, 'Connect by Bluetooth').click();
  await button(page, 'Instrument').click();
  await expect(page.getByText('Serial 0042, firmware 1.1.7, hardware 1.0')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(tab(page, 'Shots')).toContainText('16');
  await fromMenu(page, 'Instrument', 'Download the history');
  await expect(page.getByText('downloaded: 40 new shots')).toBeVisible({ timeout: 60_000 });
  await expect(book(page)).toHaveAttribute('aria-rowcount', '41');

  await book(page).focus();
  await page.keyboard.press('End');
  await answer(page, 't', '3');
  await button(page, 'Find the blunder').click();
  const verdict = page.getByRole('status').filter({ hasText: 'Most likely' });
  await expect(verdict).toContainText('Leg 5 → 6 may be reversed');
  await expectUsable(page);
  await button(verdict, 'Correct it').click();
  await expect(page.getByRole('gridcell', { name: 'good' })).toBeVisible();
  await page.keyboard.press('Control+z');
  await expect(verdict).toBeVisible();
  await page.keyboard.press('Control+y');
  await expect(verdict).toBeHidden();

  await tab(page, 'Trips').click();
  await page.getByLabel('Declination').fill('2,5');
  await page.getByLabel('Team').fill('Ann, Bob');
  await page.keyboard.press('Enter');
  await tab(page, 'Book').click();
  await answer(page, 'n', 'Große Halle');

  // As in a tab that has been hidden for long, the page's slower timers wait for a minute.
  await page.evaluate(() => {
    const prompt = setTimeout;
    window.setTimeout = (work, ms, ...rest) => prompt(work, ms >= 500 ? 60_000 : ms, ...rest);
  });
  await uart.sleep();
  await expect(page.getByText('may be asleep')).toBeVisible();
  x1.shoot();
  await uart.wake();
  await expect(tab(page, 'Shots')).toContainText('57');

  await page.reload();
  await fromMenu(page, 'File', 'Export');
  const file = info.outputPath('cave.svx');
  writeFileSync(file, await downloaded(page, () => button(page, 'Survex (.svx)').click()));
  await expect(page.getByText('Große Halle is Gro_e_Halle')).toBeVisible();
  expect(readFileSync(file, 'utf8')).toMatch(/\*team "Bob"\n\*declination 2.500/);
  const cavern = spawnSync('cavern', [file], { cwd: info.outputPath(), encoding: 'utf8' });
  expect([cavern.status, cavern.stdout]).toEqual([0, expect.stringContaining('joined by 41 legs')]);
  await uart.close();
});

test('real shots come over Web Bluetooth, a repeat counts once, and all are kept', async ({
  page,
}) => {
  test.skip(noCorpus, NO_CORPUS);
  const lines = corpusText('cavway/x1-0312-ble-notifications.hex').trim().split('\n').slice(0, 8);
  const x1 = await emulateUart(page, 'CavwayX1-0312');
  const acks = () => x1.written.filter((bytes) => bytes.toString('hex') === '646174613a01ff0d0a');
  await page.goto('/survey');
  await button(page, 'Connect by Bluetooth').click();
  await expect(button(page, 'Disconnect')).toBeVisible();
  for (const [i, line] of [...lines, lines[7]].entries()) {
    await x1.notify(Buffer.from(line, 'hex'));
    await expect.poll(() => acks().length).toBe(i + 1);
    await expect(page.getByRole('row')).toHaveCount(Math.min(i, 7) + 2);
  }

  await page.reload();
  await tab(page, 'Shots').click();
  await page.getByRole('gridcell', { name: '5.389' }).click();
  await expect(page.getByText('324.36°')).toBeVisible();
  const csv = await downloaded(page, () => button(page, 'Export CSV').click());
  const rows = csv.toString().trim().split('\r\n').slice(1);
  const expected = corpusText('cavway/expected.tsv').split('\n').slice(1, 9);
  expect(rows.map((row) => row.split(',').slice(2, 5))).toEqual(
    expected.map((row) => row.split('\t').slice(2, 5)),
  );
  await x1.close();
});

test('without Web Serial or Bluetooth, the simulator and every tab work', async ({ page }) => {
  await page.addInitScript(() => {
    delete Navigator.prototype.serial;
    delete Navigator.prototype.bluetooth;
  });
  await page.goto('/survey/#resume');
  await button(page, 'Connect by USB').click();
  await expect(page.getByRole('alert')).toContainText('no Web Serial');
  await button(page, 'Try the simulator').click();
  await expect(tab(page, 'Shots')).toContainText('56');
  await page.getByRole('gridcell', { name: 'leg ×3' }).last().click();
  await expectUsable(page);
  await tab(page, 'Sensors').click();
  await expect(page.getByText('Sensor 2')).toHaveCount(3);

  await tab(page, 'Book').click();
  await fromMenu(page, 'File', 'Delete survey');
  await expect(page.getByLabel('Survey', { exact: true })).toBeHidden();
  await page.getByRole('status').getByRole('button', { name: 'Undo' }).click();
  await expect(book(page)).toHaveAttribute('aria-rowcount', '41');
});

test('a leg that is picked on the map is picked in the book, and a second tab follows', async ({
  page,
}) => {
  await page.goto('/survey');
  await expect(page.getByText('No shots yet')).toBeVisible();
  const table = 'from;to;length;azimuth;inclination\nA;B;10;90;0\nB;C;10,5;90;0\nC;D;10;90;0';
  await drop(page, ['line.csv', Buffer.from(table)]);
  await page.getByRole('img', { name: 'Plan of the cave' }).click();
  await expect(page.getByRole('row', { selected: true })).toContainText('10.500');
  const second = await page.context().newPage();
  await second.goto('/survey');
  await expect(second.getByText('30.50 m')).toBeVisible();
  await page.keyboard.press('x');
  await expect(second.getByText('20.00 m')).toBeVisible();

  await button(page, '3D').click();
  const map = page.getByRole('img', { name: '3D of the cave' });
  const picture = () => map.evaluate((canvas) => canvas.toDataURL());
  const before = await picture();
  await map.press('ArrowLeft');
  await expect.poll(picture).not.toBe(before);
});

test('a file is kept apart, the cave is put on the map, and its place stays out of an export', async ({
  page,
}) => {
  const table = (name, rows) => ({
    name,
    mimeType: 'text/csv',
    buffer: Buffer.from(`from,to,length,azimuth,inclination,date,left,right,up,down\n${rows}`),
  });
  await page.goto('/survey');
  await page
    .getByLabel('Import')
    .setInputFiles(table('north.csv', '1,2,100,0,0,2026-08-14,1,2,3,1'));
  await page
    .getByLabel('Add a file')
    .setInputFiles(table('south.csv', '1,2,50,90,0,2026-08-14,1,1,1,1'));
  await expect(page.getByRole('dialog')).toContainText('2 stations of the same name');
  await page.getByLabel('Its station').fill('1');
  await page.getByLabel('is this one').fill('1');
  await button(page, 'Keep it apart').click();

  await tab(page, 'Place').click();
  for (const [label, text] of [
    ['Station to fix', '1'],
    ['Latitude (', '46 15 N'],
    ['Longitude (', '13,76'],
    ['Height (', '1800'],
  ])
    await page.getByLabel(label).fill(text);
  await button(page, 'Fix the station').click();
  await expect(page.getByLabel("The map's grid")).toHaveValue('UTM33N');
  await button(page, 'Coordinates and distance').click();
  await page.getByLabel('First station').fill('2');
  await page.getByLabel('Second station').fill('south.2');
  await expect(page.getByText('111.80 m', { exact: true })).toBeVisible();
  await expect(page.getByText(/404427\.2\d, 5122671\.5\d/)).toBeVisible();

  const picture = () =>
    page.getByRole('img', { name: 'Plan of the cave' }).evaluate((canvas) => canvas.toDataURL());
  await button(page, 'Show and hide surveys').click();
  await page.getByLabel('Colour by').selectOption('survey');
  const whole = await picture();
  await page.getByRole('checkbox', { name: 'south' }).uncheck();
  await expect.poll(picture).not.toBe(whole);
  await expectUsable(page);
  await tab(page, 'Trips').click();
  await expect(page.getByText(/4\.6\d°, from IGRF-14 for 2026-08-14/)).toBeVisible();

  await fromMenu(page, 'File', 'Export');
  expect(String(await downloaded(page, () => button(page, 'KML (.kml)').click()))).toContain(
    '13.76000000,46.25000000',
  );
  await page.getByLabel('Leave out where').check();
  expect(String(await downloaded(page, () => button(page, 'Survex (.svx)').click()))).not.toMatch(
    /\*fix|46\.25/,
  );
});

test('Fulford Cave goes from the inspector to the survey page, and through the command line', async ({
  page,
}, info) => {
  test.skip(noCorpus, NO_CORPUS);
  await page.goto('/');
  await drop(page, ['FULFORD.DAT', corpusBytes('surveys/FULFORD.DAT')]);
  await page.getByRole('link', { name: 'Edit as a survey' }).click();
  await expect(tab(page, 'Loops')).toContainText('14');
  await expect(page.getByText('1622.81 m')).toBeVisible();

  const table = info.outputPath('fulford.csv');
  expect(fieldbeam('convert', corpusPath('surveys/FULFORD.DAT'), table).status).toBe(0);
  const report = JSON.parse(fieldbeam('inspect', table, '--json').stdout);
  expect(report).toMatchObject({ format: 'survey', summary: { loops: 14, lengthM: 1622.81 } });
});

test('a link to recent work opens that survey, and only once', async ({ page }) => {
  const open = page.getByRole('combobox', { name: 'Survey', exact: true });
  const shown = open.locator('option:checked');
  await page.goto('/survey/');
  await expect(button(page, 'File')).toBeVisible();
  for (const name of ['Alpha', 'Beta']) {
    await drop(page, [`${name}.csv`, `from,to,length,azimuth,inclination\n1,${name},5,90,0\n`]);
    await expect(shown).toHaveText(name);
  }
  await page.goto('/');
  await page.getByRole('link', { name: /^Survey: Alpha/ }).click();
  await expect(shown).toHaveText('Alpha');
  await open.selectOption({ label: 'Beta' });
  await button(page, 'Book').click();
  await page.reload();
  await expect(shown).toHaveText('Beta');
});
