import { clamp } from '$lib/maths/clamp';
import { amount } from './parameters';

export const TEMPO = amount('Tempo', 120, 20, 300, 'BPM', 0.01);

export interface Tempo {
  bpm: number;
  /** The time of any one beat. It begins a bar. */
  firstBeatS: number;
}

export const beatsAt = ({ bpm, firstBeatS }: Tempo, timeS: number): number =>
  ((timeS - firstBeatS) * bpm) / 60;

/** The nearest multiple of `beats`. Zero beats leave the time as it is. */
export function snapped(tempo: Tempo, timeS: number, beats: number): number {
  if (beats === 0) return timeS;
  return tempo.firstBeatS + (Math.round(beatsAt(tempo, timeS) / beats) * beats * 60) / tempo.bpm;
}

const MOST_TAPS = 256;

/** A straight line through the taps, so that each further one makes the tempo truer. */
export class Tapper {
  #tapsS: number[] = [];

  /** Nothing for a first tap. A gap that is far from the others' begins anew. */
  tap(timeS: number): Tempo | undefined {
    const before = this.#tapsS;
    const gapS = timeS - before[before.length - 1];
    const usualS = before.length > 1 ? (timeS - gapS - before[0]) / (before.length - 1) : gapS;
    const isBeat = gapS >= 60 / TEMPO.max / 1.5 && gapS <= 60 / TEMPO.min;
    const goesOn = isBeat && Math.abs(gapS / usualS - 1) < 0.4 && before.length < MOST_TAPS;
    const taps = (this.#tapsS = goesOn ? [...before, timeS] : [timeS]);
    const count = taps.length;
    if (count < 2) return undefined;
    const [middle, meanS] = [(count - 1) / 2, taps.reduce((sum, each) => sum + each) / count];
    const moment = taps.reduce((sum, each, i) => sum + (i - middle) * (each - meanS), 0);
    const beatS = (12 * moment) / (count ** 3 - count);
    const bpm = clamp(Math.round(6000 / beatS) / 100, TEMPO.min, TEMPO.max);
    return { bpm, firstBeatS: meanS - (middle * 60) / bpm };
  }
}
