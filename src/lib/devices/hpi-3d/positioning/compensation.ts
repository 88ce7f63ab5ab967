// Tables that take a measured deviation out of a control. Their signs differ. For 100 mm that
// was measured as 100.004 forwards and 100.001 backwards:
//
//   LinuxCNC type 0   100 100.004 100.001   where the axis went
//   LinuxCNC type 1   100  -0.004  -0.001   what is added to the command
//   Siemens                +0.0025          what is added to the encoder's reading
import type { Warn } from '$lib/inspection/format';
import { clamp } from '$lib/maths/clamp';
import { csvTable } from '$lib/text/csv';
import { counted, fixed } from '$lib/text/numbers';
import { DIRECTION_NAMES, DIRECTIONS, midpointOf, UM_PER_MM, type Results } from './results';

export interface Control {
  /** LinuxCNC's machine units. */
  units: 'mm' | 'inch';
  /** The rest is for Siemens: the machine axis's name, and its encoder from 0. */
  axis: string;
  encoder: number;
  /** Where the table is zero. Without it, the measured place that is nearest to machine zero. */
  referenceMm?: number;
}

interface Row {
  targetMm: number;
  forwardsMm: number;
  backwardsMm: number;
}

interface Table {
  label: string;
  extension: string;
  convention: string;
  write(results: Results, control: Control, warn: Warn): string;
}

export const DEFAULT_CONTROL: Control = { units: 'mm', axis: 'X1', encoder: 0 };
export const AXIS_NAME = /^[A-Z][A-Z0-9_]{0,15}$/;
export const MEASURED_WITHOUT =
  "It holds only if the test ran in machine coordinates, with the control's own compensation off.";

const MM_PER_INCH = 25.4;
const MOST_LINUXCNC_ROWS = 256;
const MOST_808D_POINTS = 200;

/** A direction that was not measured is taken from the other, and the mean reversal. */
function rowsOf({ targets, directions, whole }: Results, warn: Warn): Row[] {
  if (targets.length < 2) throw new Error('A compensation table needs two targets or more.');
  const reversalUm = whole.meanReversalUm ?? 0;
  const lacking = targets.filter((target) => target.reversalUm === undefined).length;
  if (directions.length === 1)
    warn(`The deviations ${DIRECTION_NAMES[directions[0]]} stand for both directions.`);
  else if (lacking > 0)
    warn(`At ${counted(lacking, 'target')}, one direction is estimated from the other.`);
  return targets.map(({ targetMm, '+': forwards, '-': backwards }) => {
    const forwardsUm = forwards?.meanUm ?? (backwards?.meanUm ?? 0) + reversalUm;
    const backwardsUm = backwards?.meanUm ?? forwardsUm - reversalUm;
    return { targetMm, forwardsMm: forwardsUm / UM_PER_MM, backwardsMm: backwardsUm / UM_PER_MM };
  });
}

/** LinuxCNC stops reading, in silence, at any line that is not three numbers. So there is none. */
const linuxCnc =
  (valueOf: (targetMm: number, deviationMm: number) => number): Table['write'] =>
  (results, { units }, warn) => {
    const rows = rowsOf(results, warn);
    if (rows.length > MOST_LINUXCNC_ROWS)
      throw new Error(`LinuxCNC takes ${MOST_LINUXCNC_ROWS} targets, not ${rows.length}.`);
    const text = (mm: number): string =>
      units === 'mm' ? fixed(mm, 6) : fixed(mm / MM_PER_INCH, 8);
    const lines = rows.map(({ targetMm, forwardsMm, backwardsMm }) =>
      [targetMm, valueOf(targetMm, forwardsMm), valueOf(targetMm, backwardsMm)].map(text),
    );
    return lines.map((line) => `${line.join(' ')}\n`).join('');
  };

function midpointAt(rows: readonly Row[], mm: number): number {
  const next = rows.findIndex(({ targetMm }) => targetMm >= mm);
  const at = clamp(next < 0 ? rows.length : next, 1, rows.length - 1);
  const [low, high] = [rows[at - 1], rows[at]];
  const [lowMm, highMm] = [low, high].map((row) => (row.forwardsMm + row.backwardsMm) / 2);
  const share = clamp((mm - low.targetMm) / (high.targetMm - low.targetMm), 0, 1);
  return lowMm + share * (highMm - lowMm);
}

function siemens(results: Results, control: Control, warn: Warn): string {
  const { axis, encoder } = control;
  if (!AXIS_NAME.test(axis)) throw new Error(`An axis is named like X1, not "${axis}".`);
  const rows = rowsOf(results, warn);
  const [firstMm, lastMm] = [rows[0].targetMm, rows[rows.length - 1].targetMm];
  const isEven = rows.every(
    ({ targetMm }, i) =>
      Math.abs(targetMm - firstMm - (i * (lastMm - firstMm)) / (rows.length - 1)) < 0.0011,
  );
  // An even grid would cut the corners of uneven targets, so it gets more points than they are.
  const count = isEven
    ? rows.length
    : Math.max(rows.length, Math.min(4 * rows.length - 3, MOST_808D_POINTS));
  const stepMm = Number(((lastMm - firstMm) / (count - 1)).toFixed(6));
  const referenceMm = control.referenceMm ?? clamp(0, firstMm, lastMm);
  if (!isEven) warn(`The targets are uneven, so ${count} even points were interpolated.`);
  if (count > MOST_808D_POINTS) warn(`Check that MD38000 allows ${count} points.`);
  if (referenceMm < firstMm || referenceMm > lastMm)
    warn('The reference point was not measured, so the table is zero at its nearer end.');
  else warn(`The table is zero at ${referenceMm} mm, which must be the reference point.`);
  const { meanReversalUm } = results.whole;
  if (meanReversalUm !== undefined)
    warn(`The table does not carry the mean reversal of ${fixed(meanReversalUm, 2)} µm.`);
  const zeroMm = midpointAt(rows, referenceMm);
  const of = `[${encoder},${axis}]`;
  return [
    '%_N_AX_EEC_INI',
    'CHANDATA(1)',
    '; Each value is measured minus commanded, in mm. A positive one moves the axis negative.',
    ...Array.from({ length: count }, (_, k) => {
      const valueMm = midpointAt(rows, firstMm + k * stepMm) - zeroMm;
      return `$AA_ENC_COMP[${encoder},${k},${axis}]=${fixed(valueMm, 6)}`;
    }),
    `$AA_ENC_COMP_STEP${of}=${fixed(stepMm, 6)}`,
    `$AA_ENC_COMP_MIN${of}=${fixed(firstMm, 6)}`,
    `$AA_ENC_COMP_MAX${of}=${fixed(firstMm + (count - 1) * stepMm, 6)}`,
    `$AA_ENC_COMP_IS_MODULO${of}=0`,
    'M17',
    '',
  ].join('\r\n');
}

function asCsv({ targets }: Results): string {
  const ways = [...DIRECTIONS.map((direction) => DIRECTION_NAMES[direction]), 'mean'];
  const header = [
    'target_mm',
    ...ways.map((way) => `${way}_deviation_um`),
    ...ways.map((way) => `${way}_add_to_command_um`),
  ];
  const rows = targets.map((target) => {
    const deviations = [target['+']?.meanUm, target['-']?.meanUm, midpointOf(target)];
    const signed = (sign: number): (string | undefined)[] =>
      deviations.map((each) => (each === undefined ? undefined : fixed(sign * each, 4)));
    return [target.targetMm, ...signed(1), ...signed(-1)];
  });
  return [...csvTable(header, rows)].join('');
}

export const TABLES = {
  linuxcnc0: {
    label: 'LinuxCNC, type 0',
    extension: 'comp',
    convention:
      'Each line is a target, and where the axis went forwards and backwards: the target plus the deviation. Set COMP_FILE_TYPE = 0. It takes the place of BACKLASH.',
    write: linuxCnc((targetMm, deviationMm) => targetMm + deviationMm),
  },
  linuxcnc1: {
    label: 'LinuxCNC, type 1',
    extension: 'comp',
    convention:
      'Each line is a target, and what to add forwards and backwards: minus the deviation. Set COMP_FILE_TYPE = 1. It takes the place of BACKLASH.',
    write: linuxCnc((_, deviationMm) => -deviationMm),
  },
  siemens: {
    label: 'Siemens',
    extension: 'ini',
    convention:
      'Each value is plus the deviation, as the mean of both directions: a positive value moves the axis negative. Load it with MD32700 = 0.',
    write: siemens,
  },
  csv: {
    label: 'Compensation table',
    extension: 'csv',
    convention:
      'A deviation is measured minus commanded. What to add to the command is minus the deviation.',
    write: asCsv,
  },
} satisfies Record<string, Table>;

export type TableKind = keyof typeof TABLES;
