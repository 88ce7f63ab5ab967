import { fromHex } from '$lib/bytes/hex';
import { defineRules, type FindingLog, type Place } from '$lib/inspection/finding';
import type { InputFile } from '$lib/inspection/input-file';
import { checkText } from '$lib/inspection/text-limits';
import { Framer } from '$lib/instrument/framer';
import { Lines } from '$lib/text/lines';
import { counted } from '$lib/text/numbers';
import { newSurvey, type Survey } from '../model/survey';
import { adopt, readingOf } from './adopt';
import { cut, isShotType, isSoundShot } from './frames';
import { decodeShot, PACKET_BYTES, shotIdOf } from './packet';
import { EMPTY_RECORD } from './protocol';

const RULES = defineRules('cavway-packets', {
  damaged: 'error',
  tooMany: 'error',
  accuracy: 'warning',
  repeated: 'note',
  calibration: 'note',
});

/** Repeats count too. */
const MOST_PACKETS = 100_000;
const HEX_PACKET = /^[0-9a-f]{128}$/i;
const RECOGNISED_WITHIN_BYTES = 4 * PACKET_BYTES;

const isShot = (packet: Uint8Array): boolean => isShotType(packet[0]) && isSoundShot(packet);

function packetOfLine(line: string): Uint8Array | undefined {
  const digits = line.length < 1000 ? line.replace(/0x|[\s,;:"-]/gi, '') : '';
  return HEX_PACKET.test(digits) ? fromHex(digits) : undefined;
}

function isHex({ head }: InputFile): boolean {
  return head.split(/[\r\n]+/, 20).some((line) => {
    const packet = packetOfLine(line);
    return packet !== undefined && isShot(packet);
  });
}

export function holdsPackets(file: InputFile): boolean {
  const shots = new Framer(cut)
    .push(file.bytes.subarray(0, RECOGNISED_WITHIN_BYTES))
    .map(({ kind, bytes }) => kind === 'frame' && isShotType(bytes[0]));
  // One likely packet could be chance, unless the file begins with it.
  return shots[0] || shots.filter(Boolean).length > 1 || isHex(file);
}

function* hexPackets(file: InputFile, findings: FindingLog): Generator<[Uint8Array, Place]> {
  checkText(file.text);
  const lines = Lines.of(file.text);
  for (let line = 1; line <= lines.count; line++) {
    const text = lines.at(line).replaceAll('\x1a', '').trim();
    const packet = packetOfLine(text);
    if (!text || text.startsWith('#') || packet?.[0] === EMPTY_RECORD) continue;
    if (packet && isShot(packet)) yield [packet, { line }];
    else {
      const why = packet ? 'Its bytes do not make a shot' : 'It is not 64 bytes in hex';
      findings.add(RULES.damaged, { line }, `The line is left out. ${why}.`);
    }
  }
}

function* rawPackets({ bytes }: InputFile, findings: FindingLog): Generator<[Uint8Array, Place]> {
  for (let offset = 0, end = 0; offset <= bytes.length; offset = Math.max(offset + 1, end)) {
    const isLast = offset === bytes.length;
    if (!isLast && !isShotType(bytes[offset])) continue;
    const packet = bytes.subarray(offset, offset + PACKET_BYTES);
    if (!isLast && (packet.length < PACKET_BYTES || !isShot(packet))) continue;
    // Line ends follow shots on USB, and a dump of the history ends in empty records.
    const skipped = bytes.subarray(end, offset);
    if (skipped.some((byte) => byte !== 0x0d && byte !== 0x0a && byte !== EMPTY_RECORD)) {
      const message = `No whole shot is in these ${counted(skipped.length, 'byte')}. They are left out.`;
      findings.add(RULES.damaged, { offset: end, length: skipped.length }, message);
    }
    if (!isLast) yield [packet, { offset, length: PACKET_BYTES }];
    end = offset + PACKET_BYTES;
  }
}

/** In the order of the file, each shot once. */
export function readPackets(file: InputFile, findings: FindingLog): Uint8Array[] {
  const packets = new Map<string, Uint8Array>();
  let count = 0;
  for (const [packet, place] of (isHex(file) ? hexPackets : rawPackets)(file, findings)) {
    if (++count > MOST_PACKETS) {
      findings.add(
        RULES.tooMany,
        place,
        `Only ${counted(MOST_PACKETS, 'packet')} are read. Split the file.`,
      );
      break;
    }
    const id = shotIdOf(packet);
    if (packets.has(id)) {
      findings.add(RULES.repeated, place, 'This shot came before. It counts once.');
      continue;
    }
    packets.set(id, packet);
    const { kind, errors } = decodeShot(packet);
    if (kind === 'calibration')
      findings.add(RULES.calibration, place, 'A calibration shot is no part of the survey.');
    else if (errors.length > 0)
      findings.add(RULES.accuracy, place, `${errors.join(' ')} The shot is kept.`);
  }
  return [...packets.values()];
}

/** A dump of the history runs from the newest shot back, and is turned round. */
export function surveyOfPackets(name: string, packets: readonly Uint8Array[]): Survey {
  const readings = packets.flatMap((packet) => readingOf(packet) ?? []);
  const times = readings.map(({ localTimeS = 0 }) => localTimeS);
  const trend = times.slice(1).reduce((sum, timeS, i) => sum + Math.sign(timeS - times[i]), 0);
  if (trend < 0) readings.reverse();
  return adopt(
    newSurvey(name),
    readings.map((reading) => ({ reading })),
  );
}
