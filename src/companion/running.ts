import { get } from 'node:http';
import { json } from 'node:stream/consumers';

const ANSWER_MS = 3000;

/** Whether it is Fieldbeam, of any release, that holds a port of this computer. */
export function isFieldbeamAt(host: string, port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const signal = AbortSignal.timeout(ANSWER_MS);
    get({ host, port, path: '/manifest.webmanifest', agent: false, signal }, (reply) =>
      json(reply).then(
        (manifest) => resolve((manifest as { name?: string } | null)?.name === 'Fieldbeam'),
        () => resolve(false),
      ),
    ).on('error', () => resolve(false));
  });
}
