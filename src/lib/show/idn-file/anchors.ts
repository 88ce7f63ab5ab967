// The header's list of anchors, with their tracks and locators (IDN-File 3 and 4.1).
import { hasBytesAt, viewOf } from '$lib/bytes/bytes';
import type { FindingLog } from '$lib/inspection/finding';
import { decodePadded } from '$lib/text/encoding';
import { NAME_BYTES } from '../idn/hello';
import { ANCHOR, CONTENT, contentAt, FORMAT_AND_VERSION, hasHeader, HEADER } from './layout';
import { HEADER_BYTES, LOCATOR, POINTER_BYTES, pointerAt, sizeAt, TRACK_BYTES } from './layout';
import { RULES } from './rules';

export interface Anchor {
  offset: number;
  name: string;
  durationMs: number;
  first: number;
  last: number;
  length: number;
  /** By service id. */
  tracks: Map<number, { name: string; serviceType: number }>;
  /** Where the movie is at each whole second, and at its end. */
  locator?: number[];
}

/** Walks a linked list of messages. Returns false if a link is broken, or leads back. */
function follow(
  bytes: Uint8Array,
  at: number,
  shape: { content: number; fewestBytes: number; next: number },
  isTaken: (from: number, to: number) => boolean,
  visit: (message: Uint8Array, offset: number) => void,
): boolean {
  while (at !== 0) {
    const size = at < bytes.length ? sizeAt(bytes, at) : 0;
    const isWhole = size >= shape.fewestBytes && at + size <= bytes.length;
    if (!isWhole || contentAt(bytes, at) !== shape.content || isTaken(at, at + size)) return false;
    visit(bytes.subarray(at, at + size), at);
    at = pointerAt(bytes, at + shape.next);
  }
  return true;
}

const nameAt = (bytes: Uint8Array, at: number): string =>
  decodePadded(bytes.subarray(at, at + NAME_BYTES));

function readTracks(anchor: Uint8Array, offset: number, findings: FindingLog): Anchor['tracks'] {
  const tracks: Anchor['tracks'] = new Map();
  for (let at = ANCHOR.tracks; at + TRACK_BYTES <= anchor.length; at += TRACK_BYTES) {
    const [serviceId, serviceType] = anchor.subarray(at);
    if (tracks.has(serviceId)) {
      const message = `Two tracks have service id ${serviceId}. The first was used.`;
      findings.add(RULES.badTrack, { offset: offset + at, length: TRACK_BYTES }, message);
    } else if (serviceId !== 0)
      tracks.set(serviceId, { name: nameAt(anchor, at + 4), serviceType });
  }
  return tracks;
}

/** `isWhole` is false if anchors may be missing from the list. */
export function readAnchors(
  bytes: Uint8Array,
  findings: FindingLog,
): { anchors: Anchor[]; isWhole: boolean } {
  const anchors: Anchor[] = [];
  if (!hasHeader(bytes) || bytes.length < HEADER_BYTES) {
    findings.add(RULES.badHeader, { offset: 0 }, 'The header is damaged, cut or missing.');
    if (bytes.length < HEADER_BYTES) return { anchors, isWhole: false };
  } else if (!hasBytesAt(bytes, HEADER.format, FORMAT_AND_VERSION)) {
    const message = 'Only format 1, version 1 is known. The file was read as that.';
    findings.add(RULES.unknownVersion, { offset: HEADER.format, length: 2 }, message);
  }
  // Messages do not overlap, so together they cannot be longer than the file.
  let budget = bytes.length;
  const seen = new Set<number>();
  const isTaken = (from: number, to: number): boolean =>
    (budget -= to - from) < 0 || seen.size === seen.add(from).size;

  function readLocator(anchorAt: number): number[] | undefined {
    const entries: number[] = [];
    const shape = { content: CONTENT.locator, fewestBytes: LOCATOR.entries, next: LOCATOR.next };
    const place = { offset: anchorAt + ANCHOR.locator, length: POINTER_BYTES };
    const isWhole = follow(bytes, pointerAt(bytes, place.offset), shape, isTaken, (locator) => {
      for (let at = LOCATOR.entries; at + POINTER_BYTES <= locator.length; at += POINTER_BYTES) {
        entries.push(pointerAt(locator, at));
      }
    });
    if (!isWhole) findings.add(RULES.badLocator, place, 'This pointer leads to no whole locator.');
    else if (entries.length > 0) return entries;
    else if (pointerAt(bytes, anchorAt + ANCHOR.first) !== 0) {
      findings.add(
        RULES.noLocator,
        place,
        'The stream has no locator, so some players cannot seek in it.',
      );
    }
    return undefined;
  }

  const shape = { content: CONTENT.anchor, fewestBytes: ANCHOR.tracks, next: ANCHOR.next };
  const isWhole = follow(
    bytes,
    pointerAt(bytes, HEADER.firstAnchor),
    shape,
    isTaken,
    (anchor, offset) =>
      anchors.push({
        offset,
        name: nameAt(anchor, ANCHOR.name),
        durationMs: viewOf(anchor).getUint32(ANCHOR.durationMs),
        first: pointerAt(anchor, ANCHOR.first),
        last: pointerAt(anchor, ANCHOR.last),
        length: pointerAt(anchor, ANCHOR.length),
        tracks: readTracks(anchor, offset, findings),
        locator: readLocator(offset),
      }),
  );
  if (!isWhole) {
    const before = anchors.at(-1);
    const offset = before ? before.offset + ANCHOR.next : HEADER.firstAnchor;
    findings.add(
      RULES.badAnchor,
      { offset, length: POINTER_BYTES },
      'This pointer leads to no anchor.',
    );
  }
  return { anchors, isWhole };
}
