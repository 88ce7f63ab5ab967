import type { Conformance } from '$lib/instrument/conformance';
import { SAMPLE_MEMIO } from './sample';

const hazards = ['89 00 05000000 01000000 01000000', '91 00 60000000 00000000 04000000'];

export const variants: Conformance[] = [
  { name: 'without a map', steady: { version0: 4711, version1: 203 }, hazards },
  {
    name: 'with a map',
    options: { address: 7, memio: SAMPLE_MEMIO },
    // The replies for the last three cannot be told apart.
    steady: {
      'Water_AI_Supply@io+32:2': 15.84,
      'Water_Target@parameter+2:2': 18,
      'Water_Band@parameter+4:2': 1.5,
      'Water_Frost@parameter+6:2': -2.5,
    },
    changes: {
      'Water_Frost@parameter+6:2': -10,
      'Water_Restart@parameter+8.1': false,
      'Service_Interval@parameter+280:4': 70_000,
      'System_Language@system+0:1': 0,
    },
    hazards,
  },
];
