import type { Conformance } from '$lib/instrument/conformance';

const batch = {
  name: 'a.csv',
  fields: [0],
  headings: ['A'],
  rows: [['1']],
  firstRow: 1,
  fifoSize: 5,
};

const shared = {
  // The replies for the distance and the speed cannot be told apart.
  steady: {
    totalMarks: 184_230,
    text1: 'Größe 42',
    counter0: '1000',
    powerScale: 90,
    distance: 50,
    velocity: 6000,
  },
  changes: {
    text0: '\u0002Ω\u001b',
    text9: 'new',
    speedScale: 80,
    motion: 2,
    distance: 12.345,
    selection: 1,
  },
  hazardousTasks: [
    ['remove', 'logo.msf', false],
    ['upload', 'logo.msf', Uint8Array.of(1), {}],
    ['beginBatch', batch, true],
    ['resumeBatch'],
  ],
} as const;

export const variants: Conformance[] = [
  {
    name: 'over RS-232',
    ...shared,
    hazards: [
      '2D 0000000000000000 0001',
      '56',
      '60 16',
      '80 01',
      'AA 56',
      '9A 00 6C6F676F00000000',
      '9B',
      '9C',
      '63 01',
      'B1 6C6F676F2E6D7366',
    ],
  },
  {
    name: 'over TCP',
    options: { transport: 'network' },
    ...shared,
    lacksChecksum: true,
    hazards: [
      '6000 01000000',
      '2D00',
      '5600',
      '6000 16000000',
      '8000 01000000',
      '3700 6C6F676F2E6D7366',
      '4200 FFFFFF7F 00000000',
      '8701 0A00',
      '6100 01000000 000F0000 612E6200',
    ],
  },
];
