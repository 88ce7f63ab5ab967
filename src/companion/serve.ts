import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { Access, isLoopback, type AccessRules } from './relay/access';
import { createRelay } from './relay/relay';
import { isFieldbeamAt } from './running';

const SITE = new URL('../build/', import.meta.url);

function staticSite(): RequestListener {
  const notFound = readFileSync(new URL('404.html', SITE));
  const files = sirv(fileURLToPath(SITE), {
    etag: true,
    setHeaders(response, path) {
      const isHashed = path.includes('/immutable/');
      response.setHeader('Cache-Control', isHashed ? 'max-age=31536000, immutable' : 'no-cache');
    },
  });
  return (request, response) => {
    // Pages link to their assets by relative paths, which need the closing slash.
    const [, page, query = ''] = /^((?:\/[\w-]+)+)(\?.*)?$/.exec(request.url ?? '') ?? [];
    if (page) return void response.writeHead(308, { Location: `${page}/${query}` }).end();
    files(
      request,
      response,
      () => void response.writeHead(404, { 'Content-Type': 'text/html' }).end(notFound),
    );
  };
}

function addressOf(host: string, port: number): string {
  return `http://${isLoopback(host) || host === '0.0.0.0' ? 'localhost' : host}:${port}`;
}

/** Another port would be another store, so a second start points to the first. */
async function runningAt(port: number, { host, origins, allowed }: AccessRules): Promise<string> {
  if (!(await isFieldbeamAt(host === '0.0.0.0' ? '127.0.0.1' : host, port))) {
    throw new Error(
      `Port ${port} is in use by another program. End that one, or choose another port with --port: the browser keeps its data apart for each port.`,
    );
  }
  const url = addressOf(host, port);
  const running = `Fieldbeam is already running at ${url}`;
  if (origins.length + allowed.length > 0 || !isLoopback(host))
    throw new Error(`${running} with the options that it was given. End it first to change them.`);
  console.log(running);
  return url;
}

/** Serves the app and the relay until the process is told to end. Resolves with the app's address. */
export async function serve(port: number, rules: AccessRules): Promise<string> {
  const access = new Access(rules);
  const relay = createRelay(access);
  const site = staticSite();
  const server = createServer((request, response) => {
    response.setHeader('X-Content-Type-Options', 'nosniff');
    // In another site's frame, a click could be steered onto Arm.
    response.setHeader('Content-Security-Policy', "frame-ancestors 'none'");
    if (!access.acceptsHost(request.headers.host))
      response.writeHead(403).end('Unknown host name.');
    else if (request.url?.startsWith('/relay/')) void relay.answer(request, response);
    else site(request, response);
  });
  server.on('upgrade', relay.upgrade).listen(port, rules.host);
  try {
    await once(server, 'listening');
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw thrown;
    return runningAt(port, rules);
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => void relay.close().then(() => process.exit(0)));
  }

  const url = addressOf(rules.host, (server.address() as AddressInfo).port);
  console.log(
    `Fieldbeam is at ${url}\nPairing token, for a page served elsewhere: ${access.token}`,
  );
  for (const origin of rules.origins) {
    console.log(`To pair ${origin}, add this to its address: #relay=${url}&token=${access.token}`);
  }
  return url;
}
