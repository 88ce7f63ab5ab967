import { fixed } from '$lib/text/numbers';
import { partsOfUtc } from '$lib/text/utc';
import type { Values } from '../records/decode';
import { codeOf, fieldsIn, RECORD_TYPES } from '../records/records';

export type Version = 1 | 2;

/** Undefined, and so written as unknown, for NaN. */
export function decimal(value: number | undefined, decimals: number): string | undefined {
  return value !== undefined && Number.isFinite(value) ? fixed(value, decimals) : undefined;
}

/** The fields of a date in H1 or H4. */
export function dateValues(which: string, seconds: number): Values {
  const parts = partsOfUtc(seconds);
  const names = ['year', 'month', 'day', 'hour', 'minute', 'second'];
  return Object.fromEntries(names.map((name, i) => [`${which}_${name}`, decimal(parts[i], 0)]));
}

/** One record without its line end. Headers of version 1 are set in their columns. */
export function writeRecord(id: string, values: Values, version: Version): string {
  const type = RECORD_TYPES[codeOf(id)];
  const words = fieldsIn(type, version).map(({ name, kind, columns }) => {
    const isUnknown = !values[name] || /^-?na$/i.test(values[name]);
    const unknown = version === 2 || kind === 'text' ? 'na' : '-1';
    const word =
      name === 'components' ? (values[name] ?? '') : isUnknown ? unknown : `${values[name]}`;
    return version === 1 && columns ? word.padStart(columns[1] - columns[0] + 1) : word;
  });
  return [id, ...words].join(' ').trimEnd();
}

export function formatHeader(version: Version): string {
  const values = {
    format: 'CRD',
    version: String(version),
    ...dateValues('production', Date.now() / 1000),
  };
  return writeRecord('H1', values, version);
}
