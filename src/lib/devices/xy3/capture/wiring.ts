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
  /** The channels whose levels are the wrong way up, such as the negative leg of a pair. */
  inverted: v.optional(v.array(Channel), []),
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
  const parsed = v.safeParse(WiringSchema, wiring);
  return parsed.success ? parsed.output : undefined;
}

export const usedChannels = ({ clock, sync, axes }: Wiring): number[] =>
  [clock, sync, ...axes].filter((channel) => channel !== UNUSED);

export const maskOf = (channels: readonly number[]): number =>
  channels.reduce((mask, channel) => mask | (1 << channel), 0);

export const isNamedNegative = (name: string): boolean =>
  /[-−#]\s*$|[\s_](N|NEG)$|^[/!~]/i.test(name);

/** What a channel's name suggests: `clock`, `sync` or one of `AXES`. */
export function roleOf(name: string): string | undefined {
  const words = name.toUpperCase().split(/[^A-Z]+/);
  if (words.some((word) => /^(S?CLK|SCK|CLOCK|SENDCK)$/.test(word))) return 'clock';
  if (words.some((word) => /^(SYNC|CS|SS)$/.test(word))) return 'sync';
  return AXES.find((axis) => words.some((word) => word.replace(/^(DATA|CH)|DATA$/, '') === axis));
}
