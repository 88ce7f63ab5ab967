import { messageOf } from '$lib/text/errors';
import { remedyFor } from './lacking';
import { createLink, type Link } from './link';

/** A GATT service that stands in for a serial line. */
export interface UartService {
  namePrefix: string;
  service: string;
  write: string;
  notify: string;
}

/** What fits one write at the smallest MTU. */
const WRITE_BYTES = 20;
const LISTEN_MS = 5000;

/** Asks the user for a device. Undefined if they chose none. */
export async function chooseBluetooth(uart: UartService): Promise<BluetoothDevice | undefined> {
  if (!('bluetooth' in navigator)) {
    throw new Error(
      remedyFor(
        'Web Bluetooth',
        'This browser has no Web Bluetooth. Use Chrome or Edge, or connect by USB. On Linux, turn ' +
          'on chrome://flags/#enable-experimental-web-platform-features first.',
      ),
    );
  }
  try {
    return await navigator.bluetooth.requestDevice({
      filters: [{ namePrefix: uart.namePrefix }],
      optionalServices: [uart.service],
    });
  } catch (thrown) {
    if (/cancel/i.test(messageOf(thrown))) return undefined;
    throw new Error(`${messageOf(thrown)} Check that Bluetooth is on.`, { cause: thrown });
  }
}

/** A device that the user chose on an earlier visit. Few browsers keep these without a flag. */
export async function grantedBluetooth(name: string): Promise<BluetoothDevice | undefined> {
  const devices = 'bluetooth' in navigator ? await navigator.bluetooth.getDevices?.() : [];
  const device = devices?.findLast((each) => each.name === name);
  // Chromium connects only to a device that it has heard from since it started.
  device?.watchAdvertisements?.({ signal: AbortSignal.timeout(LISTEN_MS) }).catch(() => {});
  return device;
}

/** GATT allows one operation at a time. The link's writable stream is the queue that ensures it. */
export async function openBluetooth(device: BluetoothDevice, uart: UartService): Promise<Link> {
  const { gatt } = device;
  if (!gatt) throw new Error('This Bluetooth device offers no services.');
  const listening = new AbortController();
  const { signal } = listening;
  const close = (): void => {
    listening.abort();
    gatt.disconnect();
  };
  try {
    const service = await (await gatt.connect()).getPrimaryService(uart.service);
    const outgoing = await service.getCharacteristic(uart.write);
    const incoming = await service.getCharacteristic(uart.notify);
    const { link, receive, end } = createLink({
      async send(bytes) {
        for (let at = 0; at < bytes.length; at += WRITE_BYTES) {
          await outgoing.writeValueWithResponse(bytes.slice(at, at + WRITE_BYTES));
        }
      },
      close,
    });
    const onValue = (): void => {
      const { value } = incoming;
      if (value) receive(new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice());
    };
    const onLost = (): void =>
      end(new Error('The Bluetooth link was lost. The device may be asleep or out of range.'));
    incoming.addEventListener('characteristicvaluechanged', onValue, { signal });
    device.addEventListener('gattserverdisconnected', onLost, { signal });
    await incoming.startNotifications();
    return link;
  } catch (thrown) {
    close();
    const advice = 'Wake the device, bring it closer and close any other app that uses it.';
    throw new Error(`Bluetooth did not connect (${messageOf(thrown)}) ${advice}`, {
      cause: thrown,
    });
  }
}
