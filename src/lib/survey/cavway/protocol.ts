import { concatBytes } from '$lib/bytes/bytes';
import { toHex } from '$lib/bytes/hex';
import { CR, LF } from '$lib/bytes/lines';
import { encodeText } from '$lib/bytes/text';
import type { Cutter } from '$lib/instrument/framer';
import type { Protocol } from '$lib/instrument/protocol';
import type { UartService } from '$lib/links/bluetooth';
import { AT, decodeShot, PACKET_BYTES, PACKET_TYPE } from './packet';

export const UART: UartService = {
  namePrefix: 'CavwayX1',
  service: '6e400001-b5a3-f393-e0a9-e50e24dcca9e',
  write: '6e400002-b5a3-f393-e0a9-e50e24dcca9e',
  notify: '6e400003-b5a3-f393-e0a9-e50e24dcca9e',
};
export const USB_IDS = { usbVendorId: 0x1a86, usbProductId: 0x55d3 };
export const USB_LINE = { baudRate: 115_200 };

const PREFIX = encodeText('data:');

/** USB needs this wrapper too, though the document says that it does not. */
export function wrap(payload: ArrayLike<number>): Uint8Array {
  return concatBytes([PREFIX, [payload.length], payload, [CR, LF]]);
}

export function acknowledgementOf(packet: Uint8Array): Uint8Array {
  return wrap([packet[AT.flags] | 0x55]);
}

export const cut: Cutter = (bytes) => {
  if (bytes[0] !== PACKET_TYPE.shot && bytes[0] !== PACKET_TYPE.calibration) {
    return { kind: 'noise', length: 1 };
  }
  return bytes.length < PACKET_BYTES ? undefined : { kind: 'frame', length: PACKET_BYTES };
};

export const protocol: Protocol = {
  gapMs: 0,
  timeoutMs: 2000,
  cut,
  // A second acknowledgement would pass for that of the next shot.
  effect: () => 'once',
  expectsReply: () => false,
  answers: () => false,
  describe: (frame, direction) => ({
    summary:
      direction === 'sent'
        ? `Acknowledge ${toHex(frame.subarray(PREFIX.length + 1, -2))}`
        : `Shot of ${decodeShot(frame).distanceM} m`,
    fields: [],
  }),
};
