import { csvTable } from '$lib/bytes/csv';
import { toHex } from '$lib/bytes/hex';
import { fixed } from '$lib/bytes/numbers';
import { collection } from '$lib/storage/collection';
import { decodeShot, localTimeText, shotIdOf, type Shot } from './cavway/packet';

/** The packet is kept whole, so that nothing depends on how a release decodes it. */
export interface StoredShot {
  id: string;
  packet: Uint8Array;
  /** In milliseconds since 1970. It orders shots that were taken within one second. */
  receivedAt: number;
  instrument: string;
}

export interface ListedShot extends Shot, StoredShot {}

export const shots = collection<StoredShot>('shots');

export function storeShot(packet: Uint8Array, instrument: string): Promise<boolean> {
  const receivedAt = performance.timeOrigin + performance.now();
  return shots.addIfNew({ id: shotIdOf(packet), packet, receivedAt, instrument });
}

/** In the order that they arrived, which is the order that they were taken. */
export async function listShots(): Promise<ListedShot[]> {
  const stored = (await shots.all()).sort((a, b) => a.receivedAt - b.receivedAt);
  return stored.map((shot) => ({ ...shot, ...decodeShot(shot.packet) }));
}

/** Never `360.00`, which survey programs refuse. */
export function bearingText(degrees: number): string {
  return fixed(degrees, 2).replace('360.00', '0.00');
}

export function shotsAsCsv(listed: readonly ListedShot[]): Iterable<string> {
  return csvTable(
    'local_time kind distance_m azimuth_deg inclination_deg roll_deg errors instrument packet'.split(
      ' ',
    ),
    listed.map((shot) => [
      localTimeText(shot.localTimeS),
      shot.kind,
      fixed(shot.distanceM, 3),
      bearingText(shot.azimuthDeg),
      fixed(shot.inclinationDeg, 2),
      bearingText(shot.rollDeg),
      shot.errors.join(', '),
      shot.instrument,
      toHex(shot.packet, ''),
    ]),
  );
}
