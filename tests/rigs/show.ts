import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex, hex } from '$lib/bytes/hex';
import { StreamReader } from '$lib/show/idn/stream-reader';
import { Playback } from '$lib/show/output/playback';
import { ShowStream } from '$lib/show/output/show-stream';
import { checked } from '$lib/show/picture/parameters';
import { allocatePoints, animationOf } from '$lib/show/picture/points';
import { packRecording } from '$lib/show/recording/packed';
import { animationSource } from '$lib/show/sources/animation-source';
import { recordingSource } from '$lib/show/sources/recording-source';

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

export const sourceOfFrames = (...frames) => animationSource('test', animationOf(frames));

export const sourceOfRecording = (recording) => recordingSource('test', [packRecording(recording)]);

/** Frames of `size` points on a ring. Each is lit in its own number, from 1, as a level of green. */
export const numberedFrames = (count, size, red = 0) =>
  Array.from({ length: count }, (_, frame) =>
    pointsFrom(
      Array.from({ length: size }, (_, i) => [
        ...[Math.cos, Math.sin].map((part) => 20_000 * part((2 * Math.PI * i) / size)),
        (red << 16) | ((frame + 1) << 8),
      ]),
    ),
  );

/** Each laser sample as its time, x, y and 0xRRGGBB, read straight from the bytes of its packet. */
export const timedSamples = (packets) =>
  packets
    .filter((packet) => packet[0] === 0x40 && (packet[7] === 1 || packet[7] === 2))
    .flatMap((given) => {
      const packet = Buffer.from(given);
      const at = packet[6] & 0x40 ? 36 : 16;
      const [length, durationUs] = [(packet.length - at) / 8, packet.readUIntBE(at - 3, 3)];
      return Array.from({ length }, (_, i) => ({
        timeUs: packet.readUInt32BE(8) + (i * durationUs) / length,
        x: packet.readInt16BE(at + 8 * i),
        y: packet.readInt16BE(at + 8 * i + 2),
        light: packet.readUInt32BE(at + 8 * i + 4) >>> 8,
      }));
    });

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
