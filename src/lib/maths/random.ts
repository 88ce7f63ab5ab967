/** Repeatable numbers between 0 and 1, for generated samples (the Park-Miller generator). */
export function randomFrom(seed: number): () => number {
  return () => (seed = (seed * 16_807) % 2_147_483_647) / 2_147_483_647;
}

/** Roughly normal, with a standard deviation of 1. */
export function noiseFrom(random: () => number): number {
  return (random() + random() + random() - 1.5) * 2;
}
