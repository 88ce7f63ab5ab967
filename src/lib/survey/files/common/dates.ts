import { SECONDS_PER_DAY, describeUtc } from '$lib/text/utc';
import { dateText } from '../../model/survey';

export interface Span {
  /** The day in its middle. */
  date: string;
  first: string;
  last: string;
}

const middleOf = (first: string, last: string): string => {
  const days = Math.floor((Date.parse(first) + Date.parse(last)) / 2000 / SECONDS_PER_DAY);
  return describeUtc(days * SECONDS_PER_DAY).slice(0, 10);
};

export const spanOver = (first: string, last: string): Span => ({
  date: first === last ? first : middleOf(first, last),
  first,
  last,
});

/** `1994`, `1994.08` or `1994.08.01`, or the same with hyphens. A year of two digits is 19xx. */
function spanOfOne(text: string): Span | undefined {
  const [, digits, month, day] =
    /^(\d{4}|\d\d)(?:[.-](\d\d?)(?:[.-](\d\d?))?)?(?:@[\d:.]*)?$/.exec(text) ?? [];
  if (!digits) return undefined;
  const year = +digits + (digits.length === 2 ? 1900 : 0);
  const first = dateText(year, +(month ?? 1), +(day ?? 1));
  const last = day
    ? first
    : [31, 30, 29, 28].map((each) => dateText(year, +(month ?? 12), each)).find(Boolean);
  return first && last ? spanOver(first, last) : undefined;
}

/** One date or two, as Survex and Therion write them. */
export function spanOf(words: readonly string[]): Span | undefined {
  const text = words.join(' ');
  const parts = /^\d{4}-\d\d?(-|\s|$)/.test(text)
    ? text.split(/\s-\s|\s/)
    : text.split(/\s?-\s?|\s/);
  const spans = parts.map(spanOfOne);
  const [first, last] = [spans[0], spans.at(-1)];
  return first && last && spans.length <= 2 && first.first <= last.last
    ? spanOver(first.first, last.last)
    : undefined;
}

/** What a trip's notes say of a date that is no single day. */
export const spanNote = ({ first, last }: Span): string =>
  first === last ? '' : `Surveyed between ${first} and ${last}.`;

/**
 * Reads the dates of one column. Day and month are told apart by any date of the column that fits
 * only one order. Where nothing tells, the date is empty.
 */
export function datesOfColumn(texts: readonly string[]): (text: string) => string {
  function read(text: string, isMonthFirst: boolean): string {
    const [, a, b, c] = /^(\d{1,4})[-./ ] ?(\d\d?)[-./ ] ?(\d{1,4})(?!\d)/.exec(text) ?? [];
    if (a?.length === 4) return dateText(+a, +b, +c);
    if (c?.length !== 4) return '';
    // Nobody who writes dots puts the month first.
    return isMonthFirst && !text.includes('.') ? dateText(+c, +a, +b) : dateText(+c, +b, +a);
  }
  const distinct = [...new Set(texts)];
  const [needsDayFirst, needsMonthFirst] = [false, true].map((order) =>
    distinct.some((text) => read(text, order) && !read(text, !order)),
  );
  return (text) => {
    const [byDay, byMonth] = [read(text, false), read(text, true)];
    if (!byDay || !byMonth || byDay === byMonth) return byDay || byMonth;
    return needsDayFirst === needsMonthFirst ? '' : needsDayFirst ? byDay : byMonth;
  };
}
