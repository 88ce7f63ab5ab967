// The readings that show a device to be active: emitting, moving, marking or able to start by itself.
import type { Setting, Value, ValuesOf } from './settings';

export interface Sign {
  rows: readonly Setting[];
  /** Why these values mean that the device is active, if they do. */
  reasonFor(values: readonly Value[]): string | undefined;
  /** With it, the sign holds while its row changes, and until it has been still for this long. */
  stillMs?: number;
  /** Its row only counts up, so a fall means that it was zeroed, and is no sign. */
  isCounter?: boolean;
  /** A device that says it lacks the row cannot be active in this way. */
  isOptional?: boolean;
}

export function sign<const Rows extends readonly Setting[]>(
  rows: Rows,
  reasonFor: (...values: ValuesOf<Rows>) => string | undefined,
): Sign {
  return { rows, reasonFor: (values) => reasonFor(...(values as ValuesOf<Rows>)) };
}

export function whileOn(row: Setting<boolean>, reason = `${row.label} is on.`): Sign {
  return sign([row], (isOn) => (isOn ? reason : undefined));
}

/** For a position or a counter. */
export function whileChanging(row: Setting<number>, stillMs: number, reason: string): Sign {
  return { rows: [row], reasonFor: () => reason, stillMs };
}
