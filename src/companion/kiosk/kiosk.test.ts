import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { removeAutostart, writeAutostart } from './autostart';
import { findBrowser, kioskFlags } from './browser';

let home;
beforeEach(() => void (home = mkdtempSync(path.join(tmpdir(), 'fieldbeam-'))));
afterEach(() => rmSync(home, { recursive: true }));

function write(inner, text = '') {
  const file = path.join(home, inner);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: 0o755 });
  return file;
}

test('a desktop entry quotes as its specification says, and one written by hand is kept', () => {
  const file = write('.config/autostart/fieldbeam.desktop', 'by hand');
  writeAutostart({ platform: 'linux', home, env: {} }, ['/bin/node', '/a b/$1 100%\\']);
  expect(readFileSync(file, 'utf8')).toContain(String.raw`Exec=/bin/node "/a b/\\$1 100%%\\\\"`);
  const kept = readdirSync(home).find((name) => name.endsWith('.bak'));
  expect(readFileSync(path.join(home, kept), 'utf8')).toBe('by hand');
});

test('on Windows the entry is a batch file in the Startup folder', () => {
  const computer = { platform: 'win32', home, env: { APPDATA: home } } as const;
  const folder = path.join(home, 'Microsoft/Windows/Start Menu/Programs/Startup');
  writeAutostart(computer, ['C:\\Program Files\\node.exe', '5% & more', 'D:\\']);
  expect(readFileSync(path.join(folder, 'fieldbeam.cmd'), 'utf8')).toContain(
    'start "Fieldbeam" /min "C:\\Program Files\\node.exe" "5%% & more" "D:\\\\"\r\n',
  );
  removeAutostart(computer);
  expect(readdirSync(folder)).toEqual([]);
});

test('Edge is found last, and is kept out of its private kiosk mode', () => {
  const computer = { platform: 'win32', home, env: { PROGRAMFILES: home } } as const;
  expect(() => findBrowser(computer)).toThrow('--browser');
  const edge = write('Microsoft/Edge/Application/msedge.exe');
  expect(findBrowser(computer)).toBe(edge);
  expect(kioskFlags(edge, home, 'url')).not.toContain('--kiosk');
  const chrome = write('Google/Chrome/Application/chrome.exe');
  expect(findBrowser(computer)).toBe(chrome);
});

test("the user's features add to the kiosk's own", () => {
  const flags = kioskFlags('chromium', home, 'url', ['--enable-features=Vulkan']);
  expect(flags.findLast((flag) => flag.startsWith('--enable-features='))).toBe(
    '--enable-features=Vulkan,WebBluetoothNewPermissionsBackend',
  );
});
