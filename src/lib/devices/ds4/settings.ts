import type { Device, Group } from '$lib/instrument/device';
import { whole } from '$lib/instrument/inputs';
import {
  alarms,
  bits,
  clock,
  reading,
  setting,
  status,
  toggle,
  type Setting,
} from '$lib/instrument/settings';
import { sign, type Sign } from '$lib/instrument/signs';
import { anomaliesOf } from './machines';
import { sc500Groups, sc500Signs, type Layout } from './sc500';
import { VARIABLE, type Wire } from './variables';
import { welderGroups, welderSigns } from './welder';

export const IO_TAB = 'Inputs and outputs';

const numbersOf = (mask: number): number[] =>
  Array.from({ length: 32 }, (_, bit) => bit + 1).filter((number) => (mask >>> (number - 1)) & 1);

/** `count` lines from bit `first` on. */
function lines(label: string, offset: number, count: number, first = 0): Setting<number, Wire> {
  const explain = (mask: number): string[] => {
    const on = numbersOf((mask >>> first) & (2 ** count - 1));
    return on.length > 0 ? [`On: ${on.join(', ')}`] : [];
  };
  return status({
    label,
    explain,
    wire: { variable: VARIABLE.io, offset, length: Math.ceil(count / 8) },
  });
}

function headFaults(label: string, variable: number, fault: string): Setting<number, Wire> {
  return alarms({
    label,
    wire: { variable, length: 4 },
    explain: (mask) => numbersOf(mask).map((head) => `Head ${head} ${fault}`),
  });
}

export const analogueOut = setting({
  label: 'Analogue output',
  unit: 'V',
  range: { min: 0, max: 9.99, step: 0.01 },
  wire: { variable: VARIABLE.analogueOut, length: 2, scale: 2 ** 16 / 10 },
  isLive: true,
  hazard: 'emits',
  confirm:
    'The output is forced to this value, and the machine no longer sets it. It may set the laser power.',
});

export const forcing = toggle({
  label: 'Forced',
  isReadOnly: true,
  isState: true,
  wire: { variable: VARIABLE.forcing, length: 1 },
});

const forcedOutput: Sign = {
  ...sign([forcing, analogueOut], (isForced, volts) =>
    isForced && volts > 0 ? `The analogue output is forced to ${volts.toFixed(2)} V.` : undefined,
  ),
  isOptional: true,
};
const OWN_SIGNS: Record<string, Sign[]> = { welder: welderSigns, sc500: sc500Signs };

export function conditionOf(machine: string): Pick<Device, 'signs' | 'blindSpot'> {
  return Object.hasOwn(OWN_SIGNS, machine)
    ? { signs: [forcedOutput, ...OWN_SIGNS[machine]], blindSpot: undefined }
    : {
        signs: [forcedOutput],
        blindSpot: 'The board does not report whether this machine is working.',
      };
}

const ioGroups: Group<Wire>[] = [
  {
    title: 'Digital',
    tab: IO_TAB,
    rows: {
      inputs: lines('CPU inputs', 0, 12),
      expansionInputs: lines('Expansion inputs', 4, 24),
      outputs: lines('CPU outputs', 8, 12),
      transistorOutputs: lines('Expansion transistor outputs', 12, 8),
      powerOutputs: lines('Expansion power outputs', 13, 8),
      relays: lines('Relays', 16, 4),
      leds: lines('LEDs', 16, 2, 4),
    },
  },
  {
    title: 'Analogue inputs',
    tab: IO_TAB,
    rows: Object.fromEntries(
      [0, 1, 2, 3, 4, 5].map((n) => [
        `analogueIn${n}`,
        reading({
          label: `AN ${n}`,
          unit: 'V',
          step: 0.001,
          isLive: true,
          wire: { variable: VARIABLE.analogueIn, offset: n * 2, length: 2, scale: 2 ** 10 / 5 },
        }),
      ]),
    ),
  },
  {
    title: 'Analogue output',
    tab: IO_TAB,
    rows: {
      analogueOut,
      forcing,
    },
  },
];

const OWN_GROUPS: Record<string, Group<Wire>[]> = {
  welder: welderGroups,
  multiHead: [
    {
      title: 'Heads',
      rows: {
        heads: setting({
          label: 'Number of heads',
          range: whole(1, 40),
          wire: { variable: VARIABLE.heads, length: 1 },
        }),
        silentHeads: headFaults('No reply', VARIABLE.silentHeads, 'does not reply: check the bus'),
        misplacedHeads: headFaults(
          'Out of position',
          VARIABLE.misplacedHeads,
          'is out of position: check its cylinder and air',
        ),
        garbledHeads: headFaults(
          'Wrong checksums',
          VARIABLE.garbledHeads,
          'sends wrong checksums: check the bus and its board',
        ),
      },
    },
  ],
};

/** The same bit means something else in each machine. */
const ofUnknownMachine = (mask: number): string[] =>
  numbersOf(mask).map(
    (bit) => `Anomaly ${bit}: to see its name, disconnect and pick yours under "Machine"`,
  );

export function groupsOf(machine: string, firmware: string, layout?: Layout): Group<Wire>[] {
  const rows = {
    anomalies: alarms({
      label: 'Anomalies',
      wire: { variable: VARIABLE.anomalies, length: 4 },
      explain: machine === 'auto' ? ofUnknownMachine : bits(anomaliesOf(machine, firmware), 1),
    }),
    clock: clock({ label: 'Clock', wire: { variable: VARIABLE.time, length: 3 } }),
  };
  return [
    { title: 'Machine', rows },
    ...(Object.hasOwn(OWN_GROUPS, machine) ? OWN_GROUPS[machine] : []),
    ...(machine === 'sc500' ? sc500Groups(layout) : []),
    ...ioGroups,
  ];
}
