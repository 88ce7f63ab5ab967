import { hex } from '$lib/bytes/hex';
import type { Group } from '$lib/instrument/device';
import { action, reading, status, text, type Setting, type Value } from '$lib/instrument/settings';
import { namesOf } from './wire/conditions';
import { COMMAND, type Status } from './wire/frames';

/** An action's commands, in order. A reading has none: the laser reports by itself. */
export type Wire = readonly number[];
export type Row = Setting<Value, Wire>;

const reported = { wire: [] as Wire, isState: true, isReadOnly: true };

export const distance = reading({
  label: 'Distance',
  unit: 'mm',
  step: 1e-7,
  isPlotted: true,
  ...reported,
});
export const velocity = reading({
  label: 'Velocity',
  unit: 'mm/s',
  step: 1e-4,
  isPlotted: true,
  ...reported,
});
export const level = reading({ label: 'Beam strength', isLive: true, ...reported });
export const state = status({
  label: 'State',
  explain: (marks) => (marks ? namesOf(marks) : ['Ready']),
  ...reported,
});
export const flags = text({ label: 'Flag bytes', ...reported });
export const humidity = reading({ label: 'Humidity', unit: '%', ...reported });
export const pressure = reading({ label: 'Air pressure', unit: 'hPa', step: 0.1, ...reported });

export const SENSORS = ['Air', 'Base 1', 'Base 2', 'Base 3'].map((name) => ({
  id: name.replace(' ', '').toLowerCase(),
  temperature: reading({ label: `${name} temperature`, unit: '°C', step: 0.01, ...reported }),
  battery: reading({ label: `${name} sensor battery`, ...reported }),
  radio: reading({ label: `${name} sensor link`, ...reported }),
}));

export const showFlags = ({ flag, flag2 }: Status): string =>
  `FLAG ${hex(flag)}, FLAG2 ${hex(flag2)}`;

const command = (label: string, wire: Wire, help?: string): ReturnType<typeof action<Wire>> =>
  action({ label, wire, help });

export const groups: Group<Wire>[] = [
  { title: 'Measurement', tab: 'Laser', rows: { distance, velocity, level, state, flags } },
  {
    title: 'Laser head',
    tab: 'Laser',
    rows: {
      laserOn: command(
        'Turn the laser on',
        [COMMAND.laserOn],
        'It emits at once. Keep eyes out of the beam.',
      ),
      laserOff: command(
        'Turn the laser off',
        [COMMAND.laserOff],
        'It must warm up again afterwards.',
      ),
    },
  },
  {
    title: 'Count and flags',
    tab: 'Laser',
    rows: {
      zero: command('Zero', [COMMAND.zero]),
      reset: command(
        'Reset and zero',
        [COMMAND.clearWeakSignal, COMMAND.clearOverflow, COMMAND.zero],
        'Clears both error flags, then the count that they have spoilt.',
      ),
      clearWeakSignal: command('Clear the weak-signal flag', [COMMAND.clearWeakSignal]),
      clearOverflow: command('Clear the overflow flag', [COMMAND.clearOverflow]),
      clearCapture: command(
        'Clear the capture flag',
        [COMMAND.clearCapture],
        'Readies the external trigger. It is needed again after each capture.',
      ),
    },
  },
  {
    title: 'Weather',
    tab: 'Weather',
    rows: {
      ...Object.fromEntries(
        SENSORS.map(({ id, temperature }) => [`${id}Temperature`, temperature]),
      ),
      humidity,
      pressure,
      weatherOn: command('Turn the sensors on', [COMMAND.weatherOn]),
      weatherOff: command('Turn the sensors off', [COMMAND.weatherOff]),
    },
  },
  {
    title: 'Wireless sensors, as they report themselves',
    tab: 'Weather',
    rows: Object.fromEntries(
      SENSORS.flatMap(({ id, battery, radio }) => [
        [`${id}Battery`, battery],
        [`${id}Link`, radio],
      ]),
    ),
  },
];
