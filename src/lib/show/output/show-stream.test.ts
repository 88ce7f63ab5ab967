import { describe, expect, test, vi } from 'vitest';
import { viewOf } from '$lib/bytes/bytes';
import { toHex } from '$lib/bytes/hex';
import { useFakeClock } from '../../../../tests/rigs/clock';
import { corpusBytes, noCorpus } from '../../../../tests/rigs/corpus';
import { dissect, samplesIn } from '../../../../tests/rigs/projector';
import { bytesOf, readAs } from '../../../../tests/rigs/reading';
import {
  playbackOf,
  pointsFrom,
  readPackets,
  rowsOf,
  scratch,
  sourceOfFrames,
  streamed,
} from '../../../../tests/rigs/show';
import { lacks } from '../../../../tests/rigs/tools';
import { decodeSound } from '../idn/audio';
import { ChannelWriter } from '../idn/channel-writer';
import { codingOf, dmxChunk, pointsOf, STEREO } from '../idn/chunk';
import { encodeSubsets } from '../idn/dmx';
import { packetOf } from '../idn/hello';
import { MODE } from '../idn/message';
import { SimulatedProjector } from '../idn/simulator';
import { format as capture } from '../inspect/idn-capture';
import { format as idnFile } from '../inspect/idn-file';
import { BLANKED, joinPoints } from '../picture/points';
import { loadSource } from '../sources/load';
import { PacedSender } from './paced-sender';
import { ShowStream } from './show-stream';

useFakeClock();

const THREE = sourceOfFrames(
  pointsFrom([
    [1000, 2000, 0xff8001],
    [3000, 4000, 0x0000ff],
    [5000, 6000, BLANKED | 0xffffff],
  ]),
);
const ALL_SERVICES = { laser: 1, dmx: 2, audio: 3 };
const sourceOfFile = (bytes) =>
  loadSource({ kind: 'file', values: {}, file: { name: 'show', bytes } });

/** What leaves the relay in a tenth of a second, and when it is then stopped. */
function played(playback, services = ALL_SERVICES) {
  const packets = [];
  const sender = new PacedSender((packet) => packets.push(packet));
  playback.faders.set([10, 20, 30]);
  sender.arm(0);
  sender.start();
  new ShowStream(playback, services).generate(200_000, (dueUs, packet) =>
    sender.sendAt(dueUs, packet),
  );
  vi.advanceTimersByTime(99);
  const count = packets.length;
  sender.disarm();
  return { packets, ending: packets.slice(count) };
}

test('lays a wave out as IDN-Stream does: dark from the origin, and then the file as it is', () => {
  const [first, ...rest] = streamed(playbackOf(THREE, { pointsPerS: 2000, group: 5 }), 20_000, {
    laser: 3,
  });
  expect(toHex(first.subarray(0, 44), '')).toBe(
    [
      '40050000',
      '00C0C20100000000',
      '04010301',
      '4200401042104010527E521451CC5C10',
      '00002710',
      '0000000000000000',
    ].join(''),
  );
  expect(toHex(rest[0], '')).toContain(
    '03E807D0FF8001FF0BB80FA00000FFFF1388177000000000'.repeat(5),
  );
});

test.each([1000, 27_777, 99_991, 100_000])(
  'chunks join exactly at %i points a second, across the wrap',
  (pointsPerS) => {
    const firstUs = 2 ** 32 - 1_234_567;
    const packets = streamed(playbackOf(THREE, { pointsPerS }), 3e6, { laser: 1 }, firstUs).filter(
      ([command]) => command === 0x40,
    );
    let [endUs, samples, configuredUs] = [0, 0, 0];
    for (const packet of packets) {
      const chunkAt = packet[6] & 0x40 ? 32 : 12;
      if (chunkAt === 32) configuredUs = endUs;
      const count = (packet.length - chunkAt - 4) / 8;
      expect(viewOf(packet).getUint32(8)).toBe((firstUs + endUs) % 2 ** 32);
      expect([endUs - configuredUs < 200_000, packet.length <= 1454, count >= 20]).toEqual([
        true,
        true,
        true,
      ]);
      endUs += viewOf(packet).getUint32(chunkAt);
      samples += count;
    }
    expect(endUs).toBeGreaterThanOrEqual(3e6);
    expect(Math.abs(endUs - (samples * 1e6) / pointsPerS)).toBeLessThanOrEqual(0.5);
  },
);

test('chunks still join when the rate and the source change on the way', async () => {
  const playback = playbackOf(THREE);
  const [stream, packets] = [new ShowStream(playback, { laser: 1 }), []];
  for (const [i, kind] of ['figure', 'none', 'text', 'pattern'].entries()) {
    Object.assign(
      playback,
      playbackOf(await loadSource({ kind, values: {} }), {
        pointsPerS: [27_777, 1000, 100_000, 7001][i],
      }),
    );
    stream.generate((i + 1) * 333_333, (_, packet) => packets.push(packet));
  }
  expect(readPackets(packets).faults).toEqual([]);
});

test('an IDN file plays with its DMX and its sound, and a fader can raise a level', async () => {
  const bytes = bytesOf(idnFile.sample().content);
  const playback = playbackOf(await sourceOfFile(bytes));
  playback.faders[99] = 77;
  const { chunks, faults } = readPackets(streamed(playback, 500_000, ALL_SERVICES));
  const ofKind = (kind) => chunks.filter(({ coding }) => coding.kind === kind);
  const [, lamps, chimes] = readAs(idnFile, bytes).contents.recordings[0].tracks;
  const levels = ofKind('dmx').find(({ timeUs }) => timeUs === 225_000).data;
  expect([faults, levels.subarray(0, 48), levels[99]]).toEqual([[], lamps.pieces[5].data, 77]);
  // The second tenth of a second, now at 48 kHz and in chunks half as long.
  const peakOf = (pieces) =>
    Math.max(...pieces.flatMap(({ data }) => [...decodeSound(STEREO.layout, data)[0]]));
  expect(peakOf(ofKind('audio').slice(20, 40))).toBeCloseTo(peakOf(chimes.pieces.slice(10, 20)), 2);
});

test.skipIf(noCorpus)(
  "a recorded wave passes through with every sample, at the file's own rate",
  async () => {
    const bytes = corpusBytes('idn-captures/helios-wave.pcap');
    const given = rowsOf(
      joinPoints(
        readAs(capture, bytes).contents.recordings[0].tracks[0].pieces.map((piece) =>
          pointsOf(piece),
        ),
      ),
    );
    const { chunks } = readPackets(
      streamed(
        playbackOf(await sourceOfFile(bytes), { pointsPerS: 100_000 }, { loops: false }),
        400_000,
      ),
    );
    const sent = rowsOf(joinPoints(chunks.map((chunk) => pointsOf(chunk)))).filter(
      ([, , colour]) => colour !== BLANKED,
    );
    expect(sent).toEqual(given);
  },
);

test.each(['wave', 'frame'])('the preview in %s mode is what was sent', (mode) => {
  const stream = new ShowStream(playbackOf(THREE, { mode, width: 50, brightness: 20 }), {
    laser: 1,
  });
  stream.generate(300_000, () => {});
  const lit = rowsOf(stream.picture(200_000)).filter(([, , colour]) => colour !== BLANKED);
  expect(new Set(lit.map(String))).toEqual(new Set([`500,2000,${0x331a00}`, `1500,4000,${0x33}`]));
});

const STYLES = [
  ['wave', 'service', 'discrete', /Graphic \(Continuous\)/, /DMX512 \(Discrete\)/],
  ['frame', 'service', 'continuous', /Graphic \(Discrete\)/, /DMX512 \(Continuous\)/],
  ['frame', 'effects', 'discrete', /Graphic \(Discrete\)/, /Effects \(Discrete\)/],
  ['wave', 'effects', 'continuous', /Graphic \(Continuous\)/, /Effects \(Continuous\)/],
];

test.each(STYLES)(
  'Stop blanks and closes every channel: %s, %s, %s',
  async (mode, dmxTarget, dmxMode) => {
    const source = await sourceOfFile(bytesOf(idnFile.sample().content));
    const { packets, ending } = played(playbackOf(source, { mode, dmxTarget, dmxMode, group: 3 }));
    const { chunks, faults, reader } = readPackets(packets);
    const last = (kind) => chunks.findLast(({ coding }) => coding.kind === kind);
    expect([faults, reader.routes.size, last('audio').data.length]).toEqual([[], 0, 960]);
    expect(new Set(pointsOf(last('laser')).colour)).toEqual(new Set([BLANKED]));
    expect(new Set(last('dmx').data)).toEqual(new Set([0]));
    expect([new Set(ending.map((packet) => packet[1])), ending.at(-1)[0]]).toEqual([
      new Set([3]),
      0x44,
    ]);
  },
);

describe.skipIf(lacks('tshark'))('tshark agrees', () => {
  test.each(STYLES)('with %s, %s, %s', (mode, dmxTarget, dmxMode, graphic, dmx) => {
    const { packets } = played(playbackOf(THREE, { mode, dmxTarget, dmxMode, pointsPerS: 5000 }));
    const texts = dissect(packets.slice(0, -1), scratch('sent.pcap'));
    const [pictures, levels] = [/Chunk Type: Laser Projector/, /Chunk Type: (Dimmer|Octet)/].map(
      (type) => texts.filter((text) => type.test(text)),
    );
    expect(pictures[0]).toMatch(graphic);
    expect(levels[0]).toMatch(dmx);
    expect([...pictures, ...levels].join()).not.toMatch(/Malformed/);
    expect(samplesIn(pictures).join()).toContain(
      '1000 2000 255 128 1 255,3000 4000 0 0 255 255,5000 6000 0 0 0 0',
    );
    // It prints discrete levels only where the channel has subsets.
    expect(/ 10 20 30 0 /.test(levels[0].replace(/\s+/g, ' '))).toBe(dmxMode === 'continuous');
  });

  test('with DMX subsets', () => {
    const coding = codingOf(
      MODE.discreteDmx,
      encodeSubsets([
        { base: 7, count: 2 },
        { base: 300, count: 1 },
      ]),
    );
    const [message] = new ChannelWriter(0, 1).write(dmxChunk(coding, Uint8Array.of(10, 20, 30), 0));
    const [text] = dissect([packetOf(0x40, 0, message)], scratch('sent.pcap'));
    expect(text.replace(/\s+/g, ' ')).toMatch(
      /Base: 7 Count: 2 .*Base: 300 Count: 1 .* 10 20 .* 30/,
    );
  });

  test('with a frame in fragments, and with the replies of a unit', () => {
    const long = sourceOfFrames(
      pointsFrom(Array.from({ length: 20_000 }, (_, i) => [i, i, i ? 0xff : BLANKED])),
    );
    const fragments = streamed(playbackOf(long, { mode: 'frame' }), 1);
    const projector = new SimulatedProjector({ name: 'Hall', unitId: '01-123456789ABC' });
    const replies = [0x10, 0x12, 0x08, 0x41].map((command) => projector.take(packetOf(command)));
    const texts = dissect([...fragments, ...replies], scratch('sent.pcap'));
    expect(texts).toEqual(
      [
        /first fragment[^]*Duration: 666633/,
        /sequel fragment/,
        /sequel fragment/,
        /Unit ID: 07 01 12 34 56 78 9a bc[^]*Hall/i,
        /Service Count: 3[^]*Laser[^]*DMX/,
        /PING_RESPONSE/,
        /Result Code: Message successfully/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});
