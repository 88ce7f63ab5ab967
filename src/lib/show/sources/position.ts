// Loop and speed, which work alike for every source. `travelledUs` is a position with its loops unrolled.
import { COMMON_RATE_HZ } from '../idn/audio';
import type { Values } from '../picture/parameters';
import { joinPoints } from '../picture/points';
import { FRAME_US } from '../picture/timing';
import type { Stereo } from '../recording/sound';
import type { Scan, Source } from './source';

export const SAMPLE_US = 1e6 / COMMON_RATE_HZ;

export const speedOf = ({ speed = 100 }: Values): number => Number(speed) / 100;

/** A source that does not loop stays at its end. */
export function positionOf(source: Source, values: Values, travelledUs: number): number {
  const durationUs = source.durationUs(values);
  if (!values.loops || durationUs === 0) return Math.min(travelledUs, durationUs);
  // A position is a sum of periods, and can fall a hair short of the next loop.
  return Math.max(travelledUs - Math.floor((travelledUs + 0.25) / durationUs) * durationUs, 0);
}

export const hasEnded = (source: Source, values: Values, positionUs: number): boolean =>
  !values.loops && positionUs + 0.25 >= source.durationUs(values);

/** `count` samples as they are heard. Speed changes the pitch, as on a tape. Before `startUs` is silence. */
export function soundOf(
  source: Source,
  values: Values,
  travelledUs: number,
  count: number,
  startUs = 0,
): Stereo | undefined {
  if (!source.sound) return undefined;
  const [speed, durationUs] = [speedOf(values), source.durationUs(values)];
  const wanted = speed === 1 ? count : Math.ceil(count * speed) + 1;
  const stereo: Stereo = [new Float32Array(wanted), new Float32Array(wanted)];
  let done = Math.max(Math.round((startUs - travelledUs) / SAMPLE_US), 0);
  while (done < wanted) {
    const positionUs = positionOf(source, values, Math.max(travelledUs + done * SAMPLE_US, 0));
    if (positionUs >= durationUs) break;
    const taken = Math.min(wanted - done, Math.ceil((durationUs - positionUs) / SAMPLE_US));
    source.sound(positionUs, taken, values).forEach((side, i) => stereo[i].set(side, done));
    done += taken;
  }
  if (speed === 1) return stereo;
  return stereo.map((side) =>
    new Float32Array(count).map((_, i) => {
      const whole = Math.floor(i * speed);
      return side[whole] + (side[whole + 1] - side[whole]) * (i * speed - whole);
    }),
  ) as Stereo;
}

/** Makes a frame of a wave's first stretch and those after it. `scanAfter` counts from its start. */
export function gathered(first: Scan, scanAfter: (us: number) => Scan | undefined): Scan {
  if (first.shape !== 'wave') return first;
  const parts = [first.points];
  let lastsUs = first.points.x.length * first.periodUs;
  while (lastsUs < FRAME_US) {
    const scan = scanAfter(lastsUs);
    if (scan?.shape !== 'wave' || scan.clip?.id !== first.clip?.id) break;
    parts.push(scan.points);
    lastsUs += scan.points.x.length * scan.periodUs;
  }
  const points = joinPoints(parts);
  return { ...first, points, periodUs: lastsUs / points.x.length, holdsUs: lastsUs };
}
