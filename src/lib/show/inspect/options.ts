// What the desk lets you set for a source, as options of a conversion.
import type { Option, Options } from '$lib/inspection/format';
import { parseTyped } from '$lib/text/numbers';
import { PLAN_PARAMETERS } from '../generators/plan';
import { isPointFormat } from '../ilda/layout';
import type { IldaStyle } from '../ilda/write';
import { amount, checked, type Parameters, type Values } from '../picture/parameters';
import { FRAME_RATE, SCAN_RATE } from '../picture/timing';
import { ANIMATION_PARAMETERS } from '../sources/animation-source';
import { FIT, STYLE_PARAMETERS } from '../sources/drawing-source';

const COMMON = {
  framesPerS: FRAME_RATE,
  pointsPerS: amount('Scan rate', SCAN_RATE.usual, SCAN_RATE.min, SCAN_RATE.max, 'points/s'),
  ...PLAN_PARAMETERS,
};

export const ILDA_CONVERSION = {
  ...COMMON,
  swapsColours: ANIMATION_PARAMETERS.swapsColours,
  optimises: ANIMATION_PARAMETERS.optimises,
};

/** A file fills the field, and is sized by whatever plays it. */
export const SVG_CONVERSION = {
  fit: FIT,
  ...STYLE_PARAMETERS,
  size: { ...STYLE_PARAMETERS.size, initial: 100 },
  seconds: amount('Length of a spin', 4, 0.1, 120, 's', 0.1),
  ...COMMON,
};

const NAMES: Record<string, string | undefined> = {
  framesPerS: 'frame-rate',
  pointsPerS: 'scan-rate',
  swapsColours: 'swap-colours',
  optimises: 'optimise',
  size: 'picture-size',
};
const nameOf = (id: string): string =>
  NAMES[id] ?? id.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

function takes(row: Parameters[string]): string {
  if (row.kind === 'choice') return Object.keys(row.choices).join('|');
  return row.kind === 'amount' ? `${row.min} to ${row.max} ${row.unit}` : '#rrggbb';
}

export function optionsOf(table: Parameters): Option[] {
  return [
    ...Object.entries(table).map(([id, row]): Option => {
      const [name, help] = [nameOf(id), `Laser show: ${row.label.toLowerCase()}`];
      if (row.kind === 'toggle') return { name, help };
      if (row.kind === 'amount')
        return { name, value: 'n', help: `${help}, ${takes(row)} (${row.initial})` };
      return { name, value: takes(row), help: `${help} (${row.initial})` };
    }),
    {
      name: 'ilda-format',
      value: '0|1|4|5',
      help: 'Laser show to ILDA: the point format (5, or 4 with depth)',
    },
    {
      name: 'default-palette',
      help: "Laser show to ILDA format 0 or 1: only the standard's colours",
    },
  ];
}

/** Throws, naming the option, on a value that it does not take. */
export function valuesOf<Table extends Parameters>(
  table: Table,
  options: Options = {},
): Values<Table> {
  const given: Values = {};
  for (const [id, row] of Object.entries(table)) {
    const text = options[nameOf(id)];
    if (text === undefined) continue;
    given[id] =
      row.kind === 'toggle'
        ? text !== 'false'
        : row.kind === 'amount'
          ? (parseTyped(text) ?? NaN)
          : text;
    if (checked(table, given)[id] !== given[id])
      throw new Error(`--${nameOf(id)} takes ${takes(row)}, not "${text}".`);
  }
  // A colour or a spacing that is given is meant to be used.
  const implied = {
    ...('colour' in given && { colouring: 'plain' }),
    ...(Object.keys(PLAN_PARAMETERS).some((id) => id in given) && { optimises: true }),
  };
  return checked(table, { ...implied, ...given });
}

export function ildaStyleOf(options: Options = {}): IldaStyle {
  const usesDefaultPalette = (options['default-palette'] ?? 'false') !== 'false';
  const text = options['ilda-format'] ?? (usesDefaultPalette ? '1' : undefined);
  if (text === undefined) return {};
  const format = /^\d$/.test(text) ? Number(text) : NaN;
  if (!isPointFormat(format)) throw new Error(`--ilda-format takes 0, 1, 4 or 5, not "${text}".`);
  if (usesDefaultPalette && format > 1)
    throw new Error('--default-palette needs --ilda-format 0 or 1.');
  return { format, usesDefaultPalette };
}
