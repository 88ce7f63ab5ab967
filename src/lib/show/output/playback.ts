import { DMX_LEVELS } from '../idn/dmx';
import { withEffects } from '../picture/effects';
import { checked, type Values } from '../picture/parameters';
import { slicePoints, withDarkStart } from '../picture/points';
import { Transport } from '../picture/transport';
import type { Stereo } from '../recording/sound';
import { hasEnded, positionOf, soundOf, speedOf } from '../sources/position';
import { NOTHING, type Playing, type Scan, type Source } from '../sources/source';
import type { Shaping } from './chain';
import { Live } from './live';
import { SETTINGS } from './settings';
import type { Zone } from './zones';

/** The worker's own clock, which the timeline and the effects go by. */
export const clockUs = (): number => performance.now() * 1000;

/** All that one projector plays. Any of it may be replaced between two packets. */
export class Playback implements Shaping {
  settings = checked(SETTINGS);
  zones: readonly Zone[] = [];
  source = NOTHING;
  values: Values = {};
  faders = new Uint8Array(DMX_LEVELS);
  /** Where a run begins. A new object is a seek. */
  from = { positionUs: 0 };
  /** The timeline's transport, for a playback that follows it. */
  leader?: Transport;
  live = new Live();
}

interface Run {
  source: Source;
  playing: Playing;
  values: Values;
  from: object;
  leaderJumps?: number;
}

/** One run through a playback, on a stream's clock. The frame follows the clock, whatever was drawn before. */
export class Playhead {
  readonly playback: Playback;
  readonly #clockAt: (timeUs: number) => number;
  readonly #own = new Transport();
  #run?: Run;

  /** `clockAt` gives what the worker's clock reads at a time of the stream. */
  constructor(playback: Playback, clockAt = (timeUs: number) => timeUs) {
    this.playback = playback;
    this.#clockAt = clockAt;
  }

  /** There has been a seek or a new source since the last scan. */
  get isOvertaken(): boolean {
    const { source, from, leader } = this.playback;
    const run = this.#run;
    return run?.source !== source || run.from !== from || run.leaderJumps !== leader?.jumps;
  }

  /** With its loops unrolled. Less than `startUs` until the run has begun. */
  travelledUs(timeUs: number): number {
    const { leader, from } = this.playback;
    if (leader) return leader.at(this.#aheadAt(timeUs));
    return this.isOvertaken ? from.positionUs : this.#own.at(timeUs);
  }

  positionUs(timeUs: number): number {
    const { source, values } = this.playback;
    return positionOf(source, values, Math.max(this.travelledUs(timeUs), this.#startUs));
  }

  /** Holds the source back while the beam travels to its start. A timeline waits for no one. */
  wait(durationUs: number): void {
    this.#own.delay(durationUs);
  }

  /** With the effects. Its times are those of the stream. */
  scan(timeUs: number): Scan | undefined {
    const { playing } = this.#caughtUp(timeUs);
    const { source, values, settings, live, leader } = this.playback;
    const positionUs = this.positionUs(timeUs);
    const isWaiting = leader && this.travelledUs(timeUs) < leader.startUs;
    if (isWaiting || hasEnded(source, values, positionUs)) return undefined;
    const scan = playing.next(positionUs, values, settings.pointsPerS);
    if (!scan) return undefined;
    const speed = speedOf(values);
    // A clip ends on time, even in the middle of a frame.
    const fitting = Math.max(Math.ceil((scan.clip?.leftUs ?? Infinity) / speed / scan.periodUs), 1);
    const own =
      leader && fitting < scan.points.x.length ? slicePoints(scan.points, 0, fitting) : scan.points;
    const moved = withEffects(own, live.values, live.momentAt(this.#aheadAt(timeUs)));
    const points = scan.shape === 'wave' && moved.x !== own.x ? withDarkStart(moved) : moved;
    return { ...scan, points, holdsUs: (scan.holdsUs ?? Infinity) / speed };
  }

  /** The higher of the fader and the source's track, as on a lighting desk. */
  levels(timeUs: number): Uint8Array {
    const { source, values, faders } = this.playback;
    const track = source.levels?.(this.positionUs(timeUs), values);
    if (!track) return faders.slice();
    return faders.map((level, i) => Math.max(level, track[i]));
  }

  /** For sound, which is never put ahead as the light is. */
  heardUs(timeUs: number): number {
    return this.playback.leader?.at(this.#clockAt(timeUs)) ?? this.travelledUs(timeUs);
  }

  sound(travelledUs: number, count: number): Stereo | undefined {
    const { source, values } = this.playback;
    return soundOf(source, values, travelledUs, count, this.#startUs);
  }

  get #startUs(): number {
    const { leader, from } = this.playback;
    return leader?.startUs ?? (this.isOvertaken ? from.positionUs : this.#own.startUs);
  }

  #aheadAt(timeUs: number): number {
    return this.#clockAt(timeUs) + 1000 * this.playback.settings.aheadMs;
  }

  #caughtUp(timeUs: number): Run {
    const { source, values, from, leader } = this.playback;
    const before = this.#run;
    if (!before || this.isOvertaken) {
      this.#own.run(from.positionUs, timeUs, speedOf(values));
      const playing = before?.source === source ? before.playing : source.start();
      return (this.#run = { source, playing, values, from, leaderJumps: leader?.jumps });
    }
    if (before.values !== values) {
      // It goes on from where it is, at the new speed.
      const positionUs = positionOf(source, before.values, this.#own.at(timeUs));
      this.#own.run(positionUs, timeUs, speedOf(values));
      before.values = values;
    }
    return before;
  }
}
