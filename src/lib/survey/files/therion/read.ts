// Therion .th and thconfig: surveys and their centrelines. Drawings are passed over.
import { FindingLog } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { include } from '$lib/inspection/project';
import { fixed } from '$lib/text/numbers';
import { parentOf, within } from '../../model/sections';
import type { Notes, Trip } from '../../model/survey';
import { yearOf } from '../../place/igrf';
import { northsOf, siteOf } from '../../place/site';
import { systemOf } from '../../place/systems';
import { inputOf } from '../centreline/place';
import { unitOf } from '../centreline/settings';
import { spanOf, type Span } from '../common/dates';
import { includePart, isTooLong, sexagesimalOf } from '../common/reading';
import { quotedStart, refuse, RULES, type SurveyBuilder } from '../common/survey-builder';
import { Centreline, isCommand, stationIn, type Surroundings } from './centreline';
import { optionsOf, plainTitle, revisionBlocksOf, statementsOf, wordsOf } from './lines';

interface Survey {
  name: string;
  line: number;
  path: string;
  /** By year. An undated one has NaN. */
  declinations: { year: number; degrees: number }[];
}

/** Blocks that hold no centreline, and single commands that change none. */
const PASSED_BLOCKS = /^(scrap|map|surface|layout|lookup|comment|scan)$/;
const PASSED =
  /^(encoding|join|require|export|select|unselect|text|system|language|maps|maps-offset|log|sketch-warp|sketch-colou?rs|setup3d|source)$/;
const MOST_SURVEYS_DEEP = 100;

const deviations = (lengthM: number, angleDeg: number, stationM = 0.05): string[][] =>
  [`length ${lengthM} m`, `compass clino ${angleDeg} deg`, `position ${stationM} m`].map((each) =>
    each.split(' '),
  );
/** The UIS gives precisions, which are taken as two standard deviations. */
const GRADES: [string, string[][]][] = [
  ['BCRA3', deviations(0.25, 1.25, 0.25)],
  ['BCRA5', deviations(0.05, 0.5)],
  ['UISv1_3', deviations(0.25, 2.5)],
  ['UISv1_4', deviations(0.05, 1)],
  ['UISv1_5', deviations(0.025, 0.5)],
  ['UISv1_6', deviations(0.01, 0.125)],
  ...['-1', '0', '1', '2', 'X'].map((grade): [string, string[][]] => [`UISv1_${grade}`, []]),
];

/** `[]`, `[2.5 deg]` or `[1990 1.0 2000 2.0 deg]`. */
function declinationsOf(text: string): Survey['declinations'] {
  const words = text.split(/\s+/).filter(Boolean);
  if (words.length === 0) return [];
  const { unit } = unitOf(words.pop(), 'declination');
  if (words.length === 1) words.unshift('-');
  const pairs = Array.from({ length: Math.ceil(words.length / 2) }, (_, i) => {
    const span =
      words[2 * i] === '-'
        ? undefined
        : (spanOf([words[2 * i]]) ?? refuse(`${quotedStart(words[2 * i])} is no date.`));
    return {
      year: span ? yearOf(span.date) : NaN,
      degrees: sexagesimalOf(words[2 * i + 1]) * unit,
    };
  });
  return pairs;
}

function declinationOn(span: Span | undefined, all: Survey['declinations']): number | undefined {
  const dated = all.filter(({ year }) => year).sort((a, b) => a.year - b.year);
  if (!span || dated.length === 0) return all.find(({ year }) => !year)?.degrees;
  const year = yearOf(span.first.slice(0, 4) === span.last.slice(0, 4) ? span.date : span.first);
  const before = dated.findLast((each) => each.year <= year) ?? dated[0];
  const after = dated.find((each) => each.year >= year) ?? before;
  return (
    before.degrees +
    ((after.degrees - before.degrees) * (year - before.year)) / (after.year - before.year || 1)
  );
}

class TherionReader {
  readonly extends: Surroundings['extends'] = [];
  readonly #surveys: Survey[] = [];
  readonly #grades = new Map(GRADES);
  /** Of surveys and centrelines. */
  readonly #ids = new Set<string>();
  #centreline?: Centreline;
  #passing?: { block: string; line: number };
  #grade?: string[][];

  constructor(
    private readonly builder: SurveyBuilder,
    private readonly context: ReadContext,
  ) {}

  readFile(file: InputFile): void {
    const statements = [...statementsOf(file)];
    const revisionBlocks = revisionBlocksOf(statements);
    for (const { text, line } of statements) {
      if (this.#passing) {
        if (text.trimStart().split(/[\s#]/, 1)[0] === `end${this.#passing.block}`)
          this.#passing = undefined;
      } else if (!isTooLong(text, line, this.builder)) {
        if (revisionBlocks.has(line)) this.#passing = { block: 'revise', line };
        try {
          this.#read(text, line);
        } catch (thrown) {
          this.builder.caught(thrown, line, text);
        }
      }
    }
    if (this.#passing) this.#leftOpen(this.#passing.block, this.#passing.line);
    this.#passing = undefined;
  }

  end(): void {
    if (this.#centreline) this.#leftOpen('centreline', this.#centreline.line);
    this.#endCentreline();
    for (const { line } of this.#surveys) this.#leftOpen('survey', line);
  }

  #leftOpen(block: string, line: number): void {
    this.builder.report(RULES.badBlock, line, `This ${block} has no end${block}.`);
  }

  get #path(): string {
    return this.#surveys.at(-1)?.path ?? '';
  }

  #read(text: string, line: number): void {
    const { words: all, comment } = wordsOf(text);
    if (all.length === 0) return;
    const [command, ...words] = all;
    const { builder } = this;
    if (command === 'input' || (command === 'source' && words.length > 0 && !this.#centreline))
      return this.#input(words, line);
    if (command === 'comment' && words.length === 0)
      return void (this.#passing = { block: command, line });
    if (this.#grade) {
      if (command === 'endgrade') this.#grade = undefined;
      else if (command !== 'title') this.#grade.push(command === 'sd' ? words : all);
    } else if (this.#centreline) {
      if (/^endcent(re|er)line$/.test(command)) this.#endCentreline();
      else if (command === 'id') this.#ids.add(words[0]);
      else if (isCommand(command)) this.#centreline.obey(command, words, line);
      else if (command !== 'encoding') this.#centreline.readData(all, line, comment);
    } else if (/^cent(re|er)line$/.test(command)) this.#beginCentreline(words, line);
    else if (command === 'survey') this.#beginSurvey(words, line);
    else if (command === 'endsurvey') {
      const { name } = this.#surveys.pop() ?? refuse('No survey is open.');
      if (words[0] && words[0] !== name)
        builder.report(RULES.badBlock, line, `The survey that ends here is ${quotedStart(name)}.`);
    } else if (command === 'equate') {
      if (words.length < 2) refuse('It needs two stations.');
      builder.equate(
        words.map((word) => stationIn(builder, this.#path, word)),
        line,
      );
    } else if (command === 'grade') this.#grades.set(words[0], (this.#grade = []));
    else if (command === 'cs') {
      const { system } = inputOf(words.join(' '));
      if (system && systemOf(system)?.isGrid) builder.frame.grid = system;
    } else if (PASSED_BLOCKS.test(command)) this.#passing = { block: command, line };
    else if (command === 'import')
      refuse('Processed surveys are not read. Open the file that it was made from.');
    else if (command === 'revise') this.#revise(words, line);
    else if (!PASSED.test(command) && command !== 'endsource')
      builder.report(RULES.unknownLine, line, `${quotedStart(text)} is not understood here.`);
  }

  /** Mostly it is a scrap or a map that is revised, and those are passed over anyway. */
  #revise([id = '']: string[], line: number): void {
    if (this.#ids.has(id.split('@')[0]))
      refuse(
        'Revisions of surveys and centrelines are not read. Make the change in the object itself.',
      );
    this.builder.report(RULES.notShown, line, `The revision of ${quotedStart(id)} is not read.`);
  }

  #input(words: string[], line: number): void {
    if (words.length !== 1) refuse('It takes one file. Put a name with spaces in quotes.');
    const wanted = { path: words[0], endings: ['', '.th'], place: { line } };
    let hasShots = !/\.th2$/i.test(wanted.path);
    if (!hasShots) {
      // The cave is whole without its drawings, so one that is missing is no error.
      include({ ...this.context, findings: new FindingLog() }, wanted, ({ head }) => {
        hasShots = /^[ \t]*cent(re|er)line\b/m.test(head);
      });
    }
    if (hasShots) includePart(this.builder, this.context, wanted, (file) => this.readFile(file));
    else
      this.builder.report(
        RULES.notShown,
        line,
        `The drawing ${quotedStart(wanted.path)} is not read.`,
      );
  }

  #beginSurvey(words: string[], line: number): void {
    if (this.#surveys.length >= MOST_SURVEYS_DEEP)
      refuse(`Surveys may be ${MOST_SURVEYS_DEEP} deep.`);
    const options = optionsOf(words);
    const [name = ''] = options.get('') ?? [];
    const outer = this.#surveys.at(-1);
    const survey = { name, line, path: this.#path, declinations: outer?.declinations ?? [] };
    this.#surveys.push(survey);
    this.#ids.add(name);
    if (!name) refuse('A survey needs a name.');
    if (options.get('namespace')?.[0] !== 'off')
      survey.path = this.builder.section(
        within(survey.path, name),
        plainTitle(options.get('title')),
      );
    const [declination, entrance] = [options.get('declination'), options.get('entrance')];
    if (declination) survey.declinations = declinationsOf(declination.join(' '));
    if (entrance)
      this.builder.note(
        { station: stationIn(this.builder, survey.path, entrance[0]), isEntrance: true },
        line,
      );
    const known =
      /^(|namespace|title|declination|entrance|person-rename|author|copyright|attr|id)$/;
    const unknown = [...options.keys()].find((option) => !known.test(option));
    if (unknown) refuse(`The option -${unknown} is not known.`);
  }

  #beginCentreline(words: string[], line: number): void {
    const around = {
      builder: this.builder,
      path: this.#path,
      grades: this.#grades,
      extends: this.extends,
    };
    const centreline = (this.#centreline = new Centreline(around, line, ''));
    for (const [option, values] of optionsOf(words)) {
      if (option === 'id') this.#ids.add(values[0]);
      else if (isCommand(option)) centreline.obey(option, values, line);
      else if (option || values.length > 0)
        refuse(`${quotedStart(option || values[0])} is no option.`);
    }
  }

  #endCentreline(): void {
    const centreline = this.#centreline;
    this.#centreline = undefined;
    const declinations = this.#surveys.at(-1)?.declinations ?? [];
    const trips =
      centreline?.end().filter(({ declinationDeg }) => declinationDeg === undefined) ?? [];
    if (!centreline || trips.length === 0 || declinations.length === 0) return;
    let degrees = declinationOn(centreline.span, declinations);
    if (degrees === undefined) {
      degrees = declinations.reduce((sum, each) => sum + each.degrees / declinations.length, 0);
      const message = `This centreline has no date, so it gets the mean of its survey's declinations, ${fixed(degrees, 2)}°.`;
      this.builder.report(RULES.declination, centreline.line, message);
    }
    for (const trip of trips) trip.declinationDeg = degrees;
  }
}

function applyExtends(trips: readonly Trip[], wishes: Surroundings['extends']): void {
  if (wishes.length === 0) return;
  const legs = new Map<string | undefined, Notes>();
  for (const { notes } of trips.flatMap(({ readings }) => readings).reverse()) {
    if (!notes?.end) continue;
    legs.set(`${notes.start}\n${notes.end}`, notes).set(`${notes.end}\n${notes.start}`, notes);
    legs.set(notes.end, notes).set(`${notes.start}\n`, notes);
  }
  for (const { way, stations } of wishes) {
    const notes = legs.get(stations.slice(0, 2).join('\n')) ?? legs.get(`${stations.join()}\n`);
    if (notes) Object.assign(notes, way === 'reverse' ? { isTurned: true } : { extend: way });
  }
}

/** Therion gives an undated centreline the declination of the last dated one. */
function dateTheUndated(builder: SurveyBuilder): void {
  const { trips, frame } = builder;
  const date = trips.reduce((last, trip) => (trip.date > last ? trip.date : last), '');
  const [{ declinationDeg }] = northsOf([{ name: '', team: '', notes: '', date }], siteOf(frame));
  if (declinationDeg === undefined) return;
  trips.forEach((trip, index) => {
    if (trip.date || trip.declinationDeg !== undefined) return;
    trip.declinationDeg = declinationDeg;
    const message = `This centreline has no date. As in Therion, it gets the declination of ${date}, ${fixed(declinationDeg, 2)}°.`;
    builder.findings.add(RULES.declination, builder.placeOf({ trip: index, first: 0 }), message);
  });
}

export function readTherion(file: InputFile, builder: SurveyBuilder, context: ReadContext): void {
  const reader = new TherionReader(builder, context);
  reader.readFile(file);
  reader.end();
  applyExtends(builder.trips, reader.extends);
  dateTheUndated(builder);
  const tops = builder.frame.sections.filter(({ path }) => !parentOf(path));
  if (tops.length === 1) builder.name = tops[0].title ?? tops[0].path;
}
