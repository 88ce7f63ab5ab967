// What a pass's residuals say of the station or of the prediction. A satellite that is early on its
// orbit by τ is where it should be τ later, so:   O − C = range bias + τ × range rate.
import { rowsWhere, valuesAt } from '$lib/columns/rows';
import { momentsOf, polynomialThrough } from '$lib/maths/fit';
import { counted, fixed, grouped } from '$lib/text/numbers';
import type { CrdFile } from '../crd/read';
import { streamsOf, type Stream } from '../crd/streams';
import { EQUATOR_M } from '../pass/earth';
import type { Orbit } from '../pass/orbit';
import type { Biases, Pass } from '../pass/passes';
import { trendOf } from '../track/trend';
import { predictedFlights, residualsOf, type Residuals } from './residuals';
import { settingOf, type Lack, type Setting } from './setting';

export interface Compared {
  setting: Setting;
  /** `rows` are the shots that the biases rest on. */
  streams: { stream: Stream; residuals: Residuals; rows: Uint32Array }[];
  biases: Biases;
  doubts: string[];
  misfit?: string;
}

const NORMAL_POINTS = 1;
const NARROWEST_RATES_M_PER_S = 20;
/** By the height in km below which each holds. Drag spoils a low orbit's prediction by the hour. */
const WIDEST_MISS_M = [
  [4000, 350],
  [15_000, 5],
  [Infinity, 100],
];
/** The two biases should take out all but this share of the widest miss. */
const WIDEST_REST = 0.04;

/** The station's choice of shots, less what lies plainly off the track. */
function signalIn(file: CrdFile, pass: Pass, stream: Stream): (row: number) => unknown {
  const isCandidate = (row: number): number => stream.isCandidate[row];
  if (pass.dataType === NORMAL_POINTS) return isCandidate;
  const trend = trendOf(stream, { predict: () => predictedFlights(file, pass, stream) });
  if (trend.kept === 0 && stream.isFiltered) return isCandidate;
  if (trend.kept === 0 || trend.odds > 0) return (row) => trend.isKept[row];
  const limitPs = Math.max(2000, 10 * trend.rmsPs);
  return (row) => trend.isSearched[row] && Math.abs(trend.residualsPs[row]) <= limitPs;
}

function biasesOf(ratesMPerS: Float64Array, missesM: Float64Array): Biases {
  const whole = { shots: missesM.length, meanM: momentsOf(missesM).mean };
  if (missesM.length < 3 || momentsOf(ratesMPerS).rms < NARROWEST_RATES_M_PER_S)
    return { ...whole, rangeBiasM: NaN, timeBiasMs: NaN, rmsAfterM: NaN };
  const { at } = polynomialThrough(ratesMPerS, missesM, [1, 1]);
  const [rangeBiasM, atKmPerS] = at(Float64Array.of(0, 1000));
  const { rms } = momentsOf(at(ratesMPerS).map((fittedM, i) => missesM[i] - fittedM));
  return { ...whole, rangeBiasM, timeBiasMs: atKmPerS - rangeBiasM, rmsAfterM: rms };
}

function misfitOf(
  orbit: Orbit,
  biases: Biases,
  missesM: Float64Array,
  lowestDeg: number,
): string | undefined {
  const heightKm = (Math.hypot(...orbit.positionsM.subarray(0, 3)) - EQUATOR_M) / 1000;
  const limitM = WIDEST_MISS_M.find(([belowKm]) => heightKm < belowKm)?.[1] ?? Infinity;
  const worstM = missesM.reduce((worst, each) => Math.max(worst, Math.abs(each)), 0);
  const { rangeBiasM, timeBiasMs, rmsAfterM } = biases;
  const isExplained = rmsAfterM <= WIDEST_REST * Math.max(limitM, worstM / 10);
  if (lowestDeg > 0 && worstM <= limitM && (isExplained || Number.isNaN(rmsAfterM)))
    return undefined;
  const how =
    lowestDeg <= 0
      ? 'That has the target below the horizon.'
      : isExplained
        ? `A time bias of ${fixed(timeBiasMs, 2)} ms and a range bias of ${grouped(rangeBiasM, 2)} m would explain it.`
        : 'No time or range bias explains it.';
  return `The pass misses the prediction ${orbit.name} by up to ${grouped(worstM, 1)} m. ${how} Check the target, the station and the clock.`;
}

export function comparePass(file: CrdFile, pass: Pass): Compared | Lack {
  const setting = settingOf(file, pass);
  if ('why' in setting) return setting;
  let unreached = 0;
  const streams = streamsOf(file, pass).map((stream) => {
    const residuals = residualsOf(pass, stream, setting);
    const isSignal = signalIn(file, pass, stream);
    const isKnown = (row: number): boolean => !Number.isNaN(residuals.oMinusCM[row]);
    unreached += rowsWhere(stream.lines.length, (row) => !isKnown(row)).length;
    return {
      stream,
      residuals,
      rows: rowsWhere(stream.lines.length, (row) => isKnown(row) && isSignal(row)),
    };
  });
  const joined = (term: keyof Residuals): Float64Array =>
    Float64Array.from(
      streams.flatMap(({ residuals, rows }) => [...valuesAt(residuals[term], rows)]),
    );
  const missesM = joined('oMinusCM');
  const biases = biasesOf(joined('rateMPerS'), missesM);
  const lowestDeg = joined('elevationDeg').reduce((low, each) => Math.min(low, each), 90);
  const doubts = [...setting.doubts];
  if (unreached > 0) {
    doubts.push(
      `There is no residual for ${counted(unreached, 'range')}. Each needs five even records of the prediction on both sides, a wavelength and a two-way epoch event.`,
    );
  } else if (biases.shots === 0)
    doubts.push('No track stands out from the noise, so there are no biases.');
  return {
    setting,
    streams,
    biases,
    doubts,
    misfit: misfitOf(setting.orbit, biases, missesM, lowestDeg),
  };
}
