// A recording is one record, and two more for each second of it: the samples, and their outline.
// Those two never change once they are written.
import { collection } from '$lib/storage/collection';
import { motionOf, QUANTITY_IDS, type Quantity, type Samples } from '../dynamic/motion';

export const RECORDINGS = 'hpi-3d/';

export interface Recording {
  /** Begins with `RECORDINGS`. */
  id: string;
  version: 1;
  startMs: number;
  rateHz: number;
  /** The places in time that are stored, those of missing samples included. */
  length: number;
  samples: number;
  marked: number;
  gaps: number;
  /** False while it runs, and for good after a crash. */
  isFinished: boolean;
  /** The check that was relaxed while it was made. */
  caveat?: string;
}

export interface Chunk extends Samples {
  id: string;
}

/** A second in up to 100 stretches, so that hours can be drawn without reading their samples. */
export interface Outline {
  id: string;
  /** The lowest and the highest value of each stretch, in turn. */
  extremes: Record<Quantity, Float64Array>;
  marks: Uint8Array;
  hasGap: Uint8Array;
}

export const recordings = collection<Recording>('recordings');
export const chunks = collection<Chunk>('recordingChunks');
export const outlines = collection<Outline>('recordingChunks');

export const idOf = ({ id }: Recording, part: 'samples' | 'outline', second: number): string =>
  `${id}/${part}/${String(second).padStart(8, '0')}`;

export const stretchAt = (rateHz: number): number => Math.max(1, rateHz / 100);

/** The two counts before a chunk let differences run on across its start. */
export const LEAD = 2;

export function withLead(lead: ArrayLike<number>, counts: Float64Array): Float64Array {
  const joined = new Float64Array(LEAD + counts.length);
  joined.set(lead);
  joined.set(counts, LEAD);
  return joined;
}

export function outlineOf(
  { counts, marks }: Samples,
  lead: ArrayLike<number>,
  rateHz: number,
): Omit<Outline, 'id'> {
  const stretch = stretchAt(rateHz);
  const length = Math.ceil(counts.length / stretch);
  const outline = { marks: new Uint8Array(length), hasGap: new Uint8Array(length) };
  for (let i = 0; i < counts.length; i++) {
    outline.marks[Math.floor(i / stretch)] |= marks[i];
    if (Number.isNaN(counts[i])) outline.hasGap[Math.floor(i / stretch)] = 1;
  }
  const joined = withLead(lead, counts);
  const extremesOf = (quantity: Quantity): Float64Array => {
    // A difference needs the sample after it, so those of a chunk begin one sample early.
    const values = motionOf(joined, rateHz, quantity).subarray(quantity === 'position' ? LEAD : 1);
    const extremes = new Float64Array(2 * length).fill(NaN);
    for (let i = 0; i < counts.length; i++) {
      const at = 2 * Math.floor(i / stretch);
      if (Number.isNaN(values[i])) continue;
      if (!(values[i] >= extremes[at])) extremes[at] = values[i];
      if (!(values[i] <= extremes[at + 1])) extremes[at + 1] = values[i];
    }
    return extremes;
  };
  const extremes = Object.fromEntries(QUANTITY_IDS.map((each) => [each, extremesOf(each)]));
  return { ...outline, extremes: extremes as Outline['extremes'] };
}
