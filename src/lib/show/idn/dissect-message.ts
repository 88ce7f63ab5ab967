// An IDN-Stream message as fields that know their bytes.
import { viewOf } from '$lib/bytes/bytes';
import { hex, toHex } from '$lib/bytes/hex';
import { counted, grouped } from '$lib/text/numbers';
import { decodeSound, describeAudioTag } from './audio';
import type { AudioCoding, Coding, LaserCoding } from './chunk';
import { nameOf, tagsOfWords } from './fields';
import { decodeSignal, describeHints, wavelengthNmOf } from './graphic-samples';
import { describeGraphicTag, describeSignal, type Signal } from './graphic-tags';
import { CHUNK, CHUNK_HEAD_BYTES, decodeChannelMessage, isSequel, matchOf, MODE } from './message';
import { MESSAGE_HEAD_BYTES, type ChannelMessage, type Configuration } from './message';

export type Field = readonly [offset: number, length: number, name: string, value: string];

export const rawField = (bytes: Uint8Array, offset: number, name: string): Field[] =>
  offset < bytes.length
    ? [[offset, bytes.length - offset, name, toHex(bytes.subarray(offset, offset + 32))]]
    : [];

export const shifted = (fields: readonly Field[], by: number): Field[] =>
  fields.map(([offset, ...rest]) => [offset + by, ...rest]);

function configurationFields(configuration: Configuration, coding?: Coding): Field[] {
  const { routes, closes, match, serviceId, mode, words } = configuration;
  const flags = [routes && 'routes', closes && 'closes', `match ${match}`].filter(Boolean);
  const describe = mode === MODE.audio ? describeAudioTag : describeGraphicTag;
  const subsets = (coding?.kind === 'dmx' ? coding.subsets : []).map(
    ({ base, count }) => `${count ?? 'the rest'} from level ${base}`,
  );
  const tags: Field[] =
    coding?.kind === 'dmx' && words.length > 0
      ? [[0, words.length, 'Subsets', subsets.join(', ')]]
      : Array.from(tagsOfWords(words), ([tag, at]) => [at, 2, `Tag ${hex(tag, 4)}`, describe(tag)]);
  return [
    [0, 1, 'Configuration words', String(words.length / 4)],
    [1, 1, 'Configuration flags', flags.join(', ')],
    [2, 1, 'Service', serviceId || !routes ? String(serviceId) : '0, the default'],
    [3, 1, 'Mode', nameOf(mode, MODE)],
    ...shifted(tags, 4),
  ];
}

function signalInWords(signal: Signal, value: number): string {
  const head = signal.head > 0 && signal.kind === 'x' ? `head ${signal.head + 1}: ` : '';
  if (signal.kind === 'hint') return describeHints(value, signal.parameter === 1);
  if (signal.kind === 'wavelength') return `wavelength ${wavelengthNmOf(signal, value)} nm`;
  return `${head}${describeSignal(signal)} ${value}`;
}

function sampleFields(coding: LaserCoding | AudioCoding, data: Uint8Array): Field[] {
  const { sampleBytes } = coding.layout;
  let partsOf: (i: number) => string[];
  if (coding.kind === 'laser') {
    const { layout } = coding;
    const columns = layout.signals.map((signal) => decodeSignal(layout, signal, data));
    partsOf = (i) => layout.signals.map((signal, s) => signalInWords(signal, columns[s][i]));
  } else {
    const columns = decodeSound(coding.layout, data);
    partsOf = (i) =>
      coding.layout.channels.map(
        ({ speaker, bytes }, c) =>
          `${speaker ?? `#${c + 1}`} ${columns[c][i] * 2 ** (8 * bytes - 1)}`,
      );
  }
  const count = Math.floor(data.length / sampleBytes);
  return [
    ...Array.from({ length: count }, (_, i): Field => {
      return [i * sampleBytes, sampleBytes, `Sample ${i + 1}`, partsOf(i).join(', ')];
    }),
    ...rawField(data, count * sampleBytes, 'Part of a sample'),
  ];
}

function chunkFields({ chunkType, body }: ChannelMessage, coding?: Coding): Field[] {
  if (isSequel(chunkType)) return rawField(body, 0, 'More of the frame');
  if (chunkType === CHUNK.void || body.length < CHUNK_HEAD_BYTES) return rawField(body, 0, 'Data');
  const view = viewOf(body);
  const isSegment = chunkType === CHUNK.octetSegment;
  const flag = body[0] & 1 ? (isSegment ? ', ends the packet' : ', once') : '';
  const fields: Field[] = [[0, 1, 'Chunk flags', `match ${matchOf(body[0])}${flag}`]];
  if (isSegment) {
    fields.push([1, 1, 'DMX packet', String(body[1])], [2, 2, 'Offset', String(view.getUint16(2))]);
  } else if (chunkType === CHUNK.dimmerLevels || chunkType === CHUNK.octetString) {
    fields.push([1, 3, 'Reserved', toHex(body.subarray(1, 4))]);
  } else fields.push([1, 3, 'Duration', `${grouped(view.getUint32(0) & 0xffffff)} µs`]);
  const data = body.subarray(CHUNK_HEAD_BYTES);
  let rest = rawField(data, 0, 'Data of no known coding');
  if (coding?.kind === 'dmx') {
    const first = chunkType === CHUNK.dimmerLevels ? 1 : isSegment ? view.getUint16(2) : 0;
    const nameAt = (i: number): string => (first + i === 0 ? 'Start code' : `Level ${first + i}`);
    rest = Array.from(data, (level, i) => [i, 1, nameAt(i), String(level)]);
  } else if (coding) rest = sampleFields(coding, data);
  return [...fields, ...shifted(rest, CHUNK_HEAD_BYTES)];
}

/** `coding` is the one in force on the message's channel. */
export function dissectMessage(bytes: Uint8Array, coding?: Coding): Field[] {
  const message = decodeChannelMessage(bytes);
  if (!message) return rawField(bytes, 0, 'No whole channel message');
  const { channel, chunkType, timestampUs, configuration, isLastFragment, body } = message;
  const mark = configuration ? ', with a configuration' : isLastFragment ? ', last fragment' : '';
  return [
    [0, 2, 'Size', counted(bytes.length, 'byte')],
    [2, 1, 'Channel', `${channel}${mark}`],
    [3, 1, 'Chunk type', nameOf(chunkType, CHUNK)],
    [4, 4, 'Timestamp', `${grouped(timestampUs)} µs`],
    ...shifted(configuration ? configurationFields(configuration, coding) : [], MESSAGE_HEAD_BYTES),
    ...shifted(chunkFields(message, coding), bytes.length - body.length),
  ];
}

/** One line for a list. */
export function summariseMessage(bytes: Uint8Array): string {
  const message = decodeChannelMessage(bytes);
  if (!message) return 'malformed message';
  const { channel, chunkType, configuration } = message;
  return [
    `channel ${channel}: ${nameOf(chunkType, CHUNK)}`,
    configuration?.routes && 'configuration',
    configuration?.closes && 'closes',
  ]
    .filter(Boolean)
    .join(', ');
}
