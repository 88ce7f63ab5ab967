import type { TrafficLog } from '$lib/instrument/traffic';

/**
 * The queue passes on only sound frames, but its log keeps all else too, in order. Each call gives
 * the bytes that were thrown away since the call before it.
 */
export function lossesIn(traffic: TrafficLog): (isAtFrame: boolean) => Uint8Array[] {
  let seen = traffic.counts().ever;
  return (isAtFrame) => {
    const { all, ever } = traffic.counts();
    const added = Math.min(ever - seen, all);
    seen = ever;
    if (added <= Number(isAtFrame)) return [];
    return traffic
      .rows(all - added, added, true)
      .flatMap(({ kind, bytes }) => (kind === 'frame' || kind === 'echo' ? [] : [bytes]));
  };
}
