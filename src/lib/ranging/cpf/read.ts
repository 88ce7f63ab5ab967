// The Consolidated Prediction Format, versions 1 and 2. Its fields are parted by blanks.
import { defineRules, type FindingLog } from '$lib/inspection/finding';
import { medianOf } from '$lib/maths/fit';
import { Lines } from '$lib/text/lines';
import { grouped } from '$lib/text/numbers';
import { midnightOn, MJD_OF_1970, SECONDS_PER_DAY } from '$lib/text/utc';
import { EQUATOR_M } from '../pass/earth';
import type { Orbit } from '../pass/orbit';

const RULES = defineRules('cpf', {
  badHeader: 'error',
  badRecord: 'error',
  unknownRecord: 'error',
  outOfOrder: 'error',
  truncated: 'error',
  tooFewPositions: 'error',
  tooLarge: 'error',
  jump: 'error',
  gap: 'warning',
  notEarthFixed: 'warning',
  lunar: 'note',
});

export interface CpfFile {
  orbit: Orbit;
  version: number;
  /** All records 10. A lunar file has two for each epoch. */
  positions: number;
  stepS: number;
}

const MOST_POSITIONS = 1_000_000;
/** Accuracy, transponder, velocity, aberration, offset, rotation and Earth orientation. */
const UNUSED = ['H3', 'H4', 'H9', '20', '30', '40', '50', '60', '70'];
const H2 = { words: 22, frame: 19, centreOfMass: 21 };
const RECEIVE = 2;
/** An eighth difference takes out any orbit but for a few metres, and a wrong position 70 times over. */
const EIGHTH_DIFFERENCE = [1, -8, 28, -56, 70, -56, 28, -8, 1];

export const isCpf = (head: string): boolean => /^[ \t]*H1[ \t]+CPF[ \t]+\d/im.test(head);

/** Stations cannot tell a wrong digit in a position from a wrong range, so it is looked for here. */
function checkPath(
  { timesS, positionsM }: Orbit,
  lines: number[],
  stepS: number,
  findings: FindingLog,
): void {
  const roughness = Array.from(timesS, (_, i) => {
    if (!(Math.abs(timesS[i + 4] - timesS[i - 4] - 8 * stepS) < 1e-3)) return 0;
    const along = (axis: number): number =>
      EIGHTH_DIFFERENCE.reduce((sum, by, k) => sum + by * positionsM[3 * (i + k - 4) + axis], 0);
    return Math.hypot(along(0), along(1), along(2));
  });
  roughness.forEach((own, i) => {
    const line = { line: lines[i] };
    if (timesS[i] - timesS[i - 1] > 1.5 * stepS) {
      const message = `${grouped(timesS[i] - timesS[i - 1])} s pass before this record, not ${stepS}. Nothing is computed within five records of the gap.`;
      findings.add(RULES.gap, line, message);
    }
    const around = roughness.slice(Math.max(0, i - 15), i + 16).filter((each) => each > 0);
    if (own > 70 && own === Math.max(...around) && own > 20 * medianOf(around))
      findings.add(
        RULES.jump,
        line,
        `This position lies about ${grouped(own / 70)} m off the path of its neighbours.`,
      );
  });
}

export function readCpf(name: string, text: Uint8Array, findings: FindingLog): CpfFile {
  const lines = Lines.of(text);
  const [timesS, positionsM, positionLines]: number[][] = [[], [], []];
  const head = { name, target: '', ilrsId: NaN, provider: '', producedS: NaN, originS: NaN };
  const kind = { isLunar: false, isEarthFixed: true, isAtReflectors: false, centreOfMassM: NaN };
  let leap: Orbit['leap'];
  let [version, positions, endLine] = [0, 0, 0];

  function readPosition(numbers: number[], line: number): void {
    const [direction, mjd, secondsOfDay, leapFlag, ...xyz] = numbers;
    const isTime =
      Number.isInteger(mjd) &&
      mjd > 30_000 &&
      mjd < 100_000 &&
      secondsOfDay >= 0 &&
      secondsOfDay <= SECONDS_PER_DAY + 1;
    if (
      xyz.length !== 3 ||
      !numbers.every(Number.isFinite) ||
      ![0, 1, 2].includes(direction) ||
      !isTime
    )
      return findings.add(
        RULES.badRecord,
        { line },
        'A record 10 is a direction, an MJD, seconds of day, a leap flag, X, Y and Z. It is left out.',
      );
    if (Math.hypot(...xyz) < EQUATOR_M)
      return findings.add(
        RULES.badRecord,
        { line },
        'This position lies inside the Earth. It is left out.',
      );
    const midnightS = (mjd - MJD_OF_1970) * SECONDS_PER_DAY;
    if (timesS.length === 0) head.originS = midnightS;
    const timeS = midnightS - head.originS + secondsOfDay;
    if (direction !== RECEIVE && timeS <= timesS[timesS.length - 1])
      return findings.add(
        RULES.outOfOrder,
        { line },
        'This position is not later than the one before. It is left out.',
      );
    positions++;
    kind.isLunar ||= direction !== 0;
    if (direction === RECEIVE) return;
    if (leapFlag !== 0) leap ??= { midnightS, seconds: Math.sign(leapFlag) };
    timesS.push(timeS);
    positionsM.push(...xyz);
    positionLines.push(line);
  }

  function readHeader(id: string, words: string[], line: number): void {
    const numbers = words.map(Number);
    const refuse = (why: string): void => findings.add(RULES.badHeader, { line }, why);
    if (id === 'H1') {
      if (version !== 0) return refuse('A second prediction begins here. Give each its own file.');
      version = numbers[2];
      head.provider = words[3] ?? '';
      head.producedS = midnightOn(numbers[4], numbers[5], numbers[6]) + 3600 * numbers[7];
      head.target = words[version === 1 ? 9 : 10] ?? '';
      if (version !== 1 && version !== 2)
        refuse(`The version is ${words[2]}. Versions 1 and 2 are read.`);
      else if (!head.target || Number.isNaN(head.producedS))
        refuse('H1 lacks its date or its target.');
    } else if (id === 'H5') {
      if (numbers[1] >= 0 && numbers[1] < 100) kind.centreOfMassM = numbers[1];
      else refuse('H5 is the offset of the centre of mass, in metres.');
    } else if (words.length < H2.words || !numbers.slice(1).every(Number.isFinite)) {
      refuse(`H2 has ${H2.words - 1} numbers or more.`);
    } else {
      head.ilrsId = numbers[1];
      kind.isEarthFixed = numbers[H2.frame] === 0;
      kind.isAtReflectors = numbers[H2.centreOfMass] === 1;
      if (!kind.isEarthFixed)
        findings.add(
          RULES.notEarthFixed,
          { line },
          'The positions are not Earth-fixed, so they give no ground track and no residuals.',
        );
    }
  }

  for (let line = 1; line <= lines.count; line++) {
    const words = lines.at(line).trim().split(/\s+/, 40);
    const id = words[0].toUpperCase();
    if (id === '' || id.startsWith('00')) continue;
    if (endLine > 0 || positions === MOST_POSITIONS) {
      if (endLine > 0)
        findings.add(
          RULES.unknownRecord,
          { line },
          'The file goes on after its record 99. The rest is left out.',
        );
      else
        findings.add(
          RULES.tooLarge,
          { line },
          `Only ${grouped(MOST_POSITIONS)} positions are read.`,
        );
      break;
    }
    // Without its line end, the last number may have lost digits.
    if (id === '10' && line === lines.count && text[text.length - 1] > 0x20) continue;
    if (id === '10') readPosition(words.slice(1).map(Number), line);
    else if (id === '99') endLine = line;
    else if (['H1', 'H2', 'H5'].includes(id)) readHeader(id, words, line);
    else if (!UNUSED.includes(id))
      findings.add(
        RULES.unknownRecord,
        { line },
        `"${words[0].slice(0, 20)}" is no CPF record, so the line is left out.`,
      );
  }

  const [top, last] = [{ line: 1 }, { line: Math.max(1, lines.count) }];
  if (version === 0 || Number.isNaN(head.ilrsId))
    findings.add(RULES.badHeader, top, 'A CPF file begins with H1 and H2, which name its target.');
  if (endLine === 0)
    findings.add(RULES.truncated, last, 'There is no record 99, so the file may be cut short.');
  if (timesS.length < 10)
    findings.add(RULES.tooFewPositions, last, 'Interpolation needs ten positions.');
  if (kind.isLunar)
    findings.add(
      RULES.lunar,
      top,
      "The positions are for the light's two legs, as for the Moon. They are shown, and no residuals are formed from them.",
    );
  const orbit = {
    ...head,
    ...kind,
    leap,
    timesS: Float64Array.from(timesS),
    positionsM: Float64Array.from(positionsM),
  };
  const stepS = medianOf(timesS.slice(1).map((timeS, i) => timeS - timesS[i])) ?? 0;
  checkPath(orbit, positionLines, stepS, findings);
  return { orbit, version, positions, stepS };
}
