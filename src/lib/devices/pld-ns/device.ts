import type { Device } from '$lib/instrument/device';
import { driver } from './driver';
import { limits } from './limits';
import { protocol } from './protocol';
import { groups, type Wire } from './settings';
import { simulator } from './simulator';

export const device: Device<Wire> = {
  serial: { baudRate: 57_600 },
  protocol,
  groups,
  limits,
  driver,
  simulator,
  assumptions: [
    'Reading the temperature may give the measured value and not the target, so a read-back that differs is accepted. Until a target is written, its limits are checked against that reading.',
    'Diode voltage is treated like emission: it needs arming, and Stop turns both off.',
    'Values are read as signed 32-bit numbers. No negative value is written.',
    'The 2 % duty cycle is checked against the internal frequency. An external trigger cannot be checked.',
    'The CAN identifier is taken to have 11 bits.',
  ],
};
