import { rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { describePlace } from '$lib/inspection/finding';
import type { Format, Pieces } from '$lib/inspection/format';
import { causeOf, inspectPath, printable } from './files';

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

/** Writes the output whole or not at all. Its extension picks the export. */
export async function convertFiles(inputs: string[], output: string): Promise<void> {
  if (inputs.some((input) => path.resolve(input) === path.resolve(output))) {
    throw new Error(`${output} is also an input. Choose another name for the output.`);
  }
  let format: Format | undefined;
  const contents: unknown[] = [];
  for (const input of inputs) {
    for await (const { report, opened } of inspectPath(input)) {
      if (!opened) throw new Error(`${report.file}: ${report.findings[0].message}`);
      if (format && opened.format !== format) {
        throw new Error(`${report.file} is not of the same format as ${inputs[0]}.`);
      }
      for (const finding of report.findings.filter(({ severity }) => severity === 'error')) {
        warn(`${report.file}, ${describePlace(finding)}: ${finding.message}`);
      }
      format = opened.format;
      contents.push(opened.contents);
    }
  }
  const exports = format?.exports ?? [];
  const wanted = path.extname(output).slice(1).toLowerCase();
  const chosen = exports.find(({ extension }) => extension === wanted);
  if (!chosen) {
    const offered = exports.map(({ extension }) => `.${extension}`).join(', ') || 'nothing';
    throw new Error(
      `${inputs[0]} cannot be written as "${path.basename(output)}". It converts to: ${offered}.`,
    );
  }
  await writeWhole(output, chosen.write(contents, warn));
}
