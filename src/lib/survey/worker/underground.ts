// What the screen shows of the survey while it is being made: the last shot, a station, the leads.
import { toHex } from '$lib/bytes/hex';
import { fixed } from '$lib/text/numbers';
import { stationReport } from '../drawing/stations';
import { endOf, isLiveLeg, startOf, stationAfter, type Row } from '../model/rows';
import type { Lead, Reading } from '../model/survey';
import { gapBetween, polarTexts } from '../model/vector';
import type { Cave } from '../network/cave';
import { cellsOf, isMeasured, type Cells, type Style } from '../notebook/cells';
import { freeNameAfter, namesIn, startAt } from '../notebook/entries';
import type { StoredShot } from './shot-store';
import { spreadOf, warningsOf } from './table-rows';

export type Signal = 'leg' | 'splay' | 'bad';

export interface LastShot {
  title: string;
  figures: string;
  /** What is wrong with it, or else what is known to be right. */
  quality: string;
  tone?: 'ok' | 'warning';
}

export interface StationDetail {
  name: string;
  number: number;
  note: string;
  facts: [string, string][];
  /** Those that a finger may have meant instead. */
  near: string[];
  /** The last leg, if it could end here. */
  lastLeg?: { title: string; endsHere: boolean; gapM: number };
}

export interface NotebookPage {
  rows: {
    index: number;
    cells: Cells;
    isMeasured: boolean;
    isExcluded: boolean;
    warning: string;
  }[];
  /** How many rows of the trip come before these, and how many after. */
  earlier: number;
  later: number;
  /** The automatic stations of a new row: at the end, and where one is being inserted. */
  next: { from: string; to: string };
  inserted?: { from: string; to: string };
}

const NEAR_M = 1.5;
const MOST_NEAR = 4;
export const PAGE_ROWS = 40;

export const currentStation = ({ survey, rows }: Cave): string =>
  survey.goesOnFrom ?? stationAfter(rows);

export function lastShotOf(cave: Cave): LastShot | undefined {
  const row = cave.rows.at(-1);
  if (!row) return undefined;
  const [length, azimuth, inclination] = polarTexts(row.measured);
  const warning = warningsOf(cave, row).join(' ');
  const { length: count, 0: first } = row.readings;
  const spread = `${count} shots within ${fixed(spreadOf(row, cave.survey.trips[row.trip]), 1)} %`;
  const good = count > 1 ? spread : first.packet && 'Sensors good';
  return {
    title:
      row.kind === 'splay'
        ? `Splay at ${row.from}`
        : `${row.kind === 'leg' ? 'Leg' : 'Backsight'} ${row.from} → ${row.to}`,
    figures: `${length} m  ${first.style === 'plumb' ? 'plumb' : `${azimuth}°`}  ${inclination}°`,
    quality: row.isExcluded ? 'Excluded' : warning || good || 'Not checked',
    tone: row.isExcluded ? undefined : warning ? 'warning' : good ? 'ok' : undefined,
  };
}

/** For the shots that came at one time. A bad one is heard before a leg, and a leg before a splay. */
export function signalOf(cave: Cave, fresh: readonly StoredShot[]): Signal {
  const packets = new Set(fresh.map(({ packet }) => toHex(packet, '')));
  const isFresh = ({ packet = '' }: Reading): boolean => packets.has(packet);
  const rows: Row[] = [];
  for (let at = cave.rows.length - 1, left = packets.size; at >= 0 && left > 0; at--) {
    const count = cave.rows[at].readings.filter(isFresh).length;
    if (count > 0) rows.push(cave.rows[at]);
    left -= count;
  }
  if (fresh.some(({ isOdd }) => isOdd) || rows.some((row) => warningsOf(cave, row).length > 0))
    return 'bad';
  // A fourth shot of a leg makes no new one.
  const isNew = ({ readings }: Row): boolean => {
    const earlier = readings.filter((reading) => !isFresh(reading));
    return earlier.length < cave.survey.repeats && !earlier.some(({ flag }) => flag === 'leg');
  };
  return rows.some((row) => row.kind === 'leg' && isNew(row)) ? 'leg' : 'splay';
}

export function stationDetail(cave: Cave, name: string): StationDetail | undefined {
  const { graph, positions, survey, rows } = cave;
  const number = graph.numbers.get(name);
  if (number === undefined) return undefined;
  const gapTo = (station = -1): number =>
    gapBetween(positions[station] ?? positions[number], positions[number]);
  const near = graph.names.filter((_, station) => station !== number && gapTo(station) < NEAR_M);
  const leg = rows.findLast(isLiveLeg);
  const end = leg && graph.numbers.get(endOf(leg));
  const canTie = leg && graph.numbers.get(startOf(leg)) !== number;
  return {
    name,
    number,
    note: survey.stationNotes
      .flatMap(({ station, comment }) => (station === name && comment) || [])
      .join('; '),
    facts: stationReport(cave, [name]).facts,
    near: near.slice(0, MOST_NEAR),
    lastLeg: canTie
      ? { title: `${leg.from} → ${leg.to}`, endsHere: end === number, gapM: gapTo(end) }
      : undefined,
  };
}

export type ListedLead = Lead & { number?: number };

export const leadsOf = ({ survey, graph }: Cave): ListedLead[] =>
  (survey.leads ?? []).map((lead) => ({ ...lead, number: graph.numbers.get(lead.station) }));

/** @param back how many pages before the last of the trip */
export function notebookPage(
  cave: Cave,
  trip: number,
  back: number,
  style: Style,
  before?: number,
): NotebookPage {
  const { survey, rows } = cave;
  const own = [...rows.keys()].filter((index) => rows[index].trip === trip);
  const end = Math.max(Math.min(own.length, PAGE_ROWS), own.length - back * PAGE_ROWS);
  const first = Math.max(0, end - PAGE_ROWS);
  const names = namesIn(rows);
  const stationsAt = (place?: number): NotebookPage['next'] => {
    const from = startAt(survey, rows, trip, place);
    return { from, to: freeNameAfter(from, names) };
  };
  return {
    rows: own.slice(first, end).map((index) => ({
      index,
      cells: cellsOf(rows[index], style),
      isMeasured: isMeasured(rows[index]),
      isExcluded: rows[index].isExcluded,
      warning: warningsOf(cave, rows[index]).join(' '),
    })),
    earlier: first,
    later: own.length - end,
    next: stationsAt(),
    inserted: before === undefined ? undefined : stationsAt(before),
  };
}
