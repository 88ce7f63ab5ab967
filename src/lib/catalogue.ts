import * as bench from './catalogue/bench';
import * as fast from './catalogue/fast';
import * as show from './catalogue/show';
import * as survey from './catalogue/survey';
import type { FormatEntry } from './inspection/format';
import type { DeviceEntry } from './instrument/device';

/** A file is offered to these in order, so those with a firm signature come first. */
export const formats: readonly FormatEntry[] = [
  ...show.formats,
  ...bench.formats,
  ...fast.formats,
  { id: 'crd', label: 'CRD laser ranging', load: () => import('./ranging/crd/format') },
  { id: 'twstft', label: 'TWSTFT time transfer', load: () => import('./timing/twstft/format') },
  { id: 'lunar', label: 'Lunar ranging', load: () => import('./ranging/lunar/format') },
  ...survey.formats,
];

export const devices: readonly DeviceEntry[] = [...bench.devices, ...fast.devices];
