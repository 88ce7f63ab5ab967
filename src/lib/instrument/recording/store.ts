import { reduceToPixels, type Curve, type PlotView } from '$lib/columns/reduce';
import { collection } from '$lib/storage/collection';
import { csvTable, type Cell } from '$lib/text/csv';

export interface Recording {
  /** Begins with `recordingsOf(device)`. */
  id: string;
  startMs: number;
  endMs: number;
  rows: number;
  /** A column of words holds places in its chunk's `texts`. */
  columns: { label: string; unit?: string; isWords: boolean }[];
}

export interface Chunk {
  /** The recording's id, a slash, and a number that sorts. */
  id: string;
  /** Row after row: the time in milliseconds, then each column. NaN where a value was stale. */
  cells: Float64Array;
  texts: string[];
}

export const recordings = collection<Recording>('recordings');
export const chunks = collection<Chunk>('recordingChunks');

export const recordingsOf = (device: string): string => `bench/${device}/`;

/** One column against seconds since 1970. The line is broken where values were stale. */
export async function curveOf(
  recording: Recording,
  column: number,
  view: PlotView,
): Promise<Curve> {
  const width = recording.columns.length + 1;
  const parts = await chunks.all(`${recording.id}/`);
  const count = parts.reduce((sum, { cells }) => sum + cells.length / width, 0);
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  const gaps: number[] = [];
  let row = 0;
  for (const { cells } of parts) {
    for (let at = 0; at < cells.length; at += width, row++) {
      [x[row], y[row]] = [cells[at] / 1000, cells[at + 1 + column]];
      if (row > 0 && Number.isNaN(y[row]) && !Number.isNaN(y[row - 1])) gaps.push(x[row]);
    }
  }
  const curve = reduceToPixels(x, y, view);
  const points = [...curve.x].map((time, i) => [time, curve.y[i]]);
  const within = gaps.filter((time) => time > curve.x[0] && time < curve.x[curve.x.length - 1]);
  const all = [...points, ...within.map((time) => [time, NaN])].sort(([a], [b]) => a - b);
  return {
    x: Float64Array.from(all, ([time]) => time),
    y: Float64Array.from(all, ([, value]) => value),
  };
}

export async function csvOf({ id, columns, startMs }: Recording): Promise<string[]> {
  const parts = await chunks.all(`${id}/`);
  function* rows(): Generator<Cell[]> {
    for (const { cells, texts } of parts) {
      for (let at = 0; at < cells.length; at += columns.length + 1) {
        const values = columns.map(({ isWords }, column) => {
          const cell = cells[at + 1 + column];
          return Number.isNaN(cell) ? undefined : isWords ? texts[cell] : +cell.toPrecision(15);
        });
        yield [new Date(cells[at]).toISOString(), (cells[at] - startMs) / 1000, ...values];
      }
    }
  }
  const headings = columns.map(({ label, unit }) => (unit ? `${label} (${unit})` : label));
  return [...csvTable(['time_utc', 'elapsed_s', ...headings], rows())];
}
