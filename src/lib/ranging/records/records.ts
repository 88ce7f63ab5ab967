import { CONFIGURATION_RECORDS } from './configuration-records';
import { DATA_RECORDS } from './data-records';
import type { Field, RecordType } from './fields';
import { HEADER_RECORDS } from './header-records';

/** A record's position in this list is its code in `CrdFile.codes`. */
export const RECORD_TYPES: readonly RecordType[] = [
  ...HEADER_RECORDS,
  ...CONFIGURATION_RECORDS,
  ...DATA_RECORDS,
];

/** The code of a blank, unknown or unreadable line. */
export const NO_RECORD = 255;

export function codeOf(id: string): number {
  return RECORD_TYPES.findIndex((type) => type.id === id);
}

/** Indexed by the two bytes of an id, in either case. */
export const CODE_BY_ID_BYTES = new Uint8Array(0x10000).fill(NO_RECORD);
RECORD_TYPES.forEach(({ id }, code) => {
  for (const spelling of [id, id.toLowerCase()]) {
    CODE_BY_ID_BYTES[(spelling.charCodeAt(0) << 8) | spelling.charCodeAt(1)] = code;
  }
});

export function fieldsIn(type: RecordType, version: number): Field[] {
  return type.fields.filter(({ since = 0 }) => since <= version);
}

/**
 * The fields that a record with `count` values holds. Real files mix layouts whatever their H1
 * says, so the count picks the layout: the oldest that has room for every value.
 */
export function layoutFor(type: RecordType, count: number): readonly Field[] {
  return (
    [0, 1].map((version) => fieldsIn(type, version)).find(({ length }) => length >= count) ??
    type.fields
  );
}
