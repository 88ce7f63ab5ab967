// The track of one stream, with all that speaks against it.
import { marksAt, marksIn, rowsWhere, valuesAt } from '$lib/columns/rows';
import { momentsOf } from '$lib/maths/fit';
import { counted, fixed, grouped } from '$lib/text/numbers';
import { describeUtc } from '$lib/text/utc';
import type { Stream } from '../crd/streams';
import { someOf, type Shots } from './curve';
import { windowsOf } from './density';
import { countWithin } from './noise';
import { findTrack, PLAUSIBLE_RMS_PS, SHARP_PS, type Clipping, type Track } from './search';

/** A polygon of seconds since 1970 and picoseconds, round shots in the plot of the residuals. */
export type Outline = readonly (readonly [timeS: number, residualPs: number])[];

export interface TrendOptions {
  clipSigmas?: number;
  /** The station's marks of data and noise are not used. */
  ignoresFilter?: boolean;
  /** Each is drawn on the trend that the ones before it gave. */
  outlines?: readonly Outline[];
  isLunar?: boolean;
  /** Asked only if the shots alone leave a doubt. */
  predict?: () => Float64Array | undefined;
}

export interface Trend {
  /** Observed less fitted time of flight, for every shot. */
  residualsPs: Float64Array;
  isKept: Uint8Array;
  /** The rows of the kept shots, and their residuals. */
  keptRows: Uint32Array;
  keptPs: Float64Array;
  /** 0 if there is no signal. */
  kept: number;
  degree: number;
  rmsPs: number;
  /** The shots that the search looked at, and how many of those it kept by chance for each rejected. */
  isSearched: Uint8Array;
  odds: number;
  isPredicted: boolean;
  doubts: string[];
}

const MOST_OVERRULED = 0.15;
const TWO_PEAKS_KURTOSIS = -1.4;
/** An even spread has −1.2, and a clipped normal one about −0.5. */
const EVEN_KURTOSIS = -1.05;
/** The band just outside the usual clip, and the most that it holds beside a signal. */
const BESIDE = { sigmas: [2.5, 3.75], share: 0.2 };
const FEWEST_FOR_SHAPE = 200;
const SMALLEST_WAVE_PS = 15;
const EARTH = { radiusM: 6.4e6, radPerS: 7.3e-5 };

/** The Moon's range bends as the Earth turns, and a Chebyshev series follows that to 3 mm. */
function lunarDegree(spanS: number): number {
  const angle = (EARTH.radPerS * spanS) / 2;
  let [degree, leftM] = [2, (EARTH.radiusM * angle ** 3) / 24];
  while (leftM > 0.003 && degree < 16) leftM *= angle / (2 * (++degree + 1));
  return degree;
}

/** Whether stretches of the residuals lie off the trend by more than they scatter. */
function waves(keptPs: Float64Array, rmsPs: number): boolean {
  if (keptPs.length < 100) return false;
  const means = windowsOf(keptPs.length, Math.max(12, keptPs.length / 150)).map(
    ([first, end]) => momentsOf(keptPs.subarray(first, end)).mean,
  );
  return momentsOf(Float64Array.from(means)).rms > Math.max(SMALLEST_WAVE_PS, 0.65 * rmsPs);
}

/** Clipping settles only where the shots thin out. In a narrow gate full of noise they never do. */
function isCutFromNoise({ residualsPs, rows, rmsPs }: Track): boolean {
  const [inner, outer] = BESIDE.sigmas.map((sigmas) => countWithin(residualsPs, sigmas * rmsPs));
  return outer - inner > BESIDE.share * rows.length;
}

function doubtsAbout(
  track: Track,
  keptPs: Float64Array,
  { isFiltered }: Clipping,
  isLunar = false,
): string[] {
  const { rmsPs, curve, rows, odds } = track;
  const fewest = isLunar ? 4 * (curve.degree + 1) : Math.max(30, 10 * (curve.degree + 1));
  const noise = odds * (rows[rows.length - 1] - rows[0] + 1 - rows.length);
  const { kurtosis } = momentsOf(keptPs);
  const isBroad = !isFiltered && rows.length >= FEWEST_FOR_SHAPE && rmsPs > SHARP_PS;
  const doubts = [
    rows.length < fewest &&
      `Too few shots to trust the fit: ${rows.length} for a trend of degree ${curve.degree}.`,
    rmsPs > PLAUSIBLE_RMS_PS &&
      `An RMS of ${grouped(rmsPs)} ps is implausible: the quality checks allow ${PLAUSIBLE_RMS_PS}.`,
    track.rivalPs !== undefined &&
      `A second track, nearly as strong, runs ${fixed(track.rivalPs / 1000, 2)} ns from this one. Check which is the echo.`,
    waves(keptPs, rmsPs) && 'The trend does not follow the shots, as after a jump in the range.',
    rows.length >= 50 &&
      rmsPs > SMALLEST_WAVE_PS &&
      kurtosis < TWO_PEAKS_KURTOSIS &&
      'The residuals have two peaks, so an echo may be among them.',
    isBroad &&
      kurtosis >= TWO_PEAKS_KURTOSIS &&
      kurtosis < EVEN_KURTOSIS &&
      'The residuals are spread evenly and have no peak, as noise in a narrow gate is.',
    isBroad &&
      isCutFromNoise(track) &&
      'The noise beside the track is so dense that much of it is kept. Try clipping at 2 times the RMS.',
    noise > 0.3 * rows.length &&
      `The track is faint: up to ${fixed(Math.min(100, (100 * noise) / rows.length), 0)} % of its shots may be noise.`,
  ];
  return doubts.filter((doubt) => doubt !== false);
}

function trendAmong(
  stream: Stream,
  shots: Shots,
  isSearched: Uint8Array,
  clipping: Clipping,
  isLunar?: boolean,
): Trend | undefined {
  if (!isSearched.includes(1)) return undefined;
  // Without a list where it would hold every row, as it does for most large passes.
  const searched = isSearched.includes(0)
    ? rowsWhere(isSearched.length, (row) => isSearched[row])
    : undefined;
  const track = findTrack(searched ? someOf(shots, searched) : shots, clipping);
  const { curve, rows, rmsPs, odds, strays } = track;
  const residualsPs = searched ? curve.residualsOf(shots) : track.residualsPs;
  const keptRows = searched ? rows.map((row) => searched[row]) : rows;
  const isKept = marksAt(isSearched.length, keptRows);
  const keptPs = valuesAt(residualsPs, keptRows);
  const doubts = rows.length > 0 ? doubtsAbout(track, keptPs, clipping, isLunar) : [];
  if (strays.length > 0) {
    const time = describeUtc(stream.timesS[searched?.[strays[0]] ?? strays[0]]).slice(11);
    doubts.push(
      `From ${time}, shots form a track that the trend does not follow. They are left out.`,
    );
  }
  const found = {
    residualsPs,
    isKept,
    keptRows,
    keptPs,
    kept: rows.length,
    degree: curve.degree,
    rmsPs,
    odds,
  };
  return { ...found, isSearched, isPredicted: shots.predictedS !== undefined, doubts };
}

function isInside(outline: Outline, timeS: number, ps: number): boolean {
  let crossings = 0;
  outline.forEach(([fromS, fromPs], i) => {
    const [toS, toPs] = outline[(i + 1) % outline.length];
    const crossesAtPs = fromPs + ((timeS - fromS) / (toS - fromS)) * (toPs - fromPs);
    if (fromS > timeS !== toS > timeS && crossesAtPs > ps) crossings++;
  });
  return crossings % 2 === 1;
}

export function trendOf(stream: Stream, options: TrendOptions = {}): Trend {
  const { elapsedS: timesS, flightsS, isCandidate } = stream;
  const { clipSigmas: sigmas, ignoresFilter, outlines = [], isLunar, predict } = options;
  const degree = isLunar ? lunarDegree(timesS[timesS.length - 1] - timesS[0]) : undefined;

  function search(isSearched: Uint8Array, isFiltered: boolean): Trend | undefined {
    const among = (shots: Shots): Trend | undefined =>
      trendAmong(stream, shots, isSearched, { sigmas, isFiltered }, isLunar);
    const alone = among({ timesS, flightsS, degree });
    const predictedS = alone && (alone.kept === 0 || alone.doubts.length > 0) && predict?.();
    const aided = predictedS ? among({ timesS, flightsS, predictedS }) : undefined;
    if (!alone || !aided?.kept) return alone;
    const isBetter = aided.doubts.length < alone.doubts.length || aided.rmsPs < alone.rmsPs / 2;
    return alone.kept === 0 || isBetter ? aided : alone;
  }

  const everyShot = (): Trend => search(new Uint8Array(timesS.length).fill(1), false) as Trend;
  let trend = ignoresFilter ? undefined : search(isCandidate, stream.isFiltered);
  if (trend?.kept && stream.isFiltered && sigmas === undefined) {
    const overruled = marksIn(isCandidate) - trend.kept;
    if (overruled > Math.max(2, MOST_OVERRULED * (overruled + trend.kept)))
      trend.doubts.push(
        `${counted(overruled, 'shot')} marked as data lie off the track, and are left out.`,
      );
  }
  if (!trend?.kept && (ignoresFilter || isCandidate.includes(0))) {
    trend = everyShot();
    if (trend.kept > 0 && !ignoresFilter)
      trend.doubts.push('The only track is among the shots that the station marked as noise.');
  }
  return outlines.reduce((before, outline) => {
    const inside = isCandidate.map((_, i) =>
      Number(isInside(outline, stream.timesS[i], before.residualsPs[i])),
    );
    const drawn = search(inside, false);
    return drawn?.kept === 0 ? withoutContrast(search(inside, true) ?? drawn) : (drawn ?? before);
  }, trend ?? everyShot());
}

function withoutContrast(trend: Trend): Trend {
  const doubt = 'No track stands out inside the outline, so all of its shots were taken.';
  return trend.kept > 0 ? { ...trend, doubts: [...trend.doubts, doubt] } : trend;
}
