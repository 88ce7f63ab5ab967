// DMX512 levels, for both the DMX service and a projector's effects (IDN-Stream 4).
export const DMX_LEVELS = 512;

const TAG = { void: 0x0, subset: 0x4 } as const;
const IGNORED_BASE = 0xffff;

/** A run of levels that lands at `base`, counted from 1. Without a count it takes all the rest. */
export interface Subset {
  base: number;
  count?: number;
}

export function encodeSubsets(subsets: readonly Subset[]): Uint8Array {
  const tags = subsets.flatMap(({ base, count }) => {
    const parameters = [base >> 8, base & 0xff, ...(count === undefined ? [] : [count])];
    return [(TAG.subset << 4) | parameters.length, ...parameters];
  });
  return Uint8Array.from({ length: 4 * Math.ceil(tags.length / 4) }, (_, i) => tags[i] ?? 0);
}

/** Throws if the configuration is invalid. */
export function decodeSubsets(words: Uint8Array): Subset[] {
  const subsets: Subset[] = [];
  const isTaken = new Uint8Array(DMX_LEVELS + 1);
  for (let at = 0; at < words.length; at += 1 + (words[at] & 0xf)) {
    const [id, length] = [words[at] >> 4, words[at] & 0xf];
    if (id === TAG.void) continue;
    if (id !== TAG.subset || length < 2 || length > 3 || at + length >= words.length) {
      throw new Error(`Byte ${at} of the DMX configuration begins no valid tag.`);
    }
    if (subsets.some(({ count }) => count === undefined)) {
      throw new Error('A subset follows one that takes all the remaining levels.');
    }
    const base = (words[at + 1] << 8) | words[at + 2];
    const count = length === 3 ? words[at + 3] : undefined;
    subsets.push({ base, count });
    if (base === IGNORED_BASE) continue;
    const end = base + (count ?? 1);
    if (base < 1 || count === 0 || end > DMX_LEVELS + 1) {
      throw new Error(`The subset at ${base} does not lie within levels 1 to ${DMX_LEVELS}.`);
    }
    if (isTaken.subarray(base, end).includes(1)) throw new Error('Two subsets overlap.');
    isTaken.fill(1, base, end);
  }
  return subsets.length > 0 ? subsets : [{ base: 1 }];
}

/** Whether a chunk of so many levels is what the subsets describe. */
export function fitsSubsets(subsets: readonly Subset[], levels: number): boolean {
  const counted = subsets.reduce((sum, { count = 0 }) => sum + count, 0);
  const { base, count } = subsets[subsets.length - 1];
  if (count !== undefined) return levels === counted;
  return levels >= counted && (base === IGNORED_BASE || base + levels - counted <= DMX_LEVELS + 1);
}

/** Puts a chunk's levels in their places in a universe. */
export function applySubsets(
  subsets: readonly Subset[],
  data: Uint8Array,
  universe: Uint8Array,
): void {
  let at = 0;
  for (const { base, count = data.length } of subsets) {
    if (base !== IGNORED_BASE) universe.set(data.subarray(at, at + count), base - 1);
    at += count;
  }
}
