import type { Format } from '$lib/inspection/format';
import { isCapture } from '../capture/pcap';
import { readCapture } from '../capture/read';
import { writePcap } from '../capture/write';
import { dissectPacket, summarisePacket } from '../idn/dissect-packet';
import { COMMAND, packetOf } from '../idn/hello';
import { decodeChannelMessage } from '../idn/message';
import { SimulatedProjector } from '../idn/simulator';
import { sampleRecording } from '../idn-file/sample';
import { writeMovie } from '../idn-file/write-movie';
import { countSamples } from '../recording/recording';
import type { Timelines } from '../recording/timelines';
import { AS_IDN, AS_ILDA, AS_WAV } from './recording-exports';
import { timelineQueries, type TimelineQueries } from './recording-queries';

/** The sample show on its way to the simulator, with the questions before it and all the answers. */
function* sampleDialogue(): Generator<[timeUs: number, packet: Uint8Array]> {
  const projector = new SimulatedProjector();
  const requests = [packetOf(COMMAND.scan), packetOf(COMMAND.serviceMap)];
  const timed = requests.map((packet): [number, Uint8Array] => [0, packet]);
  for (const bytes of writeMovie(sampleRecording()).messages) {
    const message = decodeChannelMessage(bytes);
    const command = timed.length % 100 === 2 ? COMMAND.messageAndAcknowledge : COMMAND.message;
    if (message) timed.push([message.timestampUs, packetOf(command, timed.length, bytes)]);
  }
  timed.push([timed[timed.length - 1][0], packetOf(COMMAND.close, timed.length)]);
  for (const [timeUs, packet] of timed) {
    yield [timeUs, packet];
    const reply = projector.take(packet);
    if (reply) yield [timeUs, reply];
  }
}

export const format: Format<Timelines, TimelineQueries> = {
  kind: 'binary',
  recognise: ({ bytes }) => isCapture(bytes),
  read: ({ bytes }, context) => readCapture(bytes, context),
  summarise: ({ recordings, lists }) => ({
    packets: lists[0].length,
    samples: countSamples(recordings, 'laser'),
    durationMs: Math.ceil(recordings[0].durationUs / 1000),
    tracks: recordings[0].tracks.length,
  }),
  queries: (capture) =>
    timelineQueries(capture, { summarise: summarisePacket, dissect: dissectPacket }),
  exports: [AS_IDN, AS_ILDA, AS_WAV],
  sample: () => ({ name: 'sample-traffic.pcap', content: writePcap(sampleDialogue()) }),
};
