// Walls .srv. A line is a directive, or two stations with their measurements, or one with its sizes.
import { within } from '../../model/sections';
import {
  completed,
  meanOfSights,
  NO_CORRECTIONS,
  NO_SCALES,
  samePolars,
  sightsOf,
} from '../../model/sights';
import {
  dateText,
  type Geographic,
  type Notes,
  type Trip,
  type TripFacts,
} from '../../model/survey';
import type { Vector } from '../../model/vector';
import { LONG_LAT, systemOf } from '../../place/systems';
import { fromTheWall, isTooLong, linesOf, LONGEST_LINE, sexagesimalOf } from '../common/reading';
import { quotedStart, refuse, RULES, type SurveyBuilder } from '../common/survey-builder';
import { isOmitted, lengthOf, optionOf, USUAL_UNITS, type Units } from './units';
import { readingOf, sizesOf, variancesOf } from './vector';

/** A file has no place for these, so Fieldbeam says them in comments. */
export const SYSTEM_COMMENT = 'Coordinates are in ';
export const TRIP_COMMENT = 'Trip: ';
export const TEAM_COMMENT = 'Team: ';

/** What a project says of its files. */
export interface Surroundings {
  path: string;
  name?: string;
  reference?: { grid: string; geographic: string; at: Geographic };
  derivesDeclination?: boolean;
  isGridRelative?: boolean;
}

const OPTION = /([^\s=,]+)(?:\s*=\s*(?:"([^"]*)"|((?:[^\s,]|,(?=[\d.,]|x\b))*)))?/gi;
const SIZES = /[<*]([^<>*]*)[>*]/;
const MOST_SAVED = 100;

export class WallsReader {
  #units: Units = USUAL_UNITS;
  readonly #saved: Units[] = [];
  readonly #macros = new Map<string, string>();
  #facts: Partial<TripFacts>;
  #open?: { trip: Trip; key: string };
  #segment = '';
  #flag = '';
  #system: string;

  constructor(
    private readonly builder: SurveyBuilder,
    private readonly around: Surroundings,
  ) {
    this.#facts = { name: around.name ?? '' };
    this.#system = around.reference?.grid ?? '';
  }

  readLine(whole: string, line: number): void {
    const at = whole.indexOf(';');
    const [text, comment] =
      at < 0 ? [whole.trim(), ''] : [whole.slice(0, at).trim(), whole.slice(at + 1).trim()];
    const isDirective = text.startsWith('#');
    try {
      if (isDirective) this.#obey(text.slice(1).trim(), line);
      else if (text) this.#readVector(text, comment, line);
      else this.#readComment(comment);
    } catch (thrown) {
      this.builder.caught(thrown, line, isDirective ? text : undefined);
    }
  }

  setUnits(text: string): void {
    const options = [...this.#expanded(text).matchAll(OPTION)];
    const isFirst = ([, name]: string[]): boolean => /^(save|restore|reset)$/i.test(name);
    for (const [, name, quoted, plain] of [
      ...options.filter(isFirst),
      ...options.filter((each) => !isFirst(each)),
    ]) {
      const lower = name.toLowerCase();
      if (name.startsWith('$')) this.#macros.set(name.slice(1), quoted ?? plain ?? '');
      else if (lower === 'reset') this.#units = USUAL_UNITS;
      else if (lower === 'restore') this.#units = this.#saved.pop() ?? refuse('Nothing was saved.');
      else if (lower !== 'save')
        this.#units = { ...this.#units, ...optionOf(this.#units, lower, quoted ?? plain) };
      else if (this.#saved.push(this.#units) > MOST_SAVED)
        refuse(`It may be saved ${MOST_SAVED} deep.`);
    }
  }

  #expanded(text: string): string {
    let length = text.length;
    return text.replace(/\$\(([^()]*)\)/g, (_, name: string) => {
      const value =
        this.#macros.get(name) ?? refuse(`The macro ${quotedStart(name)} is not defined.`);
      return (length += value.length) > LONGEST_LINE ? refuse('Its macros are too long.') : value;
    });
  }

  #readComment(text: string): void {
    const after = (label: string): string | undefined =>
      text.startsWith(label) ? text.slice(label.length) : undefined;
    const [name, team, system] = [TRIP_COMMENT, TEAM_COMMENT, SYSTEM_COMMENT].map(after);
    if (name !== undefined) [this.#facts, this.#open] = [{ name }, undefined];
    else if (team) this.#facts.team = team;
    else if (system && !this.around.reference)
      this.#system = systemOf(system)?.name ?? this.#system;
  }

  #obey(text: string, line: number): void {
    const [word] = /^[a-z\d]*/i.exec(text) ?? [''];
    const [name, rest] = [word.toLowerCase(), text.slice(word.length).trim()];
    if (/^u(nits)?$/.test(name)) this.setUnits(rest);
    else if (/^p(refix[123]?)?$/.test(name)) {
      const [prefix] = this.#expanded(rest).split(/\s/);
      this.#units = {
        ...this.#units,
        ...optionOf(this.#units, name === 'p' ? 'prefix' : name, prefix),
      };
    } else if (name === 'date') this.#date(this.#expanded(rest), line);
    else if (name === 'fix') this.#fix(rest, line);
    else if (/^s(eg(ment)?)?$/.test(name)) this.#segment = rest;
    else if (/^n(ote)?$/.test(name)) {
      const [station] = rest.split(/[\s,]/);
      const comment = rest.slice(station.length).replace(/^[\s,]*\/?/, '');
      this.builder.note({ station: this.#stationOf(station), comment }, line);
    } else if (/^f(lag)?$/.test(name)) {
      const [stations, flag = this.#flag] = rest.split(/[/\\]/);
      if (!stations.trim()) this.#flag = flag;
      for (const each of stations.match(/[^\s,]+/g) ?? []) {
        const note = /\bentrance/i.test(flag) ? { isEntrance: true } : { comment: flag.trim() };
        if (flag) this.builder.note({ station: this.#stationOf(each), ...note }, line);
      }
    } else if (!/^sym(bol)?$/.test(name)) refuse('Walls has no such directive.');
  }

  /** Year first, or else the month first as in the United States. */
  #date(text: string, line: number): void {
    const [, a, b, c] = /^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})/.exec(text) ?? [];
    const date =
      a?.length === 4 ? dateText(+a, +b, +c) : dateText(+c + (c?.length === 2 ? 1900 : 0), +a, +b);
    if (!date)
      this.builder.report(RULES.badDate, line, 'The date is left unknown. Write it as 2026-01-31.');
    this.#facts.date = date;
    if (this.around.derivesDeclination) this.#units = { ...this.#units, decl: undefined };
  }

  #fix(text: string, line: number): void {
    const [data, ...note] = text.split(/\s#|[/\\]/);
    const override = /\(([^()]*)\)/.exec(data);
    const [name, ...words] = data.replace(/\([^()]*\)/, '').match(/[^\s,]+/g) ?? [];
    const units = this.#units;
    if (words.length !== units.rectOrder.length)
      refuse(`It has ${words.length} coordinates for the order ${units.rectOrder}.`);
    const wordFor = (axis: string): string => words[units.rectOrder.indexOf(axis)] ?? '0';
    const angles = ['EW', 'NS'].map((sides) =>
      words.find((word) => sides.includes(word[0].toUpperCase())),
    );
    const [east, north] = angles.map((word, i) =>
      word && angles.every(Boolean)
        ? sexagesimalOf(word.slice(1)) * (/^[ws]/i.test(word) ? -1 : 1)
        : lengthOf(wordFor('EN'[i]), units.d),
    );
    const geographic = this.around.reference?.geographic;
    if (angles[0] && !geographic)
      this.builder.report(
        RULES.unused,
        line,
        'No project gives the datum of this fix. WGS 84 is assumed.',
      );
    const station = this.#stationOf(name);
    const [x, y, z] = override ? variancesOf(override[1], units, 0).map(Math.sqrt) : [];
    const at: Vector = [east, north, lengthOf(wordFor('U'), units.d)];
    const system = angles[0] ? (geographic ?? LONG_LAT) : this.#system;
    this.builder.fix({ station, system, at, ...(override && { deviationsM: [x, y, z] }) }, line);
    if (note[0]?.trim() && !/\s#/.test(text.slice(0, data.length + 2)))
      this.builder.note({ station, comment: note[0].trim() }, line);
  }

  #pathOf(given: readonly string[]): string {
    if (given.length > 3) refuse('A name has three prefixes at most.');
    const prefixes = [...this.#units.prefixes.slice(0, 3 - given.length), ...given];
    return this.builder.section(within(this.around.path, prefixes.filter(Boolean).join('.')));
  }

  #stationOf(word = ''): string {
    const parts = word.split(':');
    const name = parts.pop() || refuse('A station is missing.');
    const letters = this.#units.case;
    const local =
      letters === 'U' ? name.toUpperCase() : letters === 'L' ? name.toLowerCase() : name;
    return this.builder.station(this.#pathOf(parts), local);
  }

  #tripNow(): Trip {
    const units = this.#units;
    const { reference, derivesDeclination, isGridRelative } = this.around;
    const facts: Partial<TripFacts> = { ...this.#facts, section: this.#pathOf([]) || undefined };
    const decl = units.isRect ? units.rect : units.decl;
    const isDerived = decl === undefined && derivesDeclination;
    if (reference && (isDerived || isGridRelative)) facts.declinationAt = reference.at;
    if (!isDerived && (decl !== undefined || units.grid || isGridRelative))
      facts.declinationDeg = (decl ?? 0) - (units.grid ?? 0);
    if (!isDerived && (units.grid !== undefined || (this.#system && !isGridRelative)))
      facts.isOnGrid = true;
    const corrections = {
      distanceM: units.incd,
      azimuthDeg: units.inca,
      inclinationDeg: units.incv,
    };
    const sign = units.typevb.isCorrected ? -1 : 1;
    const back = {
      distanceM: units.incd,
      azimuthDeg: units.incab + (units.typeab.isCorrected ? 180 : 0),
      inclinationDeg: sign * units.incvb + 0,
    };
    if (!samePolars(corrections, NO_CORRECTIONS)) facts.corrections = corrections;
    if (!samePolars(back, corrections)) facts.backCorrections = back;
    if (sign < 0) facts.backScales = { ...NO_SCALES, inclinationDeg: -1 };
    const key = JSON.stringify(facts);
    if (this.#open?.key !== key) this.#open = { trip: this.builder.newTrip(facts), key };
    return this.#open.trip;
  }

  #readVector(whole: string, comment: string, line: number): void {
    const units = this.#units;
    const [text, segment = this.#segment] = whole.split(/(?<=[\s>*)])#s(?:eg(?:ment)?)?\b/i);
    const [first] = text.split(/[\s,]/);
    let rest = text.slice(first.length);
    const override = /\(([^()]*)\)/.exec(rest);
    rest = rest.replace(override?.[0] ?? '', ' ');
    const sizes = SIZES.exec(rest);
    const passageM = sizes ? sizesOf(sizes[1], units) : undefined;
    const [second, ...words] =
      rest
        .replace(sizes?.[0] ?? '', ' ')
        .replace(/,\s*(?=,)/g, ', -- ')
        .match(/[^\s,]+/g) ?? [];
    if (sizes && words.length === 0) {
      const station = this.#stationOf(second && units.isSizeAtEnd ? second : first);
      return void (passageM && this.builder.extend(undefined, { station, passageM }, line));
    }
    if (!second) refuse('It must be two stations and their measurements.');
    const [from, to] = [first, second].map((word) =>
      isOmitted(word) ? '' : this.#stationOf(word),
    );
    if (!from && !to) refuse('Neither end has a name.');
    const trip = this.#tripNow();
    const shot = readingOf(words, units, trip);
    const notes: Notes = {
      start: from || to,
      ...(from && to && { end: to }),
      ...(comment && { comment }),
    };
    if (passageM) notes[units.isSizeAtEnd && notes.end ? 'endPassageM' : 'passageM'] = passageM;
    if (override || units.uvh !== 1 || units.uvv !== 1)
      notes.covariance = variancesOf(override?.[1] ?? '', units, shot.distanceM);
    // Walls has no flags, but keeps those of Compass as the name of a segment, and so does Survex.
    const flags = /^[/\\]?([CLPSX]+)$/.exec(segment.trim())?.[1] ?? '';
    const role = flags.includes('S')
      ? 'splay'
      : flags.includes('P')
        ? 'surface'
        : flags.includes('L')
          ? 'duplicate'
          : undefined;
    if (role && notes.end) notes.role = role;
    const reading = from ? shot : fromTheWall(completed(meanOfSights(sightsOf(shot, trip))));
    const state = flags.includes('X') && { isExcluded: true };
    this.builder.add(
      trip,
      { ...reading, kind: notes.end ? 'leg' : 'splay', notes, ...state },
      line,
      true,
    );
  }
}

export function readWalls(
  text: string,
  builder: SurveyBuilder,
  around: Surroundings,
  reader = new WallsReader(builder, around),
): void {
  /** The lines at which the `#[` that are open began. */
  const comments: number[] = [];
  linesOf(text).forEach((whole, i) => {
    const start = whole.trimStart().slice(0, 2);
    if (start === '#[') comments.push(i + 1);
    else if (start === '#]' && comments.length > 0) comments.pop();
    else if (comments.length === 0 && !isTooLong(whole, i + 1, builder))
      reader.readLine(whole, i + 1);
  });
  if (comments.length > 0)
    builder.report(
      RULES.badBlock,
      comments[0],
      'This #[ has no #], so the rest of the file is a comment.',
    );
}
