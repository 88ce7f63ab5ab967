// PCM sound (IDN-Stream 5.2).
import { hex } from '$lib/bytes/hex';
import { tagsOfWords, wordsOfTags } from './fields';

/** The speakers of each common layout, by the low byte of its tag, in the order of a WAV file. */
export const SPEAKER_LAYOUTS: Record<number, string> = {
  0x01: 'FC',
  0x02: 'FL FR',
  0x03: 'FL FR FC',
  0x04: 'FL FR BL BR',
  0x05: 'FL FR FC BL BR',
  0x16: 'FL FR FC LFE BL BR',
  0x07: 'FL FR FC BL BR SL SR',
  0x18: 'FL FR FC LFE BL BR SL SR',
  0x38: 'FL FR FC LFE BL BR FLC FRC',
};

const CATEGORY = { suffixed: 0, modifier: 1, word: 4, common: 6, multichannel: 8 } as const;

/** What every producer and consumer must be able to use (5.2.7). */
export const COMMON_RATE_HZ = 48_000;

export type AudioGroup = { bytes: 1 | 2 | 3 } & ({ speakers: number } | { channels: number });

export interface AudioLayout {
  /** A channel outside the common layouts has no speaker. */
  channels: { speaker?: string; at: number; bytes: number }[];
  sampleBytes: number;
}

export function encodeAudioDictionary(groups: readonly AudioGroup[]): Uint8Array {
  return wordsOfTags(
    groups.map((group) => {
      const format = (group.bytes - 1) << 8;
      return 'speakers' in group
        ? (CATEGORY.common << 12) | format | group.speakers
        : (CATEGORY.multichannel << 12) | format | group.channels;
    }),
  );
}

function channelsOfTag(tag: number): { speaker?: string; bytes: number }[] | undefined {
  const [category, bytes] = [tag >> 12, ((tag >> 8) & 0xf) + 1];
  if (bytes > 3 || (category !== CATEGORY.common && category !== CATEGORY.multichannel)) {
    return undefined;
  }
  const speakers = category === CATEGORY.common ? SPEAKER_LAYOUTS[tag & 0xff]?.split(' ') : [];
  const length = tag & (category === CATEGORY.common ? 0xf : 0xff);
  return Array.from({ length }, (_, i) => ({ speaker: speakers?.[i], bytes }));
}

/** Throws if no decoder can be built. */
export function decodeAudioDictionary(words: Uint8Array): AudioLayout {
  const layout: AudioLayout = { channels: [], sampleBytes: 0 };
  for (const [tag] of tagsOfWords(words)) {
    if (tag >> 8 === CATEGORY.suffixed || tag >> 12 === CATEGORY.modifier) continue;
    const channels = channelsOfTag(tag);
    if (tag >> 8 === CATEGORY.word << 4) layout.sampleBytes++;
    else if (!channels) throw new Error(`Tag 0x${hex(tag, 4)} is of no known category or format.`);
    for (const channel of channels ?? []) {
      layout.channels.push({ ...channel, at: layout.sampleBytes });
      layout.sampleBytes += channel.bytes;
    }
  }
  if (layout.channels.length === 0) throw new Error('The dictionary names no audio channel.');
  return layout;
}

export function describeAudioTag(tag: number): string {
  const channels = channelsOfTag(tag);
  if (!channels?.length)
    return tag <= 0xf ? 'void' : tag >> 12 === CATEGORY.word ? 'ignored' : 'unknown';
  const names = channels.map(({ speaker }, i) => speaker ?? i + 1);
  return `${8 * channels[0].bytes} bits: ${names.join(' ')}`;
}

/** One column for each channel, from −1 up to 1. A float holds 24 bits exactly. */
export function decodeSound(
  { channels, sampleBytes }: AudioLayout,
  data: Uint8Array,
): Float32Array[] {
  return channels.map(({ at, bytes }) => {
    const column = new Float32Array(Math.floor(data.length / sampleBytes));
    for (let i = 0, from = at; i < column.length; i++, from += sampleBytes) {
      let value = 0;
      for (let byte = 0; byte < bytes; byte++) value |= data[from + byte] << (24 - 8 * byte);
      column[i] = value / 2 ** 31;
    }
    return column;
  });
}

export function encodeSound(
  { channels, sampleBytes }: AudioLayout,
  columns: readonly Float32Array[],
): Uint8Array {
  const data = new Uint8Array(columns[0].length * sampleBytes);
  channels.forEach(({ at, bytes }, channel) => {
    const half = 2 ** (8 * bytes - 1);
    columns[channel].forEach((level, i) => {
      const value = Math.max(-half, Math.min(Math.round(level * half), half - 1));
      for (let byte = 0; byte < bytes; byte++) {
        data[i * sampleBytes + at + byte] = value >> (8 * (bytes - 1 - byte));
      }
    });
  });
  return data;
}
