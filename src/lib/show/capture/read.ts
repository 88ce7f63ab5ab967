import type { FindingLog } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import { grouped } from '$lib/text/numbers';
import { complaintsOf, decodeAcknowledgement } from '../idn/acknowledgement';
import { Connection, endsConnection, refusalOfPacket } from '../idn/connection';
import { hasBadStructure } from '../idn/dissect-packet';
import { RULES as STREAM_RULES, type OnFault } from '../idn/faults';
import { nameOf } from '../idn/fields';
import {
  COMMAND,
  groupOf,
  HEADER_BYTES,
  IDN_PORT,
  isRealtime,
  LINK_TIMEOUT_MS,
} from '../idn/hello';
import { decodeChannelMessage } from '../idn/message';
import { RecordingBuilder } from '../recording/recording';
import { MOST_LISTED, type Listed, type Timelines } from '../recording/timelines';
import { readDatagrams, type Datagram } from './datagrams';
import { readCaptured } from './pcap';
import { RULES } from './rules';

const LACKS = {
  packetCut: 'Only the beginning of this packet was captured. Capture again with no length limit.',
  lostIpFragment:
    'An IP fragment of this packet is missing. A capture filter by port loses them: filter by host.',
};
/** A stream repeats its configuration, so one that a capture meets halfway is known by then. */
const JOINING_US = 300_000;

function datagramsIn(bytes: Uint8Array, findings: FindingLog): Datagram[] {
  const datagrams: Datagram[] = [];
  for (const datagram of readDatagrams(readCaptured(bytes, findings), findings)) {
    if (datagrams.length === MOST_LISTED) {
      const message = `Reading ends here, at the limit of ${grouped(MOST_LISTED)} UDP packets. Split the capture, as editcap -c does.`;
      findings.add(RULES.pastLimit, { offset: datagram.offset }, message);
      break;
    }
    datagrams.push(datagram);
  }
  return datagrams;
}

/** All traffic of the usual port, and of any other to which a well-formed stream goes. */
function idnOnly(datagrams: Datagram[]): Datagram[] {
  const units = new Set<string>();
  for (const { to, toPort, payload } of datagrams) {
    if (toPort === IDN_PORT || (payload[0] & ~1) !== COMMAND.message) continue;
    if (decodeChannelMessage(payload.subarray(HEADER_BYTES))) units.add(`${to}:${toPort}`);
  }
  const isUnit = (address: string, port: number): boolean =>
    port === IDN_PORT || units.has(`${address}:${port}`);
  return datagrams.filter(
    ({ from, fromPort, to, toPort }) => isUnit(to, toPort) || isUnit(from, fromPort),
  );
}

function checkOther(packet: Uint8Array, fault: OnFault): void {
  if (packet.length < HEADER_BYTES) return fault('badPacket', 'The packet has no header.');
  const command = nameOf(packet[0], COMMAND);
  if (!Object.values<number>(COMMAND).includes(packet[0]))
    fault('unknownCommand', `The command is ${command}.`);
  if (hasBadStructure(packet)) fault('badReply', `The sizes in this ${command} are wrong.`);
  const reply =
    packet[0] === COMMAND.acknowledgement && decodeAcknowledgement(packet.subarray(HEADER_BYTES));
  const complaints = reply ? complaintsOf(reply) : [];
  if (complaints.length > 0) fault('unitComplains', `The unit reports: ${complaints.join('. ')}.`);
}

/** Each connection keeps its own clock, and is put on the timeline where its first message was seen. */
export function readCapture(bytes: Uint8Array, { findings, progress }: ReadContext): Timelines {
  const datagrams = idnOnly(datagramsIn(bytes, findings));
  const builder = new RecordingBuilder('Capture');
  const connections = new Map<string, Connection>();
  const list: Listed[] = [];
  let place = { offset: 0, length: 0 };
  let nowUs = 0;
  const fault: OnFault = (name, message) => findings.add(STREAM_RULES[name], place, message);

  function connect(unit: string, isMetHalfway: boolean): Connection {
    const openedUs = nowUs;
    let originUs: number | undefined;
    return new Connection({
      onFault(name, message) {
        const isEarly = isMetHalfway && originUs === undefined && nowUs - openedUs < JOINING_US;
        if (name !== 'closedChannel' || !isEarly) return fault(name, message);
        fault(
          'openAtStart',
          'The capture begins inside a stream. Its data counts from the next configuration.',
        );
      },
      onChunk: (chunk, route) =>
        builder.add(chunk, route, chunk.timeUs - (originUs ??= chunk.timeUs - nowUs), {
          place: unit,
        }),
      onClose: (route, timeUs) => builder.close(route, timeUs - (originUs ?? 0)),
    });
  }

  function stream({ payload, from, fromPort, to, toPort }: Datagram): Connection | undefined {
    const key = `${from}:${fromPort} ${to}:${toPort} ${groupOf(payload)}`;
    let connection = connections.get(key);
    if (connection && nowUs / 1000 - connection.heardMs > LINK_TIMEOUT_MS) {
      fault(
        'linkTimeout',
        'Nothing came for over a second, so a unit would have closed the connection.',
      );
      connection.heardMs = nowUs / 1000;
    }
    if (refusalOfPacket(payload, connection !== undefined, fault)) return undefined;
    connection ??= connect(toPort === IDN_PORT ? to : `${to}:${toPort}`, nowUs < JOINING_US);
    connections.set(key, connection);
    connection.take(payload, nowUs / 1000);
    if (endsConnection(payload)) connections.delete(key);
    return connection;
  }

  for (const datagram of datagrams) {
    const { payload, offset, lack, from, fromPort, to, toPort } = datagram;
    nowUs = Math.max(nowUs, datagram.timeUs - datagrams[0].timeUs);
    place = { offset, length: Math.min(payload.length, bytes.length - offset) };
    let connection: Connection | undefined;
    if (lack) findings.add(RULES[lack], place, LACKS[lack]);
    else if (payload.length >= HEADER_BYTES && isRealtime(payload) && payload[0] <= COMMAND.abort) {
      connection = stream(datagram);
    } else checkOther(payload, fault);
    const way = `${from}:${fromPort} → ${to}:${toPort}`;
    list.push({ bytes: payload, offset, timeUs: nowUs, coding: connection?.stream.coding, way });
    progress(offset / bytes.length);
  }
  if (list.length === 0) {
    const message = `The capture holds no IDN packet. Capture UDP port ${IDN_PORT} on the network that the projector is on.`;
    findings.add(RULES.noIdn, { offset: 0 }, message);
  }
  return { recordings: [builder.recording], lists: [list] };
}
