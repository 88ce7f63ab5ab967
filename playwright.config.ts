import { tmpdir } from 'node:os';
import path from 'node:path';
import { defineConfig } from '@playwright/test';
import { launchOptions } from './tests/rigs/browser';

/** The relay's watchdog and 100 kHz of samples do not wait for a busy CPU. */
const REAL_TIME = /[/\\](show|show-controls|show-evening|safety|network|hpi-3d)\.test\.ts$/;

export default defineConfig({
  testDir: 'tests',
  // Outside the checkout, and apart for each one, since a run empties it first.
  outputDir: path.join(tmpdir(), `fieldbeam-tests-${path.basename(process.cwd())}`),
  timeout: 120_000,
  expect: { timeout: 20_000 },
  // `npm test` runs the first project by itself, and the second on two workers.
  workers: 1,
  projects: [
    { name: 'real-time', testMatch: REAL_TIME },
    { name: 'others', testIgnore: REAL_TIME },
  ],
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Only the offline tests wait for the whole app to be cached.
  use: { serviceWorkers: 'block', launchOptions: launchOptions(), actionTimeout: 20_000 },
});
