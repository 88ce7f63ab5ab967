// The rows that only the laser welder has.
import type { Group } from '$lib/instrument/device';
import { bits, reading, status, text, type Setting } from '$lib/instrument/settings';
import { sign, type Sign } from '$lib/instrument/signs';
import { VARIABLE, type Wire } from './variables';

export const DIAGNOSIS = {
  steps: 0x0f,
  running: 0x10,
  interrupted: 0x20,
  powerLost: 0x40,
  photodiode: 0x80,
} as const;
export const TUNING = { running: 0x01, interrupted: 0x04, limited: 0x08 } as const;
export const LEVELS_PERCENT = [25, 50, 75, 100];

const explainFlags = bits(
  {
    4: 'Running',
    5: 'Cut short by an anomaly',
    6: 'More than 10 % of the power is lost',
    7: 'By photodiode',
  },
  1,
);

export const diagnosis = status({
  label: 'Diagnosis',
  wire: { variable: VARIABLE.diagnosis, length: 1 },
  explain: (state) =>
    state
      ? [`${state & DIAGNOSIS.steps} of 4 levels done`, ...explainFlags(state & ~DIAGNOSIS.steps)]
      : [],
});

export const tuning = status({
  label: 'Auto-tuning',
  wire: { variable: VARIABLE.tuning, length: 1 },
  explain: bits(
    { 0: 'Running', 2: 'Cut short by an anomaly', 3: "Current limited by the source's hours" },
    1,
  ),
});

export const levels = LEVELS_PERCENT.map((percent, i) =>
  reading({
    label: `Power at ${percent} %`,
    unit: 'W',
    step: 0.1,
    isState: true,
    wire: { variable: VARIABLE.level + i, length: 2, scale: 10 },
  }),
);

const measured = (
  label: string,
  place: number,
  unit: string,
  scale: number,
): Setting<number, Wire> =>
  reading({
    label,
    unit,
    step: 1 / scale,
    isLive: true,
    wire: {
      variable: VARIABLE.measured,
      offset: place * 2,
      length: 2,
      scale,
      isSigned: unit === '°C',
    },
  });

const photodiodePower = { ...measured('Power by photodiode', 0, 'W', 100), isPlotted: true };
const supplyCurrent = measured('Supply current', 2, 'A', 100);

/** No document says what the two read at rest. */
const AT_REST = { watts: 1, amperes: 2 };

export const welderSigns: Sign[] = [
  sign([diagnosis], (state) => (state & DIAGNOSIS.running ? 'A diagnosis is running.' : undefined)),
  sign([tuning], (state) => (state & TUNING.running ? 'Auto-tuning is running.' : undefined)),
  sign([photodiodePower, supplyCurrent], (watts, amperes) =>
    watts > AT_REST.watts || amperes > AT_REST.amperes
      ? `The laser gives ${watts} W, at ${amperes} A.`
      : undefined,
  ),
];

export const welderGroups: Group<Wire>[] = [
  {
    title: 'Laser',
    rows: {
      photodiodePower,
      meterPower: measured('Power by power meter', 1, 'W', 100),
      powerSetting: measured('Power setting', 4, 'W', 100),
      supplyCurrent,
      diodeTemperature: { ...measured('Diode temperature', 3, '°C', 10), isPlotted: true },
      diodeHours: reading({
        label: 'Diode hours',
        unit: 'h',
        step: 0.1,
        isState: true,
        wire: { variable: VARIABLE.diodeTime, length: 4, scale: 3600 },
      }),
      calibratedAt: text({
        label: 'Factory calibration',
        isReadOnly: true,
        wire: { variable: VARIABLE.calibratedAt, length: 4 },
      }),
    },
  },
  {
    title: 'Last result',
    tab: 'Diagnosis',
    rows: Object.fromEntries(levels.map((row, i) => [`level${LEVELS_PERCENT[i]}`, row])),
  },
  { title: 'State', tab: 'Diagnosis', rows: { diagnosis, tuning } },
];
