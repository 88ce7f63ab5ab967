// What is drawn for one pass.
import { reduceToPixels, type PlotView, type Series } from '$lib/columns/reduce';
import { valuesAt } from '$lib/columns/rows';
import { LIGHT_M_PER_S } from '$lib/maths/constants';
import { grouped } from '$lib/text/numbers';
import { known, recordsIn } from '../crd/pass-records';
import type { CrdFile } from '../crd/read';
import type { Stream } from '../crd/streams';
import type { Formed } from '../normal-points/form';
import { midnightOf, type Pass } from '../pass/passes';
import type { Compared } from '../residuals/biases';
import type { Residuals } from '../residuals/residuals';

const ONE_WAY = 1;
const HISTOGRAM_BARS = 41;

/** A rectangle of the residual plot, in seconds since 1970 and picoseconds, cut into cells. */
export interface Cells {
  columns: number;
  rows: number;
  x: readonly [number, number];
  y: readonly [number, number];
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

/** How many shots fall in each cell, from the top left: first the rejected, then each stream's kept. */
export function residualDensity(
  formed: readonly Formed[],
  { columns, rows, x, y }: Cells,
): Uint32Array[] {
  const layers = [0, ...formed].map(() => new Uint32Array(columns * rows));
  const [perS, perPs] = [(columns - 1) / (x[1] - x[0]), (rows - 1) / (y[1] - y[0])];
  formed.forEach(({ stream: { timesS }, trend: { residualsPs, isKept } }, index) => {
    for (let i = 0; i < timesS.length; i++) {
      const [column, row] = [
        Math.round((timesS[i] - x[0]) * perS),
        Math.round((y[1] - residualsPs[i]) * perPs),
      ];
      if (column >= 0 && column < columns && row >= 0 && row < rows)
        layers[isKept[i] ? index + 1 : 0][row * columns + column]++;
    }
  });
  return layers;
}

/** The size of residual that all but the wildest shots stay under. */
export function gatePs(residualsPs: Float64Array): number {
  const stride = Math.ceil(residualsPs.length / 5000);
  const sizes = Float64Array.from({ length: residualsPs.length / stride }, (_, i) =>
    Math.abs(residualsPs[i * stride]),
  );
  return 1.1 * sizes.sort()[Math.floor(0.98 * sizes.length)] || 100;
}

/** One term of the comparison with a prediction, or O − C less the two biases. */
export function termPlot(
  { streams, biases }: Compared,
  term: keyof Residuals | 'after',
  view: PlotView,
): Series[] {
  return streams.map(({ stream, residuals, rows }) => {
    const values = valuesAt(residuals[term === 'after' ? 'oMinusCM' : term], rows);
    const lessBiases = (missM: number, i: number): number =>
      missM - biases.rangeBiasM - (biases.timeBiasMs / 1000) * residuals.rateMPerS[rows[i]];
    const y = term === 'after' ? values.map(lessBiases) : values;
    return {
      label: stream.label,
      style: 'points',
      ...reduceToPixels(valuesAt(stream.timesS, rows), y, view),
    };
  });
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
