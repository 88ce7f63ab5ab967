import type { FormatEntry } from '../inspection/format';
import type { DeviceEntry } from '../instrument/device';

export const formats: readonly FormatEntry[] = [];

export const devices: readonly DeviceEntry[] = [
  {
    id: 'pld-ns',
    name: 'PLD-NS',
    purpose: 'Nanosecond laser diode driver',
    load: () => import('../devices/pld-ns/device'),
  },
];
