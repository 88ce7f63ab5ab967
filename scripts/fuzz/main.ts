// `npm run fuzz -- [SECONDS_EACH [TARGET...]]`. Inputs that crash or hang are saved for a test.
import { mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createContext, Script } from 'node:vm';
import { randomFrom } from '$lib/maths/random';
import { PastLimit } from '$lib/text/errors';
import { mutate } from './mutate';
import { allTargets } from './targets';

const FOLDER = path.join(tmpdir(), 'fieldbeam-fuzz');
const HANG_MS = 5000;

const [secondsEach = '30', ...names] = process.argv.slice(2);
const seed = Number(process.env.FIELDBEAM_SEED ?? 1 + (Date.now() % 1e9));
// Only `vm` can end code that never returns.
const [script, context] = [new Script('work()'), createContext({})];
console.log(`Seed ${seed}`);

for (const { name, seeds, run } of await allTargets()) {
  if (names.length > 0 && !names.includes(name)) continue;
  const random = randomFrom(seed);
  const faults = new Set<string>();
  let runs = 0;
  for (const endMs = Date.now() + Number(secondsEach) * 1000; Date.now() < endMs; runs++) {
    const input = mutate(seeds[runs % seeds.length], random);
    context.work = (): unknown => run(input);
    try {
      await script.runInContext(context, { timeout: HANG_MS });
    } catch (thrown) {
      if (thrown instanceof PastLimit) continue;
      const trace = String((thrown as Error).stack).split('\n');
      const place = trace.find((line) => /^\s+at .*src/.test(line)) ?? '';
      if (faults.has(place)) continue;
      faults.add(place);
      mkdirSync(FOLDER, { recursive: true });
      writeFileSync(`${FOLDER}/${name}-${runs}`, input);
      console.log(`${FOLDER}/${name}-${runs}: ${(thrown as Error).message}\n${place}`);
      process.exitCode = 1;
    }
  }
  console.log(`${name}: ${runs} inputs, ${faults.size} faults`);
}
process.exit();
