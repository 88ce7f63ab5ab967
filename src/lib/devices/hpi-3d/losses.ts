import { isLineEnd } from '$lib/instrument/lenient';
import type { TrafficLog } from '$lib/instrument/traffic';

/** What is left of a lost frame can be a CR or an LF by chance, but not this often. */
const ENDINGS_TO_BE_SURE = 4;

/**
 * The queue passes on only sound frames, but its log keeps all else too, in order. Each call gives
 * the bytes that were thrown away since the call before it. Line endings that a converter puts
 * between the frames are no loss.
 */
export function lossesIn(traffic: TrafficLog): (isAtFrame: boolean) => Uint8Array[] {
  let seen = traffic.counts().ever;
  let endings = 0;
  function isPadding(bytes: Uint8Array): boolean {
    const isEnding = bytes.length <= 2 && isLineEnd(bytes);
    if (endings < ENDINGS_TO_BE_SURE) endings = isEnding ? endings + 1 : 0;
    return isEnding && endings === ENDINGS_TO_BE_SURE;
  }
  return (isAtFrame) => {
    const { all, ever } = traffic.counts();
    const added = Math.min(ever - seen, all);
    seen = ever;
    if (added <= Number(isAtFrame)) return [];
    return traffic
      .rows(all - added, added, true)
      .flatMap(({ kind, bytes }) =>
        kind === 'frame' || kind === 'echo' || isPadding(bytes) ? [] : [bytes],
      );
  };
}
