import { signedAt, unsignedAt, type ByteOrder } from '$lib/bytes/integers';
import type { Value } from '$lib/instrument/settings';
import { decodePadded } from '$lib/text/encoding';
import { HEADER_BYTES, LAYOUTS, TYPE } from './frames';

/** What the document leaves open about numbers. */
export interface Dialect {
  order: ByteOrder;
  isMovementSigned: boolean;
}

const NO_TEMPERATURE = -32_767;
const NO_HOURS = 0xffff_ffff;
/** It stands for this many counts or more. */
export const LARGEST_MOVEMENT = 65_535;

/** Undefined for a value that the scanhead says it does not have. */
export function valuesIn(packet: Uint8Array, dialect: Dialect): (Value | undefined)[] {
  const [type, payload] = [packet[1], packet.subarray(HEADER_BYTES)];
  const layout = LAYOUTS[type];
  if (!layout || type === TYPE.sync) return [];
  const { itemBytes } = layout;
  if (!itemBytes) return [decodePadded(payload)];
  const isSigned =
    type === TYPE.temperatures || (type === TYPE.movement && dialect.isMovementSigned);
  return Array.from({ length: Math.floor(payload.length / itemBytes) }, (_, i) => {
    const value = (isSigned ? signedAt : unsignedAt)(
      payload,
      i * itemBytes,
      itemBytes,
      dialect.order,
    );
    if (type === TYPE.temperatures) return value === NO_TEMPERATURE ? undefined : value / 100;
    return type === TYPE.hours && value === NO_HOURS ? undefined : value;
  });
}
