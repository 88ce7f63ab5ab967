import { DMX_LEVELS } from '../idn/dmx';
import { checked, type Values } from '../picture/parameters';
import { NOTHING } from '../sources/load';
import type { Playing, Scan, Source } from '../sources/source';
import type { Shaping } from './chain';
import { SETTINGS } from './settings';
import type { Zone } from './zones';

/** All that one projector plays. Any of it may be replaced between two packets. */
export class Playback implements Shaping {
  settings = checked(SETTINGS);
  zones: readonly Zone[] = [];
  source = NOTHING;
  values: Values = {};
  faders = new Uint8Array(DMX_LEVELS);
}

/** One run through a playback, on a stream's clock. A new source begins at its own start. */
export class Playhead {
  readonly playback: Playback;
  #current?: { source: Source; playing: Playing; startUs: number };

  constructor(playback: Playback) {
    this.playback = playback;
  }

  /** How far the source has got. */
  sourceUs(timeUs: number): number {
    return Math.max(timeUs - this.#at(timeUs).startUs, 0);
  }

  /** Holds the source back while the beam travels to its start. */
  wait(durationUs: number): void {
    if (this.#current) this.#current.startUs += durationUs;
  }

  scan(timeUs: number): Scan | undefined {
    const { values, settings } = this.playback;
    return this.#at(timeUs).playing.next(this.sourceUs(timeUs), values, settings.pointsPerS);
  }

  /** The higher of the fader and the source's track, as on a lighting desk. */
  levels(timeUs: number): Uint8Array {
    const { source, values, faders } = this.playback;
    const track = source.levels?.(this.sourceUs(timeUs), values);
    if (!track) return faders.slice();
    return faders.map((level, i) => Math.max(level, track[i]));
  }

  #at(timeUs: number): { playing: Playing; startUs: number } {
    const { source } = this.playback;
    if (this.#current?.source !== source)
      this.#current = { source, playing: source.start(), startUs: timeUs };
    return this.#current;
  }
}
