// The 64 bytes that the X1 sends for each shot. All values are little-endian.
import { viewOf } from '$lib/bytes/bytes';
import { toHex } from '$lib/bytes/hex';

export const PACKET_BYTES = 64;
export const PACKET_TYPE = { shot: 1, calibration: 2 } as const;
export const AT = { flags: 1, azimuth: 5, inclination: 7, roll: 9, time: 17, errors: 45 } as const;

/** A cleared bit means yes. The vendor's document puts the leg flag in bit 1; it is bit 7. */
export const FLAG = { leg: 0x80, scan: 0x40, calibration: 0x01 } as const;

export const DEGREES_PER_COUNT = 360 / 65536;

const ERRORS = ['gravity', 'magnetic field', 'dip', 'angle between sensors'];

export interface Shot {
  kind: 'splay' | 'leg' | 'scan' | 'calibration';
  distanceM: number;
  azimuthDeg: number;
  inclinationDeg: number;
  rollDeg: number;
  /** The instrument's wall clock, counted as if it were UTC. It knows no zone. */
  localTimeS: number;
  /** What the instrument found out of tolerance. */
  errors: string[];
}

function kindOf(flags: number): Shot['kind'] {
  return (['calibration', 'scan', 'leg'] as const).find((kind) => !(flags & FLAG[kind])) ?? 'splay';
}

export function decodeShot(packet: Uint8Array): Shot {
  const view = viewOf(packet);
  return {
    kind: kindOf(packet[AT.flags]),
    distanceM: ((packet[2] << 16) | view.getUint16(3, true)) / 1000,
    azimuthDeg: view.getUint16(AT.azimuth, true) * DEGREES_PER_COUNT,
    inclinationDeg: view.getInt16(AT.inclination, true) * DEGREES_PER_COUNT,
    rollDeg: view.getUint16(AT.roll, true) * DEGREES_PER_COUNT,
    localTimeS: view.getUint32(AT.time, true),
    errors: ERRORS.filter((_, i) => !(packet[AT.errors] & (0x80 >> i))),
  };
}

/** Packets have no sequence number and times repeat. Byte 0 can differ between live and history. */
export function shotIdOf(packet: Uint8Array): string {
  return toHex(packet.subarray(1), '');
}

/** Such as `2026-11-08T02:17:37`. */
export function localTimeText(localTimeS: number): string {
  return new Date(localTimeS * 1000).toISOString().slice(0, 19);
}
