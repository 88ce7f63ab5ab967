import { ChannelWriter } from '../idn/channel-writer';
import { dmxChunk, isContinuousDmx, laserChunk, pointsOf, type Chunk } from '../idn/chunk';
import { DMX_LEVELS } from '../idn/dmx';
import { CHUNK, DELIMITER, MODE } from '../idn/message';
import type { Route, StreamReader } from '../idn/stream-reader';
import { darkPoints } from '../picture/points';

/** Longer than the 15 ms slices that OpenIDN plays, of which it drops a last part-filled one. */
const BLACK = { chunks: 2, samples: 40, durationUs: 20_000 };
const DMX_PACKET_US = 23_000;

/** What makes one channel dark, in its own coding. Sound needs nothing but the close. */
function darknessOf({ coding, last }: Route, nowUs: number): Chunk[] {
  if (!coding || !last || coding.kind === 'audio') return [];
  if (coding.kind === 'dmx') {
    if (!isContinuousDmx(coding.mode)) {
      const count = last.type === CHUNK.dimmerLevels ? last.data.length : DMX_LEVELS;
      return [dmxChunk(coding, new Uint8Array(count), nowUs)];
    }
    const sequence = (last.segment?.sequence ?? 0) + (last.flags & DELIMITER);
    return [
      dmxChunk(
        coding,
        new Uint8Array(DMX_LEVELS),
        Math.max(nowUs, last.timeUs + DMX_PACKET_US),
        sequence,
      ),
    ];
  }
  const { x, y } = pointsOf(last);
  const points = darkPoints(BLACK.samples, x.at(-1), y.at(-1));
  if (coding.mode === MODE.frame) return [laserChunk(coding, points, nowUs, BLACK.durationUs)];
  return Array.from({ length: BLACK.chunks }, (_, i) =>
    laserChunk(
      coding,
      points,
      last.timeUs + last.durationUs + i * BLACK.durationUs,
      BLACK.durationUs,
    ),
  );
}

/**
 * The messages that end a stream safely. Black samples and levels of zero come before the closes:
 * an empty frame does not blank OpenIDN, and small projectors ignore a close.
 */
export function blackoutOf({ routes, timeUs = 0 }: StreamReader): Uint8Array[] {
  const channels = [...routes.values()].map((route) => {
    const writer = new ChannelWriter(route.channel, route.serviceId, route.match);
    return { writer, chunks: darknessOf(route, timeUs).map((chunk) => ({ chunk, writer })) };
  });
  const dark = channels
    .flatMap(({ chunks }) => chunks)
    .sort((a, b) => a.chunk.timeUs - b.chunk.timeUs);
  const endUs = Math.max(timeUs, ...dark.map(({ chunk }) => chunk.timeUs + chunk.durationUs));
  return [
    ...dark.flatMap(({ chunk, writer }) => {
      writer.renew();
      return writer.write(chunk);
    }),
    ...channels.map(({ writer }) => writer.close(endUs)),
  ];
}
