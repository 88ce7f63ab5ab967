import 'fake-indexeddb/auto';
import { afterEach, expect, test, vi } from 'vitest';
import { findPort, recall, remember } from './remembered';

afterEach(() => void vi.unstubAllGlobals());

const info = { usbVendorId: 0x0403, usbProductId: 0x6001 };
const way = { kind: 'serial', info, wasAlone: true };
const port = (own = info) => ({ getInfo: () => own });

function find(wanted, ...ports) {
  vi.stubGlobal('navigator', { serial: { getPorts: async () => ports } });
  return findPort(wanted);
}

test('finds a port only if nothing could be mistaken for it', async () => {
  const own = port();
  expect(await find(way, port({ usbVendorId: 1 }), own)).toBe(own);
  expect(await find(way)).toBe('absent');
  expect(await find(way, own, port())).toBe('unsure');
  expect(await find({ ...way, wasAlone: false }, own)).toBe('unsure');
});

test('a port that another device has used since is no longer certain', async () => {
  await remember('first', { way, line: { baudRate: 4800 } });
  await remember('second', { way });
  expect(await recall('first')).toMatchObject({
    way: { wasAlone: false },
    line: { baudRate: 4800 },
  });
  expect((await recall('second')).way.wasAlone).toBe(true);
});
