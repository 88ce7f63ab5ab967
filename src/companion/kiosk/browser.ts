// The installed browser, its profile, and the flags that make a kiosk of it.
import { accessSync, constants, existsSync, readlinkSync, statSync } from 'node:fs';
import path from 'node:path';

/** What differs between computers, so that tests can stand in for any. */
export interface Computer {
  platform: NodeJS.Platform;
  home: string;
  env: NodeJS.ProcessEnv;
}

const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
  'microsoft-edge-stable',
];
const ON_WINDOWS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
];
const ON_MACOS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];

function onPath(command: string, { env }: Computer): string[] {
  const folders = (env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.join(folder, command));
}

function usualPlaces(computer: Computer): string[] {
  const { platform, env } = computer;
  if (platform === 'darwin')
    return ON_MACOS.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);
  if (platform !== 'win32') return COMMANDS.flatMap((command) => onPath(command, computer));
  const roots = [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA];
  return ON_WINDOWS.flatMap((inner) =>
    roots.flatMap((root) => (root ? path.join(root, inner) : [])),
  );
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** @param named a path or a command, if the user has chosen one */
export function findBrowser(computer: Computer, named?: string): string {
  const places = named ? [...onPath(named, computer), path.resolve(named)] : usualPlaces(computer);
  const found = places.find(isProgram);
  if (found) return found;
  throw new Error(
    named
      ? `"${named}" is no program that can be run. Give the path of Chrome, Chromium or Edge.`
      : 'No Chrome, Chromium or Edge is found. Install one, or name it with --browser.',
  );
}

export function usualProfile({ platform, home, env }: Computer, browser: string): string {
  if (platform === 'win32')
    return path.join(env.LOCALAPPDATA || path.join(home, 'AppData/Local'), 'Fieldbeam/kiosk');
  if (platform === 'darwin') return path.join(home, 'Library/Application Support/Fieldbeam/kiosk');
  // Ubuntu's Chromium is a snap, which may write to no hidden folder.
  if (path.basename(browser).startsWith('chromium') && existsSync('/snap/bin/chromium'))
    return path.join(home, 'snap/chromium/common/fieldbeam-kiosk');
  return path.join(env.XDG_DATA_HOME || path.join(home, '.local/share'), 'fieldbeam/kiosk');
}

/** @param more the user's own flags */
export function kioskFlags(
  browser: string,
  profile: string,
  url: string,
  more: readonly string[] = [],
): string[] {
  // The browser heeds only the last of a flag, so the last names the user's features too.
  const listing = (name: string, feature: string): string =>
    `${more.findLast((flag) => flag.startsWith(`${name}=`))?.concat(',') ?? `${name}=`}${feature}`;
  // Edge's kiosk mode runs in private, and would discard the stored shots.
  const isEdge = /edge/i.test(path.basename(browser));
  return [
    ...more,
    `--user-data-dir=${profile}`,
    '--no-first-run',
    '--no-default-browser-check',
    '--hide-crash-restore-bubble',
    // After an automatic login the keyring is locked, and its question would cover the kiosk.
    '--password-store=basic',
    // A swipe across the map must not turn the page.
    '--overscroll-history-navigation=0',
    // Web Bluetooth is off on Linux, and no system remembers a device without the second flag.
    listing('--enable-blink-features', 'WebBluetooth'),
    listing('--enable-features', 'WebBluetoothNewPermissionsBackend'),
    ...(isEdge ? ['--start-fullscreen', `--app=${url}`] : ['--kiosk', url]),
  ];
}

/** A second start with a profile that is open only adds a window to the first, and ends. */
export function isProfileOpen(profile: string): boolean {
  // Windows deletes this file when the browser ends, in whatever way.
  if (existsSync(path.join(profile, 'lockfile'))) return true;
  try {
    const owner = readlinkSync(path.join(profile, 'SingletonLock'));
    // Signal 0 only asks whether the process is there.
    return process.kill(Number(/\d+$/.exec(owner)), 0);
  } catch {
    return false;
  }
}
