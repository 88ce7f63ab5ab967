// source ─ geometry ─ brightness ─ colour delay ─ zones ─ standing-beam guard ─ encoder
// Nothing after the zones moves a point or lights one.
import { BeamGuard } from '../picture/beam-load';
import { place } from '../picture/geometry';
import { BLANKED, darkPoints, joinPoints, lightOf, rgb, type Points } from '../picture/points';
import type { Settings } from './settings';
import { ZoneCutter, type Zone } from './zones';

export interface Shaping {
  settings: Settings;
  zones: readonly Zone[];
}

function dim(points: Points, percent: number): Points {
  if (percent === 100) return points;
  const colour = new Uint32Array(points.colour.length);
  const dimmed = (level: number): number => Math.round(((level & 0xff) * percent) / 100);
  for (let i = 0; i < colour.length; i++) {
    const light = lightOf(points.colour[i]);
    colour[i] = rgb(dimmed(light >> 16), dimmed(light >> 8), dimmed(light)) || BLANKED;
  }
  return { ...points, colour };
}

const delayOf = ({ colourDelayUs }: Settings, periodUs: number): number =>
  Math.round(colourDelayUs / periodUs);

export class Chain {
  readonly guard = new BeamGuard();
  #cutter = new ZoneCutter();
  #delayed = new Uint32Array();

  /** For a wave, which comes in runs of any length. */
  run(points: Points, periodUs: number, shaping: Shaping): Points {
    const cut = this.#cut(points, periodUs, shaping);
    return this.guard.guard(cut, periodUs, shaping.settings.stillMs * 1000);
  }

  /** For a frame that the projector repeats for `lastsUs`. It starts dark, and with zones ends dark too. */
  runFrame(frame: Points, periodUs: number, shaping: Shaping, lastsUs: number, fewest = 0): Points {
    const { x, y, colour } = frame;
    const last = x.length - 1;
    const start = darkPoints(lightOf(colour[0]) || last === 0 ? 1 : 0, x[0], y[0]);
    const ends = delayOf(shaping.settings, periodUs) + (shaping.zones.length > 0 ? 1 : 0);
    const whole = joinPoints([start, frame, darkPoints(ends, x[last], y[last])]);
    [this.#cutter, this.#delayed] = [new ZoneCutter(), new Uint32Array()];
    const cut = this.#cut(whole, periodUs, shaping);
    const padding = darkPoints(Math.max(fewest - cut.x.length, 0), cut.x[0], cut.y[0]);
    const padded = padding.x.length > 0 ? joinPoints([padding, cut]) : cut;
    const scans = Math.max(Math.round(lastsUs / (padded.x.length * periodUs)), 1);
    return this.guard.guard(padded, periodUs, shaping.settings.stillMs * 1000, scans);
  }

  #cut(points: Points, periodUs: number, { settings, zones }: Shaping): Points {
    const shaped = dim(place(points, settings), settings.brightness);
    return this.#cutter.cut(this.#delay(shaped, delayOf(settings, periodUs)), zones);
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
