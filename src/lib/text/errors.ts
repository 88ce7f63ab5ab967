import { grouped } from './numbers';

/** Input that is refused for its size. The message names the limit. */
export class PastLimit extends Error {}

export function checkCount(count: number, most: number, what: string): void {
  if (count <= most) return;
  throw new PastLimit(
    `It has more than the limit of ${grouped(most)} ${what}. Split it into smaller files.`,
  );
}

/** The words of whatever was thrown. Some of a browser's errors have only a name. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message || thrown.name : String(thrown);
}
