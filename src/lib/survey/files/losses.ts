// What a survey can hold and a format's writer cannot, so that an export can say so.
import { counted } from '$lib/text/numbers';
import type { Row } from '../model/rows';
import type { Cave } from '../network/cave';

const KINDS = {
  passage: ['the passage sizes', ({ notes }) => notes.passageM],
  backsight: ['the separate backsights', ({ backsights }) => backsights?.length],
  role: ['the surface and duplicate flags', ({ notes }) => notes.role],
  turn: ['the turns of the extended elevation', ({ notes }) => notes.isTurned],
  comment: ['the comments', ({ notes }) => notes.comment],
} satisfies Record<string, [what: string, has: (row: Row) => unknown]>;

export type Loss = keyof typeof KINDS;

/** One sentence, or nothing if this cave has none of them. */
export function describeLosses(
  { rows }: Cave,
  format: string,
  losses: readonly Loss[],
): string | undefined {
  const parts = losses.flatMap((loss) => {
    const [what, has] = KINDS[loss];
    const count = rows.filter((row) => has(row)).length;
    return count > 0 ? [`${what} (${counted(count, 'shot')})`] : [];
  });
  return parts.length > 0
    ? `The ${format} file does not carry, as data, ${parts.join(', ')}.`
    : undefined;
}
