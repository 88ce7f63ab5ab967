import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex, hex } from '$lib/bytes/hex';
import { StreamReader } from '$lib/show/idn/stream-reader';
import { Playback } from '$lib/show/output/playback';
import { ShowStream } from '$lib/show/output/show-stream';
import { checked } from '$lib/show/picture/parameters';
import { allocatePoints, joinPoints } from '$lib/show/picture/points';
import { animationSource } from '$lib/show/sources/file-sources';

export const XYRGBI = '4200 4010 4210 4010 527E 5214 51CC 5C10';

export const scratch = (name) => path.join(mkdtempSync(path.join(tmpdir(), 'fieldbeam-')), name);

/** From rows of x, y and colour. */
export function pointsFrom(rows) {
  const points = allocatePoints(rows.length);
  rows.forEach(
    ([x, y, colour], i) => ([points.x[i], points.y[i], points.colour[i]] = [x, y, colour]),
  );
  return points;
}

export const rowsOf = ({ x, y, colour }) => Array.from(x, (_, i) => [x[i], y[i], colour[i]]);

/** An IDN message written in hex from its content id on. Only its size is worked out. */
export function message(text) {
  const rest = fromHex(text);
  return concatBytes([fromHex(hex(rest.length + 2, 4)), rest]);
}

export function readMessages(messages, options?) {
  const [chunks, faults] = [[], []];
  const listener = {
    onChunk: (chunk) => chunks.push(chunk),
    onFault: (fault) => faults.push(fault),
  };
  const reader = new StreamReader(listener, options);
  for (const each of messages) reader.take(typeof each === 'string' ? message(each) : each);
  return { chunks, faults, reader };
}

export function sourceOfFrames(...frames) {
  let count = 0;
  const starts = Uint32Array.from([0, ...frames.map(({ x }) => (count += x.length))]);
  return animationSource('test', { points: joinPoints(frames), starts });
}

export function playbackOf(source, settings = {}, values = {}) {
  const playback = new Playback();
  Object.assign(playback.settings, settings);
  return Object.assign(playback, { source, values: checked(source.parameters, values) });
}

/** The packets of a stream's first microseconds. */
export function streamed(playback, untilUs, services = { laser: 1 }, firstTimestampUs = 0) {
  const packets = [];
  new ShowStream(playback, services, firstTimestampUs).generate(untilUs, (_, packet) =>
    packets.push(packet),
  );
  return packets;
}

export const readPackets = (packets) =>
  readMessages(
    packets.filter(({ length }) => length > 4).map((packet) => packet.subarray(4)),
    { canLoseMessages: true },
  );
