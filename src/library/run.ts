// The library's two jobs, for files that are loaded one at a time. The command calls these too.
import { formats } from '$lib/catalogue';
import { inspectBatch, type BatchItem } from '$lib/inspection/batch/batch';
import { convertInspected } from '$lib/inspection/convert';
import type { Option, Options, Pieces, Warn } from '$lib/inspection/format';
import type { GivenFile } from '$lib/inspection/given-file';
import type { Inspection } from '$lib/inspection/inspect';
import type { Choices } from './types';

/** The options of all formats, each once. */
export async function knownOptions(): Promise<Option[]> {
  const loaded = await Promise.all(formats.map(({ load }) => load()));
  const all = loaded.flatMap(({ format }) => format.options ?? []);
  return [...new Map(all.map((option) => [option.name, option])).values()];
}

function optionsOf({ options = {} }: Choices): Options {
  const given = Object.entries(options).filter(
    ([, value]) => value !== undefined && value !== false,
  );
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}

export async function* inspectionsOf(
  files: readonly GivenFile[],
  choices: Choices,
): AsyncGenerator<BatchItem> {
  const options = optionsOf(choices);
  for (const name of Object.keys(options)) {
    const known = (await knownOptions()).map((option) => option.name);
    if (!known.includes(name))
      throw new Error(`There is no option "${name}". There are: ${known.join(', ')}.`);
  }
  yield* inspectBatch(files, formats, { as: choices.as, options });
}

export function conversionOf(
  inspections: AsyncIterable<Inspection>,
  output: string,
  choices: Choices,
  warn: Warn,
): Promise<Pieces> {
  return convertInspected(inspections, output, warn, optionsOf(choices));
}
