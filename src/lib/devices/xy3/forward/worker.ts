import { expose } from 'comlink';
import { blobOf } from '$lib/inspection/pieces';
import { generate, showWord, tableOf, vcdOf, type Plan, type Train } from './generate';
import { pathOf, percentOf, type ScanPath } from './path';
import { readWord } from './words';

export interface Preview {
  frames: number;
  axes: number;
  clockHz: number;
  path?: ScanPath;
}

let train: Train | undefined;

function percentsOf(words: Uint32Array, bits: number): Float64Array {
  return Float64Array.from(words, (word) => {
    const { value, width } = readWord(word, bits, true);
    return percentOf(value, width);
  });
}

const generator = {
  /** `rows` then answers for this plan. */
  preview(plan: Plan): Preview {
    const { bits, rateHz, words } = (train = generate(plan));
    const [x, y] = words.slice(0, 2).map((axis) => percentsOf(axis, bits));
    const path = plan.kind === 'pattern' && y ? pathOf(x, y, true) : undefined;
    return { frames: x.length, axes: words.length, clockHz: bits * rateHz, path };
  },
  rows(first: number, count: number): string[][] {
    if (!train) return [];
    const { bits, words } = train;
    return Array.from(words[0].subarray(first, first + count), (_, i) => [
      String(first + i + 1),
      ...words.map((axis) => showWord(axis[first + i], bits)),
    ]);
  },
  file: (plan: Plan, extension: 'vcd' | 'csv'): Blob =>
    blobOf((extension === 'vcd' ? vcdOf : tableOf)(generate(plan))),
};

export type FrameGenerator = typeof generator;

expose(generator);
