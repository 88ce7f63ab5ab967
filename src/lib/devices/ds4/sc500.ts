// The rows that only the SC500 has. Of two values in a variable, the one named first is the high half.
import type { Group } from '$lib/instrument/device';
import { action, reading, setting, toggle } from '$lib/instrument/settings';
import type { Action, Setting, Value } from '$lib/instrument/settings';
import { whileChanging, type Sign } from '$lib/instrument/signs';
import { VARIABLE, type Wire } from './variables';

const [LOW, HIGH] = [0, 2];

function word(
  label: string,
  variable: number,
  offset: number,
  unit: string | undefined,
  [min, max, scale = 1]: number[],
): Setting<number, Wire> {
  return setting({
    label,
    unit,
    range: { min, max, step: 1 / scale },
    wire: { variable, offset, length: 2, scale },
  });
}

const frequency = (label: string, variable: number): Setting<number, Wire> =>
  word(label, variable, HIGH, 'kHz', [1, 100, 100]);
const strobes: Wire = { variable: VARIABLE.strobes, length: 4 };
const missed: Wire = { variable: VARIABLE.missedStrobes, length: 2 };

const received = reading({ label: 'Strobes received', wire: strobes, isLive: true });
const STROBES_STILL_MS = 3000;

export const sc500Signs: Sign[] = [
  {
    ...whileChanging(received, STROBES_STILL_MS, 'Strobes are coming, so the laser is firing.'),
    isCounter: true,
  },
];

/** The document gives the pre-ionisation times in two units. */
const groupsIn = (timeUnit: string): Group<Wire>[] => [
  {
    title: 'Strobes',
    rows: {
      strobes: received,
      missedStrobes: reading({
        label: 'Strobes with no RF answer',
        wire: missed,
        isLive: true,
        help: 'Zero means that all is well.',
      }),
      clearStrobes: action({
        label: 'Zero the received',
        wire: strobes,
        confirm: 'The count of strobes received is lost.',
      }),
      clearMissed: action({
        label: 'Zero the unanswered',
        wire: missed,
        confirm: 'The count of strobes with no answer is lost.',
      }),
    },
  },
  {
    title: 'Working',
    tab: 'Settings',
    rows: {
      frequency: frequency('Frequency', VARIABLE.work),
      duty: word('Duty cycle', VARIABLE.work, LOW, '%', [0, 60, 10]),
      softStart: word('Soft start', VARIABLE.ramps, HIGH, 'µs', [0, 2000]),
      softStop: word('Soft stop', VARIABLE.ramps, LOW, 'µs', [0, 2000]),
    },
  },
  {
    title: 'Pre-ionisation',
    tab: 'Settings',
    rows: {
      preionisationFrequency: frequency('Pre-ionisation frequency', VARIABLE.preionisation),
      preionisationTime: word(
        'Pre-ionisation time',
        VARIABLE.preionisation,
        LOW,
        timeUnit,
        [0, 5000],
      ),
      optionalPreionisation: toggle({
        label: 'Optional pre-ionisation',
        wire: { variable: VARIABLE.flags, length: 2 },
        help: 'It lasts 200 ms after each strobe.',
      }),
      optionalFrequency: frequency('Optional frequency', VARIABLE.optionalPreionisation),
      optionalTime: word('Optional time', VARIABLE.optionalPreionisation, LOW, timeUnit, [0, 5000]),
    },
  },
  {
    title: 'Shots',
    tab: 'Settings',
    rows: {
      strobeFilter: word('Strobe filter', VARIABLE.strobeFilter, LOW, 'ms', [0, 2, 1000]),
      strobeDelay: word('Delay after strobe', VARIABLE.strobeDelay, LOW, 'ms', [0, 200, 100]),
      pulse: word('Pulse length', VARIABLE.pulse, LOW, 'ms', [1, 10, 1000]),
      strobesPerShot: word(
        'Strobes for each shot',
        VARIABLE.strobesPerShot,
        LOW,
        undefined,
        [1, 20],
      ),
    },
  },
];

const PAIRS = {
  bothWorking: ['Set frequency and duty cycle', VARIABLE.work],
  bothRamps: ['Set soft start and soft stop', VARIABLE.ramps],
  bothPreionisation: ['Set both of pre-ionisation', VARIABLE.preionisation],
  bothOptional: ['Set both of optional pre-ionisation', VARIABLE.optionalPreionisation],
} as const;
export const BOTH_HALVES = 'Two values at once';

/** The numbers that lie in one variable, by id. */
export function halvesOf(
  groups: readonly Group<Wire>[],
  variable: number,
): [id: string, row: Setting<Value, Wire>][] {
  return groups
    .flatMap(({ rows }) => Object.entries(rows))
    .flatMap(([id, row]) =>
      row.kind === 'number' && row.wire.variable === variable ? [[id, row]] : [],
    );
}

/** A variable that was never set holds nonsense in both halves, so neither can be written alone. */
function both(groups: Group<Wire>[], label: string, variable: number): Action<Wire> {
  const inputs = halvesOf(groups, variable).map(([id, { label: name, unit, range }]) => [
    id,
    { label: name, unit, range, initial: range?.min ?? 0 },
  ]);
  return action({ label, inputs: Object.fromEntries(inputs), wire: { variable, length: 4 } });
}

/** What the switches choose. */
export interface Layout {
  isSwapped?: boolean;
  preionisationUnit?: string;
}

export function sc500Groups({ isSwapped, preionisationUnit = 'µs' }: Layout = {}): Group<Wire>[] {
  const groups = groupsIn(preionisationUnit);
  const isPaired = (wire: Wire): boolean =>
    Object.values(PAIRS).some(([, each]) => each === wire.variable);
  const turned = ({ rows, ...group }: Group<Wire>): Group<Wire> => ({
    ...group,
    rows: Object.fromEntries(
      Object.entries(rows).map(([id, row]) => [
        id,
        isPaired(row.wire)
          ? { ...row, wire: { ...row.wire, offset: HIGH - (row.wire.offset ?? 0) } }
          : row,
      ]),
    ),
  });
  const rows = Object.entries(PAIRS).map(([id, [label, variable]]) => [
    id,
    both(groups, label, variable),
  ]);
  return [
    ...(isSwapped ? groups.map(turned) : groups),
    { title: BOTH_HALVES, tab: 'Settings', style: 'form', rows: Object.fromEntries(rows) },
  ];
}
