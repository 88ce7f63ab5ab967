// The 64 bytes that the X1 sends for each shot. All values are little-endian.
import { viewOf } from '$lib/bytes/bytes';
import { toHex } from '$lib/bytes/hex';
import { fixed } from '$lib/text/numbers';
import type { Mark } from '../model/survey';
import type { Polar, Vector } from '../model/vector';

export const PACKET_BYTES = 64;
export const PACKET_TYPE = { shot: 1, calibration: 2 } as const;
export const AT = {
  flags: 1,
  distance: 2,
  azimuth: 5,
  inclination: 7,
  roll: 9,
  time: 17,
  errors: 45,
  unused: 54,
  quality: 56,
} as const;

/** For each pair of sensors: its two vectors, and its gravity, field and dip. */
export const SENSORS_AT = [
  { gravity: 21, field: 27, sizes: 11 },
  { gravity: 33, field: 39, sizes: 58 },
] as const;

/** A cleared bit means yes. The vendor's document puts the leg flag in bit 1; it is bit 7. */
export const FLAG = { leg: 0x80, scan: 0x40, scanStart: 0x20, calibration: 0x01 } as const;
export const MARKS: readonly Mark[] = ['feature', 'ridge', 'backsight', 'generic'];

export const DEGREES_PER_COUNT = 360 / 65536;
export const G_PER_COUNT = 0.667 / 16384;
export const MICROTESLA_PER_COUNT = 48.76 / 16384;

export interface Sensors {
  gravityG: number;
  fieldUt: number;
  /** Positive downwards. */
  dipDeg: number;
  /** In counts. Those of a shot are calibrated already. */
  gravity: Vector;
  field: Vector;
}

export interface Shot extends Polar {
  kind: 'splay' | 'leg' | 'scan' | 'calibration';
  startsScan: boolean;
  mark?: Mark;
  rollDeg: number;
  /** The instrument's wall clock, counted as if it were UTC. It knows no zone. */
  localTimeS: number;
  sensors: Sensors[];
  /** Of the laser's echo, up to 999. */
  quality: number;
  /** What the instrument found out of tolerance, in sentences. */
  errors: string[];
}

export function vectorAt(view: DataView, at: number): Vector {
  return [view.getInt16(at, true), view.getInt16(at + 2, true), view.getInt16(at + 4, true)];
}

/** All four can be raised, but only the first two come with figures. */
function errorsOf(view: DataView): string[] {
  const both = (read: (at: number) => string, at: number): string =>
    `${read(at)} and ${read(at + 2)}`;
  const ratio = (at: number): string => `${fixed(view.getUint16(at, true) / 100, 1)} %`;
  const signed = (at: number): string =>
    `${fixed(view.getInt16(at, true) * DEGREES_PER_COUNT, 2)}°`;
  const kinds: [string, (at: number) => string][] = [
    ['Gravity is off', (at) => `, at ${both(ratio, at)} of normal`],
    ['The magnetic field is off', (at) => `, at ${both(ratio, at)} of normal`],
    ['The dip is off', (at) => ` by ${both(signed, at)}`],
    [
      'The two sensors disagree',
      (at) => ` by ${fixed(view.getUint16(at, true) * DEGREES_PER_COUNT, 2)}°`,
    ],
  ];
  return kinds
    .filter((_, bit) => !(view.getUint8(AT.errors) & (0x80 >> bit)))
    .map(
      ([words, figures], slot) => `${words}${slot < 2 ? figures(AT.errors + 1 + 4 * slot) : ''}.`,
    );
}

function kindOf(packet: Uint8Array): Shot['kind'] {
  if (packet[0] === PACKET_TYPE.calibration) return 'calibration';
  const kinds = ['calibration', 'scan', 'leg'] as const;
  return kinds.find((kind) => !(packet[AT.flags] & FLAG[kind])) ?? 'splay';
}

export function decodeShot(packet: Uint8Array): Shot {
  const view = viewOf(packet);
  const kind = kindOf(packet);
  return {
    kind,
    startsScan: kind === 'scan' && !(packet[AT.flags] & FLAG.scanStart),
    mark: MARKS.at((packet[AT.flags] >> 1) & 7),
    distanceM: ((packet[AT.distance] << 16) | view.getUint16(AT.distance + 1, true)) / 1000,
    azimuthDeg: view.getUint16(AT.azimuth, true) * DEGREES_PER_COUNT,
    inclinationDeg: view.getInt16(AT.inclination, true) * DEGREES_PER_COUNT,
    rollDeg: view.getUint16(AT.roll, true) * DEGREES_PER_COUNT,
    localTimeS: view.getUint32(AT.time, true),
    sensors: SENSORS_AT.map(({ gravity, field, sizes }) => ({
      gravityG: view.getUint16(sizes, true) * G_PER_COUNT,
      fieldUt: view.getUint16(sizes + 2, true) * MICROTESLA_PER_COUNT,
      dipDeg: view.getInt16(sizes + 4, true) * DEGREES_PER_COUNT,
      gravity: vectorAt(view, gravity),
      field: vectorAt(view, field),
    })),
    quality: view.getUint16(AT.quality, true),
    errors: errorsOf(view),
  };
}

/**
 * Packets have no sequence number and times repeat. The type and the flags are left out, because
 * the history may hold other ones than were sent live.
 */
export function shotIdOf(packet: Uint8Array): string {
  return toHex(packet.subarray(AT.distance), '');
}

/** Such as `2026-11-08T02:17:37`. */
export function localTimeText(localTimeS: number): string {
  return new Date(localTimeS * 1000).toISOString().slice(0, 19);
}

/** This computer's wall clock, counted as the X1 counts its own. */
export function localTimeNowS(): number {
  const now = new Date();
  return Math.round(now.getTime() / 1000) - now.getTimezoneOffset() * 60;
}
