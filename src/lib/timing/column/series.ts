// From a column's numbers to seconds or fractional frequencies on an even grid. A bare column does
// not give its units, so each thing that is assumed is said.
import type { Option, Options } from '$lib/inspection/format';
import { numberOption } from '$lib/inspection/options';
import { medianOf, robustSpread } from '$lib/maths/fit';
import { counted, grouped } from '$lib/text/numbers';
import { SECONDS_PER_DAY } from '$lib/text/utc';
import { MOST_STEPS, onGrid, type Grid } from '../clock/stability';
import type { Column, RULES } from './read';

export interface Remark {
  rule: keyof typeof RULES;
  text: string;
  line?: number;
}

export const PHASE_UNITS: Record<string, number> = {
  s: 1,
  ms: 1e-3,
  us: 1e-6,
  ns: 1e-9,
  ps: 1e-12,
};
export const INTERVAL_S = { min: 1e-9, max: 1e9 };
export const NOMINAL_HZ = { min: 1e-3, max: 1e16 };

export const SERIES_OPTIONS: readonly Option[] = [
  { name: 'interval', value: 's', help: 'Clocks: the time between values that have no times (1)' },
  { name: 'time-unit', value: 's|mjd', help: 'Clocks: what the first column counts' },
  { name: 'phase-unit', value: 's|ms|us|ns|ps', help: 'Clocks: the unit of a phase (s)' },
  { name: 'nominal', value: 'Hz', help: 'Clocks: the nominal of frequencies that are in hertz' },
];

const LIKELY_MJD = [40_000, 80_000];
const OUTLIER_SIGMAS = 12;
const wordOf = (pattern: string): RegExp => new RegExp(`(?<!\\p{L})(${pattern})(?!\\p{L})`, 'iu');
const UNIT_WORD = wordOf('[mµμunp]s|(?:milli|micro|nano|pico)sec(?:ond)?s?');

function timeScaleOf(
  { times, hasDates, timeHeading, words: others }: Column,
  options: Options,
  remarks: Remark[],
): number {
  const { 'time-unit': unit } = options;
  if (unit !== undefined && unit !== 's' && unit !== 'mjd')
    throw new Error('--time-unit takes s or mjd.');
  if (hasDates || unit) return unit === 'mjd' && !hasDates ? SECONDS_PER_DAY : 1;
  // The column's own heading goes before what a comment says.
  if (wordOf('s|sec(ond)?s?|sod').test(timeHeading)) return 1;
  const words = `${timeHeading}\n${others}`;
  if (UNIT_WORD.test(timeHeading))
    remarks.push({
      rule: 'unclear',
      text: `The times are headed "${timeHeading.slice(0, 40)}", but are taken as seconds.`,
    });
  if (wordOf('mjd|days?').test(words)) return SECONDS_PER_DAY;
  if (wordOf('min(ute)?s?|hours?').test(words))
    remarks.push({
      rule: 'unclear',
      text: 'The file speaks of minutes or hours, but its times are taken as seconds.',
    });
  const isLikelyMjd = times[0] >= LIKELY_MJD[0] && times[times.length - 1] <= LIKELY_MJD[1];
  if (!isLikelyMjd || wordOf('(time|t)[_ ([]+s|sod').test(words)) return 1;
  remarks.push({
    rule: 'assumed',
    text: 'The times are taken as MJD. If they are seconds, say so (--time-unit s).',
  });
  return SECONDS_PER_DAY;
}

/** Written times are rounded, so the step is taken from the whole span, and then made round if it can be. */
function stepOf(timesS: readonly number[]): number {
  const spacings = timesS.slice(1).map((time, i) => time - timesS[i]);
  const usualS = medianOf(spacings);
  const single = spacings.filter((each) => Math.abs(each / usualS - 1) < 0.4);
  const meanS = single.reduce((sum, each) => sum + each, 0) / single.length;
  const jitterS = single.reduce((most, each) => Math.max(most, Math.abs(each - meanS)), 0);
  const slackS =
    1e-7 * meanS + (2 * jitterS * Math.sqrt(1 + spacings.length - single.length)) / single.length;
  const rounded = [1, 2, 3, 4, 5, 6].map((digits) => Number(meanS.toPrecision(digits)));
  return rounded.find((each) => Math.abs(each - meanS) <= slackS) ?? meanS;
}

function inSeconds({ values, words }: Column, options: Options, remarks: Remark[]): number[] {
  const said = UNIT_WORD.exec(words)?.[1]
    .toLowerCase()
    .replace(/^(µ|μ|micro)/, 'u');
  const unit = options['phase-unit'] ?? (said ? `${said[0]}s` : 's');
  if (!Object.hasOwn(PHASE_UNITS, unit)) throw new Error('--phase-unit takes s, ms, us, ns or ps.');
  if (options['phase-unit'] === undefined) {
    const text = `The phases are taken to be in ${unit}${said ? ', as the file says' : ''} (--phase-unit).`;
    const isUnlikely =
      !said && Math.abs(medianOf(values.filter(Number.isFinite).map(Math.abs))) > 1;
    const isOtherKind = wordOf('rad(ian)?s?|cycles?|deg(ree)?s?|[kM]?Hz').test(words) && !said;
    remarks.push({ rule: isUnlikely || isOtherKind ? 'assumed' : 'units', text });
  }
  return values.map((value) => value * PHASE_UNITS[unit]);
}

function asFractions({ values, words }: Column, options: Options, remarks: Remark[]): number[] {
  const nominalHz = numberOption(options, 'nominal', NOMINAL_HZ);
  if (nominalHz !== undefined) return values.map((hz) => (hz - nominalHz) / nominalHz);
  const { centre, sigma } = robustSpread(Float64Array.from(values.filter(Number.isFinite)));
  if (Math.abs(centre) > 1 && sigma < 1e-3 * Math.abs(centre)) {
    const text =
      'The values look like hertz, but are taken as fractions. Give their nominal (--nominal).';
    remarks.push({ rule: 'unclear', text });
  } else if (
    wordOf('pp[mbt]|[_([/]\\s*m?Hz|in m?Hz').test(words) &&
    Math.abs(centre) + sigma > 1e-7
  )
    remarks.push({
      rule: 'assumed',
      text: 'The file names a unit, but its values are taken as plain fractions.',
    });
  return values;
}

/** One wild value, or one step, can outweigh all the rest. */
function outliersIn(
  { values, lines }: Column,
  times: readonly number[],
  isFrequency: boolean,
): Remark[] {
  const rates = isFrequency
    ? values
    : values.map((value, i) => (value - values[i - 1]) / (times[i] - times[i - 1] || 1));
  const known = Float64Array.from(rates.filter(Number.isFinite));
  const { centre, sigma } = robustSpread(known);
  const wild = rates.flatMap((rate, i) =>
    Math.abs(rate - centre) > OUTLIER_SIGMAS * sigma ? [lines[i]] : [],
  );
  if (!(sigma > 1e-9 * Math.abs(centre)) || known.length < 20 || wild.length === 0) return [];
  const text = `The ${isFrequency ? 'frequency lies far from the rest' : 'phase jumps'} here, at the first of ${counted(wild.length, 'such place')}. They count in every deviation.`;
  return [{ rule: 'outlier', text, line: wild[0] }];
}

/** The grid holds phases or frequencies. It is missing if they make no even series. */
export function seriesOf(
  column: Column,
  isFrequency: boolean,
  options: Options = {},
): { grid?: Grid; remarks: Remark[] } {
  const remarks: Remark[] = [];
  const intervalS = numberOption(options, 'interval', INTERVAL_S);
  const known = column.values.filter((value) => !Number.isNaN(value)).length;
  if (known < 3)
    return { remarks: [{ rule: 'tooFewPoints', text: 'Stability needs three values or more.' }] };
  const { choice } = column.layout;
  if (choice) remarks.push(choice);
  const values = (isFrequency ? asFractions : inSeconds)(column, options, remarks);
  if (
    column.times.length === 0 &&
    /^(mjd|sod)$/i.test(column.layout.headings[column.layout.value] ?? '')
  )
    remarks.push({
      rule: 'assumed',
      text: `The column is headed "${column.layout.headings[column.layout.value]}", but is taken as the values.`,
    });
  remarks.push(...outliersIn(column, column.times, isFrequency));
  let grid: Grid | undefined = {
    phases: Float64Array.from(values),
    stepS: intervalS ?? 1,
    gaps: 0,
    offGrid: 0,
  };
  if (column.times.length > 0) {
    const scale = timeScaleOf(column, options, remarks);
    const timesS = column.times.map((time) => (time - column.times[0]) * scale);
    grid = onGrid(timesS, values, stepOf(timesS));
  } else if (intervalS === undefined) {
    const isSaid = wordOf('tau0?|interval|gate|rate').test(column.words);
    remarks.push({
      rule: isSaid ? 'assumed' : 'units',
      text: 'The values are taken to be 1 s apart (--interval).',
    });
  }
  if (!grid)
    return {
      remarks: [
        ...remarks,
        { rule: 'tooLarge', text: `The times span over ${grouped(MOST_STEPS)} steps.` },
      ],
    };
  const gaps = grid.phases.filter(Number.isNaN).length;
  if (intervalS !== undefined && Math.abs(intervalS / grid.stepS - 1) > 1e-6)
    remarks.push({
      rule: 'assumed',
      text: `The file's own times are ${grid.stepS} s apart, so the interval is not used.`,
    });
  if (grid.offGrid > 0)
    remarks.push({
      rule: 'uneven',
      text: `Left out for not fitting a step of ${grid.stepS} s: ${counted(grid.offGrid, 'point')}.`,
    });
  if (gaps > 0)
    remarks.push({
      rule: 'gap',
      text: `The series lacks ${counted(gaps, 'point')}. Terms that would need one are left out.`,
    });
  return { grid: { ...grid, gaps }, remarks };
}
