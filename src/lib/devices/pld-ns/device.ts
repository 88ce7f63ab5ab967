import { between, confirmed, contradicted } from '$lib/instrument/assumptions';
import type { Device } from '$lib/instrument/device';
import { driver } from './driver';
import { limits } from './limits';
import { answersWith, protocol } from './protocol';
import { groups, PLD_NS_TYPE, temperature, type Wire } from './settings';
import { simulator } from './simulator';

const target = { ...temperature, settles: false };

/** The table of a device that reads back the temperature that it aims for. */
const withTarget: Partial<Device<Wire>> = {
  groups: groups.map((group) =>
    group.rows.temperature ? { ...group, rows: { ...group.rows, temperature: target } } : group,
  ),
  limits: limits.map((each) => ({
    ...each,
    rows: each.rows.map((row) => (row === temperature ? target : row)),
  })),
};

export const device: Device<Wire> = {
  serial: { baudRate: 57_600 },
  protocol,
  groups,
  limits,
  driver,
  simulator,
  switches: {
    header: between('Header of replies', { documented: 't0228', any: 'Any' }, { isSearched: true }),
    type: between(
      'Device type',
      { documented: '23, the PLD-NS', any: 'Any' },
      {
        isSearched: true,
        relaxes: {
          any: 'The device type is not checked, and another model may mean other things by the same commands.',
        },
      },
    ),
    temperature: between('Temperature reads as', { measured: 'Measured', target: 'The target' }),
  },
  configure: (options) => ({
    protocol: { ...protocol, answers: answersWith(options.header === 'any') },
    driver: (queue, host) => driver(queue, host, options.type === 'any'),
    ...(options.temperature === 'target' && withTarget),
  }),
  assumptions: [
    {
      text: 'Replies begin with t0228, whatever the CAN identifier.',
      switch: 'header',
      test: ({ value }) =>
        value('deviceType') === undefined ? undefined : confirmed('They are understood.'),
    },
    {
      text: 'Every PLD-NS gives the device type 23.',
      switch: 'type',
      test({ value }) {
        const type = value('deviceType');
        if (type === undefined) return undefined;
        return type === PLD_NS_TYPE
          ? confirmed('It does.')
          : contradicted(`It gives ${type}.`, { type: 'any' });
      },
    },
    {
      text: 'Reading the temperature may give the measured value and not the target, so a write to it is not verified. Until a target is written, its limits are checked against that reading.',
      switch: 'temperature',
    },
    'Diode voltage is treated like emission: it needs arming, and Stop turns both off.',
    'Values are read as signed 32-bit numbers. No negative value is written.',
    'The 2 % duty cycle is checked against the internal frequency. An external trigger cannot be checked.',
    'The CAN identifier is taken to have 11 bits.',
  ],
};
