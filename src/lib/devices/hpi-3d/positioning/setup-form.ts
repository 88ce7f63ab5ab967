// A set-up as the user fills it in.
import { checked, whole, type Given, type Input } from '$lib/instrument/inputs';
import { AIR_CHOICES, MATERIAL_CHOICES } from './corrections';
import { AXES, DEFAULT_SETUP, MOST_RUNS, MOST_TARGETS, problemWith, type Setup } from './plan';

type Fields = Partial<Record<keyof Setup, Omit<Input, 'initial'>>>;

const POSITION = { unit: 'mm', range: { min: -100_000, max: 100_000, step: 0.001 } };
const either = (no: string, yes: string): Pick<Input, 'choices'> => ({
  choices: { false: no, true: yes },
});

export const STILL = {
  label: 'Still within',
  unit: 'µm',
  range: { min: 0.01, max: 50, step: 0.01 },
};

const SECTIONS: Record<string, Fields> = {
  'Axis and targets': {
    axis: { label: 'Axis', choices: Object.fromEntries(AXES.map((axis) => [axis, axis])) },
    fromMm: { label: 'First target', ...POSITION },
    toMm: { label: 'Last target', ...POSITION },
    targets: { label: 'Targets', range: whole(2, MOST_TARGETS) },
    isUneven: { label: 'Spacing', ...either('Even', 'Slightly uneven') },
  },
  Runs: {
    runs: { label: 'Runs', range: whole(1, MOST_RUNS) },
    directions: {
      label: 'Directions',
      choices: { both: 'Both', '+': 'Forwards only', '-': 'Backwards only' },
    },
    dwellS: { label: 'Dwell', unit: 's', range: { min: 0.5, max: 600, step: 0.1 } },
    overrunMm: { label: 'Overrun', unit: 'mm', range: { min: 0.1, max: 100, step: 0.001 } },
    feedMmPerMin: { label: 'Feed', unit: 'mm/min', range: whole(1, 60_000) },
  },
  Count: {
    presetMm: { label: 'Preset', ...POSITION },
    isReversed: { label: 'Direction of count', ...either('With the axis', 'Reversed') },
    isAutomatic: { label: 'Points are taken', ...either('By key', 'By themselves') },
    nearMm: { label: 'Near within', unit: 'mm', range: { min: 0.05, max: 10, step: 0.001 } },
    stillUm: STILL,
  },
  Corrections: {
    air: { label: 'Air correction', choices: AIR_CHOICES },
    material: { label: 'Material temperature', choices: MATERIAL_CHOICES },
    materialC: { label: 'Material', unit: '°C', range: { min: -20, max: 80, step: 0.01 } },
    expansionPpmPerK: {
      label: 'Expansion',
      unit: 'ppm/K',
      range: { min: -5, max: 50, step: 0.01 },
    },
  },
};

function inputsOf(fields: Fields): [string, Input][] {
  return Object.entries(fields).map(([id, field]) => {
    const initial = DEFAULT_SETUP[id as keyof Setup];
    return [id, { ...field, initial: typeof initial === 'boolean' ? String(initial) : initial }];
  });
}

export const SETUP_SECTIONS = Object.entries(SECTIONS).map(([title, fields]) => ({
  title,
  inputs: inputsOf(fields),
}));

/** Throws on the first thing that is wrong. */
export function setupOf(given: Given): Setup {
  const inputs = Object.fromEntries(SETUP_SECTIONS.flatMap((section) => section.inputs));
  const filled = checked(inputs, given);
  const values = Object.entries(DEFAULT_SETUP).map(([id, initial]) => [
    id,
    typeof initial === 'boolean' ? filled[id] === 'true' : filled[id],
  ]);
  const setup = Object.fromEntries(values) as Setup;
  const problem = problemWith(setup);
  if (problem) throw new Error(problem);
  return setup;
}
