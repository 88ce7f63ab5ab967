// Users meet the code cold, once for each file. So these figures are medians over fresh processes.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Pieces } from '$lib/inspection/format';
import { bytesOf } from '$lib/inspection/pieces';
import { medianOf } from '$lib/maths/fit';

const RUNS = Number(process.env.FIELDBEAM_RUNS ?? 7);

export const COMMAND = 'dist/fieldbeam.js';

const folder = mkdtempSync(path.join(tmpdir(), 'fieldbeam-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** Returns the path of a file that lasts as long as the benchmark. */
export function saved(name: string, pieces: Pieces = []): string {
  writeFileSync(path.join(folder, name), bytesOf(pieces));
  return path.join(folder, name);
}

/** The pieces of work take turns, so that a busy moment of the machine spoils them alike. */
export async function mediansOf(...works: (() => number | Promise<number>)[]): Promise<number[]> {
  const results: number[][] = works.map(() => []);
  for (let run = 0; run < RUNS; run++)
    for (const [i, work] of works.entries()) results[i].push(await work());
  return results.map((each) => medianOf(each));
}

/** On a busy machine, FIELDBEAM_CLOCK=cpu counts the CPU time of all threads instead. */
const IS_CPU = process.env.FIELDBEAM_CLOCK === 'cpu';
const TELL_CPU = `data:text/javascript,import { writeSync } from 'node:fs'; process.on('exit', () => writeSync(3, JSON.stringify(process.cpuUsage())))`;

function nodeMs(args: string[]): number {
  const startMs = performance.now();
  const { status, stderr, output } = spawnSync(
    process.execPath,
    IS_CPU ? ['--import', TELL_CPU, ...args] : args,
    { maxBuffer: 1e8, stdio: ['pipe', 'pipe', 'pipe', 'pipe'] },
  );
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  if (!IS_CPU) return performance.now() - startMs;
  const { user, system }: NodeJS.CpuUsage = JSON.parse(String(output[3]));
  return (user + system) / 1000;
}

/** How much longer each of Node's command lines takes on the large file than on the tiny one. */
export async function withoutStartUp(
  [large, tiny]: string[],
  ...commands: ((file: string) => string[])[]
): Promise<number[]> {
  const works = commands.flatMap((argsFor) =>
    [large, tiny].map((file) => () => nodeMs(argsFor(file))),
  );
  const ms = await mediansOf(...works);
  return commands.map((_, i) => ms[2 * i] - ms[2 * i + 1]);
}
