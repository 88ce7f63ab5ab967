// A survey notes when each of its parts was changed or removed. Two copies can then tell a part that
// one has not seen yet from one that it has thrown away, and which of two corrections is the later.
import { endOf, startOf, type Row } from '../model/rows';
import type { Survey } from '../model/survey';
import { differingFields, partsOf } from './fields';
import { keyOfField, keyOfPlace, keysOf, LIST_KEYS, type Aspect } from './keys';
import { Copy } from './stations';

/** These are there or not: only the names of their stations change. */
function itemKeysOf({ strokes = [], fixes, equates, stationNotes }: Survey): Set<string> {
  return new Set([
    ...strokes.map(LIST_KEYS.strokes),
    ...fixes.map(LIST_KEYS.fixes),
    ...equates.map(LIST_KEYS.equates),
    ...stationNotes.map(LIST_KEYS.stationNotes),
  ]);
}

/** A row that only follows the new name of another leg's station has not changed. */
function changedAspects(before: Copy, was: Row, after: Copy, is: Row): Aspect[] {
  const differs = (valueOf: (row: Row, copy: Copy) => unknown): boolean =>
    valueOf(was, before) !== valueOf(is, after);
  const isRenamed = !is.notes.isTie && differs(endOf);
  const changes = {
    row:
      differs((row, { survey }) => [keysOf(row), row.kind, survey.trips[row.trip].id].join()) ||
      differs((row, copy) => (row.notes.isTie ? copy.identityOf(endOf(row)) : '')) ||
      (isRenamed && differs(({ notes }) => notes.end)),
    start:
      differs(({ notes }) => notes.start) && differs((row, copy) => copy.identityOf(startOf(row))),
    name: isRenamed,
  };
  return (Object.keys(changes) as Aspect[]).filter((aspect) => changes[aspect]);
}

/** `after`, with the time on all that differs from `before`. What is merely new needs none. */
export function stamped(before: Survey, after: Survey, nowMs = Date.now()): Survey {
  const changedAt = { ...after.changedAt };
  // A clock that is behind must not lose to the change that it has seen.
  const stamp = (key: string): number =>
    (changedAt[key] = Math.max(nowMs, (changedAt[key] ?? 0) + 1));
  const hasSameTrips = before.trips === after.trips;
  const [were, are] = [before, after].map((survey) =>
    partsOf(hasSameTrips ? { ...survey, trips: [] } : survey),
  );
  for (const [key, was] of were) {
    const fields = differingFields(was, are.get(key) ?? was);
    if (fields.length > 0) stamp(key);
    for (const field of fields) stamp(keyOfField(key, field));
  }
  const [had, has] = [before, after].map(itemKeysOf);
  for (const [old, now] of [[were, are] as const, [had, has] as const]) {
    for (const key of old.keys()) if (!now.has(key)) stamp(key);
    for (const key of now.keys()) if (!old.has(key) && key in changedAt) stamp(key);
  }
  const places = new Set(before.fixes.map(keyOfPlace));
  for (const key of after.fixes.map(keyOfPlace)) if (!places.has(key)) stamp(key);
  if (hasSameTrips) return { ...after, changedAt };

  const [old, now] = [new Copy(before), new Copy(after)];
  for (const row of now.rows) {
    const twin = old.twinOf(row);
    for (const aspect of twin ? changedAspects(old, twin, now, row) : []) {
      const [key] = keysOf(row);
      stamp(keyOfField(key, aspect));
      if (aspect !== 'name') stamp(key);
    }
  }
  return { ...after, changedAt };
}
