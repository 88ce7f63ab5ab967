import uPlot from 'uplot';
import type { Series } from '$lib/columns/reduce';
import { colourOf } from './theme.svelte';

export interface PlotAxes {
  xLabel: string;
  yLabel: string;
  /** x is seconds since 1970, shown as UTC or in the user's own zone. */
  time?: 'utc' | 'local';
  logX?: boolean;
  logY?: boolean;
  /** Without it, y spans the data. */
  yRange?: readonly [from: number, to: number];
}

/** What lies between a plot's axes. */
export interface PlotArea {
  widthPx: number;
  heightPx: number;
  x: readonly [from: number, to: number];
  y: readonly [from: number, to: number];
}

const SERIES_COLOURS = 6;
const LOGARITHMIC = 3;

/** The colour token of each series. Muted ones use up no colour. */
export function seriesTokens(series: readonly Series[]): string[] {
  let next = 0;
  return series.map(({ muted }) =>
    muted ? 'line-strong' : `series-${(next++ % SERIES_COLOURS) + 1}`,
  );
}

/** As many digits as tell the ticks apart, and never a comma. */
export function tickText(value: number | null, step: number): string {
  if (value === null) return '';
  const size = Math.abs(value);
  if (size !== 0 && size < 1e-4) return Number(value.toPrecision(6)).toExponential();
  return String(
    Number(value.toFixed(Math.min(12, Math.max(4, 2 - Math.floor(Math.log10(step || 1)))))),
  );
}

function timeTicks(seconds: number[], stepS: number, zone: 'utc' | 'local'): string[] {
  const [from, to] =
    stepS >= 86_400
      ? [0, 10]
      : stepS >= 21_600
        ? [5, 16]
        : [11, stepS >= 60 ? 16 : stepS >= 1 ? 19 : 23];
  return seconds.map((each) => timeText(each, zone).slice(from, to));
}

export function timeText(seconds: number, zone: 'utc' | 'local'): string {
  const shiftMs = zone === 'local' ? new Date(seconds * 1000).getTimezoneOffset() * 60_000 : 0;
  const date = new Date(Math.round(seconds * 1000) - shiftMs);
  return Number.isNaN(date.getTime()) ? '' : date.toISOString().slice(0, 23).replace('T', ' ');
}

function drawingOf({ style = 'line', x }: Series, stroke: string): uPlot.Series {
  const points = {
    show: style === 'points' || x.length === 1,
    size: x.length > 300 ? 3 : 6,
    width: 0,
    fill: stroke,
  };
  if (style === 'points') return { stroke, points, paths: () => null };
  if (style === 'bars')
    return {
      stroke,
      points: { show: false },
      fill: stroke,
      width: 0,
      paths: uPlot.paths.bars?.({ size: [0.9, 60] }),
    };
  return {
    stroke,
    points,
    width: 1.5,
    ...(style === 'steps' && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
  };
}

/** uPlot would stretch a lone time over years. */
function aroundOnePoint({ data: [x] }: uPlot, min: number, max: number): uPlot.Range.MinMax {
  return x.length === 1 ? [x[0] - 2, x[0] + 2] : [min, max];
}

/** uPlot would give a reading that stays at zero an axis up to 100. */
function aroundValues(_plot: uPlot, min: number | null, max: number | null): uPlot.Range.MinMax {
  if (min === null || max === null) return [null, null];
  return min === 0 && max === 0 ? [0, 1] : uPlot.rangeNum(min, max, 0.1, true);
}

export function plotOptions(
  series: readonly Series[],
  axes: PlotAxes,
): Omit<uPlot.Options, 'width' | 'height'> {
  const line = { stroke: colourOf('line'), width: 1 };
  const axis: uPlot.Axis = {
    stroke: colourOf('muted'),
    grid: line,
    ticks: { ...line, size: 4 },
    font: `12px ${getComputedStyle(document.body).fontFamily}`,
    values: (_plot, ticks, _axis, _space, step) => ticks.map((tick) => tickText(tick, step)),
  };
  const { time, yRange } = axes;
  const tokens = seriesTokens(series);
  return {
    legend: { show: false },
    padding: [8, 30, 0, 0],
    cursor: { y: false, drag: { x: true, y: false, setScale: false } },
    ...(time === 'utc' && {
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
    }),
    scales: {
      x: {
        time: time !== undefined,
        ...(axes.logX ? { distr: LOGARITHMIC } : { range: aroundOnePoint }),
      },
      y: axes.logY ? { distr: LOGARITHMIC } : { range: yRange ? () => [...yRange] : aroundValues },
    },
    axes: [
      {
        ...axis,
        size: 28,
        // Times with milliseconds are the longest labels, and come once half a second has room.
        space: (_plot, _axis, min, max, widthPx) =>
          !time ? 55 : widthPx / (max - min) >= 160 ? 120 : 80,
        ...(time && {
          values: (_plot, ticks, _axis, _space, step) => timeTicks(ticks, step, time),
        }),
      },
      {
        ...axis,
        size: (_plot, texts) => 16 + 7.5 * Math.max(3, ...(texts ?? []).map((text) => text.length)),
      },
    ],
    series: [{}, ...series.map((each, i) => drawingOf(each, colourOf(tokens[i])))],
  };
}

/** uPlot wants one x column for all series, and null, not NaN, where a line breaks. */
export function plotData(series: readonly Series[]): uPlot.AlignedData {
  if (series.length === 0) return [[]];
  return uPlot.join(
    series.map(({ x, y }) => [
      Array.from(x),
      Array.from(y, (value) => (Number.isNaN(value) ? null : value)),
    ]),
  );
}

export function isSameSeries(one: readonly Series[], two: readonly Series[]): boolean {
  const isSame = (a: Float64Array, b: Float64Array): boolean =>
    a.length === b.length && a.every((value, i) => Object.is(value, b[i]));
  return (
    one.length === two.length &&
    one.every(({ label, style, muted, x, y }, i) => {
      const other = two[i];
      // A source that fills the same arrays again may have changed them.
      const isRefilled = other !== one[i] && other.y === y;
      return (
        !isRefilled &&
        label === other.label &&
        style === other.style &&
        muted === other.muted &&
        isSame(x, other.x) &&
        isSame(y, other.y)
      );
    })
  );
}
