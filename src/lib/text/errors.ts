/** Input that is refused for its size. The message names the limit. */
export class PastLimit extends Error {}

/** The words of whatever was thrown. Some of a browser's errors have only a name. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message || thrown.name : String(thrown);
}
