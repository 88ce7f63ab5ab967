// Cave surveys through Fieldbeam, and through Survex and Therion.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { inspectBatch } from '$lib/inspection/batch/batch';
import { inMemory } from '$lib/inspection/given-file';
import { format } from '$lib/survey/inspect/survey';

const FORMATS = [
  { id: 'survey', label: 'Cave survey', isZipped: true, load: async () => ({ format }) },
];

export async function opened(given) {
  for await (const { report, opened } of inspectBatch(given, FORMATS)) {
    const findings = report.findings.filter(({ severity }) => severity !== 'note');
    return { ...report, findings, cave: opened?.contents, rules: findings.map(({ rule }) => rule) };
  }
}

/** `files` are texts by their names, the master first. */
export const read = (files) =>
  opened(Object.entries(files).map(([name, text]) => inMemory({ name, bytes: Buffer.from(text) })));

export function exported(caves, extension, options = {}) {
  const warnings = [];
  const { write } = format.exports.find((each) => each.extension === extension);
  const pieces = write([caves].flat(), (message) => warnings.push(message), options, 'out');
  return { text: [...pieces].join(''), warnings };
}

/** On the grid, by every name of each station. */
export const placesOf = ({ graph, positions, origin }) =>
  new Map(
    [...graph.numbers].map(([name, i]) => [
      name,
      positions[i].map((each, axis) => each + origin[axis]),
    ]),
  );

export const gapOf = (a, b) => Math.hypot(...a.map((each, axis) => each - b[axis]));

/** The stations as the format's own program places them. */
export function compiled(files) {
  const cwd = mkdtempSync(path.join(tmpdir(), 'fieldbeam-cave-'));
  const [master] = Object.keys(files);
  const thconfig = `source ${master}\nexport model -format survex -o out.3d\n`;
  try {
    for (const [name, text] of Object.entries({ ...files, thconfig }))
      writeFileSync(path.join(cwd, name), text);
    const [program, ...args] = master.endsWith('.th')
      ? ['therion']
      : ['cavern', '-o', 'out.3d', master];
    const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8' });
    if (status !== 0)
      throw new Error(
        `${stderr}${stdout.slice(-600)}\n${Object.values(files).join('\n').slice(0, 1500)}`,
      );
    const nodes = execFileSync('dump3d', ['out.3d'], { cwd, encoding: 'utf8' }).matchAll(
      /^NODE (\S+) (\S+) (\S+) \[(.+?)\]/gm,
    );
    return new Map([...nodes].map(([, x, y, z, name]) => [name, [x, y, z].map(Number)]));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
