// A file of one-second readings, and the quadratic fit that turns it into a track.
import type { FindingLog } from '$lib/inspection/finding';
import { fitPolynomial } from '$lib/maths/fit';
import { middleOf, NUMBER, RULES, timeOf, valueOf, type Samples, type TwstftFile } from './file';

export const SAMPLE_LINE = /^[ \t]*\d{5}[ \t]+\d{6}[ \t]+[+-]?\d?\.\d{9,}[ \t]*\r?$/m;

/** Such as `A4926610.56B`: the local laboratory, the nominal start, and the remote one. */
const SESSION_NAME = /^([A-Z0-9])(\d{5})(\d\d)\.(\d\d)([A-Z0-9])$/i;
const DELAYS = [/^UTC\s*(\(.*\))?\W*CLOCK/i, /^CLOCK\W*1PPSREF/i, /^1PPSREF\W*1PPSTX/i];
const USUAL_LENGTHS_S = [119, 299];
const OUTLIER_SIGMAS = 5;

export interface QuadraticFit {
  measuredNs: number;
  rmsNs: number;
  samples: number;
  actualLengthS: number;
  residualsNs: Float64Array;
}

export function fitQuadratic({ timesS, readingsNs }: Samples, atS: number): QuadraticFit {
  const count = timesS.length;
  // One more point, which takes no part in the fit, gives the polynomial's value.
  const x = Float64Array.from([...timesS, atS], (time) => time - timesS[0]);
  const y = Float64Array.from([...readingsNs, readingsNs[0]], (ns) => ns - readingsNs[0]);
  const { residuals } = fitPolynomial(x, y, new Uint8Array(count + 1).fill(1, 0, count), [2, 2]);
  const residualsNs = residuals.subarray(0, count);
  return {
    measuredNs: count < 3 ? NaN : readingsNs[0] - residuals[count],
    rmsNs: Math.sqrt(residualsNs.reduce((sum, ns) => sum + ns * ns, 0) / count),
    samples: count,
    actualLengthS: timesS[count - 1] - timesS[0],
    residualsNs,
  };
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
    const { residualsNs, ...fit } = fitQuadratic(
      this.#samples,
      middleOf({ startS, nominalLengthS }),
    );
    residualsNs.forEach((ns, i) => {
      if (Math.abs(ns) <= Math.max(OUTLIER_SIGMAS * fit.rmsNs, 0.01)) return;
      this.#findings.add(
        RULES.outlier,
        { line: lines[i] },
        `This reading is ${ns.toFixed(3)} ns off the fit, over ${OUTLIER_SIGMAS} times the RMS. It is still in the fit.`,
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
