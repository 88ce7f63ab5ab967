import { handOver } from '$lib/columns/hand-over';
import { reduceToPixels, type PlotView, type Series } from '$lib/columns/reduce';
import type { Format } from '$lib/inspection/format';
import { LIGHT_M_PER_S } from '$lib/maths/constants';
import { decimal } from '../crd/write';
import { epochText, kindOf, lunarAsCrd, lunarAsCsv, rangeText } from '../lunar/export';
import { COSPAR_CARD, NUMBERED_CARD, readLunar } from '../lunar/read';
import {
  reflectorName,
  stationName,
  timeOf,
  type LunarFile,
  type Observation,
  type Run,
} from '../lunar/records';
import { sampleLunar } from '../lunar/sample';

const PLOTTED = {
  range: (each: Observation): number => (each.reducedRange * 1e-13 * LIGHT_M_PER_S) / 2000,
  residual: (each: Observation): number => each.residualNs,
  uncertainty: (each: Observation): number => each.uncertaintyPs,
};

export interface LunarQueries {
  /** The line number first. */
  rows(first: number, count: number): string[][];
  plot(what: keyof typeof PLOTTED, view: PlotView): Series[];
  hasResiduals(): boolean;
  runs(most: number): Run[];
}

function plot({ observations }: LunarFile, what: keyof typeof PLOTTED, view: PlotView): Series[] {
  const labelOf = (each: Observation): string =>
    each.isNoise ? 'Noise' : `${reflectorName(each.reflector)}, ${kindOf(each)}s`;
  return [...new Set(observations.map(labelOf))].slice(0, 12).map((label) => {
    const own = observations.filter((each) => labelOf(each) === label);
    return {
      label,
      style: 'points',
      muted: label === 'Noise',
      ...reduceToPixels(own.map(timeOf), own.map(PLOTTED[what]), view),
    };
  });
}

export const format: Format<LunarFile, LunarQueries> = {
  kind: 'text',
  limits: { lines: 100_000 },
  recognise: ({ head }) => COSPAR_CARD.test(head) || NUMBERED_CARD.test(head),
  read: ({ text, head }, context) => readLunar(text, head, context),
  summarise({ observations, layout }) {
    const normalPoints = observations.filter(({ isNormalPoint }) => isNormalPoint).length;
    return { shots: observations.length - normalPoints, normalPoints, layout };
  },
  queries: (file) => ({
    rows: (first, count) =>
      file.observations
        .slice(first, first + count)
        .map((each) => [
          String(each.line),
          epochText(each),
          kindOf(each),
          rangeText(each),
          decimal(each.uncertaintyPs, 1) ?? '',
          decimal(each.photons, 0) ?? '',
          decimal(each.residualNs, 2) ?? '',
          reflectorName(each.reflector),
          stationName(each.stationCode),
        ]),
    plot: (what, view) => handOver(plot(file, what, view)),
    hasResiduals: () => file.observations.some(({ residualNs }) => Number.isFinite(residualNs)),
    runs: (most) => file.runs.slice(0, most),
  }),
  exports: [
    { extension: 'csv', label: 'Table', write: lunarAsCsv },
    { extension: 'crd', label: 'CRD version 2', write: lunarAsCrd },
  ],
  sample: () => ({ name: 'sample-apollo15.zpn', content: [sampleLunar()] }),
};
