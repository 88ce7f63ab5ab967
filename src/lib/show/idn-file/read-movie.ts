import { hex } from '$lib/bytes/hex';
import type { ReadContext } from '$lib/inspection/format';
import { counted, grouped } from '$lib/text/numbers';
import { MODES } from '../idn/chunk';
import { RULES as STREAM_RULES } from '../idn/faults';
import { isChannelMessage, MESSAGE_HEAD_BYTES } from '../idn/message';
import { StreamReader, type StreamListener } from '../idn/stream-reader';
import { RecordingBuilder, type Recording } from '../recording/recording';
import { MOST_LISTED, type Listed } from '../recording/timelines';
import type { Anchor } from './anchors';
import { CONTENT, contentAt, findBeacon, isBeaconAt, isBeaconContent, sizeAt } from './layout';
import { RULES } from './rules';

export interface ReadMovie {
  recording: Recording;
  list: Listed[];
  /** Just past its last message. */
  end: number;
  isIntact: boolean;
}

/** Content ids of this range are IDN-File's own. A later draft may add to them. */
const isFileContent = (content: number): boolean => content >> 8 === CONTENT.anchor >> 8;

/** Whether a message could begin here. A wrong size or id is how damage shows. */
function isMessageAt(bytes: Uint8Array, at: number): boolean {
  const [size, content] = [sizeAt(bytes, at), contentAt(bytes, at)];
  return content >= 0x8000 ? size >= MESSAGE_HEAD_BYTES : size >= 4 && isFileContent(content);
}

/**
 * Reads from `start` to the end beacon, or to `limit`. After damage it goes on at the next beacon.
 * @param room how many more messages the file may have. If one more is listed, it has been reported
 */
export function readMovie(
  bytes: Uint8Array,
  start: number,
  limit: number,
  anchor: Anchor | undefined,
  { findings, progress }: ReadContext,
  room: number,
): ReadMovie {
  const builder = new RecordingBuilder(anchor?.name ?? 'Recovered');
  const list: Listed[] = [];
  let place = { offset: start, length: 0 };
  let originUs: number | undefined;
  const listener: StreamListener = {
    onFault: (fault, message) => findings.add(STREAM_RULES[fault], place, message),
    onChunk: (chunk, route) => {
      const name = anchor?.tracks.get(route.serviceId)?.name;
      builder.add(chunk, route, chunk.timeUs - (originUs ??= chunk.timeUs), { name });
    },
    onClose: (route, timeUs) => builder.close(route, timeUs - (originUs ?? timeUs)),
    refusalOf({ serviceId, mode }) {
      const type = anchor?.tracks.get(serviceId)?.serviceType;
      if (!anchor || ((type ?? 0) & ~3) === ((MODES[mode]?.serviceType ?? 0) & ~3))
        return undefined;
      const message = `Service ${serviceId} has no track of its type in the anchor. It was read, but a player may skip it.`;
      findings.add(RULES.badTrack, place, message);
      return undefined;
    },
  };
  const stream = new StreamReader(listener);
  const within = bytes.subarray(0, limit);
  const fileEnd = Math.min(limit, bytes.length);
  let [at, isIntact, hasEnded] = [start, true, false];
  // Remembered, so that the search passes over each byte once.
  let beacon = findBeacon(within, at + 1);

  while (at < fileEnd && !hasEnded) {
    if (beacon >= 0 && beacon <= at) beacon = findBeacon(within, at + 1);
    const [size, content] = [sizeAt(bytes, at), contentAt(bytes, at)];
    const swallowsBeacon = beacon >= 0 && beacon < at + size;
    if (!isMessageAt(bytes, at) || at + size > fileEnd || swallowsBeacon) {
      isIntact = false;
      if (beacon < 0) break;
      const message = `${counted(beacon - at, 'damaged byte')} had to be skipped. Reading went on at the next beacon.`;
      findings.add(RULES.damaged, { offset: at, length: beacon - at }, message);
      stream.closeAll();
      at = beacon;
      continue;
    }
    if (content === CONTENT.startBeacon && at > start && !anchor) break;
    const message = bytes.subarray(at, at + size);
    place = { offset: at, length: size };
    const isData = isChannelMessage(message);
    if (isData) {
      stream.take(message);
      originUs ??= stream.timeUs;
    } else if (isBeaconContent(content)) {
      if (!isBeaconAt(bytes, at))
        findings.add(RULES.badBeacon, place, 'This beacon fails its check.');
      hasEnded = content === CONTENT.endBeacon;
    } else if (!Object.values<number>(CONTENT).includes(content)) {
      const text = `Content id 0x${hex(content, 4)} is unknown. It was skipped; players may stop here.`;
      findings.add(RULES.unknownMessage, place, text);
    }
    const timeUs = (stream.timeUs ?? 0) - (originUs ?? 0);
    list.push({ bytes: message, offset: at, timeUs, coding: isData ? stream.coding : undefined });
    at += size;
    progress(at / bytes.length);
    if (list.length > room) {
      const text = `Reading ends here, past the limit of ${grouped(MOST_LISTED)} messages. Export the show in parts.`;
      findings.add(RULES.pastLimit, place, text);
      return { recording: builder.recording, list, end: at, isIntact: false };
    }
  }

  const wantsEndBeacon = contentAt(bytes, start) === CONTENT.startBeacon || !anchor;
  if (!hasEnded && limit > bytes.length && (at >= bytes.length - 3 || isMessageAt(bytes, at))) {
    isIntact = false;
    const message = 'The file ends inside the stream. All before the cut was read. Copy it again.';
    findings.add(RULES.truncated, { offset: Math.min(at, bytes.length) }, message);
  } else if (!hasEnded && !isIntact && at < fileEnd) {
    const message = 'The stream is damaged here, and no beacon follows. The rest is lost.';
    findings.add(RULES.damaged, { offset: at, length: fileEnd - at }, message);
  } else if (!hasEnded && wantsEndBeacon) {
    findings.add(RULES.noEndBeacon, place, 'A stream that begins with a beacon must end with one.');
  }
  if (isIntact && stream.routes.size > 0) {
    findings.add(STREAM_RULES.notClosed, place, 'The stream ends with channels open.');
  }
  return { recording: builder.recording, list, end: at, isIntact };
}
