// Chromium's real Web Serial on a pseudo-terminal. Only the port chooser and libudev are stood in for.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { test as base, errorsOf, expect } from './app';
import { launchOptions } from './browser';
import { lacks } from './tools';

/** Chromium refuses a libudev that lacks any of these. */
const UNUSED = {
  '': 'unref set_log_fn set_log_priority',
  device_:
    'get_action get_devnode get_devtype get_driver get_parent get_parent_with_subsystem_devtype get_properties_list_entry get_sysattr_value get_sysname new_from_devnum new_from_subsystem_sysname ref unref',
  enumerate_: 'add_match_subsystem scan_devices unref',
  list_entry_: 'get_next get_value',
  monitor_: 'enable_receiving filter_add_match_subsystem_devtype receive_device unref',
};

function buildUdev(folder: string) {
  const stubs = Object.entries(UNUSED).flatMap(([group, names]) =>
    names.split(' ').map((name) => `void *udev_${group}${name}(void) { return 0; }\n`),
  );
  writeFileSync(path.join(folder, 'stubs.c'), stubs.join(''));
  writeFileSync(path.join(folder, 'versions'), 'LIBUDEV_183 { global: udev_*; };');
  const linking = ['-Wl,-soname,libudev.so.1', '-Wl,--version-script=versions'];
  const sources = [path.resolve('tests/rigs/udev.c'), 'stubs.c'];
  execFileSync('gcc', ['-shared', '-fPIC', ...linking, '-o', 'libudev.so.1', ...sources], {
    cwd: folder,
  });
}

/** Chromium lists only devices whose numbers belong to a serial driver. */
function serialNumbers() {
  const [, major, minor] = /(\d+) +(\d+)\S* serial$/m.exec(
    readFileSync('/proc/tty/drivers', 'utf8'),
  )!;
  return { ADAPTER_MAJOR: major, ADAPTER_MINOR: minor };
}

/** Starts a Chromium that has been granted one adapter. `line` is the device's end of it. */
export async function openSerialRig(
  folder: string,
  url: string,
  [vendor, product] = [0x0403, 0x6001],
) {
  const profile = path.join(folder, 'profile');
  mkdirSync(path.join(profile, 'Default'), { recursive: true });
  buildUdev(folder);
  const terminal = path.join(folder, 'tty');
  const listeners: ((bytes: Uint8Array) => void)[] = [];
  const simulators = [];
  let socat;
  async function plugIn() {
    await expect.poll(() => existsSync(terminal)).toBe(false);
    socat = spawn('socat', ['pty,raw,echo=0,link=tty', 'STDIO'], { cwd: folder });
    socat.stdin.on('error', () => {});
    socat.stdout.on('data', (data) => listeners.forEach((take) => take(new Uint8Array(data))));
    await expect.poll(() => existsSync(terminal)).toBe(true);
  }
  await plugIn();

  const adapter = { name: 'Adapter', vendor_id: vendor, product_id: product, serial_number: 'T1' };
  const origin = url.startsWith('file:') ? 'file:///*' : url;
  const grants = { [`${origin},*`]: { setting: { 'chosen-objects': [adapter] } } };
  writeFileSync(
    path.join(profile, 'Default/Preferences'),
    JSON.stringify({
      profile: { content_settings: { exceptions: { serial_chooser_data: grants } } },
    }),
  );
  const context = await chromium.launchPersistentContext(profile, {
    ...launchOptions(),
    baseURL: url,
    env: {
      ...process.env,
      ...serialNumbers(),
      LD_LIBRARY_PATH: folder,
      ADAPTER_DEVNAME: terminal,
      ADAPTER_ID_VENDOR_ID: vendor.toString(16).padStart(4, '0'),
      ADAPTER_ID_MODEL_ID: product.toString(16).padStart(4, '0'),
      ADAPTER_ID_MODEL_ENC: adapter.name,
      ADAPTER_ID_SERIAL_SHORT: adapter.serial_number,
    },
  });
  await context.addInitScript(() => {
    if (navigator.serial)
      navigator.serial.requestPort = async () => (await navigator.serial.getPorts())[0];
  });
  const line = {
    send: (bytes: Uint8Array | string) => socat.stdin.write(bytes),
    onBytes: (take: (bytes: Uint8Array) => void) => listeners.push(take),
    unplug: () => socat.kill(),
    /** The stand-in libudev announces nothing, so the browser's event is raised here. */
    async replug() {
      await plugIn();
      for (const page of context.pages()) {
        await page.evaluate(() => navigator.serial?.dispatchEvent(new Event('connect')));
      }
    },
    /** Puts a device's simulator on the line. */
    simulate(make, faults = new Set<string>()) {
      const simulator = make({ send: line.send, hasFault: (id: string) => faults.has(id) });
      line.onBytes((bytes) => simulator.receive(bytes));
      simulators.push(simulator);
    },
  };
  async function close() {
    await context.close();
    socat.kill();
    for (const simulator of simulators) simulator.close?.();
  }
  return { page: await context.newPage(), line, close };
}

/** `test` with a `serial` fixture: `{ page, line }`. Set the adapter's ids with `test.use({ usbIds })`. */
export const test = base.extend({
  usbIds: [undefined, { option: true }],
  async serial({ companion, usbIds }, use, info) {
    info.skip(lacks('socat', 'gcc') || process.platform !== 'linux', 'Needs Linux, socat and gcc');
    const rig = await openSerialRig(info.outputPath(), companion.url, usbIds);
    const errors = errorsOf(rig.page);
    await use(rig);
    await rig.close();
    expect(errors).toEqual([]);
  },
});
