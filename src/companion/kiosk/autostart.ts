// The entry that starts the kiosk when the user logs in.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Computer } from './browser';

const MARK = 'Written by fieldbeam kiosk --autostart';

function entryFile({ platform, home, env }: Computer): string {
  if (platform === 'win32') {
    const roaming = env.APPDATA || path.join(home, 'AppData/Roaming');
    return path.join(roaming, 'Microsoft/Windows/Start Menu/Programs/Startup/fieldbeam.cmd');
  }
  if (platform === 'darwin')
    throw new Error('On macOS, add a script that runs "fieldbeam kiosk" to the login items.');
  return path.join(
    env.XDG_CONFIG_HOME || path.join(home, '.config'),
    'autostart/fieldbeam.desktop',
  );
}

/** Desktop Entry Specification, "The Exec key": quoted first, and then escaped as any string is. */
function desktopEntry(command: readonly string[]): string {
  const quoted = (word: string): string =>
    /^[\w./:=-]+$/.test(word) ? word : `"${word.replace(/["`$\\]/g, '\\$&')}"`;
  const exec = command.map(quoted).join(' ').replaceAll('\\', '\\\\').replaceAll('%', '%%');
  return `[Desktop Entry]\n# ${MARK}\nType=Application\nName=Fieldbeam\nExec=${exec}\n`;
}

/** Code page 65001 is UTF-8, for a user whose name is not ASCII. */
function batchFile(command: readonly string[]): string {
  // A backslash before the closing quote would escape it.
  const quoted = (word: string): string =>
    `"${word.replaceAll('%', '%%').replace(/\\+$/, '$&$&')}"`;
  const start = `start "Fieldbeam" /min ${command.map(quoted).join(' ')}`;
  return ['@echo off', `rem ${MARK}`, 'chcp 65001 >nul', start, ''].join('\r\n');
}

/** One that was written by hand is kept, where it no longer starts. Returns what to tell the user. */
function clearEntry(file: string, { home }: Computer): string[] {
  if (!existsSync(file)) return [];
  if (readFileSync(file, 'utf8').includes(MARK)) return (rmSync(file), []);
  const kept = path.join(home, `${path.basename(file)}.${Date.now()}.bak`);
  renameSync(file, kept);
  return [`The entry that was there is kept as ${kept}.`];
}

/** Returns what to tell the user. */
export function writeAutostart(computer: Computer, command: readonly string[]): string[] {
  const file = entryFile(computer);
  const told = clearEntry(file, computer);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, (computer.platform === 'win32' ? batchFile : desktopEntry)(command));
  return [...told, `The kiosk starts at each login, by ${file}.`];
}

/** Returns what to tell the user. */
export function removeAutostart(computer: Computer): string[] {
  const file = entryFile(computer);
  if (!existsSync(file)) return [`There is no autostart entry at ${file}.`];
  return [...clearEntry(file, computer), `${file} is removed. The kiosk's data is kept.`];
}
