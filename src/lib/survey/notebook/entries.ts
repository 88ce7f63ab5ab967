// What is typed into the notebook, as changes to the survey.
import { messageOf } from '$lib/text/errors';
import { stationName } from '../model/edits';
import { BY_IDENTITY, followStations } from '../model/follow';
import { noted } from '../model/notes';
import { endOf, nameAfter, startOf, stationAfter, type Row } from '../model/rows';
import { faultOf, newTrip, randomId } from '../model/survey';
import type { Notes, Reading, Survey } from '../model/survey';
import { degreesIn, isBlank, isMeasured, metresIn, READINGS, SIZES } from './cells';
import type { Cells, Column, Style } from './cells';

/** Rows are counted through the whole book. */
export type Entry =
  | { action: 'add'; trip: number; before?: number; lines: Cells[]; style: Style; date: string }
  | { action: 'correct'; row: number; cells: Cells; style: Style }
  | { action: 'delete'; row: number };

const UNCHANGING = "An instrument's readings never change. Exclude the shot in the book instead.";

/** The figures of a reading. A cell that is not given keeps what `old` has. */
function figuresOf(cells: Cells, style: Style, old?: Reading): Reading {
  const angle = (column: Column, was = NaN): number =>
    column in cells ? degreesIn(column, cells[column], style) : was;
  const fore = {
    distanceM:
      'length' in cells ? metresIn('length', cells.length, style) : (old?.distanceM ?? NaN),
    azimuthDeg: angle('azimuth', old?.azimuthDeg),
    inclinationDeg: angle('inclination', old?.inclinationDeg),
  };
  const back = {
    distanceM: old?.back?.distanceM ?? NaN,
    azimuthDeg: angle('backAzimuth', old?.back?.azimuthDeg),
    inclinationDeg: angle('backInclination', old?.back?.inclinationDeg),
  };
  const either = (figure: keyof typeof fore): number =>
    Number.isNaN(fore[figure]) ? back[figure] : fore[figure];
  const isPlumb = Math.abs(either('inclinationDeg')) === 90 && Number.isNaN(either('azimuthDeg'));
  const isLevel = old !== undefined && !('inclination' in cells);
  if (Number.isNaN(either('distanceM'))) throw new Error('Type the length.');
  if (Number.isNaN(either('inclinationDeg')) && !isLevel)
    throw new Error('Type the inclination: 0 if it is level, up or down for a plumb.');
  if (Number.isNaN(either('azimuthDeg')) && !isPlumb)
    throw new Error(
      'Type the azimuth. Only a plumb, with up or down as its inclination, has none.',
    );
  const fault = faultOf({ distanceM: either('distanceM'), azimuthDeg: 0, inclinationDeg: 0 });
  if (fault) throw new Error(fault);
  const hasBack = Object.values(back).some((each) => !Number.isNaN(each));
  const kept = isLevel && old.style === 'level' ? old.style : undefined;
  return { ...fore, back: hasBack ? back : undefined, style: isPlumb ? 'plumb' : kept };
}

function remarksOf(cells: Cells, style: Style, hasEnd: boolean, old: Notes = {}): Notes {
  const key = style.sizesAtEnd && hasEnd ? 'endPassageM' : 'passageM';
  const sizes = SIZES.map((side, i) => {
    const metres = side in cells ? metresIn(side, cells[side], style) : (old[key]?.[i] ?? NaN);
    return Number.isNaN(metres) ? null : metres;
  });
  return {
    [key]: sizes.some((size) => size !== null) ? sizes : undefined,
    comment: (cells.comment ?? old.comment)?.trim() || undefined,
  };
}

const hasSizesOnly = (cells: Cells): boolean =>
  READINGS.every((column) => isBlank(cells[column])) && SIZES.some((side) => !isBlank(cells[side]));

/** Throws if the figures of a new row are wrong, so that the page can say so before the next key. */
export function checkFigures(cells: Cells, style: Style): void {
  if (!hasSizesOnly(cells)) figuresOf(cells, style);
  remarksOf(cells, style, false);
}

export const namesIn = (rows: readonly Row[]): Set<string> =>
  new Set(rows.flatMap(({ from, to }) => [from, to]));

export function freeNameAfter(station: string, taken: ReadonlySet<string>): string {
  let name = nameAfter(station);
  while (taken.has(name)) name = nameAfter(name);
  return name;
}

/** Where a row that is added at this place starts, unless it says otherwise. */
export function startAt(
  survey: Survey,
  rows: readonly Row[],
  trip: number,
  before?: number,
): string {
  const earlier =
    before === undefined ? rows.filter((row) => row.trip <= trip) : rows.slice(0, before);
  const isLast = before === undefined && trip >= survey.trips.length - 1;
  return (isLast && survey.goesOnFrom) || stationAfter(earlier);
}

/** The names of the stations that other legs reach. The first station counts as reached. */
const reachedIn = (rows: readonly Row[]): Set<string> =>
  new Set([
    ...rows.slice(0, 1).map(startOf),
    ...rows.filter(({ isExcluded }) => !isExcluded).map(endOf),
  ]);

function add(survey: Survey, rows: readonly Row[], entry: Entry & { action: 'add' }): Survey {
  const { lines, style, before, date } = entry;
  const trips = survey.trips.length > 0 ? survey.trips : [newTrip({ date })];
  const index = Math.min(entry.trip, trips.length - 1);
  const [taken, reached] = [namesIn(rows), reachedIn(rows)];
  for (const { to } of lines) taken.add(stationName(to ?? ''));
  let current = startAt(survey, rows, index, before);

  function readingOf(cells: Cells): Reading {
    const start = stationName(cells.from ?? '') || current;
    const to = stationName(cells.to ?? '');
    const isSizesOnly = hasSizesOnly(cells) && (isBlank(to) || to === start);
    taken.add(start);
    if (reached.size === 0) reached.add(start);
    const end = isSizesOnly
      ? start
      : !to
        ? freeNameAfter(start, taken)
        : isBlank(to)
          ? undefined
          : to;
    if (end === start && !isSizesOnly)
      throw new Error(`A leg needs two stations, and both are ${start}.`);
    const figures = isSizesOnly
      ? { distanceM: 0, azimuthDeg: 0, inclinationDeg: 0 }
      : figuresOf(cells, style);
    const isTie = (end !== undefined && reached.has(end)) || undefined;
    const notes = {
      start,
      end,
      isTie,
      ...remarksOf(cells, style, end !== undefined && end !== start),
    };
    current = end ?? start;
    taken.add(current);
    if (end) reached.add(end);
    return { ...figures, id: randomId(), kind: end ? 'leg' : 'splay', joins: false, notes };
  }
  const added = lines.map((cells, i) => {
    try {
      return readingOf(cells);
    } catch (cause) {
      if (lines.length === 1) throw cause;
      throw new Error(`Nothing is added. Row ${i + 1} of ${lines.length}: ${messageOf(cause)}`, {
        cause,
      });
    }
  });

  // The row that follows goes on from where it did.
  const at = before ?? rows.findIndex((row) => row.trip > index);
  const next = at < 0 ? undefined : rows.at(at);
  if (next?.kind === 'backsight')
    throw new Error('A backsight follows its leg. Insert the row above that.');
  const held =
    next && !next.notes.start
      ? noted(survey, [next], () => ({ start: startOf(next) })).trips
      : trips;
  const { readings } = held[index];
  const first = before !== undefined && next ? next.first : readings.length;
  const longer = {
    ...held[index],
    readings: readings.slice(0, first).concat(added, readings.slice(first)),
  };
  return { ...survey, ...(!next && { goesOnFrom: undefined }), trips: held.with(index, longer) };
}

function withReadings(survey: Survey, row: Row, ...readings: Reading[]): Survey {
  const trip = survey.trips[row.trip];
  const changed = {
    ...trip,
    readings: trip.readings.toSpliced(row.first, row.readings.length, ...readings),
  };
  return { ...survey, trips: survey.trips.with(row.trip, changed) };
}

function correct(
  survey: Survey,
  rows: readonly Row[],
  row: Row,
  cells: Cells,
  style: Style,
): Survey {
  let [reading] = row.readings;
  if (READINGS.some((column) => column in cells)) {
    if (isMeasured(row)) throw new Error(UNCHANGING);
    reading = { ...reading, ...figuresOf(cells, style, reading) };
  }
  const notes = {
    ...row.notes,
    ...remarksOf(cells, style, Boolean(row.to) && row.to !== row.from, row.notes),
  };
  if ('from' in cells || 'to' in cells) {
    if (row.kind === 'backsight') throw new Error('A backsight takes the stations of its leg.');
    const [from, to] = [cells.from ?? row.from, cells.to ?? row.to].map(stationName);
    if (!from) throw new Error('Type the From station.');
    if (from === to) throw new Error(`A leg needs two stations, and both are ${from}.`);
    const isSplay = isBlank(to);
    if (isSplay && row.readings.length > 1)
      throw new Error('Ungroup this leg in the book to make splays of it.');
    const [start, end] =
      row.notes.isReversed && !isSplay ? [to, from] : [from, isSplay ? undefined : to];
    if (start !== startOf(row)) notes.start = start;
    if (end !== endOf(row)) {
      const others = rows.filter((each) => each !== row);
      Object.assign(notes, { end, isTie: (end && reachedIn(others).has(end)) || undefined });
    }
    reading = { ...reading, kind: isSplay ? 'splay' : 'leg' };
  }
  const rest = row.readings.slice(1).map((each) => ({ ...each, notes: undefined }));
  return followStations(rows, withReadings(survey, row, { ...reading, notes }, ...rest));
}

/** `rows` are those of `survey`. Throws, with the reason, and then changes nothing. */
export function applyEntry(survey: Survey, rows: readonly Row[], entry: Entry): Survey {
  if (entry.action === 'add')
    return followStations(rows, add(survey, rows, entry), undefined, BY_IDENTITY);
  const row = rows[entry.row];
  if (!row) throw new Error('That row is no longer in the book.');
  if (entry.action === 'correct') return correct(survey, rows, row, entry.cells, entry.style);
  if (isMeasured(row)) throw new Error(UNCHANGING);
  if (row.backsights)
    throw new Error('This leg has a backsight in a row of its own. Delete that first.');
  return followStations(rows, withReadings(survey, row), undefined, BY_IDENTITY);
}
