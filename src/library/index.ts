// The package's entry: what `import … from 'fieldbeam'` gives. See docs/library.md.
import { inMemory, type GivenFile } from '$lib/inspection/given-file';
import { checkFileCount } from '$lib/inspection/limits';
import { bytesOf } from '$lib/inspection/pieces';
import { conversionOf, inspectionsOf } from './run';
import type * as Published from './types';
import type { Input, Report } from './types';

function givenOf(inputs: readonly Input[]): GivenFile[] {
  if (!Array.isArray(inputs)) throw new TypeError('Give a list of files: [{ name, bytes }].');
  checkFileCount(inputs.length);
  return inputs.map(({ name, bytes }: Input) => {
    if (typeof name !== 'string') throw new TypeError('Each file needs a name.');
    // A plain view, since the `slice` of Node's Buffer shares memory where a copy is expected.
    if (ArrayBuffer.isView(bytes))
      return inMemory({
        name,
        bytes: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength),
      });
    if (bytes instanceof ArrayBuffer) return inMemory({ name, bytes: new Uint8Array(bytes) });
    throw new TypeError(`The bytes of ${name} must be a Uint8Array or an ArrayBuffer.`);
  });
}

export const inspect: typeof Published.inspect = async (inputs, choices = {}) => {
  const reports: Report[] = [];
  for await (const { report } of inspectionsOf(givenOf(inputs), choices)) {
    // The same as `--json` prints: a number that is not known is null.
    reports.push(JSON.parse(JSON.stringify(report satisfies Report)) as Report);
  }
  return reports;
};

export const convert: typeof Published.convert = async (inputs, output, choices = {}) => {
  const warnings: string[] = [];
  const inspections = inspectionsOf(givenOf(inputs), choices);
  const pieces = await conversionOf(inspections, output, choices, (line) => warnings.push(line));
  return { bytes: bytesOf(pieces), warnings };
};
