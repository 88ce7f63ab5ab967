import { grouped } from '$lib/text/numbers';
import { FAST, SLOW } from '../wire/packing';

export const BAUD = { usb: 3_000_000, bluetooth: 230_400 } as const;

export const RATES_HZ = [
  10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000,
];
/** The command gives the rate in tens of hertz. */
export const RATE_UNIT_HZ = 10;

export const layoutAt = (rateHz: number): typeof FAST | typeof SLOW =>
  rateHz > 10_000 ? FAST : SLOW;

export const showRate = (rateHz: number): string =>
  rateHz < 1000 ? `${rateHz} Hz` : `${rateHz / 1000} kHz`;

/** A byte takes ten bits on the line. */
function baudFor(rateHz: number): number {
  const { bytes, samples } = layoutAt(rateHz);
  return (rateHz / samples) * bytes * 10;
}

export function problemWithRate(rateHz: number, baud: number): string | undefined {
  if (!RATES_HZ.includes(rateHz)) return `The laser has no sample rate of ${rateHz} Hz.`;
  if (baudFor(rateHz) <= baud) return undefined;
  const most = RATES_HZ.findLast((each) => baudFor(each) <= baud) ?? RATES_HZ[0];
  return `${showRate(rateHz)} needs ${grouped(baudFor(rateHz))} baud, and this link has ${grouped(baud)}. Choose ${showRate(most)} or less, or connect by USB at ${grouped(BAUD.usb)} baud.`;
}
