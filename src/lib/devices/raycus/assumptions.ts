import { between, byReads, confirmed, contradicted } from '$lib/instrument/assumptions';
import type { Assumption, Switches } from '$lib/instrument/assumptions';
import { FAULT_HISTORY, SYSTEM_INFORMATION } from './driver';
import { ANY_ADDRESS, decode } from './frames';

export const switches: Switches = {
  order: between(
    'Values',
    { big: 'High byte first', little: 'Low byte first' },
    { decidesCondition: true, isSearched: true },
  ),
  external: between('External control is', {
    unknown: 'Not known',
    high: 'AD/RS-232 line high',
    low: 'AD/RS-232 line low',
  }),
  records: between('Fault records are asked for by', {
    count: 'First, from 0, and count',
    countFromOne: 'First, from 1, and count',
    last: 'First and last, from 0',
    lastFromOne: 'First and last, from 1',
  }),
};

export const assumptions: (string | Assumption)[] = [
  'No document gives the command that writes a parameter, so parameters can be read, backed up and compared, but not changed or restored.',
  {
    text: 'The address FFFF, which the example uses, is taken to reach any laser. Another can be set before connecting.',
    test: ({ frames, options }) =>
      options.address === ANY_ADDRESS && frames.length > 0
        ? confirmed('The laser answers to it.')
        : undefined,
  },
  {
    text: 'System information is command 34 and the lock time 3D, as in the Chinese text. The English 32 and 35 are drawn with replies that hold neither, and 32 may be a write, so no switch sends them.',
    test({ outcome }) {
      const outcomes = [outcome(SYSTEM_INFORMATION), outcome('lockDate')];
      if (outcomes.every((each) => each === 'answered')) return confirmed('Both are answered.');
      return outcome('state') === 'answered'
        ? contradicted(`34 is ${outcomes[0]}, and 3D is ${outcomes[1]}.`)
        : undefined;
    },
  },
  {
    text: 'The replies to the shutter and fault history commands use the ordinary frame, or the one that the documents draw for them. Any other is shown as it came.',
    test({ outcome, frames }) {
      const layout = frames.some(({ frame }) => decode(frame).isDrawn) ? 'drawn' : 'ordinary';
      return outcome(FAULT_HISTORY) === 'answered'
        ? confirmed(`The fault history comes in the ${layout} frame.`)
        : undefined;
    },
  },
  {
    text: 'The value of a parameter comes with its high byte first.',
    switch: 'order',
    test({ value, options }) {
      const volts = value('supply');
      if (typeof volts !== 'number' || volts === 0) return undefined;
      if (volts > 1 && volts < 1000) return confirmed(`The supply reads ${volts} V.`);
      return contradicted(`The supply reads ${volts} V.`, {
        order: options.order === 'little' ? 'big' : 'little',
      });
    },
  },
  'Asking for parameter 009E clears the hour counters. It is sent only when you confirm that.',
  'Parameter names are those of the continuous laser, whatever kind the laser says it is. Types are taken from each reply.',
  'Modulation is in hertz and per cent. No limits are documented. It needs arming, and cannot be read back.',
  {
    text: 'No document says which level of the AD/RS-232 line means external control. A laser under it shows as active only once it emits.',
    switch: 'external',
  },
  'The laser counts as active while its state has "Output" or "LASER ON" set, or the shutter was opened here. Stop closes the shutter, which the laser acknowledges but cannot report.',
  {
    text: 'A laser that does not tell its device type is asked for its state as each type in turn. The type can be set before connecting.',
    test: ({ outcome }) =>
      outcome('state') === 'refused'
        ? contradicted('The laser gives no state for this type.')
        : outcome('state') === 'answered'
          ? confirmed('The laser gives its state for this type.')
          : undefined,
  },
  {
    text: 'Rated power is in watts. The hour counters and the GPRS interval have no documented unit, and are shown as they come.',
    test: byReads('ratedPower'),
  },
  {
    text: 'Fault records count from 0, their years from 2000. Module fault bits count from the lowest, and are named from their identifiers.',
    switch: 'records',
    test: ({ outcome }) =>
      outcome(FAULT_HISTORY) === 'implausible'
        ? contradicted('The records make no sense so.')
        : undefined,
  },
];
