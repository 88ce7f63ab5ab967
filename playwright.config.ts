import { tmpdir } from 'node:os';
import path from 'node:path';
import { defineConfig } from '@playwright/test';
import { launchOptions } from './tests/rigs/browser';

export default defineConfig({
  testDir: 'tests',
  // Outside the checkout, and apart for each one, since a run empties it first.
  outputDir: path.join(tmpdir(), `fieldbeam-tests-${path.basename(process.cwd())}`),
  timeout: 120_000,
  expect: { timeout: 20_000 },
  // Serial pacing and the relay's watchdog run on real time, so tests do not compete for the CPU.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Only the offline tests wait for the whole app to be cached.
  use: { serviceWorkers: 'block', launchOptions: launchOptions(), actionTimeout: 20_000 },
});
