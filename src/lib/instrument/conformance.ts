import type { Given } from './inputs';
import type { Value } from './settings';

/**
 * What the conformance suite must know of a device. Its folder has a `conformance.ts` that exports
 * `variants`: one of these for each set of options that changes the protocol or the table.
 */
export interface Conformance {
  name?: string;
  options?: Given;
  /** At least two rows, by id, that hold still in the simulator, with their values there. */
  steady: Record<string, Value>;
  /** Other values for settings that a backup restores, in an order that can be written. */
  changes?: Record<string, Value>;
  /** Raw commands, in hex, that emit, move or erase, by the documents. */
  hazards?: readonly string[];
  /** Tasks, with their arguments, that emit, move or erase. */
  hazardousTasks?: readonly (readonly [name: string, ...args: unknown[]])[];
  /** A changed byte cannot be noticed, so only frames that are cut short are tried. */
  lacksChecksum?: boolean;
}
