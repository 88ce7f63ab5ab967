import type { OpenEndpoint } from './endpoint';
import { IDN_ENDPOINTS } from './idn-endpoint';
import { MARKER_ENDPOINTS } from './marker-endpoints';

/** All that the relay can reach, by the `kind` that the page asks for. */
export const ENDPOINTS = new Map<string, OpenEndpoint>(
  Object.entries({ ...IDN_ENDPOINTS, ...MARKER_ENDPOINTS }),
);
