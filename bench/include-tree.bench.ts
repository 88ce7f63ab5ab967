// A Survex project of 1,000 files and 100,000 legs, read from the disk and closed, beside cavern.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { formats } from '$lib/catalogue';
import { inspectBatch } from '$lib/inspection/batch/batch';
import { randomFrom } from '$lib/maths/random';
import { filesNamed } from '../src/companion/files';
import { compare } from './measure';

const [AREAS, SURVEYS, LEGS, RUNS] = [10, 100, 100, 5];
const random = randomFrom(1064);
const folder = mkdtempSync(path.join(tmpdir(), 'fieldbeam-bench-'));
const save = (name: string, lines: string[]): void =>
  writeFileSync(path.join(folder, name), `${lines.join('\n')}\n`);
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
save(
  'all.svx',
  each(AREAS, (area) => [
    `*include a${area}/area`,
    area > 0 ? `*equate a${area}.s0.0 a${area - 1}.s99.7` : '',
  ]),
);
const master = path.join(folder, 'all.svx');

let what = '';
const contenders = [
  (): unknown => execFileSync('cavern', ['-q', master], { cwd: folder }),
  async (): Promise<void> => {
    for await (const { report } of inspectBatch(await filesNamed([master]), formats))
      what = `${report.summary.legs} legs in ${report.parts?.length} files`;
  },
  (): unknown => execFileSync(process.execPath, ['dist/fieldbeam.js', 'inspect', master]),
];
try {
  // They take turns, so that the machine's load falls on all alike.
  const least = contenders.map(() => Infinity);
  for (let run = 0; run < RUNS; run++) {
    for (const [i, work] of contenders.entries()) {
      const startMs = performance.now();
      await work();
      least[i] = Math.min(least[i], performance.now() - startMs);
    }
  }
  compare(`Opening ${what}`, 'ms', ['Fieldbeam', least[1]], ['cavern', least[0]]);
  compare(
    'The same as a command, with the start of Node',
    'ms',
    ['Fieldbeam', least[2]],
    ['cavern', least[0]],
  );
} finally {
  rmSync(folder, { recursive: true });
}
