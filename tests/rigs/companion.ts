import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

const FIELDBEAM = 'dist/fieldbeam.js';

/** Runs a `fieldbeam` command to its end. */
export function fieldbeam(...args: string[]) {
  return spawnSync(process.execPath, [FIELDBEAM, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
}

/** Starts a `fieldbeam` command on a free port, and waits until its output matches `ready`. */
export async function startFieldbeam(args: string[], ready: RegExp, within: string[] = []) {
  const [program, ...words] = [...within, process.execPath, FIELDBEAM, ...args, '--port', '0'];
  const child = spawn(program, words, {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  let output = '';
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => ready.test((output += text)) && resolve(null));
    exited.then(() => reject(new Error(`fieldbeam ended: ${output}`)));
  });
  return {
    found: ready.exec(output)!,
    output: () => output,
    signal: (name: NodeJS.Signals) => child.kill(name),
    stop: async () => void (child.kill(), await exited),
  };
}

export const startCompanion = (...args: string[]) => startCompanionWithin([], ...args);

/** `within` is a command that runs the one after it, such as `ip netns exec NAME`. */
export async function startCompanionWithin(within: string[], ...args: string[]) {
  const running = await startFieldbeam(['serve', ...args], /at (http\S+)\n.*: (\w+)\n/, within);
  return { ...running, url: running.found[1], token: running.found[2] };
}
