import type { FormatEntry } from './inspection/format';
import type { DeviceEntry } from './instrument/device';

/** A file is offered to these in order, so those with a firm signature come first. */
export const formats: readonly FormatEntry[] = [
  { id: 'ilda', label: 'ILDA show', load: () => import('./show/ilda/format') },
  { id: 'crd', label: 'CRD laser ranging', load: () => import('./ranging/crd/format') },
];

export const devices: readonly DeviceEntry[] = [
  {
    id: 'pld-ns',
    name: 'PLD-NS',
    purpose: 'Nanosecond laser diode driver',
    load: () => import('./devices/pld-ns/device'),
  },
];
