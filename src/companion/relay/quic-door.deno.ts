// Runs under Deno, which has the WebTransport server that Node lacks. It only ends QUIC: each stream
// is passed to the relay's core over loopback TCP. Each line of JSON on stdin opens a port with a
// new certificate.
import { createInterface } from 'node:readline';

export interface DoorSetup {
  host: string;
  corePort: number;
  cert: string;
  key: string;
}

interface Duplex {
  readable: ReadableStream<Uint8Array>;
  writable: WritableStream<Uint8Array>;
}

interface Incoming {
  accept(): Promise<unknown>;
}

declare const Deno: {
  QuicEndpoint: new (address: { hostname: string; port: number }) => {
    addr: { port: number };
    listen(tls: object): { incoming(): Promise<Incoming> };
  };
  upgradeWebTransport(connection: unknown): Promise<WebTransport>;
  connect(address: object): Promise<Duplex & { setNoDelay(isOn: boolean): void }>;
};

async function pass(incoming: Incoming, corePort: number): Promise<void> {
  const transport = await Deno.upgradeWebTransport(await incoming.accept());
  await transport.ready;
  const page: Duplex = (await transport.incomingBidirectionalStreams.getReader().read()).value;
  const core = await Deno.connect({ hostname: '127.0.0.1', port: corePort });
  core.setNoDelay(true);
  await Promise.allSettled([
    page.readable.pipeTo(core.writable),
    core.readable.pipeTo(page.writable),
  ]);
}

async function listen({ host, corePort, cert, key }: DoorSetup): Promise<never> {
  const endpoint = new Deno.QuicEndpoint({ hostname: host, port: 0 });
  const listener = endpoint.listen({ cert, key, alpnProtocols: ['h3'] });
  console.log(String(endpoint.addr.port));
  for (;;) pass(await listener.incoming(), corePort).catch(() => {});
}

// A page that goes away rejects promises inside Deno that nothing here can reach.
addEventListener('unhandledrejection', (event) => event.preventDefault());

createInterface({ input: process.stdin })
  .on('line', (line) => listen(JSON.parse(line) as DoorSetup).catch(() => process.exit(1)))
  .once('close', () => process.exit(0));
