import type { Export, Format, Options, ReadContext, Summary } from '$lib/inspection/format';
import { FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { warningsOf } from '$lib/inspection/report';
import { noiseFrom, randomFrom } from '$lib/maths/random';
import { decodeText } from '$lib/text/encoding';
import { byteSize, parseTyped } from '$lib/text/numbers';
import { doubtsAbout } from '../positioning/checks';
import {
  DEFAULT_CONTROL,
  MEASURED_WITHOUT,
  TABLES,
  type Control,
  type TableKind,
} from '../positioning/compensation';
import { decimalsFor, FIGURES, parseLimits, showUm, verdictOn } from '../positioning/limits';
import { DEFAULT_SETUP, stepsOf } from '../positioning/plan';
import { resultsOf, type Point, type Results } from '../positioning/results';
import { findTable, readPoints, RULES, tableOf, unitsOf } from '../positioning/table';

export interface Positioning {
  points: Point[];
  results: Results;
}

export interface PositioningQueries {
  points(): Point[];
  /** Another open table, to compare this one with. */
  other(file: File): Promise<{ points: Point[]; warnings: string[] }>;
}

const LARGEST_FILE_BYTES = 20_000_000;
const TOP = { line: 1 };

function judge(results: Results, text: string, findings: FindingLog): void {
  const limits = parseLimits(text);
  for (const { key, label } of FIGURES) {
    const verdict = verdictOn(results, limits, key);
    let decimals = decimalsFor(results);
    // Rounding must not make a figure that fails look as if it passed.
    const shown = (): string => showUm(results.whole[key], decimals);
    while (verdict === 'fail' && Math.abs(Number(shown())) <= (limits[key] ?? 0)) decimals++;
    const value = shown();
    if (verdict === 'fail')
      findings.add(RULES.overLimit, TOP, `${label} is ${value} µm, over ${limits[key]} µm.`);
    if (verdict === 'unknown')
      findings.add(RULES.notJudged, TOP, `${label} cannot be judged: points are missing.`);
  }
}

function read(file: InputFile, context: Pick<ReadContext, 'findings' | 'options'>): Positioning {
  const { findings, options } = context;
  const isTooLarge = file.bytes.length > LARGEST_FILE_BYTES;
  const table = isTooLarge ? undefined : findTable(decodeText(file.text));
  const lines = table ? readPoints(table, findings) : new Map<Point, number>();
  const points = [...lines.keys()];
  const results = resultsOf(points);
  if (isTooLarge)
    findings.add(RULES.tooLarge, TOP, `A table may have ${byteSize(LARGEST_FILE_BYTES)}.`);
  else if (points.length === 0) {
    const message = 'There is no point under the headings target_mm, run, direction, deviation_um.';
    findings.add(RULES.noPoints, TOP, message);
  }
  for (const { kind, point, text } of doubtsAbout(points, results))
    findings.add(RULES[kind], { line: (point && lines.get(point)) ?? 1 }, text);
  if (options?.limits !== undefined) judge(results, options.limits, findings);
  return { points, results };
}

/** A figure that the points cannot give is left out. */
function summarise({ results: { whole, targets, runs } }: Positioning): Summary {
  const figures = FIGURES.flatMap(({ key }) => {
    const valueUm = whole[key];
    return valueUm === undefined ? [] : [[key, Number(valueUm.toFixed(6))]];
  });
  return { ...Object.fromEntries(figures), targets: targets.length, runs };
}

function controlOf(options: Options): Control {
  const { units = 'mm', axis = DEFAULT_CONTROL.axis, encoder = '0', reference } = options;
  const referenceMm = reference === undefined ? undefined : (parseTyped(reference) ?? NaN);
  if (units !== 'mm' && units !== 'inch') throw new Error('--units takes mm or inch.');
  if (encoder !== '0' && encoder !== '1') throw new Error('--encoder takes 0 or 1.');
  if (Number.isNaN(referenceMm)) throw new Error('--reference takes a position in millimetres.');
  return { units, axis, encoder: Number(encoder), referenceMm };
}

function linuxCncKind({ 'comp-type': type = '0' }: Options): TableKind {
  if (type === '0' || type === '1') return `linuxcnc${type}`;
  throw new Error('--comp-type takes 0 or 1.');
}

function exportOf(kind: TableKind, takes: readonly string[]): Export<Positioning> {
  const { extension, label } = TABLES[kind];
  return {
    extension,
    label,
    write([{ results }, ...others], warn, options = {}) {
      if (others.length > 0) throw new Error('A table is made from one test. Convert each alone.');
      const idle = Object.keys(options).find((name) => name !== 'limits' && !takes.includes(name));
      if (idle) throw new Error(`The option --${idle} does not apply to .${extension}.`);
      const table = TABLES[kind === 'linuxcnc0' ? linuxCncKind(options) : kind];
      const text = table.write(results, controlOf(options), warn);
      warn(`${table.convention} ${MEASURED_WITHOUT}`);
      return [text];
    },
  };
}

function samplePoints(): Point[] {
  const random = randomFrom(230);
  const steps = stepsOf({ ...DEFAULT_SETUP, toMm: 800, targets: 9 });
  return [1, 2, 3, 4, 5].flatMap((run) =>
    steps.map(({ targetMm, direction }) => {
      const pitchUm = 0.018 * targetMm + 3 * Math.sin(targetMm / 90);
      const deviationUm = pitchUm + (direction === '-' ? 5 : 0) + 0.5 * noiseFrom(random);
      return { targetMm, run, direction, deviationUm };
    }),
  );
}

export const format: Format<Positioning, PositioningQueries> = {
  kind: 'text',
  options: [
    {
      name: 'limits',
      value: 'A=10,R=5',
      help: 'Positioning: an error for each figure over, in µm',
    },
    { name: 'comp-type', value: '0|1', help: 'Positioning to .comp: COMP_FILE_TYPE (0)' },
    { name: 'units', value: 'mm|inch', help: "Positioning to .comp: the machine's units (mm)" },
    { name: 'axis', value: 'name', help: 'Positioning to .ini: the machine axis (X1)' },
    { name: 'encoder', value: '0|1', help: 'Positioning to .ini: the encoder (0)' },
    { name: 'reference', value: 'mm', help: 'Positioning to .ini: where the table is zero (0)' },
  ],
  recognise({ head }) {
    const table = findTable(head);
    return table !== undefined && !unitsOf(table).includes(undefined);
  },
  resembles: ({ head }) => findTable(head) !== undefined,
  read,
  summarise,
  queries: ({ points }) => ({
    points: () => points,
    async other(file) {
      const findings = new FindingLog();
      const input = new InputFile(file.name, new Uint8Array(await file.arrayBuffer()));
      const other = read(input, { findings });
      return { points: other.points, warnings: warningsOf(file.name, findings.list()) };
    },
  }),
  exports: [
    exportOf('csv', []),
    exportOf('linuxcnc0', ['comp-type', 'units']),
    exportOf('siemens', ['axis', 'encoder', 'reference']),
  ],
  sample: () => ({ name: 'sample-axis.csv', content: [tableOf(samplePoints())] }),
};
