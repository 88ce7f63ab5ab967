import { concatBytes } from '$lib/bytes/bytes';

export type Encoding = 'utf-8' | 'utf-8 with a mark' | 'utf-16le' | 'utf-16be';

const PIECE_BYTES = 1 << 20;

const encoder = new TextEncoder();
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });
const windows1252 = new TextDecoder('windows-1252');

export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

/** UTF-8 where the bytes are valid UTF-8, otherwise the Western Windows code page. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    // Streaming goes round a shortcut in Node 20 that decodes this code page as Latin-1.
    return windows1252.decode(bytes, { stream: true });
  }
}

/** A character that is cut off at the end does not count against it. */
export function isUtf8(bytes: Uint8Array): boolean {
  try {
    // A decoder of its own is slow to make, and is needed only where a character may be cut off.
    if (bytes[bytes.length - 1] < 0x80) strictUtf8.decode(bytes);
    else new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/** A fixed-size field that ends early at a zero byte. */
export function decodePadded(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end)).trim();
}

/** One character for each byte, for protocols whose frames are ASCII. */
export function latin1(bytes: Uint8Array): string {
  let text = '';
  // A call takes only so many arguments.
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

/** What a byte-order mark says or, for UTF-16 without one, what the zero bytes suggest. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8 with a mark';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 256);
  let little = 0;
  let big = 0;
  for (let i = 0; i < pairs * 2; i += 2) {
    if (bytes[i] >= 9 && bytes[i + 1] === 0) little++;
    if (bytes[i] === 0 && bytes[i + 1] >= 9) big++;
  }
  if (pairs < 4 || Math.max(little, big) < pairs * 0.8) return 'utf-8';
  return little > big ? 'utf-16le' : 'utf-16be';
}

/** Text in which ASCII is one byte a character, without a byte-order mark. Copies only UTF-16. */
export function toAsciiCompatible(bytes: Uint8Array): Uint8Array {
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-8') return bytes;
  if (encoding === 'utf-8 with a mark') return bytes.subarray(3);
  // In pieces, since a whole file may be longer than a string can be.
  const [decoder, pieces] = [new TextDecoder(encoding), [] as Uint8Array[]];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const end = at + PIECE_BYTES;
    pieces.push(
      encodeText(decoder.decode(bytes.subarray(at, end), { stream: end < bytes.length })),
    );
  }
  return concatBytes(pieces);
}
