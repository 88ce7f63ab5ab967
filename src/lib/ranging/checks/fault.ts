import type { Rule } from '$lib/inspection/finding';

/** Adds a finding to the pass that is being read. */
export type Fault = (
  rule: Rule,
  line: number,
  message: string | (() => string),
  column?: number,
) => void;
