// A browser tells a page only the USB ids of a port, so two adapters of one make look the same.
import type { Link } from './link';
import { openSerial } from './serial';

/** A tab that is being reloaded lets go of its port within this time. */
const HANDOVER_MS = 1000;

export function portKey(info: SerialPortInfo): string {
  return [info.usbVendorId, info.usbProductId, info.bluetoothServiceClassId].join(':');
}

/** The ports with these ids that the user has granted and that are plugged in. */
export async function portsLike(info: SerialPortInfo): Promise<SerialPort[]> {
  const ports = 'serial' in navigator ? await navigator.serial.getPorts() : [];
  return ports.filter((port) => portKey(port.getInfo()) === portKey(info));
}

/** Resolves with the way to let go. The browser lets go by itself when a tab or worker ends. */
function lock(name: string): Promise<() => void> {
  return new Promise((resolve, reject) => {
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    navigator.locks.request(name, { signal: AbortSignal.timeout(HANDOVER_MS) }, hold).catch(() => {
      const advice = 'Disconnect it there, then connect again.';
      reject(
        new Error(
          `Fieldbeam already uses this port, in another tab or for another device. ${advice}`,
        ),
      );
    });
  });
}

/** Opens a port for this tab alone. Among look-alikes, that is left to the operating system. */
export async function openPort(
  port: SerialPort,
  options: SerialOptions,
  onLineError?: (name: string) => void,
): Promise<Link> {
  const isKnown = (await portsLike(port.getInfo())).length === 1;
  const release = isKnown ? await lock(`fieldbeam/port/${portKey(port.getInfo())}`) : () => {};
  try {
    const link = await openSerial(port, options, onLineError);
    return { ...link, close: () => link.close().finally(release) };
  } catch (thrown) {
    release();
    throw thrown;
  }
}
