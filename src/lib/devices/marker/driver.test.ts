import { describe, expect, test } from 'vitest';
import { configured, rowsOf } from '$lib/instrument/device';
import { latin1 } from '$lib/text/encoding';
import { onSimulator, passes, started } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';
import { problemWithNetwork, readFound } from './discovery';
import { encode } from './tcp/frames';

useFakeClock();

/** It holds every control byte, and a whole command that would start the laser. */
const FILE = Uint8Array.from({ length: 4200 }, (_, i) => i * 7);
FILE.set(encode(0x60, [1, 0, 0, 0]), 2048);

describe.each(['serial', 'network'])('over %s', (transport) => {
  const start = () => started(device, { transport });

  test('uploads, lists, downloads and deletes a file while it polls', async () => {
    const rig = await start();
    await rig.task('upload', 'new.xml', FILE, {});
    expect(await rig.task('list', ['xml'])).toEqual(['batch.xml', 'new.xml']);
    expect(await rig.task('download', 'new.xml')).toEqual(FILE);
    expect([...rig.hazards]).toEqual([]);
    await rig.task('remove', 'new.xml', true);
    await expect(rig.task('download', 'new.xml')).rejects.toThrow(/no file/);
  });

  test('lists more names than one page holds', async () => {
    const rig = await start();
    for (let i = 0; i < 48; i++)
      await rig.task('upload', `m${i}.msf`, Uint8Array.of(1), { isConfirmed: true });
    expect(await rig.task('list', ['msf'])).toHaveLength(50);
  });

  test('refuses a file with no extension, and names a full disk', async () => {
    const rig = await start();
    for (const name of ['scanlinux', 'name.', '.msf', '../a.msf']) {
      await expect(rig.task('upload', name, FILE, { isConfirmed: true })).rejects.toThrow(
        /extension|slash/,
      );
    }
    rig.setFault('diskFull', true);
    await expect(rig.task('upload', 'a.msf', FILE, {})).rejects.toThrow(/did not store/);
  });

  test('a cancelled upload stores nothing, and leaves the marker answering', async () => {
    const rig = await start();
    const { driver } = rig.instrument;
    rig.line.carry = (bytes, deliver) => (
      driver.state().transfer?.fraction > 0 && driver.tasks.cancelTransfer(),
      deliver(bytes)
    );
    await expect(rig.task('upload', 'a.xml', FILE, {})).rejects.toThrow(/Cancelled/);
    expect(await rig.task('list', ['xml'])).toEqual(['batch.xml']);
  });

  test('chooses, places, previews, marks and stops', async () => {
    const rig = await start();
    expect(await rig.write('message', 'logo')).toBe('logo.msf');
    await expect(rig.write('message', 'none')).rejects.toThrow(/no file "none.msf"/);
    expect(await rig.write('counter3', '18446744073709551615')).toBe('18446744073709551615');
    expect(await rig.write('clock', '2031-02-28 23:10:00')).toMatch(/^2031-02-28 23:10/);
    await rig.run('offset', { x: 1.5, y: -2 });
    expect(await rig.run('offset', { x: 1, from: 1 })).toBe(
      'The offset is now 2.500 mm, -2.000 mm',
    );
    await rig.run('rotate', { x: 3.8, y: -5.2, angle: 45, x0: '-70', y0: '50' });
    expect(
      rig.sent().some(({ bytes }) => latin1(bytes).includes('x=3.8y=-5.2p=45x0=-70y0=50')),
    ).toBe(true);
    expect(latin1(await rig.task('preview'))).toMatch(/translate\(2.5 2\) rotate\(-45 .*logo.msf/);

    rig.setFault('noParts', true);
    rig.instrument.arm();
    await rig.run('start');
    await rig.run('trigger');
    expect([await rig.read('printing'), await rig.read('marks')]).toEqual([true, 1]);
    await expect(rig.task('upload', 'a.msf', FILE, {})).rejects.toThrow(/Stop marking first/);
    await settled(rig.instrument.stop());
    expect(await rig.read('printing')).toBe(false);
  });

  test('the simulator answers every command of the forms', async () => {
    const rig = await start();
    rig.instrument.arm();
    const forms = configured(device, { transport }).groups.filter(({ style }) => style === 'form');
    const given = { selectByKey: { key: 'LOGO' }, setLicence: { key: 'FA01320000FF78ED' } };
    const failures = [];
    for (const id of rowsOf({ groups: forms }).keys()) {
      const answer = await rig
        .run(id, given[id], true)
        .catch(({ message }) => void failures.push(message));
      expect(answer ?? '').not.toMatch(/undefined|NaN/);
      await rig.run('stop');
    }
    expect(failures).toEqual(
      transport === 'serial' ? ['Too late: the marker has already started.'] : [],
    );
  });
});

test('sends a bitmap in parts, and reads it back', async () => {
  const rig = await started(device, { transport: 'network' });
  expect(await rig.task('sendBitmap', 2, FILE)).toBe('Read back all 4200 bytes');
  const parts = rig.sent().filter(({ bytes }) => bytes[2] === 0x44 && bytes[6] !== 0);
  expect(parts.map(({ bytes }) => bytes[6])).toEqual([1, 4, 2]);
});

test('works with old firmware, which meets newer commands with silence', async () => {
  const rig = onSimulator(device, { transport: 'network' });
  rig.line.carry = (bytes, deliver) =>
    [0x170, 0x9a, 0x9b].includes(bytes[2] | (bytes[3] << 8)) || deliver(bytes);
  await settled(rig.session.start());
  await passes(40_000);
  expect(rig.session.monitor.readings()).toMatchObject({
    message: { value: 'serial', isStale: false },
    hours: { isMissing: true },
    moreAlarms: { isMissing: true },
  });
});

test('reads a discovery reply, and refuses an address that would lose the marker', () => {
  const found = readFound('127.000.000.005-255.255.255.000-0.0.0.0-1A2B3C\0');
  expect(found).toEqual({
    address: '127.0.0.5',
    mask: '255.255.255.0',
    gateway: '0.0.0.0',
    id: '1A2B3C',
  });
  expect(readFound('whoareyou')).toBeUndefined();
  // A search for the padding once took minutes over this.
  expect(readFound(`1${'\0'.repeat(1e6)}1`)).toBeUndefined();
  expect(problemWithNetwork(found)).toBeUndefined();
  for (const change of [
    { address: '127.0.0.255' },
    { address: '127.0.0.256' },
    { mask: '255.0.255.0' },
    { gateway: '127.0.1.1' },
  ]) {
    expect(problemWithNetwork({ ...found, ...change })).toBeTypeOf('string');
  }
});
