// Times are seconds since 1970, UTC, with every day 86,400 seconds long.
export const SECONDS_PER_DAY = 86_400;
export const MJD_OF_1970 = 40_587;

/** NaN for a date that is not in the calendar, such as 31 June. */
export function midnightOn(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const isReal =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return isReal ? date.getTime() / 1000 : NaN;
}

/** Such as "2008-05-08 09:40:23". */
export function describeUtc(seconds: number): string {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime())
    ? 'unknown'
    : date.toISOString().slice(0, 19).replace('T', ' ');
}

/** Year, month, day, hour, minute and second. */
export function partsOfUtc(seconds: number): number[] {
  return describeUtc(seconds).split(/[-: ]/).map(Number);
}
