import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { QuicDoor } from '$lib/links/relay/doors';
import type { DoorSetup } from './quic-door.deno';

/** A day before the certificate runs out. Streams that are open keep the old one. */
const RENEW_MS = 12 * 24 * 3_600_000;
const STARTING_MS = 10_000;

/** The binary itself: the `deno` package's own launcher needs an install script to have run. */
function findDeno(): string {
  const { platform, arch } = process;
  const target = `${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`;
  const name = platform === 'win32' ? 'deno.exe' : 'deno';
  return createRequire(import.meta.url).resolve(`@deno/${target}/${name}`);
}

/** Starts the one Deno process. Resolves with the way to have it listen with a new certificate. */
async function start(
  host: string,
  onStream: (stream: Socket) => void,
  onExit: () => void,
): Promise<() => Promise<QuicDoor>> {
  const deno = findDeno();
  const core = createServer({ noDelay: true }, onStream).listen(0, '127.0.0.1').unref();
  await once(core, 'listening');
  const script = fileURLToPath(new URL('quic-door.js', import.meta.url));
  const flags = ['--quiet', '--no-config', '--no-lock', '--unstable-net', '--allow-net'];
  const child = spawn(deno, ['run', ...flags, script], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: '1' },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = new Promise<never>((_, reject) => {
    child.once('error', reject).once('exit', () => reject(new Error('Deno ended.')));
  });
  ended.catch(() => {});
  child.once('close', () => (core.close(), onExit()));
  child.stdin.on('error', () => {});
  return async () => {
    const { cert, key, hash } = await (await import('./certificate')).makeCertificate();
    const setup: DoorSetup = { host, corePort: (core.address() as AddressInfo)?.port, cert, key };
    child.stdin.write(`${JSON.stringify(setup)}\n`);
    const listening = new Promise<QuicDoor>((resolve, reject) => {
      child.stdout.once('data', (port) => resolve({ port: parseInt(String(port)), hash }));
      setTimeout(reject, STARTING_MS, new Error('Deno did not start.')).unref();
    });
    return Promise.race([listening, ended]);
  };
}

/** Starts the door when it is first asked for. Undefined if it cannot run: pages use WebSocket. */
export function quicDoor(
  host: string,
  onStream: (stream: Socket) => void,
): () => Promise<QuicDoor | undefined> {
  let running: Promise<() => Promise<QuicDoor>> | undefined;
  let door: Promise<QuicDoor | undefined> | undefined;
  let renewedAtMs = 0;
  return () => {
    if (!door || Date.now() - renewedAtMs > RENEW_MS) {
      renewedAtMs = Date.now();
      running ??= start(host, onStream, () => (running = door = undefined));
      door = running
        .then((listen) => listen())
        .catch((cause: Error) => {
          console.error(
            `WebTransport is off, so WebSocket is used: ${cause.message.split('\n')[0]}`,
          );
          return undefined;
        });
    }
    return door;
  };
}
