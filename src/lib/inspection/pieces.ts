import { concatBytes } from '$lib/bytes/bytes';
import { encodeText } from '$lib/text/encoding';
import type { Pieces } from './format';

/** Each piece becomes a Blob of its own at once, so that the browser can move it out of memory. */
export function blobOf(pieces: Pieces): Blob {
  return new Blob(Array.from(pieces, (piece) => new Blob([piece as BlobPart])));
}

export function bytesOf(pieces: Pieces): Uint8Array {
  return concatBytes(
    Array.from(pieces, (piece) => (typeof piece === 'string' ? encodeText(piece) : piece)),
  );
}
