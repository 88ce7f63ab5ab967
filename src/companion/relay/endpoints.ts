import type { OpenEndpoint } from './endpoint';
import { openIdn } from './idn-endpoint';

/** All that the relay can reach, by the `kind` that the page asks for. */
export const ENDPOINTS = new Map<string, OpenEndpoint>([['idn', openIdn]]);
