import { noiseFrom, randomFrom } from '$lib/maths/random';

const JULIAN_DAY = 2_444_000;
const DATE = '1979 5 7';
const SHOTS = 160;

const set = (value: number | string, width: number): string => String(value).padStart(width);

function shotCard(
  type: 'P' | 'N',
  dayFraction: number,
  residualNs: number,
  isReturn: boolean,
): string {
  const hourAngle = (dayFraction - 0.66) * 2 * Math.PI;
  const delay = Math.round(2.62e10 - 3.6e8 * Math.cos(hourAngle) + residualNs * 10);
  return [
    `${type}011${JULIAN_DAY}${Math.round(dayFraction * 1e10)}71110 3L1`,
    set(delay, 12) +
      set(type === 'N' ? 4 : 22, 5) +
      set(1250, 6) +
      set(31, 5) +
      set(type === 'N' ? 60 : '', 3),
    `${set(2, 5)}1${set(7982, 5)}${DATE} ${Number(isReturn)}${set(residualNs.toFixed(2), 12)}`,
    set((Math.PI + 1.4 * hourAngle).toFixed(8), 11) +
      set((1.1 * Math.cos(hourAngle)).toFixed(8), 11),
  ].join('');
}

/** One made-up run of Z, P, N and C cards to Apollo 15. */
export function sampleLunar(): string {
  const random = randomFrom(1979);
  const calibrations = Array.from({ length: 10 }, () =>
    set((0.4 * noiseFrom(random)).toFixed(2), 7),
  );
  const shots = Array.from({ length: SHOTS }, (_, i) => {
    const isReturn = random() < 0.4;
    return shotCard(
      'P',
      0.63 + (0.02 * i) / SHOTS,
      isReturn ? 6 + 1.5 * noiseFrom(random) : 200 * (random() - 0.5),
      isReturn,
    );
  });
  const header = `Z711${JULIAN_DAY}630     125 1235 820C   1243178 30 18 12 85 40VEGA  12 60 600${DATE}`;
  return [header, `C${calibrations.join('')}`, ...shots, shotCard('N', 0.64, 6, true), ''].join(
    '\n',
  );
}
