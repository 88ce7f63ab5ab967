import { equalBytes } from '$lib/bytes/bytes';
import { hex } from '$lib/bytes/hex';
import type { Effect, Protocol } from '$lib/instrument/protocol';
import type { UartService } from '$lib/links/bluetooth';
import { cut, isShotType, MEMORY, MEMORY_HEAD_BYTES, payloadOf, wrap } from './frames';
import { AT } from './packet';

export const UART: UartService = {
  namePrefix: 'CavwayX1',
  service: '6e400001-b5a3-f393-e0a9-e50e24dcca9e',
  write: '6e400002-b5a3-f393-e0a9-e50e24dcca9e',
  notify: '6e400003-b5a3-f393-e0a9-e50e24dcca9e',
};
export const USB_IDS = { usbVendorId: 0x1a86, usbProductId: 0x55d3 };
export const USB_LINE = { baudRate: 115_200 };

/** The bootloader's commands are left out on purpose: one of them erases every shot. */
export const COMMAND = {
  leaveCalibration: 0x30,
  enterCalibration: 0x31,
  powerOff: 0x34,
  laserOn: 0x36,
  laserOff: 0x37,
  measure: 0x38,
} as const;
export type Command = keyof typeof COMMAND;

/** Below these, an address is the number of a stored shot, and 0 is the newest. */
export const ADDRESS = {
  clock: 0x8000,
  serial: 0x8008,
  calibrationInfo: 0x9040,
  coefficients: 0x9080,
  firmware: 0xe000,
  hardware: 0xe004,
} as const;

export const HISTORY_RECORDS = 4096;
export const EMPTY_RECORD = 0xff;

export function acknowledgementOf(packet: Uint8Array): Uint8Array {
  return wrap([packet[AT.flags] | 0x55]);
}

export function readRequest(address: number, length: number): Uint8Array {
  return wrap([MEMORY.read, address & 0xff, address >> 8, length]);
}

export function writeRequest(address: number, bytes: Uint8Array): Uint8Array {
  return wrap([MEMORY.write, address & 0xff, address >> 8, bytes.length, ...bytes]);
}

export const addressOf = (message: Uint8Array): number => message[1] | (message[2] << 8);
const placeOf = (message: Uint8Array): Uint8Array => message.subarray(1, MEMORY_HEAD_BYTES);

function effectOf(payload: Uint8Array): Effect {
  // A second acknowledgement would pass for that of the next shot.
  if (payload.length === 1) return 'once';
  if (payload[0] === MEMORY.read) return 'read';
  // A time that is sent again is no longer the time.
  return addressOf(payload) === ADDRESS.clock ? 'once' : 'erases';
}

function requestText(payload: Uint8Array): string {
  if (payload.length === 1) return `Command ${hex(payload[0])}`;
  return `${payload[0] === MEMORY.read ? 'Read' : 'Write'} ${hex(addressOf(payload), 4)}`;
}

export const protocol: Protocol = {
  gapMs: 0,
  timeoutMs: 1500,
  cut,
  effect: (request) => effectOf(payloadOf(request)),
  expectsReply: (request) => payloadOf(request).length > 1,
  answers: (reply, request) =>
    !isShotType(reply[0]) && equalBytes(placeOf(reply), placeOf(payloadOf(request))),
  describe(frame, direction) {
    if (direction === 'sent') return { summary: requestText(payloadOf(frame)), fields: [] };
    return {
      summary: isShotType(frame[0]) ? 'Shot' : `Memory ${hex(addressOf(frame), 4)}`,
      fields: [],
    };
  },
};
