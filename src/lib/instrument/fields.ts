import { hex } from '$lib/bytes/hex';
import type { Field } from './protocol';

type Part = readonly [label: string, length: number, value?: string | number];

/** Lays fields out one after the other, and leaves out the empty ones. */
export function inOrder(parts: readonly Part[]): Field[] {
  let offset = 0;
  return parts
    .filter(([, length]) => length > 0)
    .map(([label, length, value = '']) => {
      offset += length;
      return { label, value: String(value), offset: offset - length, length };
    });
}

export function checksumVerdict(stated: number, due: number, digits = 2): string {
  return stated === due ? 'correct' : `wrong, should be ${hex(due, digits)}`;
}
