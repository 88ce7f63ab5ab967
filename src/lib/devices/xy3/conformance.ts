import type { Conformance } from '$lib/instrument/conformance';

const steady = { temperatureHead: 31.5, hoursGalvoX: 3310, serialNumber: 'SIM-0001' };

export const variants: Conformance[] = [
  { steady, lacksChecksum: true },
  {
    name: 'big-endian',
    options: { order: 'big', movement: 'unsigned' },
    steady,
    lacksChecksum: true,
  },
];
