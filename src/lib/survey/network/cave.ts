import { isLiveSplay, rowsOf, type Row } from '../model/rows';
import type { Survey } from '../model/survey';
import type { Vector } from '../model/vector';
import { correctionsOf } from './adjust';
import { graphOf, positionsOf, type Graph } from './graph';
import { loopsOf, type Loop } from './loops';
import { skeletonOf } from './traverses';

/** All that follows from a survey. */
export interface Cave {
  survey: Survey;
  rows: Row[];
  graph: Graph;
  /** Of each station, before and after the loops are closed. */
  raw: Vector[];
  positions: Vector[];
  loops: Loop[];
}

export type Totals = Record<
  'stations' | 'legs' | 'splays' | 'loops' | 'lengthM' | 'depthM' | 'eastWestM' | 'northSouthM',
  number
>;

export function caveOf(survey: Survey): Cave {
  const rows = rowsOf(survey);
  const graph = graphOf(rows);
  const raw = positionsOf(graph);
  const skeleton = skeletonOf(graph);
  const positions = positionsOf(graph, correctionsOf(skeleton, raw));
  return { survey, rows, graph, raw, positions, loops: loopsOf(skeleton) };
}

export function totalsOf({ rows, graph, positions }: Cave): Totals {
  const toCentimetres = (metres: number): number => Number(metres.toFixed(2));
  function spanOf(axis: number): number {
    const low = positions.reduce((least, each) => Math.min(least, each[axis]), 0);
    return toCentimetres(positions.reduce((most, each) => Math.max(most, each[axis]), 0) - low);
  }
  const lengthM = graph.legs.reduce(
    (sum, { row }) => sum + (row.notes.role ? 0 : row.used.distanceM),
    0,
  );
  return {
    stations: graph.names.length,
    legs: graph.legs.length,
    splays: rows.filter(isLiveSplay).length,
    loops: graph.legs.filter(({ closesLoop }) => closesLoop).length,
    lengthM: toCentimetres(lengthM),
    depthM: spanOf(2),
    eastWestM: spanOf(0),
    northSouthM: spanOf(1),
  };
}
