// Runs in the single file, where it stands in for `Worker`.

/** @type {Map<string, string>} */
const urls = new Map();

/** @param {string} name */
function urlOf(name) {
  const source = document.getElementById(name)?.textContent;
  if (!source) throw new Error(`This file lacks the worker ${name}. Download it again.`);
  const url =
    urls.get(name) ??
    URL.createObjectURL(new Blob([JSON.parse(source)], { type: 'text/javascript' }));
  urls.set(name, url);
  return url;
}

/** A page on the disk can start neither a worker from a file nor a module worker from a blob. */
export class EmbeddedWorker extends globalThis.Worker {
  /** @param {URL} url where the site has the worker's script */
  constructor(url) {
    super(urlOf(url.pathname.replace(/.*\//, '')));
  }
}
