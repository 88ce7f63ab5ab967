import { reduceToPixels, type PlotView, type Series } from '$lib/columns/reduce';
import { FindingLog, type Finding } from '$lib/inspection/finding';
import type { Options } from '$lib/inspection/format';
import { InputFile } from '$lib/inspection/input-file';
import { blobOf } from '$lib/inspection/pieces';
import { fixed } from '$lib/text/numbers';
import { describeUtc } from '$lib/text/utc';
import { stabilityChoicesOf } from '../clock/choices';
import { stabilityOf, type Stability } from '../clock/stability';
import {
  closuresOf,
  compare,
  differencesAsCsv,
  type Closure,
  type Comparison,
} from '../twstft/compare';
import type { Difference, ElectronContent } from '../twstft/difference';
import { middleOf, mjdOf, type TwstftFile } from '../twstft/file';
import { fitClipped, type ClippedFit } from '../twstft/one-second';
import { readTwstft } from '../twstft/read';

export interface Overview {
  /** Each series of differences, by its name. */
  pairs: { name: string; count: number }[];
  /** Those whose differences have an ionosphere term. */
  ionosphereAt: string[];
  closures: Closure[];
  findings: Finding[];
}

/** Calibrated and uncalibrated values differ by a step, so they make two series. */
const nameOf = ({ stations, status }: Difference): string =>
  stations.join(' − ') + (status === 'calibrated' ? '' : `, ${status}`);

export const shown = (value: number, decimals: number): string =>
  Number.isNaN(value) ? '–' : fixed(value, decimals);

export class TwstftQueries {
  readonly #file: TwstftFile;
  #comparison: Comparison = { differences: [], findings: [] };

  constructor(file: TwstftFile) {
    this.#file = file;
  }

  /** The queries on differences answer for the last comparison. */
  async compare(files: readonly File[], content: ElectronContent): Promise<Overview> {
    const read = async (file: File): Promise<TwstftFile> =>
      readTwstft(
        new InputFile(file.name, new Uint8Array(await file.arrayBuffer())),
        new FindingLog(),
      );
    const { differences, findings } = (this.#comparison = compare(
      await Promise.all(files.map(read)),
      content,
    ));
    const counts = new Map<string, number>();
    for (const name of differences.map(nameOf)) counts.set(name, (counts.get(name) ?? 0) + 1);
    return {
      pairs: [...counts].map(([name, count]) => ({ name, count })),
      ionosphereAt: [
        ...new Set(
          differences.flatMap((each) => (each.calibrationSwitch === 0 ? each.stations : [])),
        ),
      ],
      closures: closuresOf(differences),
      findings,
    };
  }

  /** Of one pair, or of all. */
  differences(pair: string | undefined, first = 0, count = Infinity): Difference[] {
    return this.#comparison.differences
      .filter((each) => !pair || nameOf(each) === pair)
      .slice(first, first + count);
  }

  differencePlot(pairs: readonly string[], view: PlotView): Series[] {
    return pairs.map((label) => {
      const own = this.differences(label);
      return {
        label,
        style: 'points',
        ...reduceToPixels(
          own.map(({ timeS }) => timeS),
          own.map(({ ns }) => ns),
          view,
        ),
      };
    });
  }

  stability(pair: string, options?: Options): Stability | undefined {
    const own = this.differences(pair).filter(({ ns }) => !Number.isNaN(ns));
    return stabilityOf(
      own.map(({ timeS }) => timeS),
      own.map(({ ns }) => ns / 1e9),
      stabilityChoicesOf(options),
    );
  }

  differencesFile(): Blob {
    return blobOf(differencesAsCsv(this.#comparison));
  }

  /** The line number first. */
  tracks(first: number, count: number): string[][] {
    return this.#file.tracks
      .slice(first, first + count)
      .map((each) => [
        String(each.line),
        each.local,
        each.remote,
        `${mjdOf(each.startS)} ${describeUtc(each.startS).slice(11)}`,
        ...[each.measuredNs, each.rmsNs, each.referenceDelayNs, each.calibrationNs].map((ns) =>
          shown(ns, 3),
        ),
        ...[each.samples, each.link, each.calibration, each.calibrationSwitch].map((value) =>
          shown(value, 0),
        ),
      ]);
  }

  header(): [label: string, value: string][] {
    const { stations, links, calibrations } = this.#file;
    return [
      ...[...stations].map(([name, each]): [string, string] => [
        name,
        `latitude ${shown(each.latitudeDeg, 5)}°, longitude ${shown(each.longitudeDeg, 5)}°, ${shown(each.heightM, 1)} m`,
      ]),
      ...[...links].map(([id, each]): [string, string] => [
        `Link ${id}`,
        `${each.satellite} at ${shown(each.longitudeDeg, 1)}°, up ${shown(each.upMhz, 1)} MHz, down ${shown(each.downMhz, 1)} MHz`,
      ]),
      ...[...calibrations].map(([id, text]): [string, string] => [`Calibration ${id}`, text]),
    ];
  }

  /** Of a one-second file, for the inferred nominal length unless one is given. */
  fit(nominalLengthS?: number):
    | (ClippedFit & {
        timeS: number;
        nominalLengthS: number;
        referenceDelayNs: number;
      })
    | undefined {
    const { samples, tracks } = this.#file;
    if (!samples || !tracks[0]) return undefined;
    const track = { ...tracks[0], nominalLengthS: nominalLengthS ?? tracks[0].nominalLengthS };
    return {
      ...track,
      ...fitClipped(samples, middleOf(track)),
      timeS: middleOf(track),
    };
  }

  residualPlot(view: PlotView): Series[] {
    const { timesS, residualsNs } = this.#residuals();
    return [{ label: 'Residual', style: 'points', ...reduceToPixels(timesS, residualsNs, view) }];
  }

  residualStability(options?: Options): Stability | undefined {
    const { timesS, residualsNs } = this.#residuals();
    return stabilityOf(
      timesS,
      residualsNs.map((ns) => ns / 1e9),
      stabilityChoicesOf(options),
    );
  }

  #residuals(): { timesS: number[]; residualsNs: number[] } {
    const { samples } = this.#file;
    if (!samples?.timesS.length) return { timesS: [], residualsNs: [] };
    const { residualsNs, isKept } = fitClipped(samples, samples.timesS[0]);
    const kept = (_: number, i: number): boolean => isKept[i] === 1;
    return { timesS: samples.timesS.filter(kept), residualsNs: [...residualsNs].filter(kept) };
  }
}
