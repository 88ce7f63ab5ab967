// Dates and times as Windows writes them, in whichever locale.
import { dateText } from '../../model/survey';

export interface Times {
  /** Wall-clock seconds, counted as if they were UTC. */
  localTimesS: (number | undefined)[];
  /** Day and month could be either way round, so only the times of day can be trusted. */
  isAmbiguous: boolean;
}

const AFTERNOON = /p\.?\s?m|下午|오후|午後|μ\.?μ|\bch\b|م/i;
const MORNING = /a\.?\s?m|上午|오전|午前|π\.?μ|\bsa\b|ص/i;
const BUDDHIST_ERA = 543;

function timeOf(text: string, isMonthFirst: boolean): number | undefined {
  const parts = text.match(/\d+/g) ?? [];
  const [a, b, c, hour = 0, minute = 0, second = 0] = parts.map(Number);
  const [year, month, day] =
    parts[0]?.length === 4 ? [a, b, c] : isMonthFirst ? [c, a, b] : [c, b, a];
  const date = dateText(
    year < 100 ? 2000 + year : year > 2500 ? year - BUDDHIST_ERA : year,
    month,
    day,
  );
  if (!date || hour > 24 || minute > 59 || second > 60) return undefined;
  const hours = AFTERNOON.test(text) ? (hour % 12) + 12 : MORNING.test(text) ? hour % 12 : hour;
  return Date.parse(date) / 1000 + hours * 3600 + minute * 60 + second;
}

export function readWindowsTimes(texts: readonly string[]): Times {
  const [dayFirst, monthFirst] = [false, true].map((order) =>
    texts.map((text) => timeOf(text, order)),
  );
  const [byDay, byMonth] = [dayFirst, monthFirst].map((times) => times.filter(Boolean).length);
  if (byDay !== byMonth)
    return { localTimesS: byDay > byMonth ? dayFirst : monthFirst, isAmbiguous: false };
  // Only locales that write slashes put the month first.
  const isAmbiguous = texts.some((text, i) => text.includes('/') && dayFirst[i] !== monthFirst[i]);
  return { localTimesS: dayFirst, isAmbiguous };
}
