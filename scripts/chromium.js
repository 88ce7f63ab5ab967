import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

/**
 * @param {string} command
 * @returns {string | undefined}
 */
export function findOnPath(command) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.map((folder) => path.join(folder, command)).find((file) => existsSync(file));
}

/** @returns {string | undefined} */
export function findChromium() {
  const candidates = [process.env.FIELDBEAM_CHROMIUM, ...COMMANDS.map(findOnPath), ...USUAL_PLACES];
  return candidates.find((file) => file && existsSync(file));
}

/**
 * Finds a Chromium, or gets one from the system's packages (as root) or through Playwright.
 * @param {string} playwright the script of Playwright's command
 * @returns {Promise<string>}
 */
export async function getChromium(playwright) {
  const { chromium } = await import('@playwright/test');
  const downloaded = chromium.executablePath();
  const find = () => findChromium() ?? (existsSync(downloaded) ? downloaded : undefined);
  if (!find() && process.getuid?.() === 0 && findOnPath('apt-get')) {
    spawnSync('apt-get', ['update'], { stdio: 'inherit' });
    spawnSync('apt-get', ['install', '-y', 'chromium'], { stdio: 'inherit' });
  }
  if (!find())
    spawnSync(process.execPath, [playwright, 'install', 'chromium'], { stdio: 'inherit' });
  const found = find();
  if (found) return found;
  throw new Error('No Chromium found. Install Chrome or Chromium, or set FIELDBEAM_CHROMIUM.');
}
