import FFT from 'fft.js';
import { reduceToPixels, type Curve, type PlotView } from '$lib/columns/reduce';
import { QUANTITIES, type Quantity, type Samples } from './motion';

export interface Peak {
  frequencyHz: number;
  /** Zero to peak, in the quantity's unit. */
  amplitude: number;
}

export interface Spectrum {
  curve: Curve;
  /** The highest first. */
  peaks: Peak[];
  /** How many samples it was taken from. None if there were too few. */
  size: number;
  resolutionHz: number;
}

export const LARGEST_WINDOW = 1 << 16;
const SMALLEST_WINDOW = 32;
const MOST_PEAKS = 6;
/** A peak stands this many times above the median of the bins around it. */
const PROMINENCE = 6;
const AROUND_BINS = 24;
/** The window leaks what is left of a drift into the first bins. */
const FIRST_BIN = 3;

let transform: FFT | undefined;

/** The newest of the longest stretches that have no gap and no error flag, cut to a power of two. */
function soundStretch({ counts, marks }: Samples): Float64Array {
  let [size, end] = [0, 0];
  for (let i = 0, run = 0; i < counts.length; i++) {
    run = marks[i] || Number.isNaN(counts[i]) ? 0 : run + 1;
    if (run >= Math.max(SMALLEST_WINDOW, 2 * size) && size < LARGEST_WINDOW) size = run;
    if (run >= size) end = i + 1;
  }
  return counts.subarray(end - size, end);
}

/** Takes off the straight line that fits best, and applies a Hann window. */
function windowed(counts: Float64Array): Float64Array {
  const { length } = counts;
  const middle = (length - 1) / 2;
  let [sum, moment] = [0, 0];
  for (let i = 0; i < length; i++) {
    sum += counts[i] - counts[0];
    moment += (counts[i] - counts[0]) * (i - middle);
  }
  const [mean, slope] = [counts[0] + sum / length, (12 * moment) / (length * (length ** 2 - 1))];
  return counts.map(
    (count, i) => (count - mean - slope * (i - middle)) * Math.sin((Math.PI * i) / length) ** 2,
  );
}

function amplitudesOf(counts: Float64Array): Float64Array {
  const { length } = counts;
  if (transform?.size !== length) transform = new FFT(length);
  const bins = new Float64Array(2 * length);
  transform.realTransform(bins, windowed(counts));
  return new Float64Array(length / 2).map(
    (_, k) => (4 / length) * Math.sqrt(bins[2 * k] ** 2 + bins[2 * k + 1] ** 2),
  );
}

/** A tone between two bins shows in both. Under a Hann window, their ratio gives its true place. */
function refined(amplitudes: Float64Array, k: number): [bin: number, amplitude: number] {
  const side = amplitudes[k + 1] > amplitudes[k - 1] ? 1 : -1;
  const ratio = amplitudes[k + side] / amplitudes[k];
  const off = Math.max(1e-9, (2 * ratio - 1) / (ratio + 1));
  const gain = Math.sin(Math.PI * off) / (Math.PI * off) / (1 - off ** 2);
  return [k + side * off, amplitudes[k] / gain];
}

function peakBins(amplitudes: Float64Array, weightOf: (bin: number) => number): number[] {
  const tops: number[] = [];
  for (let k = FIRST_BIN; k < amplitudes.length - 1; k++) {
    // Below half a count, a peak is only the rounding of the samples.
    const isTop = amplitudes[k] > amplitudes[k - 1] && amplitudes[k] >= amplitudes[k + 1];
    if (isTop && amplitudes[k] >= 0.5) tops.push(k);
  }
  return tops
    .filter((k) => {
      const around = amplitudes.slice(Math.max(0, k - AROUND_BINS), k + AROUND_BINS).sort();
      return amplitudes[k] > PROMINENCE * around[around.length >> 1];
    })
    .sort((a, b) => amplitudes[b] * weightOf(b) - amplitudes[a] * weightOf(a))
    .slice(0, MOST_PEAKS);
}

export function spectrumOf(
  samples: Samples,
  rateHz: number,
  quantity: Quantity,
  view: PlotView,
): Spectrum {
  const counts = soundStretch(samples);
  const size = counts.length;
  if (size === 0) return { curve: reduceToPixels([], [], view), peaks: [], size, resolutionHz: 0 };
  const resolutionHz = rateHz / size;
  const { order, perCount } = QUANTITIES[quantity];
  const weightOf = (bin: number): number => perCount * (2 * Math.PI * bin * resolutionHz) ** order;
  const amplitudes = amplitudesOf(counts);
  const peaks = peakBins(amplitudes, weightOf).map((k) => {
    const [bin, amplitude] = refined(amplitudes, k);
    return { frequencyHz: bin * resolutionHz, amplitude: amplitude * weightOf(bin) };
  });
  // Both axes are logarithmic, so the columns are too, and nothing may be zero.
  const logs = amplitudes.map((_, k) => Math.log(k * resolutionHz)).subarray(1);
  const shown = amplitudes.map((each, k) => Math.max(each, 1e-3) * weightOf(k)).subarray(1);
  const logOf = (hz: number): number => Math.log(Math.max(hz, resolutionHz));
  const zoom = view.zoom && ([logOf(view.zoom[0]), logOf(view.zoom[1])] as const);
  const { x, y } = reduceToPixels(logs, shown, { ...view, zoom });
  return { curve: { x: x.map(Math.exp), y }, peaks, size, resolutionHz };
}
