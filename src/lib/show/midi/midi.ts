// MIDI messages as the controls of a desk. There is no way from here to Arm.
import { EFFECTS, MASTER } from '../picture/effects';
import type { Parameters, Values } from '../picture/parameters';
import { CUE_PAGES } from '../show-file/show-file';

/** The key of each pad of a page. */
export const PAD_KEYS = '1234567890qwertyuiop';
const MOST_PADS = 64;

const FADERS: Parameters = { master: MASTER, ...EFFECTS };
const numbered = (kind: string, name: string, length: number): string[][] =>
  Array.from({ length }, (_, i) => [`${kind}/${i}`, `${name} ${i + 1}`]);

/** All that a MIDI control can be given, with its name. */
export const TARGETS: Record<string, string> = {
  stop: 'Stop',
  play: 'Play, if armed',
  pause: 'Pause',
  next: 'Next cue',
  tap: 'Tap',
  ...Object.fromEntries([
    ...Object.entries(FADERS).map(([id, { label }]) => [`live/${id}`, label]),
    ...numbered('page', 'Page', CUE_PAGES),
    ...numbered('pad', 'Pad', MOST_PADS),
  ]),
};

export interface Touch {
  /** Such as "Note 60, channel 1". */
  control: string;
  /** From 0 to 1. */
  level: number;
  /** A key goes down, or a controller passes its middle on the way up. */
  isPress: boolean;
}

const STATUS = { noteOff: 0x80, noteOn: 0x90, controller: 0xb0, programme: 0xc0, bend: 0xe0 };
const REALTIME = new Map([
  [0xfa, 'MIDI Start'],
  [0xfb, 'MIDI Continue'],
  [0xfc, 'MIDI Stop'],
]);
const FULL = 127;

export class MidiReader {
  readonly #levels = new Map<string, number>();

  /** Nothing for a message that is no control, such as a clock tick. */
  read([status = 0, first = 0, second = 0]: Iterable<number>): Touch | undefined {
    const realtime = REALTIME.get(status);
    if (realtime) return { control: realtime, level: 1, isPress: true };
    const [kind, channel] = [status & 0xf0, `channel ${(status & 0xf) + 1}`];
    if (kind === STATUS.programme)
      return { control: `Programme ${first + 1}, ${channel}`, level: 1, isPress: true };
    if (kind === STATUS.noteOn || kind === STATUS.noteOff) {
      const isPress = kind === STATUS.noteOn && second > 0;
      return { control: `Note ${first}, ${channel}`, level: Number(isPress), isPress };
    }
    if (kind !== STATUS.controller && kind !== STATUS.bend) return undefined;
    const control =
      kind === STATUS.bend ? `Pitch bend, ${channel}` : `Controller ${first}, ${channel}`;
    const [level, before = 0] = [second / FULL, this.#levels.get(control)];
    this.#levels.set(control, level);
    // Some buttons send nothing when they are let go.
    return {
      control,
      level,
      isPress: level > 0.5 && (before <= 0.5 || (before === 1 && level === 1)),
    };
  }
}

/** A fader runs through a parameter's range or its choices. A key steps to the next choice. */
export function liveChangeOf(id: string, { control, level, isPress }: Touch, now: Values): Values {
  const row = FADERS[id];
  if (row?.kind === 'amount') {
    // There is no middle among 128 steps, so 64 is taken for it.
    const share = Math.round(level * FULL) === 64 ? 0.5 : level;
    return { [id]: row.min + share * (row.max - row.min) };
  }
  if (row?.kind !== 'choice') return {};
  const choices = Object.keys(row.choices);
  if (/^(Controller|Pitch)/.test(control))
    return { [id]: choices[Math.min(Math.floor(level * choices.length), choices.length - 1)] };
  return isPress ? { [id]: choices[(choices.indexOf(String(now[id])) + 1) % choices.length] } : {};
}
