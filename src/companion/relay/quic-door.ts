import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { QuicDoor } from '$lib/links/relay/doors';
import type { DoorSetup } from './quic-door.deno';

/** A day before the certificate runs out. Streams that are open stay with the old door. */
const RENEW_MS = 12 * 24 * 3_600_000;
const STARTING_MS = 10_000;

/** The binary itself: the `deno` package's own launcher needs an install script to have run. */
function findDeno(): string {
  const { platform, arch } = process;
  const target = `${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`;
  const name = platform === 'win32' ? 'deno.exe' : 'deno';
  return createRequire(import.meta.url).resolve(`@deno/${target}/${name}`);
}

async function start(
  host: string,
  onStream: (stream: Socket) => void,
  onExit: () => void,
): Promise<QuicDoor> {
  const deno = findDeno();
  const { cert, key, hash } = await (await import('./certificate')).makeCertificate();
  const core = createServer({ noDelay: true }, onStream).listen(0, '127.0.0.1').unref();
  await once(core, 'listening');
  const script = fileURLToPath(new URL('quic-door.js', import.meta.url));
  const flags = ['--quiet', '--no-config', '--no-lock', '--unstable-net', '--allow-net'];
  const child = spawn(deno, ['run', ...flags, script], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: '1' },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  child.once('close', () => (core.close(), onExit()));
  const setup: DoorSetup = { host, corePort: (core.address() as AddressInfo).port, cert, key };
  child.stdin.on('error', () => {}).write(`${JSON.stringify(setup)}\n`);
  return new Promise((resolve, reject) => {
    child.stdout.once('data', (port) => resolve({ port: parseInt(String(port)), hash }));
    child.once('error', reject).once('exit', () => reject(new Error('Deno ended.')));
    setTimeout(reject, STARTING_MS, new Error('Deno did not start.')).unref();
  });
}

/** Starts the door when it is first asked for. Undefined if it cannot run: pages use WebSocket. */
export function quicDoor(
  host: string,
  onStream: (stream: Socket) => void,
): () => Promise<QuicDoor | undefined> {
  let door: Promise<QuicDoor | undefined> | undefined;
  let startedAt = 0;
  return () => {
    if (!door || Date.now() - startedAt > RENEW_MS) {
      startedAt = Date.now();
      door = start(host, onStream, () => (door = undefined)).catch((cause: Error) => {
        console.error(`WebTransport is off, so WebSocket is used: ${cause.message.split('\n')[0]}`);
        return undefined;
      });
    }
    return door;
  };
}
