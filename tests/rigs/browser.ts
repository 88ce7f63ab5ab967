import { findChromium } from '../../scripts/chromium.js';

/** Chromium, kept from calling out: every name but localhost fails to resolve. */
export function launchOptions() {
  return {
    executablePath: findChromium(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--no-first-run',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
      '--enable-blink-features=WebBluetooth',
    ],
  };
}
