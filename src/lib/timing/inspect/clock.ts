// The two formats of a bare column. No content can prove which it is, so they are opened by hand.
import { reduceToPixels, type PlotView, type Series } from '$lib/columns/reduce';
import { FindingLog } from '$lib/inspection/finding';
import type { Format, Options, Warn } from '$lib/inspection/format';
import { noiseFrom, randomFrom } from '$lib/maths/random';
import { csvTable } from '$lib/text/csv';
import { STABILITY_OPTIONS, stabilityChoicesOf } from '../clock/choices';
import { NOISE_NAMES } from '../clock/confidence';
import { MOST_STEPS, stabilityOn, type Kind, type Stability } from '../clock/stability';
import { LAYOUT_OPTIONS, nameOf } from '../column/layout';
import { looksLikeColumn, readColumn, RULES, type Column } from '../column/read';
import { SERIES_OPTIONS, seriesOf, type Remark } from '../column/series';

export interface ClockQueries {
  overview(options: Options): {
    isFrequency: boolean;
    hasTimes: boolean;
    remarks: Remark[];
    /** Those that hold numbers, each with its value as an option. */
    columns: { value: string; label: string }[];
  };
  plot(options: Options, view: PlotView): Series[];
  stability(options: Options): Stability | undefined;
}

/** The page can choose other columns after the file is read, so its text is kept. */
export interface ClockFile {
  text: Uint8Array;
  head: string;
  column: Column;
  /** The options that `column` was read with. */
  chosen: string;
  /** What is wrong with lines of a column that was chosen afterwards. */
  faults: Remark[];
}

const MOST_FAULTS_SHOWN = 3;
const chosenIn = (options: Options = {}): string =>
  LAYOUT_OPTIONS.map(({ name }) => options[name]).join();

function columnOf(file: ClockFile, options?: Options): Column {
  if (chosenIn(options) === file.chosen) return file.column;
  const findings = new FindingLog();
  file.column = readColumn(file.text, file.head, findings, options);
  file.chosen = chosenIn(options);
  file.faults = findings
    .list()
    .filter(({ severity }) => severity === 'error')
    .slice(0, MOST_FAULTS_SHOWN)
    .map(({ line, message }) => ({ rule: 'badLine', text: `Line ${line}: ${message}` }));
  return file.column;
}

const COLUMNS: Record<string, Kind> = {
  adev: 'allan',
  oadev: 'overlappingAllan',
  mdev: 'modifiedAllan',
  tdev: 'timeS',
  hdev: 'hadamard',
  ohdev: 'overlappingHadamard',
};

const digits = (value: number): number | undefined =>
  Number.isNaN(value) ? undefined : Number(value.toPrecision(10));

function asCsv({ rows, refusals, driftPerDay }: Stability, warn: Warn): Iterable<string> {
  refusals.forEach((refusal) => warn(refusal));
  if (rows.length === 0) throw new Error('There is no averaging time that the series can give.');
  if (driftPerDay !== undefined)
    warn(`A drift of ${driftPerDay.toExponential(3)} a day was removed.`);
  const [names, kinds] = [Object.keys(COLUMNS), Object.values(COLUMNS)];
  return csvTable(
    [
      'tau_s',
      ...names,
      ...names.flatMap((name) => [`${name}_low`, `${name}_high`]),
      'terms',
      'noise',
    ],
    rows.map((row) => [
      ...[row.tauS, ...kinds.map((kind) => row[kind])].map(digits),
      ...kinds.flatMap((kind) =>
        row.intervals[kind].map((times) => digits(Number((times * row[kind]).toPrecision(4)))),
      ),
      row.terms,
      NOISE_NAMES[row.noise],
    ]),
  );
}

/** White frequency noise of 2e-11 at a second. */
function sampleOf(isFrequency: boolean): string {
  const random = randomFrom(1065);
  let phaseS = 0;
  const values = Array.from({ length: 2000 }, () => {
    const frequency = 2e-11 * noiseFrom(random);
    return (isFrequency ? frequency : (phaseS += frequency)).toExponential(6);
  });
  return `${values.join('\n')}\n`;
}

export function clockFormat(isFrequency: boolean): { format: Format<ClockFile, ClockQueries> } {
  const series = (file: ClockFile, options?: Options): ReturnType<typeof seriesOf> =>
    seriesOf(columnOf(file, options), isFrequency, options);
  function stability(file: ClockFile, options?: Options): Stability | undefined {
    const { grid } = series(file, options);
    return grid && stabilityOn(grid, isFrequency, stabilityChoicesOf(options));
  }
  const format: Format<ClockFile, ClockQueries> = {
    kind: 'text',
    // Room for the most points that are read, with their titles and comments.
    limits: { lines: 1.5 * MOST_STEPS },
    options: [
      ...LAYOUT_OPTIONS,
      ...SERIES_OPTIONS.filter(({ name }) => name !== (isFrequency ? 'phase-unit' : 'nominal')),
      ...STABILITY_OPTIONS,
    ],
    readsOptions: true,
    recognise: () => false,
    resembles: ({ head }) => looksLikeColumn(head),
    read({ text, head }, { findings, options }) {
      const column = readColumn(text, head, findings, options);
      const file = { text, head, column, chosen: chosenIn(options), faults: [] };
      for (const remark of series(file, options).remarks)
        findings.add(RULES[remark.rule], { line: remark.line ?? 1 }, remark.text);
      return file;
    },
    summarise: ({ column: { values } }) => ({
      points: values.filter((value) => !Number.isNaN(value)).length,
    }),
    queries: (file) => ({
      overview(options) {
        const { times, layout } = columnOf(file, options);
        return {
          isFrequency,
          hasTimes: times.length > 0,
          remarks: [...series(file, options).remarks, ...file.faults],
          columns: layout.numeric.map((i) => ({
            value: `${i + 1}`,
            label: nameOf(i, layout.headings),
          })),
        };
      },
      plot(options, view) {
        const { phases = new Float64Array(), stepS = 1 } = series(file, options).grid ?? {};
        const curve = reduceToPixels(
          phases.map((_, i) => i * stepS),
          phases,
          view,
        );
        return [
          {
            label: isFrequency ? 'Frequency' : 'Phase',
            x: curve.x,
            y: curve.y.map((y) => y * 1e9),
          },
        ];
      },
      stability: (options) => stability(file, options),
    }),
    exports: [
      {
        extension: 'csv',
        label: 'Stability',
        write([file, ...others], warn, options) {
          if (others.length > 0)
            throw new Error('A table of stability is of one series. Convert each alone.');
          const result = stability(file, options);
          if (!result) throw new Error('There is no even series of three values or more.');
          return asCsv(result, warn);
        },
      },
    ],
    sample: () => ({
      name: `sample-${isFrequency ? 'frequency' : 'phase'}.txt`,
      content: [sampleOf(isFrequency)],
    }),
  };
  return { format };
}
