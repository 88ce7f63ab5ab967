// A datagram with its other end, for a channel whose socket talks to many.
//
//   IPv4 address | port u16 | payload
import { concatBytes } from '$lib/bytes/bytes';

export interface Addressed {
  host: string;
  port: number;
  payload: Uint8Array;
}

export function encodeAddressed({ host, port, payload }: Addressed): Uint8Array {
  return concatBytes([host.split('.').map(Number), [port >> 8, port], payload]);
}

export function decodeAddressed(bytes: Uint8Array): Addressed {
  return {
    host: bytes.subarray(0, 4).join('.'),
    port: (bytes[4] << 8) | bytes[5],
    payload: bytes.subarray(6),
  };
}
