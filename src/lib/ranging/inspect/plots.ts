// What is drawn for one pass.
import { reduceToPixels, type PlotView, type Series } from '$lib/columns/reduce';
import { LIGHT_M_PER_S } from '$lib/maths/constants';
import { grouped } from '$lib/text/numbers';
import { known, recordsIn } from '../crd/pass-records';
import type { CrdFile } from '../crd/read';
import type { Formed } from '../normal-points/form';
import type { Stream } from '../normal-points/streams';
import { midnightOf, type Pass } from '../pass/passes';

const ONE_WAY = 1;
const HISTOGRAM_BARS = 41;
/** Up to this many points are all drawn: the lowest and highest alone would hide how they scatter. */
const SCATTER_POINTS = 6000;

function scatter(
  x: Float64Array,
  y: Float64Array,
  view: PlotView,
): Pick<Series, 'x' | 'y' | 'style'> {
  const extremes = reduceToPixels(x, y, view);
  const [from, to] = view.zoom ?? [-Infinity, Infinity];
  const shown: number[] = [];
  for (let i = 0; i < x.length; i++)
    if (x[i] >= from && x[i] <= to && !Number.isNaN(y[i])) shown.push(i);
  const stride = Math.ceil(shown.length / SCATTER_POINTS);
  const points = shown.filter((_, i) => i % stride === 0).map((i) => [x[i], y[i]]);
  if (stride > 1) extremes.x.forEach((each, i) => points.push([each, extremes.y[i]]));
  points.sort((a, b) => a[0] - b[0]);
  return {
    style: 'points',
    x: Float64Array.from(points, ([each]) => each),
    y: Float64Array.from(points, ([, each]) => each),
  };
}

/** The chosen values of a stream in its colour, and the others in grey. */
function apart(
  stream: Stream,
  values: Float64Array,
  isChosen: Uint8Array,
  others: string,
  draw: (y: Float64Array) => Omit<Series, 'label'>,
): Series[] {
  const only = (wanted: number): Float64Array =>
    values.map((value, i) => (isChosen[i] === wanted ? value : NaN));
  return [
    { label: others, muted: true, ...draw(only(0)) },
    { label: stream.label, ...draw(only(1)) },
  ].filter(({ x }) => x.length > 0);
}

/** One-way range in km. */
export function rangePlot(pass: Pass, streams: readonly Stream[], view: PlotView): Series[] {
  const kmPerS = LIGHT_M_PER_S / (pass.rangeType === ONE_WAY ? 1000 : 2000);
  return streams.flatMap((stream) =>
    apart(
      stream,
      stream.flightsS.map((seconds) => seconds * kmPerS),
      stream.isCandidate,
      'Noise',
      (y) => ({
        style: 'points',
        ...reduceToPixels(stream.timesS, y, view),
      }),
    ),
  );
}

export function residualPlot(
  formed: readonly Formed[],
  view: PlotView,
  withRejected: boolean,
): Series[] {
  return formed
    .flatMap(({ stream, trend }) =>
      apart(stream, trend.residualsPs, trend.isKept, 'Noise or clipped', (y) =>
        scatter(stream.timesS, y, view),
      ),
    )
    .filter(({ muted }) => withRejected || !muted);
}

export function histogram(formed: readonly Formed[]): Series[] {
  const widthPs =
    (8 * Math.max(1, ...formed.map(({ trend }) => trend.rmsPs || 0))) / HISTOGRAM_BARS;
  return formed.map(({ stream, trend }) => {
    const y = new Float64Array(HISTOGRAM_BARS);
    trend.residualsPs.forEach(
      (ps, i) => trend.isKept[i] && y[Math.round(ps / widthPs) + (HISTOGRAM_BARS >> 1)]++,
    );
    const x = y.map((_, bar) => (bar - (HISTOGRAM_BARS >> 1)) * widthPs);
    return {
      label: `${stream.label}, ${grouped(trend.kept)} shots`,
      style: formed.length > 1 ? 'steps' : 'bars',
      x,
      y,
    };
  });
}

/** One field of one record type against time, with a series for each configuration. */
export function fieldPlot(
  file: CrdFile,
  pass: Pass,
  ids: readonly string[],
  field: string,
  view: PlotView,
): Series[] {
  const records = ids.flatMap((id) => recordsIn(file, pass, id));
  return [...new Set(records.map(({ configuration }) => configuration))].map((configuration) => {
    const own = records.filter((each) => each.configuration === configuration);
    const x = own
      .map((each) => Number(each.seconds_of_day))
      .map((seconds) => midnightOf(pass, seconds) + seconds);
    return {
      label: configuration ?? '',
      style: 'points',
      ...reduceToPixels(
        x,
        own.map((each) => known(each[field])),
        view,
      ),
    };
  });
}

export function skyTrack(file: CrdFile, pass: Pass): [azimuthDeg: number, elevationDeg: number][] {
  const angles = recordsIn(file, pass, '30');
  const stride = Math.ceil(angles.length / 500);
  return angles
    .filter((_, i) => i % stride === 0)
    .map((each): [number, number] => [Number(each.azimuth_deg), known(each.elevation_deg)])
    .filter(([azimuth, elevation]) => Number.isFinite(azimuth) && Math.abs(elevation) <= 90);
}
