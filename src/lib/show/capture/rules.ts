import { defineRules } from '$lib/inspection/finding';

/** About the capture itself. What is wrong with its packets has the rules of `idn/faults.ts`. */
export const RULES = defineRules('idn-capture', {
  truncated: 'error',
  damaged: 'error',
  packetCut: 'error',
  lostIpFragment: 'error',
  pastLimit: 'error',
  noIdn: 'error',
  unknownLink: 'warning',
});
