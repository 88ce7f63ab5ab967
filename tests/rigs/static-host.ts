import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import sirv from 'sirv';

const FOLDER = '/tools/fieldbeam';

/** A web server with `build/` in a sub-folder, no relay, and the rules of GitHub Pages. */
export async function startStaticHost() {
  const files = sirv('build');
  const hidden = existsSync('build/.nojekyll') ? /\/\./ : /\/[._]/;
  let release = '';
  const server = createServer((request, response) => {
    const notFound = () =>
      response.writeHead(404, { 'Content-Type': 'text/html' }).end(readFileSync('build/404.html'));
    const { url } = request;
    if (!url!.startsWith(`${FOLDER}/`)) return response.writeHead(404).end();
    request.url = url!.slice(FOLDER.length);
    if (hidden.test(request.url)) return notFound();
    if (!url!.endsWith('/') && existsSync(`build${request.url}/index.html`))
      return response.writeHead(301, { Location: `${url}/` }).end();
    if (request.url !== '/service-worker.js') return files(request, response, notFound);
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
