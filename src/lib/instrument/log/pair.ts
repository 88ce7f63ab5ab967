import type { FindingLog } from '$lib/inspection/finding';
import { cutLeniently, isLineEnd, offWire } from '../lenient';
import type { Protocol } from '../protocol';
import { describeEntry } from '../traffic';
import { RULES, type SavedLog } from './file';

/** A protocol expects whole frames, and a file may hold anything. */
function orFalse(ask: () => boolean | undefined): boolean {
  try {
    return ask() === true;
  } catch {
    return false;
  }
}

type Entry = SavedLog['entries'][number];

const plainOf = ({ plain, bytes }: Entry): Uint8Array => plain ?? bytes;

/** Checks a frame again, as the line did. Returns whether it is damaged. */
function isDamaged(entry: Entry, protocol: Protocol, request?: Uint8Array): boolean {
  const { kind, plain, form } = cutLeniently(protocol, entry.bytes, request) ?? {};
  if (plain) [entry.plain, entry.form] = [plain, form];
  return kind === 'damaged';
}

/** Works out again which reply answers which request, and reports what went wrong on the line. */
export function pairUp({ entries }: SavedLog, protocol: Protocol, findings: FindingLog): void {
  let asked: Entry | undefined;
  for (const [index, entry] of entries.entries()) {
    const { kind, bytes, line } = entry;
    const open = asked;
    if (entry.direction === 'sent') {
      // The request that follows the last piece of a file only ends the transfer.
      const endsFile =
        entries[index - 2]?.kind === 'data' && entries[index - 2].direction === 'received';
      if (open && !endsFile && orFalse(() => protocol.expectsReply?.(open.bytes) ?? true)) {
        const message = (): string => `"${describeEntry(open, protocol).summary}" got no reply.`;
        findings.add(RULES.noReply, { line: open.line }, message);
      }
      entry.isRead =
        kind === 'frame' &&
        orFalse(() => protocol.effect((entry.plain = offWire(protocol, bytes))) === 'read');
      asked = entry;
    } else if (kind === 'echo' || (kind === 'noise' && isLineEnd(bytes))) entry.isRead = true;
    else if (kind === 'noise') {
      findings.add(
        RULES.noise,
        { line },
        'These bytes belong to no frame. Check the baud rate and the cable.',
      );
    } else if (
      kind === 'damaged' ||
      (kind === 'frame' && orFalse(() => isDamaged(entry, protocol, open && plainOf(open))))
    ) {
      entry.kind = 'damaged';
      findings.add(
        RULES.damagedFrame,
        { line },
        'The checksum of this frame is wrong. Check the cable.',
      );
    } else if (
      open &&
      (kind === 'data' ||
        open.kind === 'data' ||
        orFalse(() => protocol.answers(plainOf(entry), plainOf(open))))
    ) {
      Object.assign(entry, { request: plainOf(open), isRead: open.isRead });
      asked = undefined;
    } else entry.isRead = orFalse(() => protocol.isRoutine?.(plainOf(entry)));
  }
}
