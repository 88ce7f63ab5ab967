import * as v from 'valibot';
import { AXES } from '../forward/axes';

const Channel = v.pipe(v.number(), v.integer(), v.minValue(-1), v.maxValue(31));

const WiringSchema = v.object({
  bus: v.picklist(['xy3', 'xy2']),
  clock: Channel,
  sync: Channel,
  /** The channel of each of `AXES`, or `UNUSED`. */
  axes: v.pipe(v.array(Channel), v.length(AXES.length)),
  isSigned: v.boolean(),
});

/** Which channel of a capture carries what. */
export type Wiring = v.InferOutput<typeof WiringSchema>;

export const UNUSED = -1;

/** The stored record of what users have assigned, by the name and the channels of the capture. */
export const WIRINGS_ID = 'xy3/wirings';

export interface Wirings {
  id: string;
  byCapture: Record<string, Wiring | undefined>;
}

export function storedWiring(settings: unknown, key: string): Wiring | undefined {
  const wiring = (settings as Partial<Wirings> | undefined)?.byCapture?.[key];
  return v.is(WiringSchema, wiring) ? wiring : undefined;
}

/** What a channel's name suggests: `clock`, `sync` or one of `AXES`. */
export function roleOf(name: string): string | undefined {
  const words = name.toUpperCase().split(/[^A-Z]+/);
  if (words.some((word) => /^(S?CLK|SCK|CLOCK|SENDCK)$/.test(word))) return 'clock';
  if (words.some((word) => /^(SYNC|CS|SS)$/.test(word))) return 'sync';
  return AXES.find((axis) => words.some((word) => word.replace(/^(DATA|CH)|DATA$/, '') === axis));
}
