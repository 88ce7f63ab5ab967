// A device's clock knows no zone, so its value is the text on its face: 2026-03-01 14:05:09.

export type ClockParts = [
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
];

const NO_DATE = 'Not a date';

/** The time may be left off. Parts that make no date are listed, and never look like one. */
export function clockText(parts: readonly number[]): string {
  const [year, month, day, ...time] = parts.map((part) => String(part).padStart(2, '0'));
  const [date, [hour = '00', minute = '00', second = '00']] = [`${year}-${month}-${day}`, time];
  if (Number.isNaN(clockMs(`${date} ${hour}:${minute}:${second}`)))
    return `${NO_DATE} (${parts.join(', ')})`;
  return `${date} ${time.join(':')}`.trim();
}

export const isNoDate = (text: string): boolean => text.startsWith(NO_DATE);

/** For a clock that holds each decimal digit in four bits. */
export const fromBcd = (coded: number): number => Number(coded.toString(16));
export const toBcd = (value: number): number => parseInt(String(value), 16);

export function partsOfDate(date: Date): ClockParts {
  const day = [date.getFullYear(), date.getMonth() + 1, date.getDate()] as const;
  return [...day, date.getHours(), date.getMinutes(), date.getSeconds()];
}

export function localTime(timeMs: number): string {
  return clockText(partsOfDate(new Date(timeMs)));
}

export function clockParts(text: string): ClockParts {
  return text.split(/\D/).map(Number) as ClockParts;
}

/** The clock's face read as UTC. NaN if there is no such time. */
export function clockMs(text: string): number {
  const iso = `${text.replace(' ', 'T')}.000Z`;
  const timeMs = Date.parse(iso);
  return !Number.isNaN(timeMs) && new Date(timeMs).toISOString() === iso ? timeMs : NaN;
}

/** 0 is Sunday. */
export function weekdayOf(text: string): number {
  return new Date(clockMs(text)).getUTCDay();
}

/** A clock that runs, for simulators. */
export function runningClock(): { read(): string; set(text: string): void } {
  let aheadMs = clockMs(localTime(Date.now())) - Date.now();
  return {
    read: () => new Date(Date.now() + aheadMs).toISOString().slice(0, 19).replace('T', ' '),
    set: (text) => void (aheadMs = (clockMs(text) || 0) - Date.now()),
  };
}
