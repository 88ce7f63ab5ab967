// Checks the fields of one record. It runs for every line of a file, so the usual case is a few
// comparisons on typed arrays; whatever fails them gets a second, careful look.
import { partsOfUtc } from '$lib/text/utc';
import { midnightOf, type Pass } from '../pass/passes';
import type { Field, RecordType } from '../records/fields';
import { fieldsIn, layoutFor, RECORD_TYPES } from '../records/records';
import type { Scanner } from '../records/scanner';
import type { Fault } from './fault';
import { COUNTED, describeLimit, isWithin, LIMITS, PUBLISHED } from './limits';
import { RECORD_RULES, RULES } from './rules';

/** What a record of one type and length holds, by word. Word 0 is its id. */
export interface Plan {
  type: RecordType;
  fields: readonly Field[];
  /** The words that hold numbers, with the bounds inside which each is surely right. */
  numeric: Uint8Array;
  min: Float64Array;
  max: Float64Array;
  /** A bit for each word that must be a whole number. */
  whole: number;
  /** A bit for each word where version 2 allows `na`. */
  optional: number;
  /** The word that names a system configuration, or 0. */
  configuration: number;
}

const MOST_WORDS = 32;
const plans = Array.from<Plan | undefined>({ length: RECORD_TYPES.length * MOST_WORDS });

function makePlan(type: RecordType, count: number): Plan {
  const fields = layoutFor(type, count).slice(0, count);
  const words = fields.flatMap(({ kind }, i) => (kind === 'text' ? [] : [i + 1]));
  const limitOf = (word: number): (typeof LIMITS)[string][string] | undefined =>
    LIMITS[type.id]?.[fields[word - 1].label];
  const bitsOf = (has: (word: number) => boolean): number =>
    words.reduce((bits, word) => (has(word) ? bits | (1 << word) : bits), 0);
  return {
    type,
    fields,
    numeric: Uint8Array.from(words),
    min: Float64Array.from(words, (word) => {
      const { among, inV2, min = -Infinity } = limitOf(word) ?? {};
      return among || inV2 ? Infinity : min;
    }),
    max: Float64Array.from(words, (word) => limitOf(word)?.max ?? Infinity),
    whole: bitsOf((word) => fields[word - 1].kind === 'integer' && limitOf(word) !== undefined),
    optional: bitsOf((word) => !limitOf(word)?.isNeeded),
    configuration: /^[1-6]/.test(type.id)
      ? fields.findIndex(({ name }) => name === 'configuration') + 1
      : 0,
  };
}

export function planFor(code: number, words: number): Plan {
  const count = Math.min(words, MOST_WORDS) - 1;
  return (plans[code * MOST_WORDS + count] ??= makePlan(RECORD_TYPES[code], count));
}

/** The state of the file that a field's check depends on. */
export interface Setting {
  version: number;
  open?: Pass;
  fault: Fault;
}

/** Leap seconds come at the end of June or of December. */
function isLeapSecond(secondsOfDay: number, pass?: Pass): boolean {
  if (!pass || !(secondsOfDay > 86_400 && secondsOfDay < 86_401)) return false;
  const [, month, day] = partsOfUtc(midnightOf(pass, secondsOfDay) + secondsOfDay);
  return day === 1 && month % 6 === 1;
}

export function checkValue(
  type: RecordType,
  field: Field,
  text: string,
  line: number,
  setting: Setting,
): void {
  const { version, open, fault } = setting;
  const stated = LIMITS[type.id]?.[field.label];
  const limit = (version >= 2 && stated?.inV2) || stated;
  const isNa = /^-?na$/i.test(text);
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (Number.isNaN(value) && !isNa && text !== '') {
    const message = (): string =>
      `${field.label} is "${text}", which is no number. If it is unknown, write ${version >= 2 ? 'na' : '-1'}.`;
    return fault(RULES.notANumber, line, message);
  }
  if (!limit || (limit.sparesMoon && open?.isLunar) || (isNa && version >= 2 && !limit.isNeeded))
    return;
  if (isWithin(limit, value) && (field.kind === 'real' || Number.isInteger(value))) return;
  if (field.name === 'seconds_of_day' && isLeapSecond(value, open)) return;
  fault(RECORD_RULES[type.id].fields[field.label], line, () => {
    const shown = Number.isNaN(value) ? text || 'blank' : `${text} ${field.unit ?? ''}`.trim();
    const whole = isWithin(limit, value) ? 'a whole number, ' : '';
    const hint = isNa && !limit.isNeeded ? ' Only version 2 allows na.' : '';
    return `${field.label} in this ${type.id} record is ${shown}. Allowed: ${whole}${describeLimit(limit)}.${hint}${limit.isOftenWaived && value > 0 ? PUBLISHED : ''}`;
  });
}

export function checkValues(scanner: Scanner, plan: Plan, line: number, setting: Setting): void {
  const { numeric, min, max } = plan;
  const { numbers } = scanner;
  const fractional = plan.whole & scanner.withPoint;
  const excused = setting.version >= 2 ? scanner.notAvailable & plan.optional : 0;
  for (let i = 0; i < numeric.length; i++) {
    const word = numeric[i];
    const value = numbers[word];
    const isPlain = value >= min[i] && value <= max[i];
    if (isPlain ? !(fractional & (1 << word)) : excused & (1 << word)) continue;
    numbers[word] = scanner.numberAt(word);
    checkValue(plan.type, plan.fields[word - 1], scanner.wordAt(word), line, setting);
  }
}

/** The fewest and the most fields of each record type, its id included. */
export function countsIn(version: number): { fewest: Uint8Array; most: Uint8Array } {
  const count = (type: RecordType, of: number): number =>
    fieldsIn(type, of).length + (type.repeats ? 0 : 1);
  return {
    fewest: Uint8Array.from(RECORD_TYPES, (type) => count(type, version)),
    // The drafts had several layouts, and version 0 stands for them all.
    most: Uint8Array.from(RECORD_TYPES, (type) =>
      COUNTED.includes(type.id) ? count(type, version || 2) : 255,
    ),
  };
}
