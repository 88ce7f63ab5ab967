import { hex } from '$lib/bytes/hex';
import { bits, type Explain } from '$lib/instrument/settings';

export const ALARM_STATE = {
  none: 0,
  active: 0x0848,
  wrongPort: 0x0c0e,
  failedStart: 0xffff,
} as const;
export const EMPTY_MESSAGE = 0x43;

const CODES: Record<number, string> = {
  0x01: 'Start of the alarm list',
  0x02: 'Interlock is open',
  0x03: 'Shutter is closed',
  0x04: 'DC supply has failed',
  0x05: 'Amplifier is too hot',
  0x06: 'Q-switch fault, back reflection or duty limit',
  0x07: 'Reverse power is too high',
  0x08: 'Forward power is too low',
  0x09: 'Serial link to the YAG source has failed',
  0x0a: 'Belt has stopped',
  0x0b: 'Program check has failed',
  0x0c: 'The message holds a bad kind of figure',
  0x0d: 'Out of memory',
  0x0e: 'All alarms cleared',
  0x0f: 'Laser switched on',
  0x10: 'File is missing or not valid',
  0x11: 'Pressure is too high',
  0x12: 'Water temperature is wrong',
  0x13: 'Water level is low',
  0x15: 'Font is missing',
  0x16: 'Laser is too hot',
  0x24: 'Warming up',
  0x25: 'Shutter is closed',
  0x26: 'Laser is not ready',
  0x27: 'OEM shutter is closed',
  0x28: 'Power is off, or the oscillator has failed',
  0x30: 'Parts move too fast',
  0x31: 'Disk is full',
  0x32: 'File is not permitted, or of the wrong version',
  0x33: 'Barcode data is not valid',
  0x34: 'Barcode licence is missing',
  0x35: 'Barcode library is missing',
  0x36: 'Too many triggers',
  0x37: 'Database is missing',
  0x38: 'Marks are too far apart',
  0x39: 'Marks are too close together',
  0x40: 'A network client timed out',
  0x41: 'X scanner fault (normal for a minute after start-up)',
  0x42: 'Y scanner fault (normal for a minute after start-up)',
  [EMPTY_MESSAGE]: 'Message or FIFO is empty',
  0x44: 'Start-up has failed',
  0x45: 'Waiting for input from the user',
  0x46: 'Z scanner fault',
  0x47: 'Laser source is not armed',
  0x48: 'The mark lies outside the field',
  0x49: 'Power measurement is wrong',
  0x50: 'UV source is not ready',
  0x51: 'Bitmap is out of range',
  0x52: 'Diode channel fault',
  0x53: 'PWM is out of range',
  0x54: 'Clock battery is flat',
  0x55: 'Processor is too hot',
  0x56: 'Board is too hot',
  0x57: '5 V supply is low',
  0x58: '3.3 V supply is low',
  0x61: 'FPGA watchdog has fired',
  0x62: 'DSP is paused',
  0x63: 'FPGA fault',
  0x64: 'DSP reports an alarm',
  0x65: 'Shutter failed to open',
  0x66: 'Shutter failed to close',
};

/** The code of each bit of the first mask, so that an alarm has the same words from both. */
export const MASK_CODES = [
  ...[0x02, 0x27, 0x16, 0x03, 0x26, 0x41, 0x42, 0x28, 0x46, 0x47, 0x48, 0x06, 0x36, 0x32, 0x30],
  ...[0x31, 0x33, 0x34, 0x35, 0x10, 0x37, 0x38, 0x39, 0x40, 0x15, 0x0a, 0x43, 0x44, 0x0d, 0x24],
];
const SECOND_MASK_CODES = {
  ...[0x49, 0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58],
  27: 0x64,
  28: 0x61,
  30: 0x62,
  31: 0x63,
};

const named = (codes: object): Record<number, string> =>
  Object.fromEntries(Object.entries(codes).map(([bit, code]) => [bit, CODES[code]]));

export const explainCode: Explain = (code) =>
  code ? [CODES[code] ?? `Alarm ${hex(code)}, which no document explains`] : [];
export const explainMask = bits({
  ...named(MASK_CODES),
  30: 'OEM alarm is active',
  31: 'An extended alarm is active',
});
export const explainSecondMask = bits({
  ...named(SECOND_MASK_CODES),
  29: 'The laser type is set wrongly',
});

/** The low half says whether any alarm is active, and the high half which came last. */
export const explainAlarmWord: Explain = (word) => {
  const [state, code] = [word & 0xffff, word >>> 16];
  if (state === ALARM_STATE.none) return [];
  if (state === ALARM_STATE.wrongPort) return ['No file matches the external message selection'];
  if (state === ALARM_STATE.failedStart) return explainCode(0x44);
  return [0x00, 0x01, 0x0e, 0x0f].includes(code) ? ['An alarm is active'] : explainCode(code);
};
