import type { Conformance } from '$lib/instrument/conformance';

export const variants: Conformance[] = [
  { steady: { airTemperature: 20.5, pressure: 1013.2, base2Temperature: 20.2 } },
];
