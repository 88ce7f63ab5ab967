// A Survex project of 1,000 files and 100,000 legs, read from the disk and closed, beside cavern.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { randomFrom } from '$lib/maths/random';
import { COMMAND, mediansOf, saved } from './first-runs';
import { compare } from './measure';

const [AREAS, SURVEYS, LEGS] = [10, 100, 100];
const random = randomFrom(1064);
const save = (name: string, lines: string[]): string => saved(name, [`${lines.join('\n')}\n`]);
const tiny = save('tiny.svx', ['*begin a', '1 2 3 4 5', '*end a']);
const folder = path.dirname(tiny);
const each = (count: number, make: (i: number) => string[]): string[] =>
  Array.from({ length: count }, (_, i) => make(i)).flat();

/** Each survey branches off an earlier one, and every tenth is a ring. */
for (let area = 0; area < AREAS; area++) {
  mkdirSync(path.join(folder, `a${area}`));
  for (let i = 0; i < SURVEYS; i++) {
    const isRing = i % 10 === 0;
    const legs = each(LEGS, (leg) => {
      const figures = isRing
        ? [5 + random() / 10, (leg * 360) / LEGS + random(), random() - 0.5]
        : [2 + 9 * random(), 359 * random(), 80 * random() - 40];
      return [
        `${leg} ${isRing ? (leg + 1) % LEGS : leg + 1} ${figures.map((figure) => figure.toFixed(2)).join(' ')}`,
      ];
    });
    save(`a${area}/s${i}.svx`, [
      `*begin s${i}`,
      `*date ${1990 + (i % 30)}.08.01`,
      '*team "Ann" notes',
      '*data normal from to tape compass clino',
      ...legs,
      `*end s${i}`,
    ]);
  }
  const parts = each(SURVEYS, (i) => [
    `*include s${i}`,
    i > 0 ? `*equate s${i}.0 s${i >> 1}.50` : '',
  ]);
  save(`a${area}/area.svx`, [`*begin a${area}`, ...parts, `*end a${area}`]);
}
const master = save(
  'all.svx',
  each(AREAS, (area) => [
    `*include a${area}/area`,
    area > 0 ? `*equate a${area}.s0.0 a${area - 1}.s99.7` : '',
  ]),
);

const timed =
  (program: string, ...args: string[]) =>
  (): number => {
    const startMs = performance.now();
    execFileSync(program, args, { cwd: folder });
    return performance.now() - startMs;
  };
const [ours, ourStart, theirs, theirStart] = await mediansOf(
  ...[master, tiny].map((file) => timed(process.execPath, path.resolve(COMMAND), 'inspect', file)),
  ...[master, tiny].map((file) => timed('cavern', '-q', file)),
);
compare(
  'Opening 100,000 legs in 1,010 files',
  'ms',
  ['Fieldbeam', ours - ourStart],
  ['cavern', theirs - theirStart],
);
compare('The same with the start of each program', 'ms', ['Fieldbeam', ours], ['cavern', theirs]);
