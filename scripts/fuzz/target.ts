export interface Target {
  name: string;
  seeds: Uint8Array[];
  /** Throws, or rejects, on a fault. */
  run(bytes: Uint8Array): unknown;
}

export const LARGEST_SEED = 60_000;

/** A plain Error is a refusal, and any other kind is a crash. */
export function allowRefusal(thrown: unknown): void {
  if (thrown instanceof TypeError || thrown instanceof RangeError) throw thrown;
}

/** For what may refuse its input. */
export function refusing(work: () => unknown): void {
  try {
    work();
  } catch (thrown) {
    allowRefusal(thrown);
  }
}
