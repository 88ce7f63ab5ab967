import { checkCount } from '$lib/text/errors';
import { isLiveSplay, rowsOf, type Row } from '../model/rows';
import type { Survey } from '../model/survey';
import type { Vector } from '../model/vector';
import { northsOf, siteOf, type North, type Site } from '../place/site';
import { correctionsOf } from './adjust';
import { anchorsOf, withAnchors } from './anchors';
import { graphOf, positionsOf, vectorAt, type Graph, type Leg } from './graph';
import { loopsOf, type Loop } from './loops';
import { skeletonOf } from './traverses';

/** All that follows from a survey. */
export interface Cave {
  survey: Survey;
  site: Site;
  /** One for each trip. */
  norths: North[];
  rows: Row[];
  graph: Graph;
  /** One for each fixed station that a shot reaches. */
  anchors: Leg[];
  /** Added to a position, it gives coordinates on the grid. */
  origin: Vector;
  /** Of each station, with the loops closed. */
  positions: Vector[];
  /** Those between fixed stations too. */
  loops: Loop[];
}

export type Totals = Record<
  'stations' | 'legs' | 'splays' | 'loops' | 'lengthM' | 'depthM' | 'eastWestM' | 'northSouthM',
  number
>;

/** Throws before it closes more than `mostLoops`. */
export function caveOf(survey: Survey, mostLoops = Infinity): Cave {
  const site = siteOf(survey);
  const norths = northsOf(survey.trips, site);
  const rows = rowsOf(
    survey,
    norths.map(({ turnDeg }) => turnDeg),
  );
  const graph = graphOf(rows, survey);
  checkCount(graph.legs.filter(({ closesLoop }) => closesLoop).length, mostLoops, 'loops');
  const { anchors, origin } = anchorsOf(graph, site, rows.length);
  const raw = positionsOf(graph, anchors);
  const skeleton = skeletonOf(withAnchors(graph, anchors));
  const corrections = correctionsOf(skeleton, raw);
  const closed = corrections.size > 0 ? positionsOf(graph, anchors, corrections) : raw;
  const positions = graph.names.map((_, station) => vectorAt(closed, station));
  const loops = loopsOf(skeleton);
  return { survey, site, norths, rows, graph, anchors, origin, positions, loops };
}

/** Whether its coordinates are those of a place on Earth. */
export const isPlaced = ({ site, anchors }: Cave): boolean =>
  site.grid !== undefined && anchors.length > 0;

/** The roots of the pieces that nothing ties to the rest, and so are drawn from the origin. */
export function looseRootsOf({ graph, anchors }: Cave): number[] {
  const held = new Set(anchors.map(({ to }) => graph.rootOf[to]));
  return held.size > 0 ? graph.roots.filter((root) => !held.has(root)) : graph.roots.slice(1);
}

/** Trips with shots whose bearings stay magnetic, while those of others do not. */
export function hasMixedNorths({ survey, norths }: Cave): boolean {
  const used = norths.filter((_, i) => survey.trips[i].readings.length > 0);
  return new Set(used.map(({ source }) => source === 'unknown')).size > 1;
}

export function totalsOf(cave: Cave): Totals {
  const { survey, rows, graph, positions } = cave;
  const uncounted = new Set(survey.countsJoinedOnly ? looseRootsOf(cave) : []);
  const toCentimetres = (metres: number): number => Number(metres.toFixed(2));
  const totals = { legs: 0, splays: 0, loops: 0, lengthM: 0 };
  // The named end of a splay is a point on the wall, and no station.
  const isStation = new Uint8Array(positions.length);
  graph.legs.forEach(({ row, from, to, closesLoop }) => {
    if (!row.notes.role && !uncounted.has(graph.rootOf[from])) totals.lengthM += row.used.distanceM;
    if (row.notes.role === 'splay') totals.splays++;
    else {
      isStation[from] = isStation[to] = 1;
      totals.legs++;
      if (closesLoop) totals.loops++;
    }
  });
  for (const row of rows.filter(isLiveSplay)) {
    totals.splays++;
    isStation[graph.numbers.get(row.from) ?? -1] = 1;
  }
  const stations = positions.filter((_, station) => isStation[station]);
  const [low, high] = [Infinity, -Infinity].map((start) => new Float64Array(3).fill(start));
  stations.forEach((at) => {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], at[axis]);
      high[axis] = Math.max(high[axis], at[axis]);
    }
  });
  const spanOf = (axis: number): number => toCentimetres(Math.max(0, high[axis] - low[axis]));
  return {
    stations: stations.length,
    ...totals,
    lengthM: toCentimetres(totals.lengthM),
    depthM: spanOf(2),
    eastWestM: spanOf(0),
    northSouthM: spanOf(1),
  };
}
