import type { Group } from '$lib/instrument/device';
import {
  action,
  choice,
  reading,
  setting,
  toggle,
  type Range,
  type Setting,
} from '$lib/instrument/settings';

export interface Wire {
  /** The number of the write. */
  command: number;
  /** The value is sent multiplied by this. */
  scale?: number;
}

type Quantity = Setting<number, Wire>;

export const PLD_NS_TYPE = 23;

/** Where the document gives no limit, the 32 bits on the wire do. */
const anyValue = (scale = 1, min = 0): Range => ({
  min,
  max: Math.floor(0x7fffffff / scale),
  step: 1 / scale,
});

export const emission: Setting<boolean, Wire> = toggle({
  label: 'Emission',
  wire: { command: 0x22 },
  hazard: 'emits',
  isLive: true,
});

export const diodeVoltage = toggle({
  label: 'Diode voltage',
  wire: { command: 0x20 },
  hazard: 'emits',
  isLive: true,
});

export const current: Quantity = setting({
  label: 'Current',
  unit: 'A',
  range: anyValue(100),
  wire: { command: 0x18, scale: 100 },
  isLive: true,
  isPlotted: true,
});

export const nominalVoltage = setting({
  label: 'Nominal voltage',
  unit: 'V',
  range: anyValue(100),
  wire: { command: 0x38, scale: 100 },
});

export const mode = choice({
  label: 'Mode',
  choices: { 0: 'Internal', 1: 'On demand', 2: 'External' },
  wire: { command: 0x24 },
});

export const frequency: Quantity = setting({
  label: 'Frequency',
  unit: 'Hz',
  range: { min: 1, max: 30e6, step: 1 },
  wire: { command: 0x19 },
  help: 'Steps of 1 Hz to 1 kHz, of 1 kHz to 1 MHz, then of 100 kHz.',
});

export const pulseWidth: Quantity = setting({
  label: 'Pulse width',
  unit: 'ns',
  range: { min: 1, max: 100, step: 0.1 },
  wire: { command: 0x23, scale: 10 },
  help: '1 to 100 ns, at a duty cycle of at most 2 %.',
});

/** No command reads it, so its number is none that a frame can hold. */
export const dutyCycle = reading({
  label: 'Duty cycle',
  unit: '%',
  step: 0.001,
  isState: true,
  wire: { command: -1 },
  help: 'Pulse width times frequency. An external trigger sets its own.',
});

const burst = (label: string, command: number): Quantity =>
  setting({ label, range: anyValue(), wire: { command } });

export const gatedPulses = burst('Gated pulses', 0x34);
export const blockedPulses = burst('Blocked pulses', 0x35);

export const tec = toggle({ label: 'Cooler (TEC)', wire: { command: 0x21 } });

export const temperature: Quantity = setting({
  label: 'Temperature',
  unit: '°C',
  range: anyValue(10),
  wire: { command: 0x12, scale: 10 },
  isLive: true,
  isPlotted: true,
  settles: true,
});

export const thermistorBeta = setting({
  label: 'Thermistor beta',
  unit: 'K',
  range: anyValue(1, 1),
  wire: { command: 0x15 },
});

export const thermistorResistance = setting({
  label: 'Thermistor at 25 °C',
  unit: 'Ω',
  range: anyValue(1, 1),
  wire: { command: 0x16 },
});

export const maxCurrent: Quantity = setting({
  label: 'Maximum current',
  unit: 'A',
  range: anyValue(100),
  wire: { command: 0x25, scale: 100 },
});

export const minCurrent: Quantity = setting({
  label: 'Minimum current',
  unit: 'A',
  range: anyValue(100),
  wire: { command: 0x26, scale: 100 },
});

export const maxTemperature: Quantity = setting({
  label: 'Maximum temperature',
  unit: '°C',
  range: anyValue(10),
  wire: { command: 0x37, scale: 10 },
});

export const minTemperature: Quantity = setting({
  label: 'Minimum temperature',
  unit: '°C',
  range: anyValue(10),
  wire: { command: 0x36, scale: 10 },
});

const gain = (label: string, command: number): Quantity =>
  setting({ label, range: anyValue(10_000), wire: { command, scale: 10_000 } });

export const gainP = gain('Coefficient P', 0x44);
export const gainI = gain('Coefficient I', 0x45);
export const gainD = gain('Coefficient D', 0x46);

export const deviceType = choice({
  label: 'Device type',
  choices: { [PLD_NS_TYPE]: 'PLD-NS' },
  wire: { command: 0x50 },
  isReadOnly: true,
});

export const canId = setting({
  label: 'CAN identifier',
  range: { min: 0, max: 0x7ff, step: 1 },
  wire: { command: 0x51 },
  confirm: 'The device stops answering to its present identifier on a CAN bus.',
});

export const save = action({
  label: 'Save to flash',
  wire: { command: 0x52 },
  help: 'Keeps the present settings through a power cut.',
  confirm: 'The settings that the device now starts with are overwritten by the present ones.',
});

export const groups: Group<Wire>[] = [
  { title: 'Output', rows: { emission, diodeVoltage, current, nominalVoltage } },
  { title: 'Pulses', rows: { mode, frequency, pulseWidth, dutyCycle, gatedPulses, blockedPulses } },
  { title: 'Temperature', rows: { tec, temperature, thermistorBeta, thermistorResistance } },
  { title: 'Limits', rows: { maxCurrent, minCurrent, maxTemperature, minTemperature } },
  { title: 'Temperature loop', rows: { gainP, gainI, gainD } },
  { title: 'Device', rows: { deviceType, canId, save } },
];
