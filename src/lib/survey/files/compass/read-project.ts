// Compass .mak: statements that end in a semicolon, and comments from a slash to the next slash or
// the end of the line. `#FILE.DAT, A1[f, east, north, up], B2;` lists a file with its fixed stations
// and those that link it to the files before.
import type { ReadContext } from '$lib/inspection/format';
import { decodeText } from '$lib/text/encoding';
import { within } from '../../model/sections';
import type { Geographic } from '../../model/survey';
import { systemsOnDatum } from '../../place/epsg';
import { geographicOf, systemOf } from '../../place/systems';
import { includePart, numberOf } from '../common/reading';
import {
  METRES_PER_FOOT,
  quotedStart,
  refuse,
  RULES,
  surveyNameOf,
} from '../common/survey-builder';
import type { SurveyBuilder } from '../common/survey-builder';
import { isClosedFile, isCompass, readCompass } from './read';

const TOKEN = /\/[^/\n]*\/?|#[^,;\n]*(?:[^;#/]|\/[^/\n]*\/?){0,100000};?|\S[^;\n]*;?/g;
const LINK = /,\s*([^\s,;[]+)\s*(?:\[([^\][]*)\]\s*)?/y;
/** The convergence, which is worked out anew, and the folders that the project window shows. */
const PASSED = /^([%*][-+\d.,\s]*|\[.*|\]);$/;

export const isCompassProject = (head: string): boolean =>
  /^[ \t]*#[^,;\n]*\.(dat|clp)\s*[,;]/im.test(head) && /^[\s\ufeff]*[#@&$/![%*]/.test(head);

class ProjectReader {
  #zone = 0;
  #datum = '';
  /** East, north, height and zone of where declinations are worked out, and the datum of that. */
  #base?: number[];
  #baseDatum = '';
  /** The project's settings. They count only with a capital G. */
  #letters = '';
  /** The whole name that each name of the files so far stands for. */
  readonly #names = new Map<string, string>();
  readonly #filesRead = new Set<string>();

  constructor(
    private readonly builder: SurveyBuilder,
    private readonly context: ReadContext,
    private readonly path: string,
  ) {}

  obey(token: string, line: number): void {
    const text = token.slice(1).replace(/;$/, '').trim();
    if (token[0] === '#') this.#readFile(token, line);
    else if (token[0] === '/' || PASSED.test(token)) return;
    else if (token[0] === '$') this.#zone = numberOf(text);
    else if (token[0] === '@') {
      this.#base = text.split(',', 4).map((word) => numberOf(word.trim()));
      this.#zone ||= this.#base[3];
    } else if (token[0] === '&') {
      this.#datum = text;
      this.#baseDatum ||= text;
    } else if (/^![GEIAVOTSXPLC]*;$/i.test(token)) {
      this.#letters = text.includes('g') ? '' : text;
      if (this.#idleFlags) {
        const message = `The project turns off these flags of the shots: ${[...this.#idleFlags].join(', ')}.`;
        this.builder.report(RULES.notShown, line, message);
      }
    } else this.builder.report(RULES.unknownLine, line, `${quotedStart(token)} is not understood.`);
  }

  /** A small letter turns its flag off, and a small s all of them. */
  get #idleFlags(): string {
    return this.#letters.includes('s')
      ? 'CXPLS'
      : this.#letters.replace(/[^cxpl]/g, '').toUpperCase();
  }

  #system(line: number): string {
    const grid = systemsOnDatum(this.#datum, this.#zone)?.grid;
    if (grid) this.builder.frame.grid ??= grid;
    else if (this.#datum && this.#zone) {
      const message = `Zone ${this.#zone} on the datum ${quotedStart(this.#datum)} is not known, so these fixes count as local.`;
      this.builder.report(RULES.notObeyed, line, message);
    }
    return grid ?? '';
  }

  #basePlace(): Geographic | undefined {
    const [east, north, height, zone] = this.#base ?? [];
    const system = systemOf(systemsOnDatum(this.#baseDatum, zone)?.grid ?? '');
    return system && geographicOf(system, [east, north, height]);
  }

  #readFile(statement: string, line: number): void {
    const { builder, path } = this;
    const [, file, rest] = /^#([^,;\n]*)(.*)/s.exec(statement) ?? [];
    const listed = rest.replace(/\/[^/\n]*\/?/g, '').trim();
    const links = new Map<string, string | undefined>();
    let end = (LINK.lastIndex = 0);
    for (let link; (link = LINK.exec(listed)); end = LINK.lastIndex) links.set(link[1], link[2]);
    if (listed.slice(end).replace(/^,\s*/, '') !== ';') {
      const message = 'A file is followed by its stations, parted by commas, and a semicolon.';
      builder.report(RULES.unknownLine, line, message);
    }
    // With links, a file shares only those stations with the files before it.
    const hasLinks = [...links.values()].includes(undefined);
    const own = new Map<string, string>();
    const apart: string[] = [];
    const firstTrip = builder.trips.length;
    includePart(builder, this.context, { path: file.trim(), place: { line } }, (part) => {
      const stationOf = (name: string): string => {
        const earlier = own.get(name) ?? this.#names.get(name);
        const isTwin = earlier && !own.has(name) && hasLinks && !links.has(name);
        if (isTwin) apart.push(name);
        const section = isTwin
          ? builder.section(within(path, surveyNameOf(part).slice(0, 40)))
          : path;
        const whole = earlier && !isTwin ? earlier : builder.station(section, name);
        own.set(name, whole);
        return whole;
      };
      if (this.#filesRead.has(part.name))
        builder.report(RULES.listedTwice, 1, 'It is listed twice, and was read once.');
      else if (isCompass(part.head))
        readCompass(decodeText(part.text), builder, {
          path,
          stationOf,
          isClosed: isClosedFile(part),
          idleFlags: this.#idleFlags,
          isSizeAtEnd: this.#letters.includes('O') ? this.#letters.includes('T') : undefined,
          hasFixes: [...links.values()].some(Boolean),
        });
      else builder.report(RULES.noShots, 1, 'This is no Compass .dat file.');
      this.#filesRead.add(part.name);
    });
    for (const [name, whole] of own) this.#names.set(name, whole);
    if (apart.length > 0) {
      const message = `Station ${apart[0]} is in an earlier file too and is not listed here. As in Compass, such stations are kept apart: this one is ${own.get(apart[0])}.`;
      builder.report(RULES.notShown, line, message);
    }
    this.#turn(firstTrip);
    for (const [name, place] of links) if (place !== undefined) this.#fix(name, place, line);
  }

  /** I ignores the declinations, A works them out, and V allows for the grid's convergence. */
  #turn(firstTrip: number): void {
    const has = (letter: string): boolean => this.#letters.includes(letter);
    const declinationAt = has('A') || has('V') ? this.#basePlace() : undefined;
    for (const trip of this.builder.trips.slice(firstTrip)) {
      if (has('I')) trip.declinationDeg = 0;
      if (declinationAt) trip.declinationAt = declinationAt;
      if (has('A') && declinationAt && trip.date) trip.declinationDeg = undefined;
      else if (!has('V') && this.#zone) trip.isOnGrid = true;
    }
    if (has('A') && !declinationAt)
      refuse(
        'Declinations are to be worked out, but the project has no known base location. Those of the surveys are used.',
      );
  }

  #fix(name: string, place: string, line: number): void {
    const [unit, ...figures] = place.trim().split(/[\s,]+/);
    if (!/^[fm]$/i.test(unit) || figures.length !== 3)
      refuse(`The fix of ${name} must be F or M, east, north and height.`);
    const [east, north, up] = figures.map(
      (word) => numberOf(word) * (/f/i.test(unit) ? METRES_PER_FOOT : 1),
    );
    const station = this.#names.get(name) ?? this.builder.station(this.path, name);
    this.builder.fix({ station, system: this.#system(line), at: [east, north, up] }, line);
  }
}

export function readCompassProject(
  whole: string,
  builder: SurveyBuilder,
  context: ReadContext,
  path = '',
): void {
  const text = whole.replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
  const reader = new ProjectReader(builder, context, path);
  let [line, counted] = [1, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    try {
      reader.obey(token, line);
    } catch (thrown) {
      builder.caught(thrown, line, token);
    }
  }
}
