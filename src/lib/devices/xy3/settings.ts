import type { Group } from '$lib/instrument/device';
import { alarms, reading, text, type Setting, type Value } from '$lib/instrument/settings';
import { AXES } from './forward/axes';
import { TYPE } from './frames';

/** The packet that holds a row, and the row's place among its values. */
export interface Wire {
  type: number;
  index: number;
}

export type Row = Setting<Value, Wire>;

/** In the order of the packets. */
export const COMPONENTS = [
  'Head',
  'DSP',
  ...['DAC', 'Driver', 'Galvo', 'Mirror'].flatMap((part) => AXES.map((axis) => `${part} ${axis}`)),
];

const ERRORS = [
  'no error',
  'temperature error',
  'data error',
  'out of range',
  'power supply error',
  'electrical error',
  'adjustment error',
  'mechanical error',
];
const FIRST_VENDOR_ERROR = 100;

export const errorName = (code: number): string =>
  ERRORS[code] ?? `${code < FIRST_VENDOR_ERROR ? 'unknown' : "vendor's"} error ${code}`;

/** Such as `temperatureGalvoX`. */
export const rowId = (what: string, name: string): string => what + name.replace(' ', '');

type Parts = { wire: Wire; isReadOnly: true; isState: true; isLive: false };

const at = (type: number, index = 0): Parts => ({
  wire: { type, index },
  isReadOnly: true,
  isState: true,
  isLive: false,
});

function rowsFor(
  what: string,
  names: readonly string[],
  type: number,
  make: (name: string, parts: Parts) => Row,
): Record<string, Row> {
  return Object.fromEntries(names.map((name, i) => [rowId(what, name), make(name, at(type, i))]));
}

export const identity = {
  vendor: text({ label: 'Vendor', ...at(TYPE.vendor) }),
  model: text({ label: 'Model', ...at(TYPE.model) }),
  firmware: text({ label: 'Firmware', ...at(TYPE.firmware) }),
  serialNumber: text({ label: 'Serial number', ...at(TYPE.serialNumber) }),
};

const tab = 'All readings';

export const groups: Group<Wire>[] = [
  {
    title: 'Temperatures',
    tab,
    rows: rowsFor('temperature', COMPONENTS, TYPE.temperatures, (name, parts) =>
      reading({
        label: `${name} temperature`,
        unit: '°C',
        step: 0.01,
        isPlotted: ['Head', 'Galvo X', 'Galvo Y'].includes(name),
        ...parts,
      }),
    ),
  },
  {
    title: 'Errors',
    tab,
    rows: rowsFor('error', COMPONENTS, TYPE.errors, (name, parts) =>
      alarms({
        label: `${name} error`,
        explain: (code) => (code ? [`${name}: ${errorName(code)}`] : []),
        ...parts,
      }),
    ),
  },
  {
    title: 'Working hours',
    tab,
    rows: rowsFor('hours', COMPONENTS, TYPE.hours, (name, parts) =>
      reading({ label: `${name} hours`, unit: 'h', ...parts }),
    ),
  },
  {
    title: 'Scanhead',
    tab,
    rows: { ...identity, debug: text({ label: 'Debug text', ...at(TYPE.debug) }) },
  },
  {
    title: 'Frame errors since power-up',
    tab,
    rows: rowsFor('frameErrors', AXES, TYPE.frameErrors, (name, parts) =>
      reading({ label: `${name} frame errors`, ...parts }),
    ),
  },
  {
    title: 'Movement since the packet before',
    tab,
    rows: rowsFor('movement', AXES, TYPE.movement, (name, parts) =>
      reading({ label: `${name} movement`, unit: 'counts', ...parts }),
    ),
  },
];
