// Turns a test pattern or a command into frames, for people who build controllers.
import { hex } from '$lib/bytes/hex';
import { checked, whole, type Given, type Inputs } from '$lib/instrument/inputs';
import { csvTable, type Cell } from '$lib/text/csv';
import { AXES } from './axes';
import { COMMANDS, commandValue } from './commands';
import { PATTERNS } from './patterns';
import { positionWidthOf, xy2Word, XY2_BITS, xy3Word } from './words';

const labelsOf = (table: Record<string, { label: string }>): Record<string, string> =>
  Object.fromEntries(Object.entries(table).map(([id, { label }]) => [id, label]));

export const INPUTS = {
  pattern: { label: 'Pattern', initial: 'circle', choices: labelsOf(PATTERNS) },
  command: { label: 'Command', initial: 'reference', choices: labelsOf(COMMANDS) },
  layout: {
    label: 'Frame',
    initial: 'xy3-24',
    choices: {
      'xy3-24': '24 bits',
      'xy3-32': '32 bits',
      'xy2-16': 'XY2-100, 16-bit positions',
      'xy2-18': 'XY2-100, 18-bit positions',
    },
  },
  axes: {
    label: 'Data lines',
    initial: 2,
    choices: Object.fromEntries(AXES.map((_, i) => [i + 1, AXES.slice(0, i + 1).join(' ')])),
  },
  rateKhz: { label: 'Frame rate', unit: 'kHz', initial: 100, range: whole(1, 1000) },
  frames: { label: 'Frames', initial: 500, range: whole(1, 100_000) },
  size: { label: 'Size', unit: '%', initial: 80, range: whole(0, 100) },
} satisfies Inputs;

export interface Plan {
  kind: 'pattern' | 'command';
  /** For `INPUTS`. */
  given: Given;
  /** The axes that a command is for, and the rate that it sets. */
  targets?: number[];
  baud?: number;
}

export interface Train {
  bits: number;
  rateHz: number;
  /** For each axis, one word for each frame. */
  words: Uint32Array[];
}

export function generate({ kind, given, targets = [], baud = 0 }: Plan): Train {
  const filled = checked(INPUTS, kind === 'command' ? { ...given, frames: 1, size: 0 } : given);
  const [bus, digits] = String(filled.layout).split('-');
  const bits = bus === 'xy2' ? XY2_BITS : Number(digits);
  const width = bus === 'xy2' ? Number(digits) : positionWidthOf(bits);
  const [frames, size] = [Number(filled.frames), Number(filled.size) / 100];
  if (kind === 'command' && bus === 'xy2') {
    throw new Error('XY2-100 has no such commands. Choose a frame of 24 or 32 bits.');
  }

  function wordAt(axis: number, frame: number): number {
    if (kind === 'command')
      return xy3Word(bits, kind, commandValue(String(filled.command), targets, baud));
    const phase = frame / frames;
    // The axes after X and Y swing slowly, each out of step with the others.
    const swing = filled.pattern === 'centre' ? 0 : Math.sin(2 * Math.PI * phase + axis) / 2;
    const place = size * (PATTERNS[filled.pattern].at(phase)[axis] ?? swing);
    const value = Math.min(2 ** width - 1, Math.round((1 + place) * 2 ** (width - 1)));
    return bus === 'xy2' ? xy2Word(width, value) : xy3Word(bits, 'position', value);
  }

  const words = Array.from({ length: Number(filled.axes) }, (_, axis) =>
    new Uint32Array(frames).map((_, frame) => wordAt(axis, frame)),
  );
  return { bits, rateHz: Number(filled.rateKhz) * 1000, words };
}

export const showWord = (word: number, bits: number): string => `0x${hex(word, bits / 4)}`;

export function tableOf({ bits, rateHz, words }: Train): Iterable<string> {
  function* rows(): Generator<Cell[]> {
    for (let frame = 0; frame < words[0].length; frame++) {
      yield [
        frame + 1,
        (frame / rateHz).toFixed(9),
        bits,
        ...words.map((axis) => showWord(axis[frame], bits)),
      ];
    }
  }
  const headings = words.map((_, axis) => `${AXES[axis].toLowerCase()}_word`);
  return csvTable(['frame', 'time_s', 'bits', ...headings], rows());
}

/** Data changes as the clock rises, and is valid as it falls. */
export function* vcdOf({ bits, rateHz, words }: Train): Generator<string> {
  const names = ['CLK', 'SYNC', ...AXES.slice(0, words.length)];
  const idOf = (line: number): string => String.fromCharCode(97 + line);
  const levels = names.map(() => -1);
  let piece = [
    '$version Fieldbeam $end',
    '$timescale 1 ns $end',
    '$scope module scanhead $end',
    ...names.map((name, line) => `$var wire 1 ${idOf(line)} ${name} $end`),
    '$upscope $end',
    '$enddefinitions $end\n',
  ].join('\n');

  /** The lines idle for one bit before the first frame. */
  function set(atBit: number, wanted: (number | undefined)[]): void {
    piece += `#${Math.round(((atBit + 1) * 1e9) / (rateHz * bits))}\n`;
    for (const [line, level] of wanted.entries()) {
      if (level !== undefined && level !== levels[line])
        piece += `${(levels[line] = level)}${idOf(line)}\n`;
    }
  }

  set(-1, [0, 1, ...words.map(() => 0)]);
  for (let frame = 0; frame < words[0].length; frame++) {
    for (let bit = 0; bit < bits; bit++) {
      const sync = Number(bits === XY2_BITS && bit < bits - 1);
      set(frame * bits + bit, [
        1,
        sync,
        ...words.map((axis) => (axis[frame] >>> (bits - 1 - bit)) & 1),
      ]);
      set(frame * bits + bit + 0.5, [0]);
    }
    if (bits !== XY2_BITS) set((frame + 1) * bits - 0.25, [undefined, 1]);
    if (piece.length < 1 << 20) continue;
    yield piece;
    piece = '';
  }
  set(words[0].length * bits, [undefined, 1]);
  set(words[0].length * bits + 1, []);
  yield piece;
}
