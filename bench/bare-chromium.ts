// Chromium with nothing watching it. Playwright follows every network message, which delays a stream.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { WebSocket } from 'ws';
import { launchOptions } from '../tests/rigs/browser';

export interface BarePage {
  /** Runs an expression in the page, and waits for it if it is a promise. */
  run(expression: string): Promise<unknown>;
  /** Opens another tab in front of it. */
  hide(): Promise<void>;
  close(): Promise<void>;
}

interface Reply {
  targetId: string;
  sessionId: string;
  result?: { value: unknown };
  exceptionDetails?: { exception: { description: string } };
}

export async function openBarePage(url: string, flags: string[] = []): Promise<BarePage> {
  const { executablePath, args } = launchOptions();
  const profile = mkdtempSync(path.join(tmpdir(), 'fieldbeam-bench-'));
  const own = [
    '--headless',
    '--no-sandbox',
    '--remote-debugging-port=0',
    `--user-data-dir=${profile}`,
  ];
  const child = spawn(executablePath ?? 'chromium', [...args, ...own, ...flags, 'about:blank'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const address = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (text: Buffer) => /ws:\S+/.exec(String(text))?.forEach(resolve));
    child.once('error', reject).once('exit', () => reject(new Error('Chromium ended.')));
  });
  const socket = new WebSocket(address);
  await once(socket, 'open');
  const waiting = new Map<number, (reply: Reply, error?: { message: string }) => void>();
  socket.on('message', (text) => {
    const { id, result = {}, error } = JSON.parse(String(text));
    waiting.get(id)?.(result, error);
  });
  const ask = (method: string, params: object, sessionId?: string): Promise<Reply> =>
    new Promise((resolve, reject) => {
      waiting.set(waiting.size, (reply, error) =>
        error ? reject(new Error(`${method}: ${error.message}`)) : resolve(reply),
      );
      socket.send(JSON.stringify({ id: waiting.size - 1, method, params, sessionId }));
    });

  const { targetId } = await ask('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await ask('Target.attachToTarget', { targetId, flatten: true });
  await ask('Page.navigate', { url }, sessionId);
  return {
    async run(expression) {
      const params = { expression, awaitPromise: true, returnByValue: true };
      const { result, exceptionDetails } = await ask('Runtime.evaluate', params, sessionId);
      if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
      return result?.value;
    },
    hide: async () => void (await ask('Target.createTarget', { url: 'about:blank' })),
    async close() {
      ask('Browser.close', {}).catch(() => {});
      await once(child, 'exit');
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
