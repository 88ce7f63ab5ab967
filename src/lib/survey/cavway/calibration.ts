// Two pairs of sensors, 64 bytes each. A pair holds G and then M, and each of those holds the rows
// x, y and z as a bias and three matrix entries.
import { viewOf } from '$lib/bytes/bytes';
import { fromHex, toHex } from '$lib/bytes/hex';
import { fixed, parseTyped } from '$lib/text/numbers';
import { describeUtc } from '$lib/text/utc';
import type { Fact } from './describe';

export const COEFFICIENT_BYTES = 128;
export const INFO_BYTES = 16;
export const PAIR_BYTES = 64;

const BIAS_SCALE = 24000;
const MATRIX_SCALE = 16384;
const HAS_INFO = 0x55;
const INFO_AT = { time: 2, figures: 6 };
const INFO_LABELS = ['Mean error', 'Standard deviation', 'Largest error', 'Dip'];
const BACKUP = { format: 'fieldbeam-cavway-calibration', version: 1 };

export interface Calibration {
  coefficients: Uint8Array;
  /** When it was made, and how well it fitted. */
  info?: Uint8Array;
  /** Of the instrument that it was read from. */
  serial?: string;
}

/** The offsets and the scale of each line of a `.coe` file. */
const COE_LINES = [0, PAIR_BYTES].flatMap((pair) => {
  const [g, m] = [pair, pair + 24];
  const bias = (at: number): [number[], number] => [[at, at + 8, at + 16], BIAS_SCALE];
  const row = (at: number): [number[], number] => [[at + 2, at + 4, at + 6], MATRIX_SCALE];
  return [bias(g), bias(m), ...[g, g + 8, g + 16, m, m + 8, m + 16].map(row)];
});

export const COE_LABELS = ['G bias', 'M bias', 'G x', 'G y', 'G z', 'M x', 'M y', 'M z'];

/** Sixteen lines of three: `COE_LABELS` for one pair, then for the other. */
export function coefficientLines({ coefficients }: Calibration): number[][] {
  const view = viewOf(coefficients);
  return COE_LINES.map(([offsets, scale]) => offsets.map((at) => view.getInt16(at, true) / scale));
}

export const hasInfo = ({ info }: Calibration): boolean => info?.[0] === HAS_INFO;

function infoTexts({ info }: Calibration): string[] {
  if (info?.[0] !== HAS_INFO) return [];
  const view = viewOf(info);
  const figures = INFO_LABELS.map((_, i) =>
    fixed(view.getInt16(INFO_AT.figures + 2 * i, true) / 100, 2),
  );
  return [describeUtc(view.getUint32(INFO_AT.time, true)), ...figures];
}

export function calibrationFacts(calibration: Calibration): Fact[] {
  return infoTexts(calibration).map((text, i) =>
    i ? [INFO_LABELS[i - 1], `${text}°`] : ['Made', text],
  );
}

export function writeCoe(calibration: Calibration): string {
  const lines = coefficientLines(calibration).map((line) =>
    line.map((each) => fixed(each, 8)).join(),
  );
  return [...lines, ...infoTexts(calibration), ''].join('\r\n');
}

export function writeBackup({ coefficients, info, serial }: Calibration): string {
  const contents = { serial, coefficients: toHex(coefficients, ''), info: info && toHex(info, '') };
  return JSON.stringify({ ...BACKUP, ...contents }, null, 2) + '\n';
}

/** With decimal commas, each of the three numbers is two cells, unless it is whole. */
function coeNumbers(line: string): (number | undefined)[] {
  if (/[;\t]/.test(line)) return line.split(/[;\t]/).map(parseTyped);
  const cells = line.split(',');
  if (cells.length !== 6) return cells.map(parseTyped);
  return [0, 2, 4].map((at) => parseTyped(`${cells[at]}.${cells[at + 1]}`));
}

function readInfo([time, ...rest]: string[]): Uint8Array | undefined {
  const timeS = Date.parse(`${time?.replace(' ', 'T')}Z`) / 1000;
  const figures = rest.flatMap((text) => parseTyped(text) ?? []);
  if (!(timeS >= 0) || figures.length !== INFO_LABELS.length) return undefined;
  const info = new Uint8Array(INFO_BYTES);
  info.set([HAS_INFO, 1]);
  viewOf(info).setUint32(INFO_AT.time, timeS, true);
  figures.forEach((each, i) =>
    viewOf(info).setInt16(INFO_AT.figures + 2 * i, Math.round(each * 100), true),
  );
  return info;
}

function readCoe(text: string): Calibration {
  const lines = text.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
  if (lines.length < COE_LINES.length) {
    throw new Error(
      `A .coe file has ${COE_LINES.length} lines of coefficients, and this has ${lines.length}.`,
    );
  }
  const coefficients = new Uint8Array(COEFFICIENT_BYTES).fill(0xff);
  COE_LINES.forEach(([offsets, scale], line) => {
    const counts = coeNumbers(lines[line]).map((value) => Math.round((value ?? NaN) * scale));
    if (counts.length !== 3 || !counts.every((count) => count >= -0x8000 && count < 0x8000)) {
      throw new Error(
        `Line ${line + 1} of the coefficients is not three numbers that the X1 can hold.`,
      );
    }
    offsets.forEach((at, i) => viewOf(coefficients).setInt16(at, counts[i], true));
  });
  return { coefficients, info: readInfo(lines.slice(COE_LINES.length)) };
}

function readBackup(text: string): Calibration {
  let file: Record<string, unknown>;
  try {
    file = JSON.parse(text);
  } catch (cause) {
    throw new Error('The backup is damaged or cut short.', { cause });
  }
  if (file.format !== BACKUP.format) throw new Error('This is no backup of a Cavway calibration.');
  if (file.version !== BACKUP.version)
    throw new Error('A newer Fieldbeam wrote this backup. Update first.');
  const bytesOf = (value: unknown, length: number): Uint8Array => {
    if (typeof value === 'string' && value.length === 2 * length) return fromHex(value);
    throw new Error('The backup is damaged: its coefficients have the wrong length.');
  };
  return {
    coefficients: bytesOf(file.coefficients, COEFFICIENT_BYTES),
    info: file.info === undefined ? undefined : bytesOf(file.info, INFO_BYTES),
    serial: typeof file.serial === 'string' ? file.serial : undefined,
  };
}

/** Reads a backup or a `.coe` file. Throws, naming the cause, sooner than guess. */
export function readCalibration(text: string): Calibration {
  return text.trimStart().startsWith('{') ? readBackup(text) : readCoe(text);
}
