import { defineRules } from '$lib/inspection/finding';

/** About the file itself. What is wrong with its messages has the rules of `idn/faults.ts`. */
export const RULES = defineRules('idn-file', {
  badHeader: 'error',
  badAnchor: 'error',
  damaged: 'error',
  truncated: 'error',
  pastLimit: 'error',
  noStream: 'error',
  recovered: 'warning',
  unknownVersion: 'warning',
  unknownMessage: 'warning',
  badBeacon: 'warning',
  noEndBeacon: 'warning',
  wrongLength: 'warning',
  wrongDuration: 'warning',
  badLocator: 'warning',
  badTrack: 'warning',
  noLocator: 'note',
});
