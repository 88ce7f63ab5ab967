import { SECONDS_PER_DAY } from '$lib/text/utc';

/** The months at whose start a leap second had just been added. */
const LEAP_MONTHS =
  '1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01';
const LEAP_MIDNIGHTS = new Set(LEAP_MONTHS.split(' ').map((month) => Date.parse(month) / 1000));

/** The true seconds from one midnight to another that is at most a day away. */
export function secondsBetween(midnight: number, later: number): number {
  const isOverLeap =
    Math.abs(later - midnight) === SECONDS_PER_DAY && LEAP_MIDNIGHTS.has(Math.max(midnight, later));
  return later - midnight + (isOverLeap ? Math.sign(later - midnight) : 0);
}
