import { hex } from '$lib/bytes/hex';
import { AXES } from './axes';

const BAUD_STEP = 28_800;

/** Version 1.1 can name each of these. The five rates of version 1.0 are among them. */
export const BACKCHANNEL_BAUDS = Array.from({ length: 255 }, (_, i) => (i + 1) * BAUD_STEP);

export interface Command {
  label: string;
  code: number;
  /** What its low bits hold. */
  takes?: 'axes' | 'baud';
}

export const COMMANDS: Record<string, Command> = {
  autoCalibrationOn: { label: 'Automatic calibration on', code: 0x80000, takes: 'axes' },
  autoCalibrationOff: { label: 'Automatic calibration off', code: 0x40000, takes: 'axes' },
  calibrate: { label: 'Start calibration', code: 0xc0000, takes: 'axes' },
  reference: { label: 'Start a reference run', code: 0x20000, takes: 'axes' },
  compensationOn: { label: 'Temperature compensation on', code: 0x88000, takes: 'axes' },
  compensationOff: { label: 'Temperature compensation off', code: 0x48000, takes: 'axes' },
  baud57600: { label: 'Backchannel at 57600 baud', code: 0xa0000 },
  baud115200: { label: 'Backchannel at 115200 baud', code: 0xe0000 },
  baud230400: { label: 'Backchannel at 230400 baud', code: 0x10000 },
  baud460800: { label: 'Backchannel at 460800 baud', code: 0x90000 },
  baud921600: { label: 'Backchannel at 921600 baud', code: 0xd0000 },
  baud: { label: 'Backchannel rate, version 1.1', code: 0xc8000, takes: 'baud' },
};

const MASKS = { axes: 0x1f, baud: 0xff };

/** `axes` are places in `AXES`. None means all that the scanhead has. */
export function commandValue(id: string, axes: readonly number[], baud: number): number {
  const { code, takes } = COMMANDS[id];
  if (takes === 'axes') return axes.reduce((value, axis) => value | (1 << axis), code);
  if (takes !== 'baud') return code;
  if (BACKCHANNEL_BAUDS.includes(baud)) return code | (baud / BAUD_STEP);
  throw new Error(`The baud rate must be ${BAUD_STEP} times a whole number from 1 to 255.`);
}

const UNKNOWN = 'Unknown command';

export const isKnownCommand = (value: number): boolean =>
  !describeCommand(value).startsWith(UNKNOWN);

export function describeCommand(value: number): string {
  for (const { label, code, takes } of Object.values(COMMANDS)) {
    const low = takes ? value & MASKS[takes] : 0;
    if (value - low !== code) continue;
    if (takes === 'baud') return `${label}: ${low ? `${low * BAUD_STEP} baud` : 'reserved'}`;
    if (!takes) return label;
    return `${label}: ${AXES.filter((_, axis) => (low >> axis) & 1).join(' ') || 'all axes'}`;
  }
  return `${UNKNOWN} ${hex(value, 5)}`;
}
