// `cmd.exe` and PowerShell hand a pattern such as `*.ild` to the program as it was typed.
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const isWindows = process.platform === 'win32';

export const isPattern = (name: string): boolean => /[*?]/.test(name) && !existsSync(name);

function matchesIn(folder: string, step: string): string[] {
  if (!/[*?]/.test(step)) return [step];
  if (!statSync(folder || '.', { throwIfNoEntry: false })?.isDirectory()) return [];
  const source = step
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const pattern = new RegExp(`^${source}$`, isWindows ? 'isu' : 'su');
  return readdirSync(folder || '.')
    .filter((entry) => pattern.test(entry) && (step.startsWith('.') || !entry.startsWith('.')))
    .sort((a, b) => a.localeCompare(b));
}

/** What a shell would give: the names that match, or the name itself if none does. */
export function expanded(name: string): string[] {
  if (!isPattern(name)) return [name];
  const { root } = path.parse(name);
  const found = name
    .slice(root.length)
    .split(isWindows ? /[\\/]/ : '/')
    .reduce(
      (folders, step) =>
        folders.flatMap((folder) => matchesIn(folder, step).map((each) => path.join(folder, each))),
      [root],
    )
    .filter((file) => existsSync(file));
  return found.length > 0 ? found : [name];
}
