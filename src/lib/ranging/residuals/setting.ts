// All that a pass needs before its ranges can be computed, or the reason why they cannot be.
import { known, recordsIn } from '../crd/pass-records';
import type { CrdFile } from '../crd/read';
import type { Orbit } from '../pass/orbit';
import { midnightOf, type Pass } from '../pass/passes';
import { stationAt, type Station } from '../pass/sites';
import type { Weather } from './refraction';

export interface Setting {
  orbit: Orbit;
  station: Station;
  /** In order of time. Empty if the ranges are corrected for the troposphere already. */
  weather: (Weather & { timeS: number })[];
  /** What is added to the computed range, one way. */
  centreOfMassM: number;
  doubts: string[];
}

export interface Lack {
  /** `noPrediction` is no fault: a month's file is seldom dropped with a month's predictions. */
  kind: 'noPrediction' | 'noResiduals';
  why: string;
}

const TWO_WAY = 2;
/** By ILRS id, for predictions that do not give it. */
const CENTRES_OF_MASS_M: Partial<Record<number, number>> = { 7603901: 0.251, 9207002: 0.251 };

/** Of those that cover most of the pass, the newest. */
function orbitFor(orbits: readonly Orbit[], { startS, endS }: Pass): Orbit | undefined {
  const coveredS = ({ originS, timesS }: Orbit): number =>
    Math.min(originS + timesS[timesS.length - 5], endS >= startS ? endS : startS) -
    Math.max(originS + timesS[4], startS);
  return orbits
    .filter((orbit) => coveredS(orbit) >= 0)
    .sort((a, b) => coveredS(b) - coveredS(a) || b.producedS - a.producedS)[0];
}

function weatherOf(file: CrdFile, pass: Pass): Setting['weather'] {
  return recordsIn(file, pass, '20')
    .map((each) => ({
      timeS: midnightOf(pass, Number(each.seconds_of_day)) + Number(each.seconds_of_day),
      pressureHpa: known(each.pressure_hpa),
      temperatureK: known(each.temperature_k),
      humidityPercent: known(each.humidity_percent),
    }))
    .filter((each) => each.pressureHpa > 400 && each.pressureHpa < 1200 && each.temperatureK > 200)
    .filter((each) => each.temperatureK < 350 && each.humidityPercent <= 100 && each.timeS > 0)
    .sort((a, b) => a.timeS - b.timeS);
}

export function settingOf(file: CrdFile, pass: Pass): Setting | Lack {
  const { orbits = [], sites = {}, centreOfMassM: typedM } = file.predictions ?? {};
  const [session = {}, target = {}] = ['H4', 'H3'].map((id) => recordsIn(file, pass, id)[0]);
  const own = orbits.filter(({ ilrsId }) => ilrsId === Number(target.ilrs_id));
  const lack = (why: string): Lack => ({ kind: 'noResiduals', why });
  if (own.length === 0)
    return { kind: 'noPrediction', why: `No prediction is for ${pass.target}.` };
  if (own.every(({ isLunar }) => isLunar))
    return lack('No residuals are formed from a lunar prediction.');
  const orbit = orbitFor(
    own.filter(({ isLunar }) => !isLunar),
    pass,
  );
  if (!orbit) return { kind: 'noPrediction', why: 'No prediction covers the time of the pass.' };
  if (!orbit.isEarthFixed) return lack(`${orbit.name} is not Earth-fixed.`);
  if (pass.rangeType !== TWO_WAY) return lack('Its ranges are not two-way.');
  const station = stationAt(sites[Number(pass.pad)], pass.startS);
  if (!station) return lack(`Pad ${pass.pad} has no coordinates. Add a SINEX file, or type them.`);
  const isInVacuum = session.troposphere_applied === '1';
  const weather = isInVacuum ? [] : weatherOf(file, pass);
  if (!isInVacuum && weather.length === 0)
    return lack('It has no usable weather for the refraction.');

  // The reflectors are nearer than the centre. The prediction and the ranges may each be for either.
  const offsets = Number(orbit.isAtReflectors) + Number(session.centre_of_mass_applied === '1') - 1;
  const offsetM = typedM ?? (orbit.centreOfMassM || CENTRES_OF_MASS_M[orbit.ilrsId]);
  const doubts = [
    ...station.doubts.map((doubt) => `Pad ${pass.pad}: ${doubt}`),
    offsets !== 0 &&
      offsetM === undefined &&
      `The centre of mass of ${pass.target} is not known, so its offset is part of the range bias.`,
    session.station_delay_applied === '0' &&
      "H4 says that the station's delay is not applied, so it is part of the range bias.",
  ].filter((doubt) => doubt !== false);
  return { orbit, station, weather, centreOfMassM: offsets * (offsetM ?? 0), doubts };
}
