// A sound track as stereo to listen to, and as a WAV file.
import { viewOf } from '$lib/bytes/bytes';
import { encodeText } from '$lib/text/encoding';
import { COMMON_RATE_HZ, decodeSound, type AudioLayout } from '../idn/audio';
import { sampleCount } from '../idn/chunk';
import { indexAt, type Piece, type Track } from './recording';

export type Stereo = [left: Float32Array<ArrayBuffer>, right: Float32Array<ArrayBuffer>];

/** In the order of the bits of a WAV file's channel mask. */
const SPEAKERS = ['FL', 'FR', 'FC', 'LFE', 'BL', 'BR', 'FLC', 'FRC', 'BC', 'SL', 'SR'];
const USUAL_RATES_HZ = [
  8000, 11_025, 16_000, 22_050, 32_000, 44_100, 48_000, 88_200, 96_000, 192_000,
];
const LARGEST_WAV = 2 ** 31;
const PCM_SUBFORMAT = [1, 0, 0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];

export const audioLayoutOf = ({ coding }: Piece): AudioLayout =>
  coding.kind === 'audio' ? coding.layout : { channels: [], sampleBytes: 1 };

/** How much of a channel goes to the left and to the right. */
function panOf(speaker: string | undefined, index: number): number[] {
  const gain = speaker === undefined || /^F[LR]$/.test(speaker) ? 1 : Math.SQRT1_2;
  if (speaker ? /^.L/.test(speaker) : index % 2 === 0) return [gain, 0];
  return !speaker || /^.R/.test(speaker) ? [0, gain] : [gain, gain];
}

/** `count` samples at 48 kHz, whatever the track's own rate and speakers. */
export function stereoOf({ pieces }: Pick<Track, 'pieces'>, fromUs: number, count: number): Stereo {
  const stereo: Stereo = [new Float32Array(count), new Float32Array(count)];
  const stepUs = 1e6 / COMMON_RATE_HZ;
  const first = Math.max(indexAt(pieces, fromUs), 0);
  for (const piece of pieces.slice(first, indexAt(pieces, fromUs + count * stepUs) + 1)) {
    const layout = audioLayoutOf(piece);
    const startUs = piece.timeUs - fromUs;
    const from = Math.max(0, Math.round(startUs / stepUs));
    const to = Math.min(count, Math.round((startUs + piece.durationUs) / stepUs));
    decodeSound(layout, piece.data).forEach((column, channel) => {
      const [left, right] = panOf(layout.channels[channel].speaker, channel);
      const last = column.length - 1;
      for (let i = from; i < to && last >= 0; i++) {
        const place = Math.max(0, ((i * stepUs - startUs) / piece.durationUs) * column.length);
        const whole = Math.min(Math.floor(place), last);
        const level =
          column[whole] + (column[Math.min(whole + 1, last)] - column[whole]) * (place - whole);
        stereo[0][i] += level * left;
        stereo[1][i] += level * right;
      }
    });
  }
  return stereo;
}

/** IDN gives the rate only as samples and whole microseconds, so one near a usual rate is that. */
export function rateHzOf(pieces: readonly Piece[]): number {
  const samples = pieces.reduce((sum, piece) => sum + sampleCount(piece), 0);
  const durationUs = pieces.reduce((sum, piece) => sum + piece.durationUs, 0);
  const rateHz = (samples * 1e6) / Math.max(durationUs, 1);
  return USUAL_RATES_HZ.find((usual) => Math.abs(rateHz / usual - 1) < 0.002) ?? Math.round(rateHz);
}

function wavHeader(
  { channels }: AudioLayout,
  bytes: number,
  rateHz: number,
  size: number,
): Uint8Array {
  const isExtended = channels.length > 2 || bytes > 2;
  const formatBytes = isExtended ? 40 : 16;
  const header = new Uint8Array(28 + formatBytes);
  const view = viewOf(header);
  header.set(encodeText('RIFF....WAVEfmt '));
  view.setUint32(4, header.length - 8 + size + (size % 2), true);
  view.setUint32(16, formatBytes, true);
  view.setUint16(20, isExtended ? 0xfffe : 1, true);
  view.setUint16(22, channels.length, true);
  view.setUint32(24, rateHz, true);
  view.setUint32(28, rateHz * channels.length * bytes, true);
  view.setUint16(32, channels.length * bytes, true);
  view.setUint16(34, 8 * bytes, true);
  if (isExtended) {
    const bits = channels.map(({ speaker = '' }) => SPEAKERS.indexOf(speaker));
    const named = bits.filter(
      (bit, i) => bit >= 0 && bits.slice(0, i).every((b) => b >= 0 && b < bit),
    );
    view.setUint16(36, 22, true);
    view.setUint16(38, 8 * bytes, true);
    view.setUint32(
      40,
      named.reduce((mask, bit) => mask | (1 << bit), 0),
      true,
    );
    header.set(PCM_SUBFORMAT, 44);
  }
  header.set(encodeText('data'), header.length - 8);
  view.setUint32(header.length - 4, size, true);
  return header;
}

function wavSamples(piece: Piece, bytes: number): Uint8Array {
  const { channels, sampleBytes } = audioLayoutOf(piece);
  const samples = new Uint8Array(sampleCount(piece) * channels.length * bytes);
  for (let from = 0, to = 0; to < samples.length; from += sampleBytes) {
    for (const channel of channels) {
      to += bytes;
      for (let i = 0; i < channel.bytes; i++)
        samples[to - 1 - i] = piece.data[from + channel.at + i];
    }
  }
  // WAV keeps 8-bit sound unsigned.
  return bytes === 1 ? samples.map((sample) => sample ^ 0x80) : samples;
}

/** Every sample as it is, with silence where the track has none, so that it stays in step. */
export function* writeWav({ name, pieces }: Track): Generator<Uint8Array> {
  const layout = audioLayoutOf(pieces[0]);
  const rateHz = rateHzOf(pieces);
  let [bytes, endUs, samples] = [1, 0, 0];
  const silences = pieces.map((piece) => {
    const { channels } = audioLayoutOf(piece);
    const count = sampleCount(piece);
    const isOffRate = Math.abs(count - (piece.durationUs * rateHz) / 1e6) > 1 + count / 50;
    if (channels.length !== layout.channels.length || isOffRate) {
      throw new Error(`${name} changes its channels or its rate on the way. A WAV file cannot.`);
    }
    bytes = Math.max(bytes, ...channels.map((channel) => channel.bytes));
    const silence = Math.max(0, Math.round(((piece.timeUs - endUs) * rateHz) / 1e6));
    endUs = piece.timeUs + piece.durationUs;
    samples += silence + count;
    return silence;
  });
  const frameBytes = bytes * layout.channels.length;
  if (samples * frameBytes > LARGEST_WAV) throw new Error(`${name} is too long for a WAV file.`);
  yield wavHeader(layout, bytes, rateHz, samples * frameBytes);
  for (const [i, piece] of pieces.entries()) {
    if (silences[i] > 0)
      yield new Uint8Array(silences[i] * frameBytes).fill(bytes === 1 ? 0x80 : 0);
    yield wavSamples(piece, bytes);
  }
  yield new Uint8Array((samples * frameBytes) % 2);
}
