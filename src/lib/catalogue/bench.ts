import type { FormatEntry } from '../inspection/format';
import type { DeviceEntry } from '../instrument/device';

export const formats: readonly FormatEntry[] = [
  {
    id: 'device-backup',
    label: 'Device backup',
    load: () => import('../instrument/backup/format'),
  },
  {
    id: 'traffic-log',
    label: 'Device traffic log',
    load: async () => (await import('../instrument/log/format')).logFormat(devices),
  },
];

export const devices: readonly DeviceEntry[] = [
  {
    id: 'pld-ns',
    name: 'PLD-NS',
    purpose: 'Nanosecond laser diode driver',
    load: () => import('../devices/pld-ns/device'),
  },
];
