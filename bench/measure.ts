// Each benchmark prints its figure beside a baseline from the same run, and their ratio.
import { grouped } from '$lib/text/numbers';

export interface Cost {
  /** The fastest run. */
  ms: number;
  /** What the result keeps alive, on the heap and in buffers. */
  bytes: number;
}

function bytesInUse(): number {
  // Buffers are freed one collection late.
  for (let i = 0; i < 3; i++) globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function measure(work: () => unknown, runs = 5): Cost {
  const kept: unknown[] = [];
  const cost = { ms: Infinity, bytes: 0 };
  for (let run = 0; run < runs; run++) {
    kept.length = 0;
    const before = bytesInUse();
    const startMs = performance.now();
    kept.push(work());
    cost.ms = Math.min(cost.ms, performance.now() - startMs);
    cost.bytes = bytesInUse() - before;
  }
  return cost;
}

type Figure = readonly [name: string, value: number];

/** Prints both figures and `first / second`. */
export function compare(what: string, unit: string, first: Figure, second: Figure): void {
  const show = ([name, value]: Figure): string => `${name} ${grouped(value, 1)} ${unit}`;
  console.log(
    `${what}: ${show(first)}, ${show(second)}, ratio ${(first[1] / second[1]).toFixed(2)}`,
  );
}
