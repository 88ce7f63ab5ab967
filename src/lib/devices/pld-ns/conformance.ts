import type { Conformance } from '$lib/instrument/conformance';

export const variants: Conformance[] = [
  {
    steady: { current: 1.7, pulseWidth: 68.1, frequency: 100_000 },
    changes: { maxCurrent: 3, current: 2.5, minCurrent: 2.2, pulseWidth: 5, frequency: 4e6 },
    hazards: ['22 01', '20 01', '52'],
  },
];
