// The two kinds of file that tcpdump and Wireshark write.
import { viewOf } from '$lib/bytes/bytes';
import type { FindingLog } from '$lib/inspection/finding';
import { RULES } from './rules';

export interface Captured {
  linkType: number;
  timeUs: number;
  offset: number;
  bytes: Uint8Array;
}

const PCAP = {
  microseconds: 0xa1b2c3d4,
  nanoseconds: 0xa1b23c4d,
  headerBytes: 24,
  recordBytes: 16,
};
const BLOCK = { section: 0x0a0d0d0a, interface: 1, oldPacket: 2, simplePacket: 3, packet: 6 };
const BYTE_ORDER_MARK = 0x1a2b3c4d;
const OPTION = { end: 0, resolution: 9 };
const LARGEST_PACKET = 1 << 24;
const CUT = 'The capture ends inside a packet. All before the cut was read.';

/** Whether a classic capture is little-endian, or nothing if this is none. */
function pcapOrder(view: DataView): boolean | undefined {
  return [true, false].find((isLittle) =>
    [PCAP.microseconds, PCAP.nanoseconds].includes(view.getUint32(0, isLittle)),
  );
}

function sectionOrder(view: DataView, at: number): boolean | undefined {
  if (view.getUint32(at) !== BLOCK.section) return undefined;
  return [true, false].find((isLittle) => view.getUint32(at + 8, isLittle) === BYTE_ORDER_MARK);
}

export function isCapture(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  return bytes.length >= 12 && (pcapOrder(view) ?? sectionOrder(view, 0)) !== undefined;
}

function* readPcap(
  bytes: Uint8Array,
  isLittle: boolean,
  findings: FindingLog,
): Generator<Captured> {
  const view = viewOf(bytes);
  const word = (at: number): number => view.getUint32(at, isLittle);
  if (bytes.length < PCAP.headerBytes) return findings.add(RULES.truncated, { offset: 0 }, CUT);
  const [linkType, ticksPerUs] = [word(20) & 0xffff, word(0) === PCAP.nanoseconds ? 1000 : 1];
  for (let at = PCAP.headerBytes; at < bytes.length;) {
    const offset = at + PCAP.recordBytes;
    const length = offset <= bytes.length ? word(at + 8) : 0;
    if (length > LARGEST_PACKET) {
      return findings.add(
        RULES.damaged,
        { offset: at + 8, length: 4 },
        'No packet is this long. The rest of the capture is lost.',
      );
    }
    if (offset + length > bytes.length) return findings.add(RULES.truncated, { offset: at }, CUT);
    const timeUs = word(at) * 1e6 + Math.round(word(at + 4) / ticksPerUs);
    yield { linkType, timeUs, offset, bytes: bytes.subarray(offset, (at = offset + length)) };
  }
}

function ticksPerSOf(options: Uint8Array, isLittle: boolean): number {
  const view = viewOf(options);
  for (let at = 0; at + 4 < options.length && view.getUint16(at) !== OPTION.end;) {
    const value = options[at + 4];
    if (view.getUint16(at, isLittle) === OPTION.resolution) {
      return value & 0x80 ? 2 ** (value & 0x7f) : 10 ** value;
    }
    at += 4 + 4 * Math.ceil(view.getUint16(at + 2, isLittle) / 4);
  }
  return 1e6;
}

function* readPcapng(bytes: Uint8Array, findings: FindingLog): Generator<Captured> {
  const view = viewOf(bytes);
  let [isLittle, timeUs] = [true, 0];
  let interfaces: { linkType: number; ticksPerS: number }[] = [];
  const word = (at: number): number => view.getUint32(at, isLittle);
  for (let at = 0, length; at < bytes.length; at += length) {
    if (at + 12 > bytes.length) return findings.add(RULES.truncated, { offset: at }, CUT);
    isLittle = sectionOrder(view, at) ?? isLittle;
    const type = word(at);
    length = word(at + 4);
    const end = at + length - 4;
    const isSane = length >= 12 && length <= LARGEST_PACKET;
    if (isSane && at + length > bytes.length)
      return findings.add(RULES.truncated, { offset: at }, CUT);
    if (!isSane || word(end) !== length) {
      return findings.add(
        RULES.damaged,
        { offset: at, length: 8 },
        "This block's length is wrong. The rest of the capture is lost.",
      );
    }
    if (type === BLOCK.section) interfaces = [];
    if (type === BLOCK.interface) {
      const ticksPerS = ticksPerSOf(bytes.subarray(at + 16, end), isLittle);
      interfaces.push({ linkType: view.getUint16(at + 8, isLittle), ticksPerS });
    }
    const isSimple = type === BLOCK.simplePacket;
    const offset = at + (isSimple ? 12 : 28);
    if ((!isSimple && type !== BLOCK.packet && type !== BLOCK.oldPacket) || offset > end) continue;
    const index =
      type === BLOCK.packet ? word(at + 8) : isSimple ? 0 : view.getUint16(at + 8, isLittle);
    const { linkType = -1, ticksPerS = 1e6 } = interfaces.at(index) ?? {};
    // A simple packet has no time, and keeps the one before.
    if (!isSimple)
      timeUs = Math.round(((word(at + 12) * 2 ** 32 + word(at + 16)) / ticksPerS) * 1e6);
    const captured = word(at + (isSimple ? 8 : 20));
    yield {
      linkType,
      timeUs,
      offset,
      bytes: bytes.subarray(offset, Math.min(offset + captured, end)),
    };
  }
}

export function readCaptured(bytes: Uint8Array, findings: FindingLog): Iterable<Captured> {
  const isLittle = bytes.length < 4 ? true : pcapOrder(viewOf(bytes));
  return isLittle === undefined ? readPcapng(bytes, findings) : readPcap(bytes, isLittle, findings);
}
