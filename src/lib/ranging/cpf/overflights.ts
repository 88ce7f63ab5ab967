// Where a predicted target passes: over the ground, and through a station's sky.
import { placeOf, skyOver, type Angles, type Vector } from '../pass/earth';
import { interpolator, type Orbit } from '../pass/orbit';

export interface Overflight {
  riseS: number;
  setS: number;
  highestDeg: number;
  angles: Angles[];
}

const MOST_STEPS = 60_000;
const MOST_DOTS = 120;

/** Times since 1970 and positions, `stepS` apart if that makes no more than `most`. */
function* pathOf(orbit: Orbit, stepS: number, most: number): Generator<[number, Vector]> {
  const { timesS, originS, leap } = orbit;
  const positionAt = interpolator(orbit);
  const lastS = timesS[timesS.length - 1];
  for (
    let timeS = timesS[0];
    timeS <= lastS;
    timeS += Math.max(stepS, (lastS - timesS[0]) / most)
  ) {
    const behindS = leap && originS + timeS >= leap.midnightS ? leap.seconds : 0;
    yield [originS + timeS - behindS, positionAt(timeS)];
  }
}

/** Longitude and latitude. A stretch that cannot be computed is NaN. */
export function groundTrack(orbit: Orbit): [number, number][] {
  return Array.from(pathOf(orbit, 60, 8000), ([, position]) => {
    const { longitudeDeg, latitudeDeg } = placeOf(position);
    return [longitudeDeg, latitudeDeg];
  });
}

export function overflights(orbit: Orbit, station: Vector, lowestDeg: number): Overflight[] {
  const anglesTo = skyOver(station);
  const passes: Overflight[] = [];
  let pass: Overflight | undefined;
  for (const [timeS, position] of pathOf(orbit, 5, MOST_STEPS)) {
    const angles = anglesTo(position);
    if (angles[1] >= lowestDeg) {
      if (!pass) passes.push((pass = { riseS: timeS, setS: timeS, highestDeg: 0, angles: [] }));
      [pass.setS, pass.highestDeg] = [timeS, Math.max(pass.highestDeg, angles[1])];
      pass.angles.push(angles);
    } else pass = undefined;
  }
  return passes.map((each) => ({
    ...each,
    angles: each.angles.filter((_, i, all) => i % Math.ceil(all.length / MOST_DOTS) === 0),
  }));
}
