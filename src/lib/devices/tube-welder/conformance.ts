import type { Conformance } from '$lib/instrument/conformance';

export const variants: Conformance[] = [
  {
    steady: { humidity: 30, motorX: 36, power: 10, totalLength: 1284.5 },
    changes: { power: 55 },
    hazards: [
      // The first two would be reads, were they not for the motors.
      ...['00 01 00 01', '00 01 01 00', '00 00 00 01', '00 03 00 00', '00 04 01 00'],
      ...['00 00 02 01', '00 00 09 01', 'FF 00 3D AA', 'FF 00 3E AA', 'FF 00 3B AA', 'FF 00 3A 55'],
    ],
    hazardousTasks: [['jog', 0, true]],
  },
];
