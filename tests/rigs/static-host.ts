import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import sirv from 'sirv';

const FOLDER = '/tools/fieldbeam';

/** A plain web server with `build/` in a sub-folder, and no relay. */
export async function startStaticHost() {
  const files = sirv('build');
  let release = '';
  const server = createServer((request, response) => {
    if (!request.url!.startsWith(`${FOLDER}/`)) return response.writeHead(404).end();
    request.url = request.url!.slice(FOLDER.length);
    if (request.url !== '/service-worker.js') return files(request, response);
    response.writeHead(200, { 'Content-Type': 'text/javascript' });
    response.end(readFileSync('build/service-worker.js', 'utf8') + release);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://localhost:${server.address().port}${FOLDER}`,
    publishUpdate: () => (release += '\n// newer'),
    stop: () => (server.close(), server.closeAllConnections()),
  };
}
