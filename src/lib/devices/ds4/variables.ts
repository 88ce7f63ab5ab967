import { signedAt, unsignedAt } from '$lib/bytes/integers';
import { clockText, weekdayOf } from '$lib/instrument/clock';
import type { Setting, Value } from '$lib/instrument/settings';

export const VARIABLE = {
  firmware: 0x0000,
  machine: 0x0001,
  protocol: 0x0002,
  anomalies: 0x0100,
  io: 0x0200,
  analogueIn: 0x0201,
  analogueOut: 0x0202,
  forcing: 0x020b,
  time: 0x0300,
  date: 0x0301,
  diagnosis: 0x0600,
  /** The first of four. */
  level: 0x0601,
  tuning: 0x0605,
  diodeTime: 0x0606,
  calibratedAt: 0x0607,
  measured: 0x0610,
  work: 0x0700,
  ramps: 0x0701,
  preionisation: 0x0702,
  optionalPreionisation: 0x0703,
  flags: 0x0704,
  strobes: 0x0705,
  missedStrobes: 0x0706,
  strobeFilter: 0x0707,
  strobeDelay: 0x0708,
  pulse: 0x0709,
  strobesPerShot: 0x070a,
  heads: 0x0800,
  silentHeads: 0x0810,
  misplacedHeads: 0x0811,
  garbledHeads: 0x0812,
} as const;

export const EEPROM_BYTES = 1024;

/** Where a row lies in its variable. A toggle is the lowest bit there. */
export interface Wire {
  variable: number;
  length: number;
  offset?: number;
  /** The value is sent multiplied by this. */
  scale?: number;
  isSigned?: boolean;
}

export function fromWire({ kind, wire }: Setting<Value, Wire>, data: Uint8Array): Value {
  const { length, offset = 0, scale = 1, isSigned } = wire;
  const number = (isSigned ? signedAt : unsignedAt)(data, offset, length, 'little');
  if (kind === 'text') return new Date(number * 1000).toISOString().slice(0, 19).replace('T', ' ');
  return kind === 'toggle' ? (number & 1) === 1 : number / scale;
}

export function versionIn([version, ...rest]: Uint8Array): string {
  return [version, ...rest.map((part) => String(part).padStart(2, '0'))].join('.');
}

export function dateIn([day, month, , year]: Uint8Array): number[] {
  return [2000 + year, month, day];
}

/** The day of the week, from 1 to 7. */
export function dayNumber(face: string, isSundayFirst = false): number {
  return isSundayFirst ? weekdayOf(face) + 1 : weekdayOf(face) || 7;
}

export function clockIn(date: Uint8Array, time: Uint8Array): string {
  if (date.length < 4 || time.length < 3) throw new Error('The reply is too short.');
  return clockText([...dateIn(date), ...time]);
}
