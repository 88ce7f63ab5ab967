// How normal points are formed, as options of the command. The page keeps its choices in this form too.
import type { Option, Options } from '$lib/inspection/format';
import { numberOption } from '$lib/inspection/options';
import { fixed } from '$lib/text/numbers';
import type { Outline } from '../track/trend';
import type { FormingOptions } from './form';

export const CLIP_SIGMAS = { min: 1.8, max: 10 };
export const BIN_S = { min: 1, max: 3600 };

export const FORMING_OPTIONS: readonly Option[] = [
  { name: 'clip', value: 'n', help: 'Normal points: clip at n times the RMS (2.5; 5 if filtered)' },
  { name: 'bin', value: 's', help: "Normal points: the bin in seconds (the target's own)" },
  { name: 'min-shots', value: 'n', help: 'Normal points: the fewest shots in a bin (1)' },
  { name: 'filter', value: 'use|ignore', help: "Normal points: the station's noise marks (use)" },
  { name: 'outline', value: 'text', help: 'Normal points: outlines round tracks, from the page' },
];

/** As `pass:time,ps,time,ps,…`. Several are joined by slashes. */
export const outlineText = (pass: number, outline: Outline): string =>
  `${pass}:${outline.map(([timeS, ps]) => `${fixed(timeS, 2)},${fixed(ps, 0)}`).join()}`;

function outlinesIn(text = ''): FormingOptions['outlines'] {
  const outlines: FormingOptions['outlines'] = {};
  for (const part of text.split('/').filter(Boolean)) {
    const [pass, ...numbers] = part.split(/[:,]/).map(Number);
    if (![pass, ...numbers].every(Number.isFinite) || numbers.length < 6 || numbers.length % 2)
      throw new Error('--outline takes pass:time,ps,time,ps,… with three corners or more.');
    const corners = numbers.flatMap((each, i) => (i % 2 ? [[numbers[i - 1], each] as const] : []));
    (outlines[pass] ??= []).push(corners);
  }
  return outlines;
}

export function formingOf(options: Options = {}): FormingOptions {
  const { filter = 'use' } = options;
  if (filter !== 'use' && filter !== 'ignore') throw new Error('--filter takes use or ignore.');
  return {
    clipSigmas: numberOption(options, 'clip', CLIP_SIGMAS),
    binS: numberOption(options, 'bin', BIN_S),
    fewestShots: numberOption(options, 'min-shots', { min: 1, max: 1e6 }),
    ignoresFilter: filter === 'ignore',
    outlines: outlinesIn(options.outline),
  };
}
