// What the bytes on a line say about why a device was not identified.
import { concatBytes } from '$lib/bytes/bytes';
import { crc16Modbus } from '$lib/bytes/checksums';
import { latin1 } from '$lib/text/encoding';
import { counted } from '$lib/text/numbers';
import type { Device, Facts } from '../device';
import { Framer } from '../framer';
import type { Given } from '../inputs';
import { isLineEnd } from '../lenient';
import type { Protocol } from '../protocol';
import { SILENT } from '../queue';
import type { Misfit } from '../reception';
import { showBytes, type TrafficEntry } from '../traffic';

export interface Heard {
  /** `frames` are sound ones of this protocol, which still do not identify the device. */
  kind: 'identified' | 'stranger' | 'frames' | 'checksum' | 'text' | 'garbage' | 'echo' | 'silence';
  text: string;
  /** For `checksum`: the switches under which the frames verify. */
  remedies?: Given[];
  identity?: Facts;
}

/** Another device of the catalogue. Its frames are only listened for. */
export interface Other {
  name: string;
  protocol: Protocol;
}

export interface Sighting {
  entries: readonly TrafficEntry[];
  misfit?: Misfit;
  /** Framing and parity errors, which swallow their bytes. */
  lineErrors?: number;
  /** Why the driver did not accept the device. */
  failure?: string;
}

export const SHOWN_BYTES = 40;
const LOOKED_AT_BYTES = 4096;
const TEXT_PROTOCOLS: [RegExp, string][] = [
  [/^:[0-9A-F]{6,}\r\n/m, 'Modbus ASCII'],
  [/^\$[A-Z]{5},.*\*[0-9A-F]{2}\r?$/m, 'NMEA, as a satellite receiver does'],
  [/^-\d{3}, ?"[A-Z][ -~]+"/m, 'SCPI'],
  [/^HTTP\/\d/, 'HTTP, as a web server does'],
  [/^SSH-\d/, 'SSH'],
];

const sizeOf = (pieces: readonly { bytes: Uint8Array }[]): number =>
  pieces.reduce((sum, { bytes }) => sum + bytes.length, 0);

function speaks({ cut }: Protocol, bytes: Uint8Array): boolean {
  const framer = new Framer(cut);
  const frames = [...framer.push(bytes), ...framer.flush()].filter(({ kind }) => kind === 'frame');
  return sizeOf(frames) >= Math.max(6, 0.7 * bytes.length);
}

/** The first reply is whole, and ends in its CRC. An exception has five bytes. */
const isModbus = (bytes: Uint8Array): boolean =>
  [5, 8, 5 + bytes[2]].some(
    (length) =>
      length <= bytes.length && bytes[0] > 0 && crc16Modbus(bytes.subarray(0, length)) === 0,
  );

function strangerIn(
  bytes: Uint8Array,
  device: Device,
  others: readonly Other[],
): string | undefined {
  const text = latin1(bytes);
  const own = device.search?.strangers?.find(({ answer }) => answer.test(text));
  if (own) return own.says;
  const other = others.find(({ protocol }) => speaks(protocol, bytes));
  if (other)
    return `What is on this port speaks like another device, "${other.name}". Pick another port, or open that device's page.`;
  const name = isModbus(bytes)
    ? 'Modbus RTU'
    : TEXT_PROTOCOLS.find(([pattern]) => pattern.test(text))?.[1];
  return (
    name &&
    `What is on this port speaks ${name}, which Fieldbeam does not. Pick another port, or set the device to its own protocol.`
  );
}

/** The queue's advice is that for a silent line, which this is not. */
export function whyRefused(failure = ''): string {
  return failure.startsWith(SILENT)
    ? 'What the device sends is not the reply that was expected. Check its address, and look under Traffic.'
    : failure;
}

export function diagnose(
  device: Device,
  { entries, misfit, lineErrors = 0, failure }: Sighting,
  others: readonly Other[] = [],
): Heard {
  const received = entries.filter(
    ({ direction, kind }) => direction !== 'sent' && kind !== 'remark',
  );
  const came = received.filter(({ kind }) => kind !== 'echo');
  const bytes = concatBytes(came.map((entry) => entry.bytes)).subarray(0, LOOKED_AT_BYTES);
  if (isLineEnd(bytes) && lineErrors === 0) {
    return received.length > came.length
      ? {
          kind: 'echo',
          text: 'Only an echo of each request comes back, so the adapter works and the device is silent. Check its power, its address and the wiring: on RS-485, try A and B the other way round.',
        }
      : {
          kind: 'silence',
          text: 'The line is silent. Check the power, the port and the cable: transmit and receive may need to be crossed.',
        };
  }
  const [sound, damaged] = ['frame', 'damaged'].map((wanted) =>
    sizeOf(came.filter(({ kind }) => kind === wanted)),
  );
  // Garbage can hold the start of a frame by chance.
  const isFramed = sound + damaged >= sizeOf(came) / 3 && sound + damaged > 0;
  if (isFramed && sound > damaged) {
    return {
      kind: 'frames',
      text: `Sound frames of this protocol come. ${whyRefused(failure)}`.trim(),
    };
  }
  if (isFramed && misfit) return { kind: 'checksum', ...misfit };
  const stranger = strangerIn(bytes, device, others);
  if (stranger) return { kind: 'stranger', text: stranger };
  if (isFramed) {
    const text =
      'Frames of the right shape come, but no known form of checksum makes them verify. The line may be noisy.';
    return { kind: 'checksum', text, remedies: [] };
  }
  const isText =
    bytes.length >= 3 && /^[\t\r\n -~]*[A-Za-z0-9]{2}[\t\r\n -~]*[\r\n>]/.test(latin1(bytes));
  const sample = showBytes(bytes.subarray(0, SHOWN_BYTES), isText);
  if (isText)
    return {
      kind: 'text',
      text: `Readable text comes, so the baud rate is right, but it is not this protocol: ${sample}`,
    };
  const what =
    bytes.length > 0
      ? `${counted(sizeOf(came), 'byte')} came that make no frame`
      : 'Bytes came broken';
  return { kind: 'garbage', text: `${what}, as at a wrong baud rate or parity.` };
}
