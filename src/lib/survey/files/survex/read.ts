// Survex .svx. Settings hold until the `*end` of their block, and pass into and out of included files.
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';
import { parentOf, within } from '../../model/sections';
import type { TripFacts } from '../../model/survey';
import { memberText } from '../../model/team';
import { geographicOf, systemOf } from '../../place/systems';
import { DataReader } from '../centreline/data';
import { setOrder } from '../centreline/order';
import { fixOf, inputOf, LOCAL_INPUT, type Input } from '../centreline/place';
import * as shared from '../centreline/settings';
import { spanNote, spanOf } from '../common/dates';
import { includePart, isTooLong, linesOf, numberOf } from '../common/reading';
import { quotedStart, refuse, RULES, type SurveyBuilder } from '../common/survey-builder';
import { isClosedFile, readCompass } from '../compass/read';
import { readCompassProject } from '../compass/read-project';
import { readWalls } from '../walls/read';
import { readWallsProject } from '../walls/read-project';
import { hasUsualNumbers, inUsualSigns, USUAL_CHARACTERS, withSet, wordsOf } from './characters';
import type { Characters } from './characters';

interface Block extends shared.Settings {
  path: string;
  /** What its `*begin` says, and where. */
  name: string;
  line: number;
  characters: Characters;
  letters: 'tolower' | 'toupper' | 'preserve';
  longest: number;
  isDashWall: boolean;
  input: Input;
  /** The facts that it has stated itself, and so adds to. */
  stated: readonly string[];
}

const NAME_FIELDS = ['from', 'to', 'station'];
/** They change no figure and no name. */
const REMARKS = ['copyright', 'export', 'require'];
const MOST_BLOCKS = 1000;

function withUsualSigns(words: string[], { fields, characters }: Block): string[] {
  const isName = (i: number): boolean =>
    NAME_FIELDS.includes(fields[i]) && !fields.includes('newline');
  return words.map((word, i) => (isName(i) ? word : inUsualSigns(word, characters)));
}

class SurvexReader {
  #block: Block = {
    ...shared.newSettings('Survex'),
    path: '',
    name: '',
    line: 0,
    characters: USUAL_CHARACTERS,
    letters: 'tolower',
    longest: Infinity,
    isDashWall: false,
    input: LOCAL_INPUT,
    stated: [],
  };
  readonly #outer: Block[] = [];
  /** How many blocks were open when this file began. */
  #depth = 0;
  #nameless = 0;
  readonly #data: DataReader;

  constructor(
    private readonly builder: SurveyBuilder,
    private readonly context: ReadContext,
  ) {
    this.#data = new DataReader(builder, (word) => this.#endOf(word));
  }

  readFile(file: InputFile): void {
    const [depth, { path }] = [this.#depth, this.#block];
    this.#depth = this.#outer.length;
    linesOf(decodeText(file.text)).forEach((text, i) => this.#readLine(text, i + 1));
    this.#data.break();
    while (this.#outer.length > this.#depth) {
      this.builder.report(RULES.badBlock, this.#block.line, 'This *begin has no *end in its file.');
      this.#block = this.#outer.pop() ?? this.#block;
    }
    this.#depth = depth;
    if (this.#block.path !== path) this.#enter(path);
  }

  #readLine(text: string, line: number): void {
    if (isTooLong(text, line, this.builder)) return;
    const block = this.#block;
    const { characters } = block;
    const { words, comment } = wordsOf(text, characters);
    if (words.length === 0) return text.trim() ? undefined : this.#data.blank();
    const isUsual = hasUsualNumbers(characters);
    if (!words[0] || !characters.keyword.includes(words[0][0])) {
      return this.#data.read(isUsual ? words : withUsualSigns(words, block), line, comment, block);
    }
    const [command = '', ...rest] =
      words[0].length > 1 ? [words[0].slice(1), ...words.slice(1)] : words.slice(1);
    const figures = isUsual ? rest : rest.map((word) => inUsualSigns(word, characters));
    try {
      if (command.toLowerCase() === 'set') block.characters = withSet(characters, text);
      else this.#obey(command.toLowerCase(), rest, figures, line);
    } catch (thrown) {
      this.builder.caught(thrown, line, text);
    }
  }

  /** @param figures the same words, with the usual signs in their numbers */
  #obey(command: string, words: string[], figures: string[], line: number): void {
    const block = this.#block;
    const first = words[0]?.toLowerCase();
    switch (command) {
      case 'begin':
        return this.#begin(words, line);
      case 'end':
        return this.#end(words, line);
      case 'prefix':
        return this.#enter(this.#pathOf(words[0] ?? ''));
      case 'include':
        return this.#include(words, line);
      case 'data':
        this.#data.break();
        return setOrder(block, words);
      case 'units':
        return first === 'default' ? shared.resetUnits(block) : shared.setUnits(block, figures);
      case 'calibrate':
        return first === 'default' ? this.#default('calibrate') : this.#calibrate(figures);
      case 'default':
        return this.#default(first);
      case 'sd':
        return shared.setDeviation(block, figures);
      case 'flags':
        return shared.setFlags(block, words);
      case 'infer':
        return shared.setInfer(block, words);
      case 'declination':
        return this.#declination(figures);
      case 'cartesian':
        return this.#cartesian(figures);
      case 'cs':
        return this.#system(words);
      case 'fix':
        return this.#fix(words[0], figures.slice(1), line);
      case 'equate':
        if (words.length < 2) refuse('It needs two stations.');
        return this.builder.equate(
          words.map((word) => this.#stationOf(word)),
          line,
        );
      case 'entrance':
        return this.builder.note({ station: this.#stationOf(words[0]), isEntrance: true }, line);
      case 'alias':
        if (!/^station -( \.\.)?$/i.test(words.join(' ')))
          refuse('Only "station - .." can be an alias.');
        return void (block.isDashWall = words.length === 3);
      case 'case':
        if (first !== 'preserve' && first !== 'toupper' && first !== 'tolower')
          refuse('It takes preserve, toupper or tolower.');
        return void (block.letters = first);
      case 'truncate':
        return void (block.longest = (first !== 'off' && Math.abs(numberOf(first))) || Infinity);
      case 'date':
        return this.#date(words, line);
      case 'team':
        return this.#remark('team', memberText({ person: words[0] ?? '', roles: words.slice(1) }));
      case 'instrument':
        return this.#remark('instrument', words.join(' ').replace(/^instruments /, ''));
      case 'ref':
        return this.#state({ name: words.join(' ') });
      case 'title':
        if (!block.path) this.builder.name ??= words.join(' ');
        return void this.builder.section(block.path, words.join(' '));
      case 'solve':
        return this.builder.solve(line);
      default:
        if (!REMARKS.includes(command)) refuse('Survex has no such command.');
    }
  }

  #state(facts: Partial<TripFacts>): void {
    this.#block.facts = { ...this.#block.facts, ...facts };
  }

  #remark(key: 'team' | 'instrument', text: string): void {
    const block = this.#block;
    const before = block.stated.includes(key) ? `${block.facts[key]}, ` : '';
    if (!before) block.stated = [...block.stated, key];
    if (before.length < 2000) this.#state({ [key]: before + text });
  }

  #enter(path: string): void {
    this.#block.path = this.builder.section(path);
    this.#state({ section: path || undefined, name: path.slice(path.lastIndexOf('.') + 1) });
  }

  #begin(words: string[], line: number): void {
    this.#data.break();
    if (this.#outer.length >= MOST_BLOCKS) refuse(`Blocks may be ${MOST_BLOCKS} deep.`);
    this.#outer.push(this.#block);
    this.#block = { ...this.#block, name: this.#folded(words[0] ?? ''), line, stated: [] };
    if (words[0]) this.#enter(this.#pathOf(words[0]));
    shared.expectEnd(words.slice(1));
  }

  #end([name = '']: string[], line: number): void {
    this.#data.break();
    if (this.#outer.length <= this.#depth)
      return this.builder.report(RULES.badBlock, line, 'This *end has no *begin in its file.');
    const begun = this.#block;
    this.#block = this.#outer.pop() ?? begun;
    if (name && this.#folded(name).toLowerCase() !== begun.name.toLowerCase())
      this.builder.report(
        RULES.badBlock,
        line,
        `This ends ${quotedStart(name)}, but line ${begun.line} began ${quotedStart(begun.name)}.`,
      );
  }

  #include(words: string[], line: number): void {
    const { builder, context } = this;
    if (words.length !== 1) refuse('It takes one file. Put a name with spaces in quotes.');
    const { path } = this.#block;
    this.#data.break();
    includePart(
      builder,
      context,
      { path: words[0], endings: ['', '.svx'], place: { line } },
      (file) => {
        const ending = file.name.slice(-4).toLowerCase();
        if (ending === '.dat' || ending === '.clp')
          readCompass(decodeText(file.text), builder, {
            path,
            stationOf: (name) => builder.station(path, name),
            isClosed: isClosedFile(file),
          });
        else if (ending === '.mak')
          readCompassProject(decodeText(file.text), builder, context, path);
        else if (ending === '.srv') readWalls(decodeText(file.text), builder, { path });
        else if (ending === '.wpj') readWallsProject(decodeText(file.text), builder, context, path);
        else this.readFile(file);
      },
    );
  }

  #default(what?: string): void {
    const block = this.#block;
    if (!/^(calibrate|data|units|all)$/.test(what ?? ''))
      refuse('It takes calibrate, data, units or all.');
    if (what === 'units' || what === 'all') shared.resetUnits(block);
    if (what === 'data' || what === 'all') setOrder(block, ['default']);
    if (what !== 'calibrate' && what !== 'all') return;
    shared.resetCalibration(block);
    this.#state({ declinationDeg: undefined, declinationAt: undefined });
  }

  /** As a zero error, a declination has the other sign. */
  #calibrate(words: string[]): void {
    if (!shared.calibrate(this.#block, words).includes('declination')) return;
    this.#state({
      declinationDeg: 0 - this.#block.instruments.declination.zero,
      declinationAt: undefined,
    });
  }

  #declination([first, ...rest]: string[]): void {
    if (first?.toLowerCase() !== 'auto') {
      shared.expectEnd(rest.slice(1));
      const declinationDeg = numberOf(first) * shared.unitOf(rest[0], 'declination').unit;
      return this.#state({ declinationDeg, declinationAt: undefined });
    }
    shared.expectEnd(rest.slice(3));
    const { system: name, at } = fixOf(
      '',
      this.#block.input,
      [0, 1, 2].map((i) => numberOf(rest[i])),
      [],
    );
    const system = name ? systemOf(name) : undefined;
    const declinationAt = system && geographicOf(system, at);
    if (!declinationAt)
      refuse(system ? 'That place is nowhere on Earth.' : 'It needs a known *cs before it.');
    this.#state({ declinationDeg: undefined, declinationAt });
  }

  #cartesian([word = '', angle, unit]: string[]): void {
    const of = word.toLowerCase();
    if (of !== 'true' && of !== 'grid' && of !== 'magnetic')
      refuse('It takes true, grid or magnetic.');
    const turnDeg = angle ? numberOf(angle) * shared.unitOf(unit, 'declination').unit : 0;
    this.#block.north = { of, turnDeg };
  }

  #system(words: string[]): void {
    const isOutput = words[0]?.toLowerCase() === 'out';
    const name = words
      .slice(isOutput ? 1 : 0)
      .join(' ')
      .replace(/^custom /i, '');
    if (!isOutput) this.#block.input = LOCAL_INPUT;
    const input = inputOf(name);
    if (!isOutput) this.#block.input = input;
    else if (!systemOf(input.system)?.isGrid) refuse('The output must be a grid in metres.');
    else this.builder.frame.grid ??= input.system;
  }

  #fix(word: string | undefined, figures: string[], line: number): void {
    const station = this.#stationOf(word);
    const rest = figures.slice(figures[0]?.toLowerCase() === 'reference' ? 1 : 0);
    const { input } = this.#block;
    if (rest.length === 0)
      return this.builder.fix(fixOf(station, LOCAL_INPUT, [0, 0, 0], []), line);
    if (rest.length > 6 && rest.length !== 9)
      refuse('It takes 3 coordinates, and 1, 2, 3 or 6 errors.');
    this.builder.fix(
      fixOf(
        station,
        input,
        [0, 1, 2].map((i) => numberOf(rest[i])),
        rest.slice(3, 6),
      ),
      line,
    );
    if (rest.slice(6).some((each) => numberOf(each) !== 0))
      this.builder.report(
        RULES.unused,
        line,
        'The covariances of a fix are not used, only its standard deviations.',
      );
  }

  #date(words: string[], line: number): void {
    const text = words
      .join(' ')
      .toLowerCase()
      .replace('explored surveyed', 'surveyed')
      .replace('surveyed explored', 'surveyed');
    const surveyed = text
      .replace(/explored[\d\s.-]*/, '')
      .replace('surveyed', '')
      .trim();
    if (!surveyed && text.includes('explored')) return;
    const span = spanOf(surveyed.split(' '));
    if (!span)
      this.builder.report(RULES.badDate, line, 'The date is left unknown. Write it as 2026.01.31.');
    this.#state({ date: span?.date ?? '', notes: span ? spanNote(span) : '' });
  }

  #folded(word: string): string {
    const { letters } = this.#block;
    return letters === 'tolower'
      ? word.toLowerCase()
      : letters === 'toupper'
        ? word.toUpperCase()
        : word;
  }

  /** The parts of a name, after the path that they count from. */
  #partsOf(word: string): [string, string[]] {
    const {
      characters: { separator, root },
      path,
      longest,
    } = this.#block;
    const isRooted = root.includes(word[0]);
    let name = this.#folded(isRooted ? word.slice(1) : word);
    for (const sign of separator.slice(1)) name = name.replaceAll(sign, separator[0]);
    const parts = separator ? name.split(separator[0]) : [name];
    if (isRooted && parts[0] === '') parts.shift();
    if (parts.includes('')) refuse(`${quotedStart(word)} is no name.`);
    return [isRooted ? '' : path, parts.map((part) => part.slice(0, longest))];
  }

  #pathOf(word: string): string {
    const [path, parts] = this.#partsOf(word);
    return within(path, parts.join('.'));
  }

  #stationOf(word: string | undefined): string {
    if (!word) refuse('A station is missing.');
    const {
      characters: { separator, root },
      path,
      longest,
    } = this.#block;
    const isPlain = separator.length === 1 && !word.includes(separator) && !root.includes(word[0]);
    if (isPlain && word.length <= longest) return this.builder.station(path, this.#folded(word));
    const [start, parts] = this.#partsOf(word);
    const local = parts.pop() ?? refuse(`${quotedStart(word)} is no name.`);
    return this.builder.station(this.builder.section(within(start, parts.join('.'))), local);
  }

  /** One or two dots end a splay. Three end a leg that counts, at a station without a name. */
  #endOf(word: string): string {
    const {
      characters: { separator },
      isDashWall,
      path,
    } = this.#block;
    if (word === '-' && isDashWall) return '';
    const isNameless = separator.includes(word[0]) && word === word[0].repeat(word.length);
    if (!isNameless || word.length > 3) return this.#stationOf(word);
    return word.length < 3 ? '' : this.builder.station(path, `unnamed~${++this.#nameless}`);
  }
}

export function readSurvex(file: InputFile, builder: SurveyBuilder, context: ReadContext): void {
  new SurvexReader(builder, context).readFile(file);
  const { frame, trips } = builder;
  const tops = frame.sections.filter(({ path }) => !parentOf(path));
  if (tops.length === 1 && trips.every(({ section }) => section)) builder.name ??= tops[0].title;
  if (!frame.grid && !frame.fixes.some(({ system }) => system)) {
    for (const trip of trips) delete trip.isOnGrid;
    return;
  }
  // Survex allows for the grid's convergence only under `*declination auto`.
  for (const trip of trips) if (!trip.declinationAt) trip.isOnGrid ??= true;
}
