// Each edit makes a new survey and leaves the old one whole, which is all that undo needs.
import { followStations } from './follow';
import { changed, noted } from './notes';
import { endOf, isLiveLeg, startOf, type Row } from './rows';
import { faultOf, newTrip, randomId } from './survey';
import type { Fix, Lead, LegRule, Reading, Survey, TripFacts } from './survey';
import type { Polar } from './vector';

export type RowAction =
  'group' | 'ungroup' | 'reverse' | 'backsight' | 'flip' | 'turn' | 'exclude' | 'split';
export type TextAction = 'branch' | 'tie' | 'comment';

export type Edit =
  | { action: RowAction; first: number; last: number }
  | { action: TextAction; first: number; last: number; text: string }
  | { action: 'rename' | 'note'; station: string; text: string }
  | { action: 'goOn' | 'tieLast'; station: string }
  | { action: 'lead'; lead: Lead }
  | { action: 'removeLead'; id: string }
  | { action: 'type'; polar: Polar; from: string; to: string }
  | { action: 'trip'; trip: number; facts: Partial<TripFacts> }
  | { action: 'allTrips'; facts: Partial<TripFacts> }
  | { action: 'fix'; fix: Fix }
  | { action: 'equate'; stations: string[] }
  | { action: 'removeFix' | 'removeEquate'; index: number }
  | { action: 'addTrip'; date: string }
  | { action: 'removeTrip'; trip: number }
  | { action: 'survey'; facts: Partial<LegRule & { name: string; grid: string }> };

const LONGEST_NAME = 250;
const TOGGLES = { reverse: 'isReversed', flip: 'isInclinationFlipped', turn: 'isTurned' } as const;

export function stationName(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_NAME);
}

const hasStation = (rows: readonly Row[], name: string): boolean =>
  rows.some(({ from, to }) => from === name || to === name);

/** Throws unless a shot or an equate has the name. */
function knownStation(survey: Survey, rows: readonly Row[], text: string): string {
  const name = stationName(text);
  if (!name) throw new Error('Type the name of a station.');
  if (hasStation(rows, name) || survey.equates.some((names) => names.includes(name))) return name;
  const like = rows.flatMap(({ from, to }) => [from, to]).find((each) => each.endsWith(`.${name}`));
  throw new Error(
    `There is no station ${name}.${like ? ` Give its whole name, as in ${like}.` : ''}`,
  );
}

/** A name that ends in a number begins a series, which the automatic names after it follow. */
function rename(survey: Survey, rows: readonly Row[], station: string, name: string): Survey {
  if (name === station) return survey;
  if (!name) throw new Error('Type a name for the station.');
  if (hasStation(rows, name) || survey.equates.some((names) => names.includes(name))) {
    throw new Error(`There is a station ${name} already. To join the two, tie the leg in.`);
  }
  const swap = (each?: string): string | undefined => (each === station ? name : each);
  const touched = rows.filter(
    (row) => row.kind !== 'backsight' && (row.from === station || row.to === station),
  );
  const keepsEnd = (row: Row): boolean => endOf(row) === station || !/\d$/.test(name);
  return noted(survey, touched, (row) => ({
    start: swap(row === rows[0] ? startOf(row) : row.notes.start),
    end: swap(keepsEnd(row) ? endOf(row) : row.notes.end) || undefined,
  }));
}

function group(survey: Survey, picked: readonly Row[]): Survey {
  if (picked.some(({ trip }) => trip !== picked[0].trip)) {
    throw new Error('The shots of one leg must be in one trip.');
  }
  return changed(survey, picked, (_, i, row) => ({
    kind: 'leg',
    joins: row !== picked[0] || i > 0,
  }));
}

function split(survey: Survey, { trip: index, first }: Row): Survey {
  if (first === 0) throw new Error('This row begins a trip already.');
  const trip = survey.trips[index];
  const trips = [...survey.trips];
  const rest = {
    ...trip,
    id: randomId(),
    name: '',
    notes: '',
    readings: trip.readings.slice(first),
  };
  trips.splice(index, 1, { ...trip, readings: trip.readings.slice(0, first) }, rest);
  return { ...survey, trips };
}

function tie(survey: Survey, rows: readonly Row[], row: Row, name: string): Survey {
  if (row.kind !== 'leg') throw new Error('Only a leg can be tied in. Group the shot first.');
  if (!name) return noted(survey, [row], () => ({ end: undefined, isTie: undefined }));
  if (name === startOf(row)) throw new Error(`This leg starts at ${name}. Name its other end.`);
  if (
    !hasStation(
      rows.filter((each) => each !== row),
      name,
    )
  ) {
    throw new Error(`There is no station ${name} to tie in to.`);
  }
  return noted(survey, [row], () => ({ end: name, isTie: true }));
}

/** Picked splays move alone, unless they end the book. A picked leg takes along what follows it. */
function branch(survey: Survey, rows: readonly Row[], picked: Row[], name: string): Survey {
  if (picked[0].kind === 'backsight') throw new Error('A backsight takes the stations of its leg.');
  const leg = picked.findIndex(({ kind }) => kind === 'leg');
  const moved = leg < 0 ? picked : picked.slice(0, leg + 1);
  const isAside = Boolean(name) && leg < 0 && picked.at(-1) !== rows.at(-1);
  return noted(survey, moved, () => ({ start: name || undefined, isAside: isAside || undefined }));
}

function editRows(
  survey: Survey,
  rows: readonly Row[],
  edit: Extract<Edit, { first: number }>,
): Survey {
  const picked = rows.slice(edit.first, edit.last + 1);
  const [row] = picked;
  if (!row) throw new Error('Pick a row first.');
  switch (edit.action) {
    case 'group':
      return group(survey, picked);
    case 'ungroup':
      return changed(survey, picked, ({ notes }) => ({
        kind: 'splay',
        joins: false,
        notes: notes && { start: notes.start, isAside: notes.isAside, comment: notes.comment },
      }));
    case 'exclude':
      return changed(survey, picked, () => ({ isExcluded: !row.isExcluded }));
    case 'backsight':
      if (!rows.slice(0, edit.first).some((each) => each.trip === row.trip && isLiveLeg(each))) {
        throw new Error('A backsight follows its leg, and this trip has no leg before this row.');
      }
      return noted(survey, picked, () => ({ isBacksight: row.kind !== 'backsight' }));
    case 'comment':
      return noted(survey, [row], () => ({ comment: edit.text.trim() }));
    case 'branch':
      return branch(survey, rows, picked, stationName(edit.text));
    case 'tie':
      return tie(survey, rows, row, stationName(edit.text));
    case 'split':
      return split(survey, row);
    default: {
      const key = TOGGLES[edit.action];
      const fitting = edit.action === 'flip' ? picked : picked.filter(({ kind }) => kind === 'leg');
      if (fitting.length === 0) throw new Error('This applies to legs. Pick a leg first.');
      return noted(survey, fitting, ({ notes }) => ({ [key]: !notes[key] }));
    }
  }
}

function typeIn(survey: Survey, rows: readonly Row[], edit: Edit & { action: 'type' }): Survey {
  const isPlumb = Math.abs(edit.polar.inclinationDeg) === 90 && Number.isNaN(edit.polar.azimuthDeg);
  const fault = faultOf(isPlumb ? { ...edit.polar, azimuthDeg: 0 } : edit.polar);
  if (fault) throw new Error(fault);
  const [start, end] = [edit.from, edit.to].map((name) => stationName(name) || undefined);
  const isTie = end !== undefined && hasStation(rows, end);
  const notes = { start: start ?? survey.goesOnFrom, end, isTie };
  const shot = { ...edit.polar, ...(isPlumb && { style: 'plumb' as const }) };
  const kind = end ? 'leg' : 'splay';
  const reading: Reading = { ...shot, id: randomId(), joins: false, kind, notes };
  const trip = survey.trips.at(-1) ?? newTrip();
  const last = { ...trip, readings: [...trip.readings, reading] };
  return { ...survey, goesOnFrom: undefined, trips: [...survey.trips.slice(0, -1), last] };
}

/** An entrance stays one, and the station's comments become this one. */
function withNote(survey: Survey, station: string, comment: string): Survey {
  const own = survey.stationNotes.filter((note) => note.station === station);
  const isEntrance = own.some((note) => note.isEntrance);
  const note = { station, ...(comment && { comment }), ...(isEntrance && { isEntrance }) };
  const others = survey.stationNotes.filter((each) => !own.includes(each));
  return { ...survey, stationNotes: comment || isEntrance ? [...others, note] : others };
}

/** `rows` are those of `survey`. Throws, with the reason, if the edit makes no sense. */
export function applyEdit(survey: Survey, rows: readonly Row[], edit: Edit): Survey {
  const { trips } = survey;
  switch (edit.action) {
    case 'survey':
      return followStations(rows, { ...survey, ...edit.facts });
    case 'trip':
      return {
        ...survey,
        trips: trips.map((trip, i) => (i === edit.trip ? { ...trip, ...edit.facts } : trip)),
      };
    case 'allTrips':
      return { ...survey, trips: trips.map((trip) => ({ ...trip, ...edit.facts })) };
    case 'fix': {
      const station = knownStation(survey, rows, edit.fix.station);
      const others = survey.fixes.filter((fix) => fix.station !== station);
      return { ...survey, fixes: [...others, { ...edit.fix, station }] };
    }
    case 'equate': {
      const names = edit.stations.map((name) => knownStation(survey, rows, name));
      if (new Set(names).size < 2) throw new Error('Name two different stations.');
      return { ...survey, equates: [...survey.equates, names] };
    }
    case 'removeFix':
      return { ...survey, fixes: survey.fixes.filter((_, i) => i !== edit.index) };
    case 'removeEquate':
      return { ...survey, equates: survey.equates.filter((_, i) => i !== edit.index) };
    case 'addTrip':
      return { ...survey, trips: [...trips, newTrip({ date: edit.date })] };
    case 'removeTrip':
      if (trips[edit.trip]?.readings.length) throw new Error('Only an empty trip can be removed.');
      return { ...survey, trips: trips.filter((_, i) => i !== edit.trip) };
    case 'type':
      return typeIn(survey, rows, edit);
    case 'rename': {
      const name = stationName(edit.text);
      const renamed = rename(survey, rows, edit.station, name);
      return followStations(rows, renamed, new Map([[edit.station, name]]));
    }
    case 'goOn':
      return { ...survey, goesOnFrom: knownStation(survey, rows, edit.station) };
    case 'tieLast': {
      const row = rows.findLast(isLiveLeg);
      if (!row) throw new Error('There is no leg to tie in yet.');
      const station = knownStation(survey, rows, edit.station);
      return followStations(rows, tie(survey, rows, row, station));
    }
    case 'note':
      return withNote(survey, knownStation(survey, rows, edit.station), edit.text.trim());
    case 'lead': {
      const { leads = [] } = survey;
      const at = leads.findIndex(({ id }) => id === edit.lead.id);
      if (at < 0) knownStation(survey, rows, edit.lead.station);
      return { ...survey, leads: at < 0 ? [...leads, edit.lead] : leads.with(at, edit.lead) };
    }
    case 'removeLead':
      return { ...survey, leads: survey.leads?.filter(({ id }) => id !== edit.id) };
    case 'split':
      return editRows(survey, rows, edit);
    default:
      return followStations(rows, editRows(survey, rows, edit));
  }
}
