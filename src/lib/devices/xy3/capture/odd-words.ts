// Parity does not guard the bits that give a word its type. One flipped bit turns a 16-bit XY2-100
// position into a sound 18-bit one, and an XY3-100 position into a sound command.
import { isKnownCommand } from '../forward/commands';
import { readWord, XY2_BITS, type Word } from '../forward/words';
import { FAULT, type Frames } from './decode';

/** How many frames to either side are neighbours. A lasting change of width splits them evenly. */
const REACH = 3;
/** A command whose bits lie this close to the path, as a share of the field, was a position. */
const ON_PATH = 0.002;

function positionsAround(frames: Frames, frame: number, column: number, reach: number): Word[] {
  const around: Word[] = [];
  for (let at = Math.max(0, frame - reach); at <= frame + reach && at < frames.count; at++) {
    const word = at === frame ? undefined : frames.word(at, column);
    if (word?.isSound && word.kind === 'position') around.push(word);
  }
  return around;
}

function wasPosition(frames: Frames, frame: number, column: number, word: Word): boolean {
  const bits = frames.bits[frame];
  const next = positionsAround(frames, frame, column, 1);
  if (next.length === 0) return false;
  if (bits !== XY2_BITS && !isKnownCommand(word.value)) return true;
  const asPosition = frames.words[column][frame] | (1 << (bits - 2));
  const { value, width } = bits === XY2_BITS ? word : readWord(asPosition, bits);
  const gaps = next.map((each) => Math.abs(each.value - value) / 2 ** width);
  // A real command is sent on every axis.
  const isAlone = frames.words.every(
    (_, i) => i === column || frames.word(frame, i)?.kind !== 'command',
  );
  return isAlone && Math.max(...gaps) < ON_PATH;
}

function isOdd(frames: Frames, frame: number, column: number, usualWidth: number): boolean {
  const [word, bits] = [frames.word(frame, column), frames.bits[frame]];
  if (!word?.isSound || word.kind === 'unknown') return false;
  // The first axis gives an XY3-100 frame its length, and the others must say the same.
  if (bits !== XY2_BITS && frames.words[column][frame] >>> (bits - 1) !== Number(bits === 32))
    return true;
  if (word.kind === 'command') return wasPosition(frames, frame, column, word);
  if (bits !== XY2_BITS || word.width === usualWidth) return false;
  const around = positionsAround(frames, frame, column, REACH);
  return around.filter(({ width }) => width !== word.width).length > around.length / 2;
}

/** The word as it was sent, if only a flipped first bit parts it from the path at `last`. */
function unflipped(frames: Frames, frame: number, column: number, last: Word): Word | undefined {
  const word = readWord(
    frames.words[column][frame] ^ (1 << (XY2_BITS - 1)),
    XY2_BITS,
    last.width === 18,
  );
  const isAlike = word.isSound && word.kind === 'position' && word.width === last.width;
  return isAlike && Math.abs(word.value - last.value) < ON_PATH * 2 ** last.width
    ? word
    : undefined;
}

/** Returns the frames from which an XY2-100 axis keeps another width, each with its column. */
export function markOddWords(frames: Frames): [frame: number, column: number][] {
  const changes: [number, number][] = [];
  frames.words.forEach((_, column) => {
    const usualWidth = frames.isWide[column] ? 18 : 16;
    let last: Word | undefined;
    for (let frame = 0; frame < frames.count; frame++) {
      const word = frames.word(frame, column);
      const isPosition =
        frames.bits[frame] === XY2_BITS && word?.isSound && word.kind === 'position';
      const isOther = isPosition && last !== undefined && word.width !== last.width;
      const sent = isOther && last ? unflipped(frames, frame, column, last) : undefined;
      if (sent || isOdd(frames, frame, column, usualWidth)) {
        frames.odd.set(frame, (frames.odd.get(frame) ?? 0) | (1 << column));
        last = sent ?? last;
      } else if (isPosition) {
        if (isOther) changes.push([frame, column]);
        last = word;
      }
    }
  });
  for (const frame of frames.odd.keys()) frames.faults[frame] |= FAULT.oddWord;
  return changes;
}
