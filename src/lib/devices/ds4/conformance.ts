import type { Conformance } from '$lib/instrument/conformance';

const steady = { analogueIn0: 2.5, expansionInputs: 0x010002, anomalies: 0 };
const FORCE_OUTPUT = '0A 0202 0080';

export const variants: Conformance[] = [
  {
    name: 'welder',
    steady: { ...steady, diodeHours: 8120 },
    hazards: ['10', '12', '13', FORCE_OUTPUT, '0A 0606 00000000'],
    hazardousTasks: [
      ['start', 'meter'],
      ['start', 'photodiode'],
      ['start', 'tuning'],
    ],
  },
  {
    name: 'SC500',
    options: { machine: 'sc500' },
    steady: { frequency: 45.55, duty: 30.5, strobeDelay: 120.3 },
    changes: { frequency: 20, duty: 12.5, softStop: 0, optionalPreionisation: true, pulse: 1.25 },
    hazards: ['0A 0507 00000000', FORCE_OUTPUT],
  },
  {
    name: 'multi-head',
    options: { machine: 'multiHead' },
    steady: { ...steady, heads: 12 },
    changes: { heads: 40 },
    hazards: [FORCE_OUTPUT],
  },
];
