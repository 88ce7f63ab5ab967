// Runs every benchmark in bench/, or those named: `npm run bench -- ilda crd`.
import { readdirSync } from 'node:fs';
import { buildIfStale, install, runNode } from './project.js';

install();
buildIfStale();
const names = readdirSync('bench').flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : names;
for (const name of chosen) {
  if (!names.includes(name)) throw new Error(`No benchmark "${name}". There are: ${names}.`);
  runNode('--expose-gc', '--import', 'tsx', `bench/${name}.bench.ts`);
}
