// A file of one-second readings, and the quadratic fit that turns it into a track.
import type { FindingLog } from '$lib/inspection/finding';
import { fitPolynomial, robustSpread } from '$lib/maths/fit';
import { middleOf, NUMBER, RULES, timeOf, valueOf, type Samples, type TwstftFile } from './file';

export const SAMPLE_LINE = /^[ \t]*\d{5}[ \t]+\d{6}[ \t]+[+-]?\d?\.\d{9,}[ \t]*\r?$/m;

/** Such as `A4926610.56B`: the local laboratory, the nominal start, and the remote one. */
const SESSION_NAME = /^([A-Z0-9])(\d{5})(\d\d)\.(\d\d)([A-Z0-9])$/i;
const DELAYS = [/^UTC(\s*\(.*\))?\W*CLOCK/i, /^CLOCK\W*1PPSREF/i, /^1PPSREF\W*1PPSTX/i];
const USUAL_LENGTHS_S = [119, 299];
const OUTLIER_SIGMAS = 5;

const SMALLEST_OUTLIER_NS = 0.01;
/** Fewer readings cannot show which of them is wrong. */
const FEWEST_TO_CLIP = 12;
const MOST_ROUNDS = 20;

interface QuadraticFit {
  measuredNs: number;
  rmsNs: number;
  samples: number;
  residualsNs: Float64Array;
}

export interface ClippedFit extends QuadraticFit {
  actualLengthS: number;
  isKept: Uint8Array;
  unclipped: Pick<QuadraticFit, 'measuredNs' | 'samples'>;
}

function fitQuadratic(
  { timesS, readingsNs }: Samples,
  atS: number,
  isKept: Uint8Array,
): QuadraticFit {
  // One more point, which takes no part in the fit, gives the polynomial's value.
  const x = Float64Array.from([...timesS, atS], (time) => time - timesS[0]);
  const y = Float64Array.from([...readingsNs, readingsNs[0]], (ns) => ns - readingsNs[0]);
  const { residuals } = fitPolynomial(x, y, isKept, [2, 2]);
  const kept = residuals.filter((_, i) => isKept[i]);
  return {
    measuredNs: kept.length < 3 ? NaN : readingsNs[0] - residuals[timesS.length],
    rmsNs: Math.sqrt(kept.reduce((sum, ns) => sum + ns * ns, 0) / kept.length),
    samples: kept.length,
    residualsNs: residuals.subarray(0, timesS.length),
  };
}

/** The scatter is judged by the median, since an outlier hides behind the RMS that it causes. */
export function fitClipped(samples: Samples, atS: number): ClippedFit {
  const { timesS } = samples;
  let isKept = new Uint8Array(timesS.length).fill(1);
  const unclipped = fitQuadratic(samples, atS, isKept);
  let fit = unclipped;
  for (let round = 0; round < MOST_ROUNDS && timesS.length >= FEWEST_TO_CLIP; round++) {
    const [used, { residualsNs }] = [isKept, fit];
    const { centre, sigma } = robustSpread(residualsNs.filter((_, i) => used[i]));
    // A coarse counter gives half of its readings one value, and the median then sees no scatter.
    const offNs = residualsNs.map((ns) => Math.abs(ns - centre)).sort();
    const ofMostNs = 2 * offNs[Math.floor(0.8 * offNs.length)];
    const limitNs = Math.max(OUTLIER_SIGMAS * sigma, ofMostNs, SMALLEST_OUTLIER_NS);
    isKept = used.map((_, i) => Number(Math.abs(residualsNs[i] - centre) <= limitNs));
    if (isKept.every((is, i) => is === used[i])) break;
    fit = fitQuadratic(samples, atS, isKept);
  }
  return { ...fit, isKept, unclipped, actualLengthS: timesS[timesS.length - 1] - timesS[0] };
}

export class OneSecondReader {
  readonly #file: TwstftFile;
  readonly #findings: FindingLog;
  readonly #samples: Samples = { timesS: [], readingsNs: [], lines: [] };
  readonly #delaysNs = DELAYS.map(() => NaN);
  #session: RegExpExecArray | null;
  #isFromReference = false;

  constructor(file: TwstftFile, findings: FindingLog) {
    this.#file = file;
    this.#findings = findings;
    this.#session = SESSION_NAME.exec(file.name);
    file.samples = this.#samples;
  }

  header(text: string): void {
    this.#session = SESSION_NAME.exec(text) ?? this.#session;
    const [name, value = ''] = text.split('=');
    const delay = DELAYS.findIndex((pattern) => pattern.test(name));
    if (delay >= 0)
      this.#delaysNs[delay] = valueOf(/[+-]?\d*\.\d{1,12}/.exec(value)?.[0] ?? '', 5) * 1e9;
    if (/^DATA/i.test(name)) this.#isFromReference = /1PPSREF/i.test(value);
  }

  data(text: string, line: number): void {
    const { timesS, readingsNs, lines } = this.#samples;
    const [mjd, time = '', reading = '', ...rest] = text.split(/\s+/);
    const timeS = timeOf(mjd, time);
    // A reading with few digits has been cut short.
    if (Number.isNaN(timeS) || rest.length > 0 || !NUMBER.test(reading) || !/\d{9}/.test(reading)) {
      return this.#findings.add(
        RULES.badLine,
        { line },
        'This is not an MJD, a time and a reading to the nanosecond or finer, so the line was skipped.',
      );
    }
    const ns = valueOf(reading, 5) * 1e9;
    if (Number.isNaN(ns))
      return this.#findings.add(
        RULES.missingReading,
        { line },
        'The reading is marked as missing.',
      );
    const stepS = timeS - (timesS.at(-1) ?? timeS - 1);
    if (stepS <= 0) {
      return this.#findings.add(
        RULES.outOfOrder,
        { line },
        'This reading is not later than the one before, so it was skipped.',
      );
    }
    if (stepS > 1)
      this.#findings.add(
        RULES.gap,
        { line },
        `${stepS - 1} s of readings are missing before this one.`,
      );
    timesS.push(timeS);
    readingsNs.push(ns);
    lines.push(line);
  }

  /** Adds the file's one track. The file does not state its nominal length, so that is inferred. */
  finish(): void {
    const { timesS, lines } = this.#samples;
    if (timesS.length === 0) return;
    const [, local = '?', mjd = '', hour, minute, remote = '?'] = this.#session ?? [];
    const namedS = timeOf(mjd, `${hour}${minute}00`);
    const startS = Math.abs(timesS[0] - namedS) < 3600 ? namedS : timesS[0];
    const spanS = timesS[timesS.length - 1] - startS;
    const nominalLengthS =
      USUAL_LENGTHS_S.find((length) => spanS <= length && spanS > length / 2) ?? spanS;
    const { residualsNs, isKept, unclipped, ...fit } = fitClipped(
      this.#samples,
      middleOf({ startS, nominalLengthS }),
    );
    residualsNs.forEach((ns, i) => {
      if (isKept[i]) return;
      this.#findings.add(
        RULES.outlier,
        { line: lines[i] },
        `This reading is ${ns.toFixed(3)} ns off the fit, and is left out. TW is ${fit.measuredNs.toFixed(3)} ns without the outliers, and ${unclipped.measuredNs.toFixed(3)} ns with them.`,
      );
    });
    const referenceDelayNs = this.#delaysNs
      .slice(0, this.#isFromReference ? 2 : 3)
      .reduce((a, b) => a + b);
    if (Number.isNaN(referenceDelayNs)) {
      this.#findings.add(
        RULES.missingDelay,
        { line: 1 },
        'The header lacks one of the delays from UTC(lab) to the modem, so REFDELAY is unknown.',
      );
    }
    if (timesS.length < 3)
      this.#findings.add(
        RULES.missingResult,
        { line: lines[0] },
        'A quadratic fit needs at least three readings.',
      );
    this.#file.tracks.push({
      ...fit,
      line: lines[0],
      local: local.toUpperCase(),
      remote: remote.toUpperCase(),
      link: 0,
      startS,
      nominalLengthS,
      referenceDelayNs,
      calibration: NaN,
      calibrationSwitch: 9,
      calibrationNs: NaN,
      delayVariationNs: NaN,
    });
  }
}
