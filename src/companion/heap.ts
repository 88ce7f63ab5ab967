import { setFlagsFromString } from 'node:v8';

/** A later V8 may not know the flags, and would print that. */
const LAST_KNOWN_V8 = 12;

/**
 * Reading a file keeps most of what it allocates, and then the process ends. Collecting less often
 * on the way saves a tenth of the time for a large survey. The heap's limit stays as it is.
 */
export function growHeapEagerly(): void {
  if (parseInt(process.versions.v8) > LAST_KNOWN_V8) return;
  setFlagsFromString('--semi-space-growth-factor=16');
  setFlagsFromString('--heap-growing-percent=900');
}
