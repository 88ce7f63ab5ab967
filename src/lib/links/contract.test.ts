// What every Link promises. `far` is the device's side of the one under test.
import { describe, expect, test, vi } from 'vitest';
import { openBluetooth } from './bluetooth';
import { bridgeFrom, linkOver } from './bridge';
import { attach, createLink } from './link';
import { linkPair } from './memory';
import { linkThrough } from './relay/tcp';
import { openSerial } from './serial';

function plain() {
  const got = [];
  const close = vi.fn();
  const { link, receive, end } = createLink({ send: (bytes) => void got.push(...bytes), close });
  return { link, far: { got, close, send: receive, vanish: () => end(new Error('lost')) } };
}

function paired() {
  const [link, other] = linkPair();
  const [got, close] = [[], vi.fn()];
  const far = attach(other, { onBytes: (bytes) => got.push(...bytes), onEnd: close });
  return { link, far: { got, close, send: far.send } };
}

function fakePort() {
  const far = { got: [], close: vi.fn() };
  const port = {
    open: async () => {},
    writable: new WritableStream({ write: (bytes) => void far.got.push(...bytes) }),
    async close() {
      if (!port.readable?.locked && !port.writable.locked) far.close();
    },
  };
  function renew() {
    port.readable = new ReadableStream({
      start(controller) {
        far.send = (bytes) => controller.enqueue(bytes);
        far.vanish = (name = 'NetworkError') => {
          controller.error(new DOMException('', name));
          if (name === 'NetworkError') port.readable = null;
          else renew();
        };
      },
    });
  }
  renew();
  return { port, far };
}

async function serial() {
  const { port, far } = fakePort();
  return { link: await openSerial(port, { baudRate: 9600 }), far };
}

async function bluetooth() {
  const [got, close] = [[], vi.fn()];
  let isBusy = false;
  const characteristic = Object.assign(new EventTarget(), {
    startNotifications: async () => {},
    async writeValueWithResponse(bytes) {
      if (isBusy || bytes.length > 20) throw new Error('GATT operation failed');
      isBusy = true;
      await new Promise(setImmediate);
      got.push(...bytes);
      isBusy = false;
    },
  });
  const service = { getCharacteristic: async () => characteristic };
  const server = { getPrimaryService: async () => service };
  const device = Object.assign(new EventTarget(), {
    gatt: { connect: async () => server, disconnect: close },
  });
  function send(bytes) {
    characteristic.value = new DataView(bytes.buffer);
    characteristic.dispatchEvent(new Event('characteristicvaluechanged'));
  }
  const vanish = () => device.dispatchEvent(new Event('gattserverdisconnected'));
  return { link: await openBluetooth(device, {}), far: { got, close, send, vanish } };
}

function bridge() {
  const { link, far } = plain();
  return { link: linkOver(bridgeFrom(link)), far };
}

async function relayed() {
  const far = { got: [], close: vi.fn() };
  const client = {
    close: far.close,
    async open(_, { onBytes, onEnd }) {
      Object.assign(far, { send: onBytes, vanish: () => onEnd() });
      return { send: (bytes) => void far.got.push(...bytes) };
    },
  };
  return { link: await linkThrough(client, { host: 'marker' }), far };
}

function listenTo(link) {
  const [received, onEnd] = [[], vi.fn()];
  return { received, onEnd, ...attach(link, { onBytes: (b) => received.push(...b), onEnd }) };
}

describe.each(Object.entries({ plain, paired, serial, bluetooth, bridge, relayed }))(
  '%s',
  (name, make) => {
    test('carries bytes both ways, in order', async () => {
      const { link, far } = await make();
      const near = listenTo(link);
      const bytes = Array.from({ length: 90 }, (_, i) => i);
      for (const at of [0, 30, 60]) {
        void near.send(Uint8Array.from(bytes.slice(at, at + 30)));
        far.send(Uint8Array.from(bytes.slice(at, at + 30)));
      }
      await vi.waitFor(() => expect([far.got, near.received]).toEqual([bytes, bytes]));
      await near.close();
    });

    test('closes once, without a cause, and then refuses to send', async () => {
      const { link, far } = await make();
      const near = listenTo(link);
      await Promise.all([near.close(), near.close()]);
      await vi.waitFor(() => expect(far.close).toHaveBeenCalledOnce());
      expect(near.onEnd.mock.calls).toEqual([[undefined]]);
      await expect(near.send(Uint8Array.of(1))).rejects.toThrow();
    });

    if (name === 'paired') return;

    test('delivers what came before a loss, then the cause', async () => {
      const { link, far } = await make();
      far.send(Uint8Array.of(7));
      await new Promise(setImmediate);
      far.vanish();
      const near = listenTo(link);
      await vi.waitFor(() => expect(near.onEnd).toHaveBeenCalledOnce());
      expect(near.received).toEqual([7]);
      expect(near.onEnd.mock.calls[0][0].message).toMatch(/lost/);
    });
  },
);

test('a serial port counts a line error and reads on', async () => {
  const { port, far } = fakePort();
  const onLineError = vi.fn();
  const near = listenTo(await openSerial(port, { baudRate: 9600 }, onLineError));
  far.vanish('FramingError');
  far.send(Uint8Array.of(9));
  await vi.waitFor(() => expect(near.received).toEqual([9]));
  expect(onLineError.mock.calls).toEqual([['FramingError']]);
});

test('a port that does not open gets the likely causes', async () => {
  const port = { open: () => Promise.reject(new Error('Failed to open serial port.')) };
  await expect(openSerial(port, {})).rejects.toThrow(/other program.*dialout/);
});
