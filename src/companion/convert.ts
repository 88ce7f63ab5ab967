import { rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { BatchItem } from '$lib/inspection/batch/batch';
import type { Pieces } from '$lib/inspection/format';
import type { GivenFile } from '$lib/inspection/given-file';
import { conversionOf, inspectionsOf } from '../library/run';
import type { Choices } from '../library/types';
import { causeOf, filesNamed, identityOnDisk, printable } from './files';

const warn = (message: string): void => console.error(printable(message));

async function writeWhole(file: string, pieces: Pieces): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await writeFile(partial, pieces);
    await rename(partial, file);
  } catch (cause) {
    await rm(partial, { force: true });
    throw new Error(`${file} was not written. ${causeOf(cause)}`, { cause });
  }
}

/** Writes the output whole or not at all, and never over an input. Its extension picks the export. */
export async function convertFiles(
  inputs: string[],
  output: string,
  choices: Choices,
): Promise<void> {
  const replaced = identityOnDisk(output);
  function spare(files: readonly GivenFile[]): void {
    if (replaced === undefined || !files.some(({ identity }) => identity === replaced)) return;
    throw new Error(`${output} is also an input. Choose another name for the output.`);
  }
  async function* inspections(): AsyncGenerator<BatchItem> {
    const files = await filesNamed(inputs);
    spare(files);
    for await (const item of inspectionsOf(files, choices)) {
      spare(item.opened?.parts.map(({ given }) => given) ?? []);
      yield item;
    }
  }
  // A name without a dot has no extension, though the library would take it for one.
  const name = path.extname(output) ? path.basename(output) : `${path.basename(output)}.`;
  await writeWhole(output, await conversionOf(inspections(), name, choices, warn));
}
