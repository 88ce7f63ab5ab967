import { handOver } from '$lib/columns/hand-over';
import { reduceToPixels, type PlotView, type Series } from '$lib/columns/reduce';
import { decodeRecord, explain } from './decode';
import { midnightOf, type Pass } from './passes';
import type { CrdFile } from './read';
import { codeOf, NO_RECORD, RECORD_TYPES } from './records';

const LIGHT_KM_PER_S = 299_792.458;
const ONE_WAY = 1;
const FILTER_NOISE = 1;

export interface DecodedHeader {
  id: string;
  title: string;
  line: number;
  facts: [label: string, value: string][];
}

/** What the page asks about a CRD file. Where `pass` is undefined, it means the whole file. */
export class CrdQueries {
  readonly #file: CrdFile;
  #listed = { key: '', lines: new Uint32Array() };

  constructor(file: CrdFile) {
    this.#file = file;
  }

  passCount(): number {
    return this.#file.passes.length;
  }

  passes(first: number, count: number): Pass[] {
    return this.#file.passes.slice(first, first + count);
  }

  headers(pass: number): DecodedHeader[] {
    const { headerLines, version } = this.#file.passes[pass];
    return headerLines.map((line) => {
      const type = RECORD_TYPES[this.#file.codes[line - 1]];
      const values = decodeRecord(type, this.#file.lines.at(line), version);
      const facts = type.fields.flatMap((field): [string, string][] => {
        const value = values[field.name];
        if (!value) return [];
        const unit =
          field.unit && Number(value) !== -1 && !/na$/i.test(value) ? ` ${field.unit}` : '';
        return [[field.label, explain(field, value, version) + unit]];
      });
      return { id: type.id, title: type.title, line, facts };
    });
  }

  /** By record id. */
  recordCounts(pass?: number): Record<string, number> {
    const counts = new Uint32Array(NO_RECORD + 1);
    const [first, last] = this.#linesOf(pass);
    for (let line = first; line <= last; line++) counts[this.#file.codes[line - 1]]++;
    return Object.fromEntries(
      RECORD_TYPES.flatMap(({ id }, code) => (counts[code] ? [[id, counts[code]]] : [])),
    );
  }

  /** Rows of one record type: the line number, then each field as it is written. */
  records(pass: number | undefined, id: string, first: number, count: number): string[][] {
    const type = RECORD_TYPES[codeOf(id)];
    return Array.from(this.#linesWith(pass, id).subarray(first, first + count), (line) => {
      const text = this.#file.lines.at(line);
      if (type.isFreeText) return [String(line), text.trim().slice(2).trim()];
      const version =
        this.#file.passes.findLast(({ firstLine }) => firstLine <= line)?.version ?? 1;
      const values = decodeRecord(type, text, version);
      return [
        String(line),
        ...type.fields.map((field) => explain(field, values[field.name] ?? '', version)),
      ];
    });
  }

  /** One-way range in km against UTC, with returns marked as noise apart. */
  rangePlot(index: number, view: PlotView): Series[] {
    const pass = this.#file.passes[index];
    const { secondsOfDay, timeOfFlightS, filter } = this.#file.ranges;
    const { firstRange, endRange } = pass;
    const times = secondsOfDay.subarray(firstRange, endRange).map((s) => midnightOf(pass, s) + s);
    const kmPerS = pass.rangeType === ONE_WAY ? LIGHT_KM_PER_S : LIGHT_KM_PER_S / 2;
    const series = [true, false].map((isNoise): Series => {
      const km = timeOfFlightS
        .subarray(firstRange, endRange)
        .map((s, i) =>
          s > 0 && (filter[firstRange + i] === FILTER_NOISE) === isNoise ? s * kmPerS : NaN,
        );
      const label = isNoise ? 'Noise' : 'Range';
      return { label, style: 'points', muted: isNoise, ...reduceToPixels(times, km, view) };
    });
    return handOver(series.filter(({ x }) => x.length > 0));
  }

  #linesOf(pass?: number): [first: number, last: number] {
    if (pass === undefined) return [1, this.#file.codes.length];
    return [this.#file.passes[pass].firstLine, this.#file.passes[pass].lastLine];
  }

  /** Remembers the last list, because scrolling asks for the same one again and again. */
  #linesWith(pass: number | undefined, id: string): Uint32Array {
    const key = `${pass} ${id}`;
    if (this.#listed.key === key) return this.#listed.lines;
    const code = codeOf(id);
    const lines = new Uint32Array(this.recordCounts(pass)[id] ?? 0);
    for (let line = this.#linesOf(pass)[0], row = 0; row < lines.length; line++) {
      if (this.#file.codes[line - 1] === code) lines[row++] = line;
    }
    this.#listed = { key, lines };
    return lines;
  }
}
