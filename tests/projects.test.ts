// Files that include others, and Open as…, on the page and the command line.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from './rigs/app';

const dat = (shots) =>
  `Cave\nSURVEY NAME: A\nDECLINATION: 0.00\n${shots.map((shot) => `${shot} 1 1 1 1\n`).join('')}`;

/** Two legs of 100 ft, one impossible shot, and a file that is missing. */
function project(info) {
  const folder = info.outputPath('club');
  mkdirSync(path.join(folder, 'Upper'), { recursive: true });
  writeFileSync(path.join(folder, 'whole.mak'), '#a.dat;\n#UPPER\\B.DAT;\n#lost.dat;\n');
  writeFileSync(path.join(folder, 'a.dat'), dat(['1 2 100 0 0']));
  writeFileSync(path.join(folder, 'Upper/b.dat'), dat(['2 3 100 90 0', '3 4 10 777 0']));
  return folder;
}

const fieldbeam = (...words) =>
  spawnSync(process.execPath, ['dist/fieldbeam.js', ...words], { encoding: 'utf8' });

test('the command reads includes from the disk, and never writes over one', () => {
  const folder = project(test.info());
  for (const given of [folder, path.join(folder, 'whole.mak')]) {
    const { stdout, status } = fieldbeam('inspect', '--json', given);
    const { summary, findings } = JSON.parse(stdout);
    expect([status, summary.lengthM]).toEqual([1, 60.96]);
    expect(findings.map(({ file, line }) => `${path.basename(file)}:${line}`)).toEqual([
      'whole.mak:3',
      'b.dat:5',
    ]);
  }
  const converted = fieldbeam(
    'convert',
    path.join(folder, 'whole.mak'),
    test.info().outputPath('o.csv'),
  );
  expect(converted.stderr).toMatch(/lost\.dat[^]*Upper\/b\.dat, line 5: error/);
  const over = fieldbeam('convert', path.join(folder, 'whole.mak'), path.join(folder, 'a.dat'));
  expect([over.status, over.stderr]).toEqual([2, expect.stringContaining('is also an input')]);
  expect(readFileSync(path.join(folder, 'a.dat'), 'utf8')).toBe(dat(['1 2 100 0 0']));
});

test('a folder gives one report, and a finding opens the file that it names', async ({
  page,
}, info) => {
  await page.goto('/inspect/');
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Choose a folder' }).click();
  await (await chooser).setFiles(project(info));
  await expect(page.getByText('with 2 included files')).toBeVisible();
  await expect(page.getByText('60.96 m').first()).toBeVisible();
  await expect(page.getByRole('button', { name: 'Close all' })).toBeHidden();
  await page.getByRole('button', { name: 'club/Upper/b.dat, line 5' }).click();
  await expect(page.getByText('3 4 10 777 0')).toBeVisible();
  await page.getByRole('combobox', { name: 'Export' }).selectOption('csv');
  await expect(page.getByText(/whole.csv is saved, with warnings/)).toContainText('lost.dat');
  await page.getByRole('link', { name: 'Edit as a survey' }).click();
  await expect(page.getByRole('grid', { name: 'Legs and splays' })).toHaveAttribute(
    'aria-rowcount',
    '3',
  );
});

test('an unrecognised table offers Open as…', async ({ page }) => {
  await page.goto('/inspect/');
  const star = {
    name: 'star.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('1 2 10 0 0\n1 3 20 90 0\n'),
  };
  await page.locator('input[type=file]').setInputFiles(star);
  await page.getByRole('button', { name: 'Open as Cave survey' }).click();
  await expect(page.getByText('30 m').first()).toBeVisible();
  await page.getByRole('combobox', { name: 'Open as' }).selectOption('What its content says');
  await expect(page.getByText('The format is not recognised')).toBeVisible();
});
