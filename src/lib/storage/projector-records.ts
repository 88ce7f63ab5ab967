// The records that keep a projector safe. They lie here because the step to version 2 makes them.
//
// Each no-go zone is a record whose id is its shape. So no write of a projector's settings touches
// one, and every merge and restore can only add to them.
import type { Keyed } from './collection';

export const PROJECTOR_PREFIX = 'show/projector/';
/** The settings that no merge or reconnect may raise. */
export const NEVER_RAISED = [
  ...(['brightness', 'width', 'height', 'stillMs'] as const),
  ...(['redThreshold', 'redCurve', 'redLimit', 'greenThreshold', 'greenCurve'] as const),
  ...(['greenLimit', 'blueThreshold', 'blueCurve', 'blueLimit'] as const),
];

export interface StoredZone extends Keyed {
  corners: unknown;
  /** Only a zone that dims has it. It is part of the id, so no such zone replaces one that blanks. */
  percent?: unknown;
}

/** What a projector was last set to in this browser. No archive holds it. */
export type LastUsed = Keyed & Partial<Record<(typeof NEVER_RAISED)[number], number>>;

export const zonePrefixOf = (key: string): string => `${key}/`;
export const lastUsedIdOf = (key: string): string => `local/show/last-used/${key}`;

export function zoneRecord(key: string, corners: unknown, percent = 0): StoredZone {
  const id = zonePrefixOf(key) + JSON.stringify(corners);
  return percent > 0 ? { id: `${id}@${percent}`, corners, percent } : { id, corners };
}

export function lastUsedRecord(key: string, settings: Omit<LastUsed, 'id'> = {}): LastUsed {
  const values = NEVER_RAISED.filter((name) => name in settings).map((name) => [
    name,
    settings[name],
  ]);
  return { id: lastUsedIdOf(key), ...Object.fromEntries(values) };
}
