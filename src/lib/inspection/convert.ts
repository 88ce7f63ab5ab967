import type { Options, Pieces, Warn } from './format';
import type { Inspection } from './inspect';
import { warningsOf } from './report';

/**
 * Joins inspected files into one output. `warn` hears what is wrong with each input, and then, as
 * the pieces are taken, what the output cannot carry.
 * @param output its name, or just its extension
 */
export async function convertInspected(
  inspections: AsyncIterable<Inspection> | Iterable<Inspection>,
  output: string,
  warn: Warn,
  options: Options = {},
): Promise<Pieces> {
  const all: ({ name: string } & NonNullable<Inspection['opened']>)[] = [];
  for await (const { report, opened } of inspections) {
    if (!opened) throw new Error(`${report.file}: ${report.findings[0].message}`);
    for (const line of warningsOf(report.file, report.findings)) warn(line);
    all.push({ name: report.file, ...opened });
  }
  // These have had their say in the reading of the others.
  const companions = new Set(all.flatMap(({ entry }) => entry.companions ?? []));
  const inputs = all.filter(({ entry }) => !companions.has(entry.id));
  const [first] = inputs;
  if (!first) throw new Error('There is no file to convert.');
  const other = inputs.find(({ format }) => format !== first.format);
  if (other) throw new Error(`${other.name} is not of the same format as ${first.name}.`);
  const contents = inputs.map((input) => input.contents);
  const { exports, options: known = [] } = first.format;
  const idle = Object.keys(options).find((name) => !known.some((each) => each.name === name));
  if (idle) throw new Error(`The option --${idle} does not apply to ${first.name}.`);
  const wanted = output.replace(/^.*\./s, '').toLowerCase();
  const chosen = exports.find(({ extension }) => extension === wanted);
  if (chosen) return chosen.write(contents, warn, options, /([^/\\]+)\.[^.]*$/.exec(output)?.[1]);
  const offered = exports.map(({ extension }) => `.${extension}`).join(', ') || 'nothing';
  throw new Error(`${first.name} cannot be written as "${output}". It converts to: ${offered}.`);
}
