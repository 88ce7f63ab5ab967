// What "Check this device" found. It is saved at the head of a traffic log, one line for each item.
import * as v from 'valibot';

export const Options = v.record(v.string(), v.union([v.string(), v.number()]));

export const CheckHead = v.object({
  source: v.picklist(['device', 'simulator', 'replay']),
  checkedAt: v.string(),
  /** Such as "9600 baud, 8N1". */
  line: v.optional(v.string()),
  identity: v.record(v.string(), v.string()),
  caveat: v.optional(v.string()),
});

export const CheckedRead = v.object({
  outcome: v.picklist(['answered', 'refused', 'silent', 'implausible']),
  id: v.string(),
  label: v.string(),
  /** The value, or what went wrong. */
  detail: v.string(),
});

export const CheckedAssumption = v.object({
  verdict: v.picklist(['confirmed', 'contradicted', 'untested']),
  text: v.string(),
  detail: v.string(),
  remedy: v.optional(Options),
});

export interface CheckReport {
  head?: v.InferOutput<typeof CheckHead>;
  reads: v.InferOutput<typeof CheckedRead>[];
  assumptions: v.InferOutput<typeof CheckedAssumption>[];
}
