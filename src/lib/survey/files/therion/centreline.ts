// The commands inside one Therion `centreline`.
import { within } from '../../model/sections';
import type { Extend, Trip, TripFacts } from '../../model/survey';
import { memberText } from '../../model/team';
import { DataReader } from '../centreline/data';
import { setOrder } from '../centreline/order';
import { fixOf, inputOf, LOCAL_INPUT } from '../centreline/place';
import * as shared from '../centreline/settings';
import { spanNote, spanOf, spanOver, type Span } from '../common/dates';
import { isNumber, sexagesimalOf } from '../common/reading';
import { quotedStart, refuse, RULES, type SurveyBuilder } from '../common/survey-builder';
import { plainTitle } from './lines';

export interface Surroundings {
  builder: SurveyBuilder;
  path: string;
  /** Each grade's `sd` commands. */
  grades: Map<string, string[][]>;
  /** Those that name stations, which may not have been read yet. */
  extends: { way: Extend | 'reverse'; stations: string[] }[];
}

/** They change no figure and no name. */
const REMARKS =
  /^(explo-(date|team)|discovery-(date|team)|author|copyright|attr|id|mark|walls|vthreshold)$/;
const COMMANDS =
  /^(date|team|instrument|title|calibrate|units|sd|grade|declination|grid-angle|infer|flags|station|cs|fix|equate|data|break|group|endgroup|extend|station-names)$/;

export const isCommand = (word: string): boolean => COMMANDS.test(word) || REMARKS.test(word);

/** `12@entrance.dow` is station 12 of `dow.entrance`. */
export function stationIn(builder: SurveyBuilder, path: string, word = ''): string {
  const at = word.indexOf('@');
  if (at === 0 || !word) refuse('A station is missing.');
  if (at < 0) return builder.station(path, word);
  const inner = word
    .slice(at + 1)
    .split('.')
    .reverse()
    .join('.');
  return builder.station(builder.section(within(path, inner)), word.slice(0, at));
}

export class Centreline {
  span?: Span;
  #settings = shared.newSettings('Therion');
  readonly #groups: shared.Settings[] = [];
  readonly #facts: Partial<TripFacts>;
  readonly #firstTrip: number;
  readonly #data: DataReader;
  #input = LOCAL_INPUT;
  #affixes = ['', ''];

  constructor(
    private readonly around: Surroundings,
    readonly line: number,
    title: string,
  ) {
    const { builder, path } = around;
    this.#facts = {
      name: title || path.slice(path.lastIndexOf('.') + 1),
      section: path || undefined,
    };
    this.#firstTrip = builder.trips.length;
    this.#data = new DataReader(builder, (word) =>
      word === '-' || word === '.' ? '' : this.#stationOf(word),
    );
  }

  readData(words: string[], line: number, comment: string): void {
    // An exclamation mark lets a station have the name of a command.
    const plain =
      words[0] === '!' ? words.slice(1) : [words[0].replace(/^!/, ''), ...words.slice(1)];
    this.#data.read(plain, line, comment, this.#settings);
  }

  /** Date and team hold for the whole of a centreline, wherever they stand in it. */
  end(): Trip[] {
    this.#data.break();
    const dated = this.span && { date: this.span.date, notes: spanNote(this.span) };
    return this.around.builder.trips
      .slice(this.#firstTrip)
      .map((trip) => Object.assign(trip, this.#facts, dated));
  }

  obey(command: string, words: string[], line: number): void {
    const settings = this.#settings;
    switch (command) {
      case 'data':
        this.#data.break();
        return setOrder(settings, words);
      case 'break':
        return this.#data.break();
      case 'units':
        return shared.setUnits(settings, words);
      case 'calibrate':
        if (words.includes('declination')) refuse('Use the command declination.');
        return void shared.calibrate(settings, words);
      case 'sd':
        return shared.setDeviation(settings, words);
      case 'grade':
        return this.#grade(words);
      case 'flags':
        return shared.setFlags(settings, words);
      case 'infer':
        return shared.setInfer(settings, words);
      case 'declination':
      case 'grid-angle':
        return this.#declination(words, command === 'grid-angle');
      case 'group':
        return void this.#groups.push({ ...settings });
      case 'endgroup':
        this.#data.break();
        return void (this.#settings = this.#groups.pop() ?? refuse('No group is open.'));
      case 'cs':
        this.#input = LOCAL_INPUT;
        return void (this.#input = inputOf(words.join(' ')));
      case 'fix':
        return this.#fix(words, line);
      case 'equate':
        if (words.length < 2) refuse('It needs two stations.');
        return this.around.builder.equate(
          words.map((word) => this.#stationOf(word)),
          line,
        );
      case 'station':
        return this.#note(words, line);
      case 'station-names':
        return void (this.#affixes = [words[0] ?? '', words[1] ?? '']);
      case 'extend':
        return this.#extend(words, line);
      case 'date':
        return this.#date(words, line);
      case 'team':
        return this.#remark(
          'team',
          memberText({ person: (words[0] ?? '').replace('/', ' ').trim(), roles: words.slice(1) }),
        );
      case 'instrument':
        return this.#remark('instrument', words.join(' ').replace(/^instruments /, ''));
      case 'title':
        this.#facts.name = plainTitle(words);
    }
  }

  #stationOf(word = ''): string {
    const [prefix, suffix] = word ? this.#affixes : ['', ''];
    return stationIn(this.around.builder, this.around.path, prefix + word + suffix);
  }

  #remark(key: 'team' | 'instrument', text: string): void {
    const before = this.#facts[key];
    this.#facts[key] = before ? `${before}, ${text}`.slice(0, 2000) : text;
  }

  #date(words: string[], line: number): void {
    if (words.join('') === '-') return;
    const span = spanOf(words);
    if (!span)
      return this.around.builder.report(
        RULES.badDate,
        line,
        'The date is left unknown. Write it as 2026.01.31.',
      );
    const days = [
      span.first,
      span.last,
      this.span?.first ?? span.first,
      this.span?.last ?? span.last,
    ].sort();
    this.span = spanOver(days[0], days[3]);
  }

  #grade(names: string[]): void {
    shared.resetDeviations(this.#settings);
    for (const name of names) {
      const commands =
        this.around.grades.get(name) ?? refuse(`The grade ${quotedStart(name)} is not defined.`);
      for (const words of commands) shared.setDeviation(this.#settings, words);
    }
  }

  #declination(words: string[], isOnGrid: boolean): void {
    const [value, unit, ...rest] = words.join(' ').trim().split(/\s+/);
    shared.expectEnd(rest);
    const isReset = value === '-' || value === '';
    const declinationDeg = isReset
      ? undefined
      : sexagesimalOf(value) * shared.unitOf(unit, 'declination').unit;
    this.#settings.facts = { declinationDeg, isOnGrid: (isOnGrid && !isReset) || undefined };
  }

  #fix([word, ...figures]: string[], line: number): void {
    if (figures.length < 3 || figures.length > 6)
      refuse('It takes 3 coordinates, and up to 3 errors.');
    const { x, y, z } = this.#settings.instruments;
    const at = [x, y, z].map(({ unit }, i) => sexagesimalOf(figures[i]) * unit);
    this.around.builder.fix(fixOf(this.#stationOf(word), this.#input, at, figures.slice(3)), line);
  }

  #note([word, comment, ...flags]: string[], line: number): void {
    const isEntrance = flags.some((flag, i) => flag === 'entrance' && flags[i - 1] !== 'not');
    const text = [
      plainTitle([comment ?? '']),
      flags.includes('continuation') ? '(continuation)' : '',
    ]
      .join(' ')
      .trim();
    const note = {
      station: this.#stationOf(word),
      ...(text && { comment: text }),
      ...(isEntrance && { isEntrance }),
    };
    if (text || isEntrance) this.around.builder.note(note, line);
  }

  #extend([way, ...words]: string[], line: number): void {
    const isPlain = way === 'left' || way === 'right' || way === 'vertical';
    if (words.length === 0 && (isPlain || way === 'normal'))
      this.#settings.extend = isPlain ? way : undefined;
    else if (words.length > 0 && (isPlain || way === 'reverse'))
      this.around.extends.push({ way, stations: words.map((word) => this.#stationOf(word)) });
    else if (/^(normal|reverse|start|ignore|hide|break)$/.test(way) || isNumber(way)) {
      const message = `The extended elevation does not follow "extend ${way}". Plan and length are not affected.`;
      this.around.builder.report(RULES.notShown, line, message);
    } else refuse(`${quotedStart(way ?? '')} is no way to extend.`);
  }
}
