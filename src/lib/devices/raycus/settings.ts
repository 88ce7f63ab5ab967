import { hex } from '$lib/bytes/hex';
import type { Group } from '$lib/instrument/device';
import { whole } from '$lib/instrument/inputs';
import {
  action,
  alarms,
  bits,
  reading,
  status,
  text,
  type Setting,
  type Value,
} from '$lib/instrument/settings';
import { sign, type Sign } from '$lib/instrument/signs';
import { explainFault, explainModuleFaults } from './faults';
import { COMMAND } from './frames';
import type { Parameter } from './parameters';

export interface Wire {
  command: number;
  /** Of a parameter. */
  id?: number;
}

const parameter = (id: number): Wire => ({ command: COMMAND.parameters, id });
const fixed = (label: string, id: number, unit?: string, step = 1): Setting<number, Wire> =>
  reading({ label, unit, step, wire: parameter(id) });
const live = (...parts: Parameters<typeof fixed>): Setting<number, Wire> => ({
  ...fixed(...parts),
  isLive: true,
});
const version = (label: string, id: number): Setting<string, Wire> =>
  text({ label, wire: parameter(id), isReadOnly: true });

export const wrongPasswords = reading({
  label: 'Wrong passwords entered',
  wire: { command: COMMAND.lockTime },
  isState: true,
});
export const hoursOn = { ...fixed('Time switched on', 0x9c), isState: true };
export const hoursEmitting = { ...fixed('Time emitting', 0x9d), isState: true };

export const state = status({
  label: 'Signals',
  wire: parameter(0x81),
  explain: bits({
    0: 'Front LASER button is on',
    1: 'Front REM button is on',
    2: 'Spare button 3 is on',
    3: 'Spare button 4 is on',
    4: 'Alarm lamp is lit',
    6: 'Relay output is on',
    7: 'Output is on',
    8: 'LASER ON',
    11: 'AD/RS-232 mode line is high',
    12: 'Interlock line is high',
    13: 'Q9 signal is high',
  }),
});

const EMITTING = 0b11 << 7;

export const signs: Sign[] = [
  sign([state], (word) =>
    word & EMITTING ? 'The laser reports that its output is on.' : undefined,
  ),
];

const MODE_LINE = 1 << 11;

/** For a laser of which it is known at which level of the AD/RS-232 line it obeys its inputs. */
export const underExternalControl = (isHigh: boolean): Sign =>
  sign([state], (word) =>
    ((word & MODE_LINE) !== 0) === isHigh ? 'The laser is under external control.' : undefined,
  );

export const modulation = action({
  label: 'Set modulation',
  wire: { command: COMMAND.modulation },
  hazard: 'emits',
  help: 'The laser cannot report these three, so they are not read back.',
  inputs: {
    frequency: {
      label: 'Frequency',
      unit: 'Hz',
      initial: 1000,
      range: { min: 1, max: 100_000, step: 0.1 },
    },
    duty: { label: 'Duty cycle', unit: '%', initial: 50, range: { min: 0, max: 100, step: 0.1 } },
    power: { label: 'Power', unit: '%', initial: 10, range: { min: 0, max: 100, step: 0.1 } },
  },
});

export const readParameter = action({
  label: 'Read parameter',
  wire: { command: COMMAND.parameters },
  inputs: {
    id: { label: 'Id, in hex', initial: '0083' },
    unit: { label: 'Unit number', initial: 0, range: whole(0, 15) },
  },
});

export const clearHours = action({
  label: 'Clear the hour counters',
  wire: { command: COMMAND.parameters },
  confirm: 'The time switched on and the time emitting go back to zero, for good.',
});

export const groups: Group<Wire>[] = [
  {
    title: 'State',
    rows: {
      fault: alarms({ label: 'Fault', wire: parameter(0x85), explain: explainFault }),
      moduleFaults: alarms({
        label: 'Module faults',
        wire: parameter(0x9b),
        explain: explainModuleFaults,
      }),
      state,
      power: { ...live('Power', 0x86, '%'), isPlotted: true },
      temperature: { ...live('Processor temperature', 0x83, '°C', 0.1), isPlotted: true },
      supply: live('Supply voltage', 0x82, 'V', 0.01),
      externalSetting: live('External power setting', 0x84, 'V', 0.01),
    },
  },
  {
    title: 'Output',
    rows: {
      modulation,
      openShutter: action({
        label: 'Open the shutter',
        wire: { command: COMMAND.openShutter },
        hazard: 'emits',
      }),
      closeShutter: action({ label: 'Close the shutter', wire: { command: COMMAND.closeShutter } }),
    },
  },
  {
    title: 'Use and lock',
    rows: {
      hoursOn,
      hoursEmitting,
      lockDate: text({ label: 'Locks on', wire: { command: COMMAND.lockTime }, isReadOnly: true }),
      wrongPasswords,
      clearHours,
    },
  },
  {
    title: 'Configuration',
    tab: 'Parameters',
    rows: {
      ratedPower: fixed('Rated power', 0x00, 'W'),
      maxPower: fixed('Maximum power', 0x01, '%'),
      maxTemperature: fixed('Upper temperature limit', 0x02, '°C', 0.1),
      minTemperature: fixed('Lower temperature limit', 0x03, '°C', 0.1),
      gprsInterval: fixed('GPRS interval', 0x04),
      modules: fixed('Optical and electrical modules', 0xf6),
      interlocks: status({
        label: 'Driver interlocks',
        wire: parameter(0x9f),
        isLive: false,
        explain: bits(['Boards 1 and 2', 'Boards 3 and 4', 'Boards 5 and 6', 'Interlock']),
      }),
    },
  },
  {
    title: 'Versions',
    tab: 'Parameters',
    rows: {
      firmware: version('Processor software', 0xf0),
      protocolVersion: version('Protocol', 0xf1),
      mainBoard: version('Main board', 0xf2),
      mainLogic: version('Main board logic', 0xf3),
      logicBoard: version('Logic board', 0xf4),
      logicSoftware: version('Logic board software', 0xf5),
      software: version('Software', 0xf7),
    },
  },
  { title: 'Any parameter', tab: 'Parameters', rows: { readParameter } },
];

export const PARAMETERS = new Map(
  groups
    .flatMap(({ rows }) => Object.values(rows))
    .flatMap((row) =>
      row.kind === 'action' || row.wire.id === undefined ? [] : [[row.wire.id, row] as const],
    ),
);

export function nameOf(id: number): string {
  return PARAMETERS.get(id)?.label ?? `Parameter ${hex(id, 4)}`;
}

/** Lasers differ in the type that they give a status word, so its bits are taken as they are. */
export function fromWire({ kind }: Setting, found: Parameter | undefined): Value | undefined {
  if (found?.value === undefined) return undefined;
  return kind === 'text' ? `0x${hex(found.bits, 8)}` : kind === 'status' ? found.bits : found.value;
}
