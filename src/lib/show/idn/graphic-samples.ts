// Laser samples to columns and points, and back, for any dictionary.
import { packetBytes } from '$lib/bytes/slab';
import { allocatePoints, BLANKED, lightOf, rgb, type Points } from '../picture/points';
import { PRIMARIES_NM, type GraphicLayout, type Signal, type SignalKind } from './graphic-tags';

/** A double holds no more whole bytes. */
const MOST_BYTES = 6;
const SHUTTER_OPEN = 0x01;

/** How a line looks, as red, green and blue. Between two rows the colours blend. */
const SPECTRUM = [
  [465, 0, 0, 1],
  [488, 0, 1, 1],
  [515, 0, 1, 0],
  [545, 0, 1, 0],
  [577, 1, 1, 0],
  [620, 1, 0, 0],
];

function colourOfLine(wavelengthNm: number): number[] {
  const above = SPECTRUM.findIndex(([nm]) => nm > wavelengthNm);
  if (above <= 0) return SPECTRUM[above === 0 ? 0 : SPECTRUM.length - 1].slice(1);
  const [from, to] = [SPECTRUM[above - 1], SPECTRUM[above]];
  const share = (wavelengthNm - from[0]) / (to[0] - from[0]);
  return [1, 2, 3].map((i) => from[i] + (to[i] - from[i]) * share);
}

const bytesOf = (signal: Signal): number => Math.min(signal.bytes, MOST_BYTES);
/** How many values a signal can take. */
const spanOf = (signal: Signal): number => 256 ** bytesOf(signal);

/** One signal of each sample, as a whole number of the signal's width. Coordinates are signed. */
export function decodeSignal(
  layout: GraphicLayout,
  signal: Signal,
  data: Uint8Array,
): Float64Array {
  const column = new Float64Array(Math.floor(data.length / layout.sampleBytes));
  const [bytes, isSigned] = [bytesOf(signal), signal.kind.length === 1];
  for (let i = 0, at = signal.at; i < column.length; i++, at += layout.sampleBytes) {
    let value = isSigned ? (data[at] << 24) >> 24 : data[at];
    for (let byte = 1; byte < bytes; byte++) value = value * 256 + data[at + byte];
    column[i] = value;
  }
  return column;
}

/** The reverse of `decodeSignal`, for all signals. One without a column stays zero. */
export function encodeSignals(
  layout: GraphicLayout,
  count: number,
  columnOf: (signal: Signal) => ArrayLike<number> | undefined,
): Uint8Array {
  const { sampleBytes } = layout;
  const data = new Uint8Array(count * sampleBytes);
  for (const signal of layout.signals) {
    const column = columnOf(signal);
    for (let byte = bytesOf(signal) - 1, scale = 1; column && byte >= 0; byte--, scale /= 256) {
      for (let i = 0, at = signal.at + byte; i < count; i++, at += sampleBytes) {
        data[at] = Math.floor(column[i] * scale);
      }
    }
  }
  return data;
}

/**
 * Every head gets the same points. Blanking is in the colours as well as in the intensity, because
 * some projectors ignore intensity; the intensity tells a blanked point from a black one.
 */
export function encodePoints(layout: GraphicLayout, points: Points): Uint8Array {
  const { colour } = points;
  const { sampleBytes } = layout;
  const data = packetBytes(colour.length * sampleBytes);
  for (const { kind, parameter, at: first, bytes } of layout.signals) {
    const shift = 16 - 8 * PRIMARIES_NM.indexOf(parameter);
    // A wider level repeats its byte, so that full stays full. A wider coordinate ends in zeros.
    for (let byte = 0; byte < bytes; byte++) {
      let at = first + byte;
      if ((kind === 'x' || kind === 'y' || kind === 'z') && byte < 2) {
        const [values, drop] = [points[kind], 8 - 8 * byte];
        for (let i = 0; i < values.length; i++, at += sampleBytes) data[at] = values[i] >> drop;
      } else if (kind === 'colour' && shift <= 16) {
        for (let i = 0; i < colour.length; i++, at += sampleBytes)
          data[at] = lightOf(colour[i]) >> shift;
      } else if (kind === 'intensity') {
        for (let i = 0; i < colour.length; i++, at += sampleBytes)
          data[at] = colour[i] & BLANKED ? 0 : 0xff;
      } else if (kind === 'hint' && parameter === 1) {
        for (; at < data.length; at += sampleBytes) data[at] = SHUTTER_OPEN;
      }
    }
  }
  return data;
}

/** Red, green and blue of each sample, from 0 to 255: the sum of all its colour lines. */
function mixLines(layout: GraphicLayout, head: number, data: Uint8Array): Float32Array {
  const mix = new Float32Array(3 * Math.floor(data.length / layout.sampleBytes));
  layout.signals.forEach((signal, index) => {
    if (signal.kind !== 'colour' || signal.head !== head) return;
    const levels = decodeSignal(layout, signal, data);
    const prefix = signal.parameter === 0 ? layout.signals[index - 1] : undefined;
    const wavelengths = prefix && decodeSignal(layout, prefix, data);
    const scale = 0xff / (spanOf(signal) - 1);
    let line = colourOfLine(signal.parameter);
    for (let i = 0; i < levels.length; i++) {
      if (wavelengths) line = colourOfLine(wavelengthNmOf(prefix, wavelengths[i]));
      for (let part = 0; part < 3; part++) mix[3 * i + part] += line[part] * levels[i] * scale;
    }
  });
  return mix;
}

/**
 * What one head's first scanner draws. A closed shutter blanks. Intensity is only for legacy systems
 * (3.4.9), so it puts out no colour: it tells a blanked point from a black one.
 */
export function decodePoints(layout: GraphicLayout, data: Uint8Array, head = 0): Points {
  const points = allocatePoints(Math.floor(data.length / layout.sampleBytes));
  const find = (kind: SignalKind): Signal | undefined =>
    layout.signals
      .filter((signal) => signal.kind === kind && signal.head === head)
      .sort((a, b) => a.parameter - b.parameter)[0];
  for (const axis of ['x', 'y', 'z'] as const) {
    const signal = find(axis);
    if (!signal) continue;
    const [values, scale] = [decodeSignal(layout, signal, data), 0x10000 / spanOf(signal)];
    for (let i = 0; i < values.length; i++) points[axis][i] = Math.floor(values[i] * scale);
  }
  const mix = mixLines(layout, head, data);
  const [hint, intensity] = [find('hint'), find('intensity')];
  const intensities = intensity && decodeSignal(layout, intensity, data);
  const level = (value: number): number => Math.min(Math.round(value), 0xff);
  for (let i = 0; i < points.colour.length; i++) {
    const hints = hint ? data[i * layout.sampleBytes + hint.at] : 0;
    const scale = 1 / (1 << (2 * (hints >> 6)));
    const light = rgb(
      level(mix[3 * i] * scale),
      level(mix[3 * i + 1] * scale),
      level(mix[3 * i + 2] * scale),
    );
    const isShut = hint?.parameter === 1 && !(hints & SHUTTER_OPEN);
    const isOff = light === 0 && !intensities?.[i];
    points.colour[i] = isShut || isOff ? light | BLANKED : light;
  }
  return points;
}

export function describeHints(hints: number, hasShutter: boolean): string {
  const scales = `colour ÷${4 ** (hints >> 6)}, intensity ÷${4 ** ((hints >> 4) & 3)}`;
  return hasShutter ? `${scales}, shutter ${hints & SHUTTER_OPEN ? 'open' : 'closed'}` : scales;
}

export function wavelengthNmOf(prefix: Signal, value: number): number {
  return (value * 1024) / spanOf(prefix);
}
