import type { Conformance } from '$lib/instrument/conformance';

export const variants: Conformance[] = [
  {
    steady: { supply: 24.1, ratedPower: 1000, lockDate: '2035-12-31' },
    hazards: ['61', '60 447A0000 42480000 41200000', '31 0020009E', '31 00200083 0020009E'],
  },
];
