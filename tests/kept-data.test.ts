// What users stored with an earlier release must open, whole. Never change these fixtures: add new ones.
import { readFileSync } from 'node:fs';
import { button, expect, test } from './rigs/app';

const tab = (page, name) => page.getByRole('tab', { name, exact: true }).click();

async function expectEverything(page) {
  await page.goto('/survey/');
  await page.getByRole('combobox').first().selectOption({ label: 'Practice cave' });
  await expect(page.getByText('68.59 m')).toBeVisible();
  await expect(page.getByRole('tab', { name: /Shots.*56/ })).toBeVisible();

  await page.goto('/show/');
  await expect(page.getByRole('listitem').filter({ hasText: 'Finale' })).toBeVisible();

  await page.goto('/devices/pld-ns/');
  await tab(page, 'Backup');
  await expect(button(page, 'Restore…')).toHaveCount(1);
  await tab(page, 'Record');
  await expect(button(page, 'Export CSV')).toHaveCount(1);

  await page.goto('/devices/hpi-3d/');
  await tab(page, 'Dynamic recordings');
  await expect(page.getByRole('table', { name: 'Peaks' })).toContainText(/4[67]\.\d/);
}

/** The fixtures of version 2 hold a zone of the simulated projector too. */
async function expectZones(page, version) {
  await page.goto('/show/#try');
  await expect(button(page, 'Arm')).toBeVisible();
  await expect(page.getByRole('tab', { name: /^Zones/ })).toHaveText(
    version > 1 ? /1/ : /Zones\s*$/,
  );
}

for (const version of [1, 2]) {
  test(`an archive of version ${version} restores`, async ({ page }) => {
    await page.goto('/data/');
    await page
      .getByLabel('Restore an archive')
      .setInputFiles(`tests/fixtures/archive-v${version}.fieldbeam`);
    await expect(page.getByText(/records added/)).toBeVisible();
    await expectEverything(page);
    await expectZones(page, version);
  });

  test(`a database of version ${version} opens`, async ({ page }) => {
    // A page of the same origin that runs none of the app.
    await page.goto('/manifest.webmanifest');
    await page.evaluate(
      async (text) => {
        const { name, version, stores } = JSON.parse(text, (_, value) =>
          value?.typed ? globalThis[value.typed].from(value.values, Number) : value,
        );
        const request = indexedDB.open(name, version);
        request.onupgradeneeded = () => {
          for (const [store, { keyPath, records }] of Object.entries(stores)) {
            const made = request.result.createObjectStore(store, { keyPath });
            for (const record of records) made.put(record);
          }
        };
        await new Promise((resolve) => (request.onsuccess = resolve));
        request.result.close();
      },
      readFileSync(`tests/fixtures/database-v${version}.txt`, 'utf8'),
    );
    await expectEverything(page);
    await expectZones(page, version);
  });
}
