// source ─ effects ─ geometry ─ fade, master and brightness ─ diode curves ─ colour delay
//        ─ dimming zones ─ blanking zones ─ standing-beam guard ─ encoder
// Nothing after the zones moves a point or makes one brighter.
import { BeamGuard } from '../picture/beam-load';
import { driven } from '../picture/diodes';
import { place } from '../picture/geometry';
import { BLANKED, darkPoints, joinPoints, lightOf, type Points } from '../picture/points';
import type { Live } from './live';
import type { Settings } from './settings';
import { ZoneDimmer } from './zone-dimmer';
import { isBlanking, ZoneCutter, type Zone } from './zones';

export interface Shaping {
  settings: Settings;
  zones: readonly Zone[];
  live: Live;
}

/** `level` is a fade, from 0 to 1. */
export type Faded = Points & { level?: number };

const delayOf = ({ colourDelayUs }: Settings, periodUs: number): number =>
  Math.round(colourDelayUs / periodUs);

export class Chain {
  readonly guard = new BeamGuard();
  #dimmer = new ZoneDimmer();
  #cutter = new ZoneCutter();
  #delayed = new Uint32Array();

  /** For a wave, which comes in runs of any length. */
  run(points: Faded, periodUs: number, shaping: Shaping): Points {
    const cut = this.#cut(points, periodUs, shaping);
    return this.guard.guard(cut, periodUs, shaping.settings.stillMs * 1000);
  }

  /** For a frame that the projector repeats for `lastsUs`. It starts dark, and with zones ends dark too. */
  runFrame(frame: Faded, periodUs: number, shaping: Shaping, lastsUs: number, fewest = 0): Points {
    const { x, y, colour } = frame;
    const last = x.length - 1;
    const start = darkPoints(lightOf(colour[0]) || last === 0 ? 1 : 0, x[0], y[0]);
    const ends = delayOf(shaping.settings, periodUs) + (shaping.zones.length > 0 ? 1 : 0);
    const whole = joinPoints([start, frame, darkPoints(ends, x[last], y[last])]);
    [this.#dimmer, this.#cutter] = [new ZoneDimmer(), new ZoneCutter()];
    this.#delayed = new Uint32Array();
    const cut = this.#cut({ ...whole, level: frame.level }, periodUs, shaping);
    const padding = darkPoints(Math.max(fewest - cut.x.length, 0), cut.x[0], cut.y[0]);
    const padded = padding.x.length > 0 ? joinPoints([padding, cut]) : cut;
    const scans = Math.max(Math.round(lastsUs / (padded.x.length * periodUs)), 1);
    return this.guard.guard(padded, periodUs, shaping.settings.stillMs * 1000, scans);
  }

  #cut(
    { level = 1, ...points }: Faded,
    periodUs: number,
    { settings, zones, live }: Shaping,
  ): Points {
    const share = (level * live.values.master * settings.brightness) / 1e4;
    const shaped = driven(place(points, settings), share, settings);
    const dimmed = this.#dimmer.dim(this.#delay(shaped, delayOf(settings, periodUs)), zones);
    return this.#cutter.cut(dimmed, zones.filter(isBlanking));
  }

  /** Mirrors lag behind their command and light does not, so the colours wait. */
  #delay(points: Points, samples: number): Points {
    if (samples === 0 && this.#delayed.length === 0) return points;
    const kept = this.#delayed.subarray(Math.max(this.#delayed.length - samples, 0));
    const colours = new Uint32Array(samples + points.colour.length).fill(BLANKED, 0, samples);
    colours.set(kept, samples - kept.length);
    colours.set(points.colour, samples);
    this.#delayed = colours.subarray(points.colour.length);
    return { ...points, colour: colours.subarray(0, points.colour.length) };
  }
}
