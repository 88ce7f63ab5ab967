import { bits, type Explain } from '$lib/instrument/settings';

const MOTORS = { 0: 'Motor X has failed', 1: 'Motor Y has failed' };

/** Revision 5.9 gave the same bits other meanings. */
export const BOARD_ALARMS: Record<string, Explain> = {
  '5.6': bits({
    ...MOTORS,
    2: 'Motor Z has failed',
    3: 'Water chiller has failed',
    4: 'The board reports another fault',
    8: 'Temperature and humidity sensor did not start',
    9: 'Memory chip did not start',
  }),
  '5.9': bits({ ...MOTORS, 2: 'Temperature alarm', 3: 'Humidity alarm', 4: 'Memory has failed' }),
};

export const explainLaserAlarms = bits([
  'Supply voltage is too high',
  'Supply voltage is too low',
  'Water flow is too low',
  'Emergency stop is pressed',
  'Fibre connector (QBH) is not seated',
  'Fibre connector (QBH) is too hot',
  'Electrical cold plate is too hot',
  'Power was cut unexpectedly',
  'Pump current is too high',
  'Pump source is too hot',
  'Photodiode SD1 alarm',
  'Photodiode 1 alarm',
  'Optical module temperature (not fatal)',
  'Optical module humidity (not fatal)',
  'Guide light current (not fatal)',
  'Mode stripper 1 is too hot',
  'Mode stripper 2 is too hot',
  'Optical cold plate 1 is too hot',
  'Optical cold plate 2 is too hot',
  'Electrical module temperature (not fatal)',
  'Electrical module humidity (not fatal)',
  'AC power alarm',
  'DC power alarm',
  'Photodiode 2 alarm',
  'Very strong back reflection',
  'Back reflection',
  'Back reflection is near its limit (not fatal)',
  'Beam combiner is too hot',
  'FPGA did not load',
  'FPGA does not respond',
  'System clock has failed (not fatal)',
  'Cold plate is too cold',
]);

export const INTERNAL_CONTROL = 1 << 0;
export const EMITTING = 1 << 1;
const LOCKS = 0b0110_0001_0010_0000;

const explainStatus = bits({
  0: 'Internal control',
  1: 'Emitting',
  2: 'Main power is on',
  5: 'Condensation',
  8: 'Locked by repeated forward light faults',
  9: 'External EN is high',
  10: 'External PWM is high',
  11: 'External 0 to 10 V is high',
  12: 'External Control is high',
  13: 'Locked by repeated overheating of the fibre connector',
  14: 'Locked by repeated back reflection',
});
export const explainSignals: Explain = (status) => explainStatus(status & ~LOCKS);
export const explainLocks: Explain = (status) => explainStatus(status & LOCKS);

const explainMachineBits = bits({
  1: 'SD card is in',
  4: 'Interlock is closed',
  5: 'Rear door interlock is closed',
});
const CLOCK_LOCK = 1 << 3;
const REAR_DOOR = 1 << 5;

/** A laser with no rear door reports it open for good, so that is a state and no alarm. */
export const explainMachine: Explain = (state) => [
  ...explainMachineBits(state & ~CLOCK_LOCK),
  ...(state & REAR_DOOR ? [] : ['Rear door interlock is open, or not fitted']),
];

/** An interlock that is open shows as a bit that is not set. */
export const explainInterlocks: Explain = (state) => [
  ...(state & CLOCK_LOCK ? ["Locked: the laser's clock is wrong"] : []),
  ...(state & (1 << 4) ? [] : ['Interlock is open']),
];

export const explainRefusal = bits([
  'The checksum was wrong',
  'It can only be read',
  'The command is unknown',
]);
