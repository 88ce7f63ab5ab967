import { Unavailable, type Driver, type DriverHost } from '$lib/instrument/device';
import type { RequestQueue } from '$lib/instrument/queue';
import type { Value } from '$lib/instrument/settings';
import { AXES } from './forward/axes';
import { LAYOUTS, TYPE, type Synchroniser } from './frames';
import type { Row, Wire } from './settings';
import { valuesIn, type Dialect } from './values';

export interface BackchannelState {
  link: 'silent' | 'outOfSync' | 'inSync';
  packets: number;
  unknownPackets: number;
  losses: number;
  droppedBytes: number;
  /** For each axis, the sum of all its movements, and whether it has moved just now. */
  travelled: number[];
  isMoving: boolean[];
  /** Newest first. */
  debug: string[];
}

/** How long a packet waits for the head that vouches for it, before silence does so too. */
const HOLD_MS = 100;
const SILENT_MS = 5000;
const MOVEMENT_FRESH_MS = 1000;
/** Movement can come thousands of times a second. */
const MOVEMENT_SHARED_MS = 50;
const DEBUG_KEPT = 20;
const ONLY_LISTENS = 'The backchannel only listens.';

export function driver(
  queue: RequestQueue,
  host: DriverHost<Wire>,
  line: Synchroniser,
  dialect: Dialect,
): Driver<Wire> {
  const latest = new Map<number, (Value | undefined)[]>();
  const travelled = AXES.map(() => 0);
  const movedAtMs = AXES.map(() => -Infinity);
  let debug: string[] = [];
  let [packets, unknownPackets] = [0, 0];
  let [heardAtMs, movementAtMs, droppedAtMs, dropped] = [-Infinity, -Infinity, -Infinity, 0];
  let held: { packet: Uint8Array; retractions: number } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let sharedAtMs = -Infinity;

  function share(type: number): void {
    const values = latest.get(type);
    host.share(({ wire }) => (wire.type === type ? values?.[wire.index] : undefined));
  }

  function take(packet: Uint8Array): void {
    const [type, values] = [packet[1], valuesIn(packet, dialect)];
    packets++;
    heardAtMs = performance.now();
    if (!LAYOUTS[type]) unknownPackets++;
    if (values.length === 0) return;
    latest.set(type, values);
    if (type === TYPE.debug) debug = [String(values[0]), ...debug].slice(0, DEBUG_KEPT);
    if (type !== TYPE.movement) return share(type);
    movementAtMs = heardAtMs;
    for (const [axis, value] of values.entries()) {
      travelled[axis] += Math.abs(Number(value));
      if (value !== 0) movedAtMs[axis] = heardAtMs;
    }
    if (heardAtMs - sharedAtMs < MOVEMENT_SHARED_MS) return;
    sharedAtMs = heardAtMs;
    share(type);
  }

  function release(): void {
    if (held?.retractions === line.retractions) take(held.packet);
    held = undefined;
  }

  function onQuiet(): void {
    release();
    if (sharedAtMs < movementAtMs) share(TYPE.movement);
  }

  queue.onUnprompted = (packet) => {
    release();
    held = { packet, retractions: line.retractions };
    clearTimeout(timer);
    timer = setTimeout(onQuiet, HOLD_MS);
  };

  function linkState(): BackchannelState['link'] {
    const nowMs = performance.now();
    if (line.droppedBytes > dropped) [dropped, droppedAtMs] = [line.droppedBytes, nowMs];
    if (nowMs - Math.max(heardAtMs, droppedAtMs) > SILENT_MS) return 'silent';
    return line.isInSync ? 'inSync' : 'outOfSync';
  }

  function doubt({ wire }: Row): string | undefined {
    if (latest.get(wire.type)?.[wire.index] === undefined)
      return 'The scanhead has not reported it.';
    if (!line.isInSync) return 'The backchannel is out of sync.';
    const nowMs = performance.now();
    if (nowMs - heardAtMs > SILENT_MS) return 'The scanhead has fallen silent.';
    // All other values are sent when they change, so age says nothing about them.
    const isOld = wire.type === TYPE.movement && nowMs - movementAtMs > MOVEMENT_FRESH_MS;
    return isOld ? 'No movement is being reported.' : undefined;
  }

  return {
    doubt,
    // A scanhead cannot be asked, and may keep its name to itself for as long as it is scanning.
    identify: async () => [],
    watch: async () => void (await queue.ended),
    async read(row) {
      const [value, problem] = [latest.get(row.wire.type)?.[row.wire.index], doubt(row)];
      if (value === undefined || problem) throw new Unavailable(problem);
      return value;
    },
    write: () => Promise.reject(new Error(ONLY_LISTENS)),
    run: () => Promise.reject(new Error(ONLY_LISTENS)),
    async stop() {},
    state: (): BackchannelState => ({
      link: linkState(),
      packets,
      unknownPackets,
      losses: line.losses,
      droppedBytes: line.droppedBytes,
      travelled,
      isMoving: movedAtMs.map((atMs) => performance.now() - atMs < MOVEMENT_FRESH_MS / 2),
      debug,
    }),
  };
}
