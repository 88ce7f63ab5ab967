import type { FormatEntry } from '../inspection/format';
import type { DeviceEntry } from '../instrument/device';

export const formats: readonly FormatEntry[] = [
  {
    id: 'logic-capture',
    label: 'Scanhead logic capture',
    isZipped: true,
    load: () => import('../devices/xy3/capture/format'),
  },
];

export const devices: readonly DeviceEntry[] = [
  {
    id: 'hpi-3d',
    name: 'Lasertex HPI-3D',
    purpose: 'Laser interferometer, up to 100 kHz',
    load: () => import('../devices/hpi-3d/device'),
  },
  {
    id: 'xy3',
    name: 'XY3-100 compatible scanhead',
    purpose: 'Backchannel monitor and frame generator',
    load: () => import('../devices/xy3/device'),
  },
];
