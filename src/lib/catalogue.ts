import type { FormatEntry } from './inspection/format';
import type { DeviceEntry } from './instrument/device';

/** A file is offered to these in order, so those with a firm signature come first. */
export const formats: readonly FormatEntry[] = [
  { id: 'ilda', label: 'ILDA show', names: /\.ilda?$/i, load: () => import('./show/inspect/ilda') },
  {
    id: 'show-file',
    label: 'Fieldbeam show',
    names: /\.fbshow$/i,
    load: () => import('./show/inspect/show-file'),
  },
  {
    id: 'idn-capture',
    label: 'IDN packet capture',
    load: () => import('./show/inspect/idn-capture'),
  },
  {
    id: 'idn-file',
    label: 'IDN show',
    names: /\.idn$/i,
    load: () => import('./show/inspect/idn-file'),
  },
  {
    id: 'device-backup',
    label: 'Device backup',
    load: () => import('./instrument/backup/format'),
  },
  {
    id: 'traffic-log',
    label: 'Device traffic log',
    load: async () => (await import('./instrument/log/format')).logFormat(devices),
  },
  {
    id: 'logic-capture',
    label: 'Scanhead logic capture',
    names: /\.(vcd|sr)$/i,
    isZipped: true,
    load: () => import('./devices/xy3/inspect/format'),
  },
  {
    id: 'crd',
    label: 'CRD laser ranging',
    names: /\.(crd|fr[d2]|np[t2]|ql[k2])$/i,
    companions: ['cpf', 'sinex', 'ilrs-list'],
    load: () => import('./ranging/inspect/crd'),
  },
  {
    id: 'cpf',
    label: 'CPF prediction',
    names: /_cpf_|\.cpf$/i,
    companions: ['sinex'],
    load: () => import('./ranging/inspect/cpf'),
  },
  {
    id: 'sinex',
    label: 'SINEX stations',
    names: /\.snx$/i,
    load: () => import('./ranging/inspect/sinex'),
  },
  { id: 'ilrs-list', label: 'ILRS list', load: () => import('./ranging/inspect/ilrs-list') },
  {
    id: 'twstft',
    label: 'TWSTFT time transfer',
    names: /(^|\/)tw\w+\d\d\.\d{3}$/i,
    load: () => import('./timing/inspect/twstft'),
  },
  { id: 'lunar', label: 'Lunar ranging', load: () => import('./ranging/inspect/lunar') },
  {
    id: 'positioning',
    label: 'Positioning test',
    load: () => import('./devices/hpi-3d/inspect/positioning'),
  },
  {
    id: 'cavway-packets',
    label: 'Cavway X1 packets',
    names: /\.hex$/i,
    load: () => import('./survey/inspect/cavway-packets'),
  },
  { id: 'svg', label: 'SVG drawing', names: /\.svg$/i, load: () => import('./show/inspect/svg') },
  {
    id: 'survey',
    label: 'Cave survey',
    names: /\.(svx|th|srv|wpj|mak|top)$/i,
    isZipped: true,
    load: () => import('./survey/inspect/survey'),
  },
  {
    id: 'clock-phase',
    label: 'Clock phases',
    load: async () => (await import('./timing/inspect/clock')).clockFormat(false),
  },
  {
    id: 'clock-frequency',
    label: 'Clock frequencies',
    load: async () => (await import('./timing/inspect/clock')).clockFormat(true),
  },
];

export const devices: readonly DeviceEntry[] = [
  {
    id: 'pld-ns',
    name: 'PLD-NS',
    purpose: 'Nanosecond laser diode driver',
    load: () => import('./devices/pld-ns/device'),
  },
  {
    id: 'marker',
    name: 'Macsa marker',
    purpose: 'ScanLinux laser marker, by RS-232 or network',
    load: () => import('./devices/marker/device'),
  },
  {
    id: 'raycus',
    name: 'Raycus',
    purpose: 'Continuous fibre laser',
    load: () => import('./devices/raycus/device'),
  },
  {
    id: 'ds4',
    name: 'DS4 GPB',
    purpose: 'Control board of six DS4 laser machines',
    load: () => import('./devices/ds4/device'),
  },
  {
    id: 'tube-welder',
    name: 'Tube-mill welder',
    purpose: 'Control board and fibre laser on one port',
    load: () => import('./devices/tube-welder/device'),
  },
  {
    id: 'imacs',
    name: 'IMACS radCASE',
    purpose: 'Programmable machine controller',
    load: () => import('./devices/imacs/device'),
  },
  {
    id: 'hpi-3d',
    name: 'Lasertex HPI-3D',
    purpose: 'Laser interferometer, up to 100 kHz',
    load: () => import('./devices/hpi-3d/device'),
  },
  {
    id: 'xy3',
    name: 'XY3-100 compatible scanhead',
    purpose: 'Backchannel monitor and frame generator',
    load: () => import('./devices/xy3/device'),
  },
];
