// Indexed colour for frames that have true colour.
import { BLANKED, rgb, type Points } from '../picture/points';
import { DEFAULT_PALETTE } from './palette';

const MOST_COLOURS = 256;
const SHIFTS = [16, 8, 0];

export interface ChosenPalette {
  colours: Uint32Array;
  /** Whether every lit colour is in it. */
  isExact: boolean;
  indexOf(colour: number): number;
}

const partOf = (colour: number, shift: number): number => (colour >> shift) & 0xff;

/** Median cut: the box of colours that is widest in red, green or blue is halved, again and again. */
function reduce(colours: number[]): number[] {
  const boxOf = (members: number[]): { members: number[]; shift: number; width: number } => {
    const widths = SHIFTS.map((shift) => {
      let [low, high] = [0xff, 0];
      for (const member of members) {
        low = Math.min(low, partOf(member, shift));
        high = Math.max(high, partOf(member, shift));
      }
      return high - low;
    });
    const width = Math.max(...widths);
    return { members, shift: SHIFTS[widths.indexOf(width)], width };
  };
  const boxes = [boxOf(colours)];
  while (boxes.length < MOST_COLOURS) {
    const [{ members, shift }] = boxes.sort((a, b) => b.width - a.width).splice(0, 1);
    members.sort((a, b) => partOf(a, shift) - partOf(b, shift));
    const half = members.length >> 1;
    boxes.push(boxOf(members.slice(0, half)), boxOf(members.slice(half)));
  }
  return boxes.map(({ members }) => {
    const [red, green, blue] = SHIFTS.map((shift) =>
      Math.round(members.reduce((sum, member) => sum + partOf(member, shift), 0) / members.length),
    );
    return rgb(red, green, blue);
  });
}

function nearest(colours: Uint32Array, colour: number): number {
  let [best, least] = [0, Infinity];
  for (let i = 0; i < colours.length; i++) {
    let distance = 0;
    for (const shift of SHIFTS)
      distance += (partOf(colours[i], shift) - partOf(colour, shift)) ** 2;
    if (distance < least) [best, least] = [i, distance];
  }
  return best;
}

/** The default palette wherever it will do, because many projectors know no other. */
export function choosePalette(frames: readonly Points[], mustBeDefault: boolean): ChosenPalette {
  const used = new Set<number>();
  for (const frame of frames)
    for (const each of frame.colour) if (!(each & BLANKED)) used.add(each);
  const isDefault = [...used].every((colour) => DEFAULT_PALETTE.includes(colour));
  let colours = DEFAULT_PALETTE;
  if (!isDefault && !mustBeDefault) {
    const own = used.size > MOST_COLOURS ? reduce([...used]) : [...used];
    // A palette has at least two colours.
    colours = Uint32Array.from(own.length < 2 ? [...own, 0] : own);
  }
  const indexes = new Map([...used].map((colour) => [colour, nearest(colours, colour)]));
  return {
    colours,
    isExact: isDefault || (!mustBeDefault && used.size <= MOST_COLOURS),
    indexOf: (colour) => indexes.get(colour) ?? 0,
  };
}
