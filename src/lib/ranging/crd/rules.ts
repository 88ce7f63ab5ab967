import { defineRules } from '$lib/inspection/finding';

/** What reading itself finds: faults of structure, and values that cannot be read. */
export const RULES = defineRules('crd', {
  truncated: 'error',
  unknownRecord: 'error',
  tooFewFields: 'error',
  notANumber: 'error',
  rangeOutsidePass: 'error',
  missingHeader: 'error',
  missingSessionEnd: 'warning',
});
