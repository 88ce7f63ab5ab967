import type { FormatEntry } from '../inspection/format';
import type { DeviceEntry } from '../instrument/device';
import * as fast from './fast';

export const formats: readonly FormatEntry[] = [
  {
    id: 'device-backup',
    label: 'Device backup',
    load: () => import('../instrument/backup/format'),
  },
  {
    id: 'traffic-log',
    label: 'Device traffic log',
    load: async () =>
      (await import('../instrument/log/format')).logFormat([...devices, ...fast.devices]),
  },
];

export const devices: readonly DeviceEntry[] = [
  {
    id: 'pld-ns',
    name: 'PLD-NS',
    purpose: 'Nanosecond laser diode driver',
    load: () => import('../devices/pld-ns/device'),
  },
  {
    id: 'marker',
    name: 'Macsa marker',
    purpose: 'ScanLinux laser marker, by RS-232 or network',
    load: () => import('../devices/marker/device'),
  },
  {
    id: 'raycus',
    name: 'Raycus',
    purpose: 'Continuous fibre laser',
    load: () => import('../devices/raycus/device'),
  },
  {
    id: 'ds4',
    name: 'DS4 GPB',
    purpose: 'Control board of six DS4 laser machines',
    load: () => import('../devices/ds4/device'),
  },
  {
    id: 'tube-welder',
    name: 'Tube-mill welder',
    purpose: 'Control board and fibre laser on one port',
    load: () => import('../devices/tube-welder/device'),
  },
  {
    id: 'imacs',
    name: 'IMACS radCASE',
    purpose: 'Programmable machine controller',
    load: () => import('../devices/imacs/device'),
  },
];
