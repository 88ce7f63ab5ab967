/** The laser counts in steps of 100 pm. */
export const COUNTS_PER_MM = 1e7;

/** Millimetres with every digit. */
export function millimetres(counts: bigint | number): string {
  const digits = String(counts < 0 ? -counts : counts).padStart(8, '0');
  return `${counts < 0 ? '-' : ''}${digits.slice(0, -7)}.${digits.slice(-7)}`;
}
