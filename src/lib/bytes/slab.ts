const SLAB_BYTES = 1 << 17;
const LARGEST_SHARED = SLAB_BYTES / 16;

let slab = new ArrayBuffer(0);
let used = 0;

/**
 * Zeroed bytes for one of thousands of packets a second. A buffer of their own costs more to make and
 * to collect than to fill, so small ones share one. Copy them before they are handed over or stored.
 */
export function packetBytes(length: number): Uint8Array {
  if (length > LARGEST_SHARED) return new Uint8Array(length);
  if (used + length > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  used += length;
  return new Uint8Array(slab, used - length, length);
}
