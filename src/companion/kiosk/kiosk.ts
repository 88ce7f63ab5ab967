import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '$lib/text/errors';
import { removeAutostart, writeAutostart } from './autostart';
import { findBrowser, isProfileOpen, kioskFlags, usualProfile, type Computer } from './browser';

export interface KioskChoices {
  browser?: string;
  profile?: string;
  /** More flags for the browser. */
  flags: string[];
}

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;
/** A browser that has run this long was working. */
const STEADY_MS = 20_000;

const COMPUTER: Computer = { platform: process.platform, home: homedir(), env: process.env };

function settled(choices: KioskChoices): Required<KioskChoices> {
  if (choices.flags.some((flag) => flag.startsWith('--user-data-dir')))
    throw new Error('Name the profile with --profile, not with --user-data-dir.');
  const browser = findBrowser(COMPUTER, choices.browser);
  const profile = path.resolve(choices.profile ?? usualProfile(COMPUTER, browser));
  if (statSync(profile, { throwIfNoEntry: false })?.isFile())
    throw new Error(`The profile must be a folder, and ${profile} is a file.`);
  return { ...choices, browser, profile };
}

/** Resolves with the end of what the browser complained of, if it failed. */
async function runBrowser(browser: string, flags: string[]): Promise<string> {
  const child = spawn(browser, flags, { stdio: ['ignore', 'ignore', 'pipe'] });
  let complaint = '';
  child.stderr.on('data', (text) => (complaint = (complaint + text).slice(-1000)));
  const endIt = (): void => void child.kill();
  process.once('exit', endIt);
  try {
    const [status] = await once(child, 'exit');
    return status ? ` Its status was ${status}. ${complaint.trim().split('\n').at(-1)}` : '';
  } catch (cause) {
    throw new Error(`${browser} does not start: ${messageOf(cause)}`, { cause });
  } finally {
    process.off('exit', endIt);
  }
}

/** Keeps the browser open until the process is told to end. `serve` resolves with the address. */
export async function runKiosk(choices: KioskChoices, serve: () => Promise<string>): Promise<void> {
  const { browser, profile, flags } = settled(choices);
  const url = `${await serve()}/kiosk/`;
  // A server that runs here ends the process itself, once its projectors are dark.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    if (process.listenerCount(signal) === 0) process.once(signal, () => process.exit(0));
  mkdirSync(profile, { recursive: true });
  console.log(`The kiosk runs in ${browser}, with its data in ${profile}. Ctrl+C ends it.`);
  if (isProfileOpen(profile))
    console.log('That profile is open already. Close its windows, and the kiosk fills the screen.');
  for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
    const startMs = performance.now();
    const failure = await runBrowser(browser, kioskFlags(browser, profile, url, flags));
    while (isProfileOpen(profile)) await pause(FIRST_PAUSE_MS);
    if (performance.now() - startMs > STEADY_MS) pauseMs = FIRST_PAUSE_MS;
    console.log(`The browser has ended, and starts again in ${pauseMs / 1000} s.${failure}`);
    await pause(pauseMs);
  }
}

/** The entry names Node, the browser and the profile in full, since a login has another PATH. */
export function startAtLogin(choices: KioskChoices, serverWords: readonly string[]): void {
  const { browser, profile, flags } = settled(choices);
  const command = [
    ...[process.execPath, realpathSync(process.argv[1]), 'kiosk', ...serverWords],
    ...['--browser', browser, '--profile', profile],
    ...(flags.length > 0 ? ['--', ...flags] : []),
  ];
  console.log(writeAutostart(COMPUTER, command).join('\n'));
}

export function stopStartingAtLogin(): void {
  console.log(removeAutostart(COMPUTER).join('\n'));
}
