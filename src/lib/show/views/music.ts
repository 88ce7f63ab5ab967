// Only a page can ask the browser to decode sound. The browser does that away from every thread of ours.
import { byteSize } from '$lib/text/numbers';
import { COMMON_RATE_HZ } from '../idn/audio';
import type { Music } from '../timeline/track-source';

export const PEAKS_PER_S = 200;

const LARGEST_FILE = 400e6;
const LONGEST_MIN = 60;
/** Between two pauses, so that the page goes on answering. */
const PEAKS_AT_ONCE = 2000;

export interface DecodedMusic {
  samples: Music;
  /** The loudest sample of each two-hundredth of a second, from 0 to 255. */
  peaks: Uint8Array;
  durationS: number;
  channels: number;
}

export async function decodeMusic(name: string, content: Blob): Promise<DecodedMusic> {
  if (content.size > LARGEST_FILE)
    throw new Error(`${name} is larger than ${byteSize(LARGEST_FILE)}. Save it as FLAC or MP3.`);
  const sound = await new OfflineAudioContext(2, 1, COMMON_RATE_HZ)
    .decodeAudioData(await content.arrayBuffer())
    .catch((cause: unknown) => {
      throw new Error(`This browser cannot decode ${name}. Save it as WAV, FLAC or MP3.`, {
        cause,
      });
    });
  if (sound.duration > 60 * LONGEST_MIN)
    throw new Error(`${name} is longer than ${LONGEST_MIN} minutes. Make a show of each part.`);
  const { length, numberOfChannels: channels } = sound;
  const sides = [0, Math.min(1, channels - 1)].map((channel) => sound.getChannelData(channel));
  const perPeak = COMMON_RATE_HZ / PEAKS_PER_S;
  const [samples, peaks] = [
    new Int16Array(2 * length),
    new Uint8Array(Math.ceil(length / perPeak)),
  ];
  for (let peak = 0; peak < peaks.length; peak++) {
    let most = 0;
    for (
      let at = 2 * peak * perPeak, end = Math.min(at + 2 * perPeak, 2 * length);
      at < end;
      at++
    ) {
      samples[at] = Math.max(
        -0x8000,
        Math.min(Math.round(sides[at & 1][at >> 1] * 0x8000), 0x7fff),
      );
      most = Math.max(most, Math.abs(samples[at]));
    }
    peaks[peak] = Math.min(most >> 7, 0xff);
    if (peak % PEAKS_AT_ONCE === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  return { samples, peaks, durationS: sound.duration, channels };
}
