import path from 'node:path';
import type { BatchItem } from '$lib/inspection/batch/batch';
import type { Report } from '$lib/inspection/format';
import type { GivenFile } from '$lib/inspection/given-file';
import { conversionOf, inspectionsOf } from '../library/run';
import type { Choices } from '../library/types';
import { filesNamed, identityOnDisk, printable } from './files';
import { isOfTheirFormat, isSameFile, writeWhole } from './output';
import { isPattern } from './wildcards';

const warn = (message: string): void => console.error(printable(message));

/**
 * Writes the output whole or not at all, and never over an input. Its extension picks the export.
 * @param isForced replaces a file of the inputs' own format without keeping a copy
 */
export async function convertFiles(
  inputs: string[],
  output: string,
  choices: Choices,
  isForced: boolean,
): Promise<void> {
  if (isPattern(output))
    throw new Error(`The last name is the output, and ${output} is a pattern.`);
  const read: Pick<Report, 'file' | 'format'>[] = [];
  const replaced = identityOnDisk(output);
  const isReplaced = ({ identity }: GivenFile): boolean =>
    identity === replaced || (identity !== undefined && isSameFile(identity, output));
  function spare(files: readonly GivenFile[]): void {
    if (replaced === undefined || !files.some(isReplaced)) return;
    throw new Error(`${output} is also an input. Choose another name for the output.`);
  }
  async function* inspections(): AsyncGenerator<BatchItem> {
    const files = await filesNamed(inputs);
    spare(files);
    for await (const item of inspectionsOf(files, choices)) {
      spare(item.opened?.parts.map(({ given }) => given) ?? []);
      read.push({ file: item.report.file, format: item.report.format });
      yield item;
    }
  }
  // A name without a dot has no extension, though the library would take it for one.
  const name = path.extname(output) ? path.basename(output) : `${path.basename(output)}.`;
  const pieces = await conversionOf(inspections(), name, choices, warn);
  const keeps = (await isOfTheirFormat(output, read)) ? 'always' : 'if protected';
  const kept = await writeWhole(output, pieces, isForced ? 'never' : keeps);
  if (kept) warn(`${output} is replaced. What it held is kept as ${kept} (--force keeps no copy).`);
}
