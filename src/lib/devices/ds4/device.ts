import {
  between,
  byClock,
  byReads,
  CLOCK_CODING,
  confirmed,
  contradicted,
  type Assumption,
} from '$lib/instrument/assumptions';
import { clockMs } from '$lib/instrument/clock';
import type { Device } from '$lib/instrument/device';
import type { Given } from '$lib/instrument/inputs';
import { driver, type Variant } from './driver';
import { COMMAND, decode } from './frames';
import { MACHINES } from './machines';
import { protocolFor } from './protocol';
import { conditionOf, groupsOf, IO_TAB } from './settings';
import { simulatorOf } from './simulator';
import { dayNumber, VARIABLE, type Wire } from './variables';

const byWeekday: Assumption['test'] = ({ value, frames, options }) => {
  const face = String(value('clock'));
  const date = frames
    .map(({ frame }) => decode(frame))
    .findLast(
      (reply) => reply[1] === COMMAND.read && (reply[2] | (reply[3] << 8)) === VARIABLE.date,
    );
  const isSundayFirst = [false, true].find((each) => dayNumber(face, each) === date?.[6]);
  if (isSundayFirst === undefined || Number.isNaN(clockMs(face))) return undefined;
  const [weekday, detail] = [
    isSundayFirst ? 'sunday' : 'monday',
    `${face.slice(0, 10)} is its day ${date?.[6]}.`,
  ];
  return weekday === options.weekday ? confirmed(detail) : contradicted(detail, { weekday });
};

function withOptions(options: Given): Omit<Device<Wire>, 'assumptions'> {
  const machine = String(options.machine);
  const groups = groupsOf(machine, String(options.firmware ?? ''), {
    isSwapped: options.halves === 'low',
    preionisationUnit: options.preionisation === 'ms' ? 'ms' : 'µs',
  });
  const { initiator } = options;
  const variant: Variant = {
    initiator: initiator === 'zero' || initiator === 'none' ? initiator : 'letters',
    isBcd: options.clock === 'bcd',
    isSundayFirst: options.weekday === 'sunday',
  };
  return {
    serial: { baudRate: MACHINES[machine]?.baudRate ?? 9600 },
    groups,
    ...conditionOf(machine),
    tabs: [
      ...new Set(['Overview', ...groups.map(({ tab = 'Overview' }) => tab), IO_TAB, 'EEPROM']),
    ],
    protocol: protocolFor(groups, variant.initiator),
    driver: (queue, host) => driver(queue, host, machine, groups, variant),
    simulator: simulatorOf(machine === 'auto' ? 'welder' : machine),
  };
}

export const device: Device<Wire> = {
  ...withOptions({ machine: 'auto' }),
  configure: withOptions,
  switches: {
    initiator: between('A frame begins with', {
      letters: 'The letters COBS',
      zero: 'A zero byte',
      none: 'Nothing',
    }),
    halves: between('Halves', {
      high: 'Frequency in the high half',
      low: 'Frequency in the low half',
    }),
    preionisation: between('Pre-ionisation times are in', {
      us: 'Microseconds',
      ms: 'Milliseconds',
    }),
    clock: CLOCK_CODING,
    weekday: between('Day 1 of the week', { monday: 'Monday', sunday: 'Sunday' }),
  },
  search: { baudRates: [9600, 38_400], guesses: [{ initiator: 'none' }, { initiator: 'zero' }] },
  options: {
    machine: {
      label: 'Machine',
      initial: 'auto',
      choices: {
        auto: 'Ask the board',
        ...Object.fromEntries(Object.entries(MACHINES).map(([id, { name }]) => [id, name])),
      },
      help: 'Only the welder can be found by asking, at its baud rate. Pick any other.',
    },
  },
  stopWarning: 'The board has no stop command, so it cannot be stopped from here.',
  assumptions: [
    {
      text: 'A frame begins with the four letters COBS, outside the stuffing. A refusal begins with 15 or 0F.',
      switch: 'initiator',
      test: ({ frames }) => (frames.length > 0 ? confirmed('Its frames begin so.') : undefined),
    },
    {
      text: 'The protocol version is variable 0002, the fourth diagnosis level 0604, and the heads with wrong checksums 0812.',
      test({ outcome }) {
        const outcomes = ['Protocol version', 'level100', 'garbledHeads'].flatMap(
          (id) => outcome(id) ?? [],
        );
        if (outcomes.includes('refused')) return contradicted('The board has no such variable.');
        return outcomes.includes('silent')
          ? undefined
          : confirmed('Those of this machine are answered.');
      },
    },
    'The SC500 and the multi-head machine have no documented machine code, so you pick them. The SC500 has the newer anomaly table from firmware 1.01.00 on.',
    {
      text: 'Of two SC500 values in one variable, the frequency or the soft start is the high half, which is sent last. If the other half reads out of range, both must be written at once.',
      switch: 'halves',
      test({ value, outcome, options }) {
        const [kilohertz, percent] = [Number(value('frequency')), Number(value('duty'))];
        const fitsSwapped = kilohertz * 10 <= 60 && percent / 10 >= 1 && percent / 10 <= 100;
        const fits = outcome('frequency') === 'answered' && outcome('duty') === 'answered';
        if (fits === fitsSwapped) return undefined;
        if (fits) return confirmed('Frequency and duty cycle are in range only so.');
        const remedy = { halves: options.halves === 'low' ? 'high' : 'low' };
        return contradicted(
          'Frequency and duty cycle are in range only the other way round.',
          remedy,
        );
      },
    },
    {
      text: 'The duty cycle runs from 0 to 60 %.',
      test: (evidence) =>
        evidence.outcome('duty') === 'implausible' ? byReads('duty')?.(evidence) : undefined,
    },
    {
      text: 'Pre-ionisation times are in microseconds, as the text says. Its table says milliseconds. No read can tell, so measure one.',
      switch: 'preionisation',
    },
    {
      text: 'The clock is in plain binary, and its years count from 2000.',
      switch: 'clock',
      test: byClock,
    },
    { text: 'Monday is day 1 of the week.', switch: 'weekday', test: byWeekday },
    'The analogue output, the diode hours and the calibration date are protected by a code that no document gives. A real board may refuse to set the output.',
    'The analogue output may set the laser power, so it needs arming. If it is forced, Stop sets it to zero; no command ends the forcing.',
    'The fault masks hold heads 1 to 32, though 40 are allowed. They are only read.',
    'The welder counts as active while a sequence runs, or above 1 W or 2 A. The SC500 does until 3 s after its last strobe. The other machines do not tell, so every change to them needs arming.',
  ],
};
