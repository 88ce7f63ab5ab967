// Reads a recording a second at a time, so that its length never decides the memory that is used.
import type { PlotView, Series } from '$lib/columns/reduce';
import { csvLine } from '$lib/text/csv';
import { decimalsOf } from '$lib/text/numbers';
import { Envelope, rangeOf } from '../dynamic/envelope';
import { motionOf, QUANTITIES, type Quantity, type Samples } from '../dynamic/motion';
import { LARGEST_WINDOW, spectrumOf, type Spectrum } from '../dynamic/spectrum';
import { namesOf } from '../wire/conditions';
import { millimetres } from '../wire/counts';
import { chunks, idOf, LEAD, outlines, stretchAt, withLead, type Recording } from './store';

/** A longer view is drawn from the outlines, which then have two stretches or so to a pixel. */
const LONGEST_FROM_SAMPLES_S = 20;
const OUTLINES_AT_ONCE = 100;

/** Each chunk that holds a sample from `from` up to `to`, with the number of its first sample. */
async function* chunksIn(
  recording: Recording,
  from: number,
  to: number,
): AsyncGenerator<[first: number, samples: Samples]> {
  const { rateHz, length } = recording;
  const end = Math.min(to, length);
  for (let second = Math.floor(Math.max(0, from) / rateHz); second * rateHz < end; second++) {
    const size = Math.min(rateHz, length - second * rateHz);
    const chunk = await chunks.get(idOf(recording, 'samples', second));
    yield [
      second * rateHz,
      chunk ?? { counts: new Float64Array(size).fill(NaN), marks: new Uint8Array(size) },
    ];
  }
}

async function addSamples(
  envelope: Envelope,
  recording: Recording,
  quantity: Quantity,
  [from, to]: [number, number],
): Promise<void> {
  let lead: ArrayLike<number> = [NaN, NaN];
  let lastMarks = 0;
  for await (const [first, { counts, marks }] of chunksIn(recording, from - 1, to + 1)) {
    const values = motionOf(withLead(lead, counts), recording.rateHz, quantity);
    // The last sample of the chunk before had no difference until now.
    envelope.add(first - 1, values[LEAD - 1], lastMarks, false);
    envelope.addAll(first, values.subarray(LEAD), { counts, marks });
    [lead, lastMarks] = [counts.subarray(-LEAD), marks[marks.length - 1]];
  }
}

async function addOutlines(
  envelope: Envelope,
  recording: Recording,
  quantity: Quantity,
  [from, to]: [number, number],
): Promise<void> {
  const { rateHz } = recording;
  const stretch = stretchAt(rateHz);
  const start = Math.floor(from / rateHz / OUTLINES_AT_ONCE) * OUTLINES_AT_ONCE;
  for (let second = start; second * rateHz < to; second += OUTLINES_AT_ONCE) {
    const batch = await outlines.all(idOf(recording, 'outline', second).slice(0, -2));
    for (const { id, extremes, marks, hasGap } of batch) {
      const first = Number(id.split('/').at(-1)) * rateHz;
      for (let i = 0; i < marks.length; i++) {
        const index = first + i * stretch;
        envelope.add(index, extremes[quantity][2 * i], marks[i], hasGap[i] === 1);
        envelope.add(index + (stretch >> 1), extremes[quantity][2 * i + 1], marks[i], false);
      }
    }
  }
}

/** Against seconds from the start. */
export async function traceOf(
  recording: Recording,
  quantity: Quantity,
  { zoom, widthPx }: PlotView,
): Promise<Series[]> {
  const { rateHz, length } = recording;
  const range = rangeOf(zoom, rateHz, [0, length]);
  const envelope = new Envelope(...range, widthPx);
  const isLong = range[1] - range[0] > LONGEST_FROM_SAMPLES_S * rateHz;
  await (isLong ? addOutlines : addSamples)(envelope, recording, quantity, range);
  return envelope.series(QUANTITIES[quantity].label, (index) => index / rateHz);
}

/** Of the beginning of a stretch, which is given in seconds. */
export async function spectrumIn(
  recording: Recording,
  stretchS: PlotView['zoom'],
  quantity: Quantity,
  view: PlotView,
): Promise<Spectrum> {
  const { rateHz, length } = recording;
  const [from, end] = rangeOf(stretchS, rateHz, [0, length]);
  const to = Math.min(end, from + LARGEST_WINDOW, from + 1000 * rateHz);
  const samples = { counts: new Float64Array(to - from), marks: new Uint8Array(to - from) };
  for await (const [first, chunk] of chunksIn(recording, from, to)) {
    for (const column of ['counts', 'marks'] as const) {
      const part = chunk[column].subarray(Math.max(0, from - first), to - first);
      samples[column].set(part, Math.max(0, first - from));
    }
  }
  return spectrumOf(samples, rateHz, quantity, view);
}

/** One piece for each second. A gap is one row with no position. */
export async function* csvOf(
  recording: Recording,
  progress: (fraction: number) => void = () => {},
): AsyncGenerator<string> {
  const { rateHz, length } = recording;
  const decimals = decimalsOf(1 / rateHz);
  const always = recording.caveat ? ['Unchecked'] : [];
  const states = Array.from({ length: 64 }, (_, marks) =>
    [...namesOf(marks), ...always].join(' + '),
  );
  let isInGap = false;
  yield csvLine(['time_s', 'position_mm', 'flags']);
  for await (const [first, { counts, marks }] of chunksIn(recording, 0, length)) {
    let piece = '';
    for (let i = 0; i < counts.length; i++) {
      const time = ((first + i) / rateHz).toFixed(decimals);
      const isMissing = Number.isNaN(counts[i]);
      if (!isMissing) piece += csvLine([time, millimetres(counts[i]), states[marks[i]]]);
      else if (!isInGap) piece += csvLine([time, undefined, 'Gap']);
      isInGap = isMissing;
    }
    yield piece;
    progress((first + counts.length) / length);
  }
}
