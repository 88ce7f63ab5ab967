// Observed minus computed range. All lengths are one way, in metres.
import { LIGHT_M_PER_S } from '$lib/maths/constants';
import type { CrdFile } from '../crd/read';
import type { Stream } from '../crd/streams';
import { dot, placeOf, plus, skyOver } from '../pass/earth';
import { interpolator, orbitTime } from '../pass/orbit';
import { midnightOf, type Pass } from '../pass/passes';
import { lightPath, relativityM } from './light-path';
import { refractionIn } from './refraction';
import { settingOf, type Setting } from './setting';

export const TERMS = [
  'oMinusCM',
  'geometricM',
  'lightTimeM',
  'refractionM',
  'relativityM',
  'centreOfMassM',
  'elevationDeg',
  'rateMPerS',
] as const;

/**
 * For each shot of a stream, or NaN where the prediction does not reach. `lightTimeM` is the part of
 * `geometricM` that is beyond the distance at the moment of firing.
 */
export type Residuals = Record<(typeof TERMS)[number], Float64Array>;

/** By epoch event: how much of the flight lies before the epoch. */
const FLOWN = [1, 0.5, 0];
const RATE_STEP_S = 0.01;

export function residualsOf(pass: Pass, stream: Stream, setting: Setting): Residuals {
  const { orbit, weather } = setting;
  const { secondsOfDay, timesS, flightsS, epochEvents, wavelengthNm } = stream;
  const columns = TERMS.map((term) => [term, new Float64Array(timesS.length).fill(NaN)]);
  const out = Object.fromEntries(columns) as Residuals;
  const station = setting.station.positionM;
  const [positionAt, anglesTo, place] = [interpolator(orbit), skyOver(station), placeOf(station)];
  const refractions = weather.map((each) => refractionIn(each, place, wavelengthNm));
  const distanceAt = (timeS: number): number => {
    const line = plus(positionAt(timeS), station, -1);
    return Math.sqrt(dot(line, line));
  };
  for (let i = 0, nearest = 0; i < timesS.length; i++) {
    const epochS = orbitTime(orbit, midnightOf(pass, secondsOfDay[i]), secondsOfDay[i]);
    const firedS = epochS - FLOWN[epochEvents[i]] * flightsS[i];
    if (Number.isNaN(firedS)) continue;
    const { rangeM, bounce } = lightPath(positionAt, station, firedS);
    if (Number.isNaN(rangeM)) continue;
    while (
      nearest + 1 < weather.length &&
      weather[nearest].timeS + weather[nearest + 1].timeS < 2 * timesS[i]
    )
      nearest++;
    const [[, elevationDeg], atFiringM] = [anglesTo(bounce), distanceAt(firedS)];
    out.geometricM[i] = rangeM;
    out.lightTimeM[i] = rangeM - atFiringM;
    out.elevationDeg[i] = elevationDeg;
    // Below the horizon the mapping has a pole. Such a pass fits no prediction anyway.
    out.refractionM[i] = refractions[nearest]?.(Math.max(elevationDeg, 1)) ?? 0;
    out.relativityM[i] = relativityM(station, bounce, rangeM);
    out.centreOfMassM[i] = setting.centreOfMassM;
    out.rateMPerS[i] = (distanceAt(firedS + RATE_STEP_S) - atFiringM) / RATE_STEP_S;
    const computedM = rangeM + out.refractionM[i] + out.relativityM[i] + setting.centreOfMassM;
    out.oMinusCM[i] = (flightsS[i] * LIGHT_M_PER_S) / 2 - computedM;
  }
  return out;
}

/** The times of flight that the prediction gives, if it reaches every shot. */
export function predictedFlights(
  file: CrdFile,
  pass: Pass,
  stream: Stream,
): Float64Array | undefined {
  const setting = settingOf(file, pass);
  if ('why' in setting) return undefined;
  const { oMinusCM } = residualsOf(pass, stream, setting);
  if (oMinusCM.includes(NaN)) return undefined;
  return stream.flightsS.map((flightS, i) => flightS - (2 * oMinusCM[i]) / LIGHT_M_PER_S);
}
