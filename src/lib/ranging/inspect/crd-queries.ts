import { handOver } from '$lib/columns/hand-over';
import type { PlotView, Series } from '$lib/columns/reduce';
import type { Options } from '$lib/inspection/format';
import { blobOf } from '$lib/inspection/pieces';
import { passesAsCrd } from '../crd/export';
import type { CrdFile } from '../crd/read';
import { applyRepairs, findRepairs, type Edit } from '../crd/repair';
import { streamsOf, type Stream } from '../crd/streams';
import type { Version } from '../crd/write';
import { formNormalPoints, type Formed, type NormalPoint } from '../normal-points/form';
import { formingOf } from '../normal-points/options';
import { NO_SIGNAL, normalPointsAsCrd } from '../normal-points/write';
import { scopeOf, type Biases } from '../pass/passes';
import { decodeRecord, explain } from '../records/decode';
import { codeOf, NO_RECORD, RECORD_TYPES } from '../records/records';
import { comparePass } from '../residuals/biases';
import { TERMS, type Residuals } from '../residuals/residuals';
import {
  filterPasses,
  listPasses,
  passesOverTime,
  type ListedPass,
  type PassFilter,
} from './pass-list';
import {
  fieldPlot,
  gatePs,
  histogram,
  rangePlot,
  residualDensity,
  skyTrack,
  termPlot,
  type Cells,
} from './plots';

export interface Comparison {
  prediction: string;
  stationM: number[];
  stationSource: string;
  biases: Biases;
  doubts: string[];
  /** The lowest and the highest of each term. */
  terms: Record<keyof Residuals, number[]>;
}

export interface FitSummary {
  label: string;
  shots: number;
  kept: number;
  degree: number;
  rmsPs: number;
  binS: number;
  gatePs: number;
  spanS: [first: number, last: number];
  isPredicted: boolean;
  doubts: string[];
  points: NormalPoint[];
}

/** Remembers the last answer, because zooming and scrolling ask the same again and again. */
function remembered<Args extends unknown[], T>(work: (...args: Args) => T): (...args: Args) => T {
  let last: { key: string; answer: T } | undefined;
  return (...args) => {
    const key = JSON.stringify(args);
    if (last?.key !== key) last = { key, answer: work(...args) };
    return last.answer;
  };
}

export interface DecodedHeader {
  id: string;
  title: string;
  line: number;
  facts: [label: string, value: string][];
}

/** What the page asks about a CRD file. Where `pass` is undefined, it means the whole file. */
export class CrdQueries {
  readonly #file: CrdFile;
  readonly #passes = remembered(() => listPasses(this.#file));
  readonly #repairs = remembered(() => findRepairs(this.#file));
  readonly #streams = remembered((pass: number): Stream[] =>
    streamsOf(this.#file, this.#file.passes[pass]),
  );
  readonly #formed = remembered((pass: number, options: Options): Formed[] =>
    formNormalPoints(this.#file, this.#file.passes[pass], formingOf(options)),
  );
  readonly #compared = remembered((pass: number) =>
    comparePass(this.#file, this.#file.passes[pass]),
  );
  readonly #linesWith = remembered((pass: number | undefined, id: string): Uint32Array => {
    const code = codeOf(id);
    const lines = new Uint32Array(this.recordCounts(pass)[id] ?? 0);
    for (let line = this.#linesOf(pass)[0], row = 0; row < lines.length; line++) {
      if (this.#file.codes[line - 1] === code) lines[row++] = line;
    }
    return lines;
  });

  constructor(file: CrdFile) {
    this.#file = file;
  }

  overview(): { stations: string[]; targets: string[]; hasFullRate: boolean } {
    const { passes } = this.#file;
    return {
      stations: [...new Set(passes.map(({ station }) => station))].sort(),
      targets: [...new Set(passes.map(({ target }) => target.toLowerCase()))].sort(),
      hasFullRate: passes.some(({ dataType }) => dataType !== 1),
    };
  }

  passIndices(filter: PassFilter): number[] {
    return filterPasses(this.#passes(), filter).map(({ index }) => index);
  }

  passes(indices: readonly number[]): ListedPass[] {
    return indices.map((index) => this.#passes()[index]);
  }

  /** How many of a pass's findings the report only counts. */
  unlistedIn(pass: number): number {
    return Object.values(this.#file.unlisted(scopeOf(pass)) ?? {}).reduce((a, b) => a + b, 0);
  }

  passesOverTime(filter: PassFilter): Series[] {
    return handOver(passesOverTime(filterPasses(this.#passes(), filter)));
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

  rangePlot(pass: number, view: PlotView): Series[] {
    return handOver(rangePlot(this.#file.passes[pass], this.#streams(pass), view));
  }

  residualDensity(pass: number, options: Options, cells: Cells): Uint32Array[] {
    return handOver(residualDensity(this.#formed(pass, options), cells));
  }

  /** Or why there is none. Undefined if no prediction came with the file. */
  comparison(pass: number): Comparison | string | undefined {
    if (!this.#file.predictions) return undefined;
    const compared = this.#compared(pass);
    if ('why' in compared) return compared.why;
    const { setting, biases, doubts, misfit } = compared;
    const terms = TERMS.map((term) => {
      const values = termPlot(compared, term, { widthPx: 1 }).flatMap(({ y }) => [...y]);
      return [term, [Math.min(...values), Math.max(...values)]];
    });
    return {
      prediction: setting.orbit.name,
      stationM: setting.station.positionM,
      stationSource: setting.station.source,
      biases,
      doubts: misfit ? [misfit, ...doubts] : doubts,
      terms: Object.fromEntries(terms),
    };
  }

  termPlot(pass: number, term: keyof Residuals | 'after', view: PlotView): Series[] {
    const compared = this.#compared(pass);
    return 'why' in compared ? [] : handOver(termPlot(compared, term, view));
  }

  /** Of each pass that has residuals. */
  allBiases(): (Biases & ListedPass)[] {
    return (this.#file.biases ?? []).flatMap((each, i) =>
      each ? [{ ...each, ...this.#passes()[i] }] : [],
    );
  }

  histogram(pass: number, options: Options): Series[] {
    return handOver(histogram(this.#formed(pass, options)));
  }

  fieldPlot(pass: number, ids: string[], field: string, view: PlotView): Series[] {
    return handOver(fieldPlot(this.#file, this.#file.passes[pass], ids, field, view));
  }

  skyTrack(pass: number): [azimuthDeg: number, elevationDeg: number][] {
    return skyTrack(this.#file, this.#file.passes[pass]);
  }

  fits(pass: number, options: Options): FitSummary[] {
    return this.#formed(pass, options).map(({ stream, trend, binS, points }) => {
      const { kept, degree, rmsPs } = trend;
      return {
        label: stream.label,
        shots: stream.lines.length,
        kept,
        degree,
        rmsPs,
        binS,
        gatePs: gatePs(trend.residualsPs),
        spanS: [stream.timesS[0], stream.timesS[stream.timesS.length - 1]],
        isPredicted: trend.isPredicted,
        doubts: kept > 0 ? trend.doubts : [NO_SIGNAL],
        points,
      };
    });
  }

  normalPointFile(version: Version, options: Options): { text: string; warnings: string[] } {
    const warnings: string[] = [];
    return {
      text: normalPointsAsCrd(
        [this.#file],
        version,
        (warning) => warnings.push(warning),
        formingOf(options),
      ),
      warnings,
    };
  }

  passFile(indices: readonly number[]): Blob {
    return blobOf(passesAsCrd(this.#file, indices));
  }

  repairs(most: number): { count: number; edits: Edit[] } {
    return { count: this.#repairs().length, edits: this.#repairs().slice(0, most) };
  }

  repairedFile(): Blob {
    return blobOf(applyRepairs(this.#file, this.#repairs()));
  }

  #linesOf(pass?: number): [first: number, last: number] {
    if (pass === undefined) return [1, this.#file.codes.length];
    return [this.#file.passes[pass].firstLine, this.#file.passes[pass].lastLine];
  }
}
