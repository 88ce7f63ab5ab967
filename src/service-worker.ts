// Keeps the whole app for use without the server. A new release waits until the page asks for it.
import { base, build, files, prerendered, version } from '$service-worker';

interface Lifecycle extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Fetching extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

// The types for service workers clash with those for pages, so the little that is used is declared here.
declare const self: {
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
  addEventListener(
    type: 'install' | 'activate' | 'message',
    listener: (event: Lifecycle) => void,
  ): void;
  addEventListener(type: 'fetch', listener: (event: Fetching) => void): void;
};

const FAMILY = `fieldbeam ${base} `;
const CACHE = FAMILY + version;
const PAGES = new Set(prerendered);
/** It is packed after the build, which therefore does not list it. */
const SINGLE_FILE = `${base}/fieldbeam.html`;

async function keepAll(): Promise<void> {
  const requests = [...build, ...files, ...prerendered, SINGLE_FILE].map(
    (path) => new Request(path, { cache: 'no-cache' }),
  );
  await (await caches.open(CACHE)).addAll(requests);
}

/** The release before stays, because another tab may still be running it. */
async function takeOver(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request: Request, url: URL): Promise<Response> {
  if (PAGES.has(`${url.pathname}/`))
    return Response.redirect(`${url.origin}${url.pathname}/${url.search}`);
  const kept =
    (await caches.match(url.pathname, { cacheName: CACHE })) ?? (await caches.match(url.pathname));
  return kept ?? fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(keepAll()));
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));
self.addEventListener('message', (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener('fetch', (event) => {
  const url = new URL(event.request.url);
  const isOurs =
    event.request.method === 'GET' &&
    url.origin === location.origin &&
    !url.pathname.startsWith('/relay/');
  if (isOurs) event.respondWith(answer(event.request, url));
});
