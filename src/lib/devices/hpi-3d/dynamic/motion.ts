/** Evenly spaced positions in counts, NaN where one is missing, and the `MARK` bits of each. */
export interface Samples {
  counts: Float64Array;
  marks: Uint8Array;
}

/** `order` is how often position is differentiated, and `perCount` then gives the unit. */
export const QUANTITIES = {
  position: { label: 'Position', unit: 'µm', order: 0, perCount: 1e-4 },
  velocity: { label: 'Velocity', unit: 'mm/s', order: 1, perCount: 1e-7 },
  acceleration: { label: 'Acceleration', unit: 'm/s²', order: 2, perCount: 1e-10 },
} as const;

export type Quantity = keyof typeof QUANTITIES;

export const QUANTITY_IDS = Object.keys(QUANTITIES) as Quantity[];

/**
 * One value for each sample, by central differences that reach `reach` samples to either side.
 * It is NaN wherever a difference would have to cross a gap.
 */
export function motionOf(
  counts: Float64Array,
  rateHz: number,
  quantity: Quantity,
  reach = 1,
): Float64Array {
  const { order, perCount } = QUANTITIES[quantity];
  const scale = perCount * (rateHz / reach) ** order;
  const values = new Float64Array(counts.length).fill(NaN);
  for (let i = 0, unbroken = 0; i < counts.length; i++) {
    unbroken = Number.isNaN(counts[i]) ? 0 : unbroken + 1;
    if (order === 0) values[i] = counts[i] * scale;
    else if (unbroken > 2 * reach) {
      const first = counts[i - 2 * reach];
      values[i - reach] =
        scale * (order === 1 ? (counts[i] - first) / 2 : counts[i] - 2 * counts[i - reach] + first);
    }
  }
  return values;
}
