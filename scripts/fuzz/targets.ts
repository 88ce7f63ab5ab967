// Every parser and framer, each with valid inputs to start from.
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { concatBytes } from '$lib/bytes/bytes';
import { devices } from '$lib/catalogue';
import { untar, unzip } from '$lib/inspection/unpack/archives';
import { uncompress } from '$lib/inspection/unpack/compress';
import { gunzip } from '$lib/inspection/unpack/gzip';
import { settingsOf, type Device } from '$lib/instrument/device';
import { Framer } from '$lib/instrument/framer';
import { connect } from '$lib/instrument/instrument';
import type { Protocol } from '$lib/instrument/protocol';
import { simulate } from '$lib/instrument/simulation';
import { describeEntry } from '$lib/instrument/traffic';
import { encodeMessage, messageReader } from '$lib/links/relay/messages';
import { BUILT_IN_STATIONS, BUILT_IN_TARGETS } from '$lib/ranging/lists/built-in';
import { readList } from '$lib/ranging/lists/lists';
import { protocol as cavway } from '$lib/survey/cavway/protocol';
import { decodeText, encodeText } from '$lib/text/encoding';
import { formatTargets } from './formats';
import { readerTargets } from './readers';
import { LARGEST_SEED, refusing, type Target } from './target';

function framerTarget(name: string, protocol: Protocol, seeds: Uint8Array[]): Target {
  return {
    name,
    seeds,
    run(bytes) {
      const framer = new Framer(protocol.cut);
      const pieces = [
        ...framer.push(bytes.subarray(0, 7)),
        ...framer.push(bytes.subarray(7)),
        ...framer.flush(),
      ];
      if (pieces.reduce((sum, piece) => sum + piece.bytes.length, 0) !== bytes.length)
        throw new Error('Bytes were lost.');
      for (const piece of pieces)
        describeEntry({ ...piece, direction: 'received', isRead: false, timeMs: 0 }, protocol);
    },
  };
}

/** What the simulator says while it is identified and read. */
async function repliesOf(device: Device): Promise<Uint8Array> {
  const said: Uint8Array[] = [];
  const { link } = simulate((context) =>
    device.simulator({ ...context, send: (bytes) => (said.push(bytes), context.send(bytes)) }),
  );
  const instrument = connect(device, link);
  await instrument.driver.identify();
  for (const [, setting] of settingsOf(device).slice(0, 30))
    await instrument.read(setting).catch(() => {});
  await instrument.close();
  return concatBytes(said).subarray(0, LARGEST_SEED);
}

export async function allTargets(): Promise<Target[]> {
  const targets = await Promise.all([
    ...(await formatTargets()),
    ...devices.map(async ({ id, load }) => {
      const { device } = await load();
      return framerTarget(id, device.protocol, [await repliesOf(device)]);
    }),
  ]);
  const text = encodeText(BUILT_IN_TARGETS);
  const tar = new Uint8Array(2048);
  [
    ['a', 0],
    ['00000001000', 124],
    ['ustar', 257],
  ].forEach(([field, at]) => tar.set(encodeText(String(field)), Number(at)));
  const messages = [
    encodeMessage({ type: 'open', channel: 1, kind: 'idn', host: 'a', port: 1 }),
    encodeMessage({ type: 'timed', channel: 1, dueUs: 5, bytes: text }),
  ];
  return [
    ...targets,
    ...readerTargets(),
    framerTarget(
      'cavway',
      cavway,
      targets.find(({ name }) => name === 'cavway-packets')?.seeds ?? [],
    ),
    { name: 'gzip', seeds: [new Uint8Array(gzipSync(text))], run: gunzip },
    {
      name: 'compress',
      seeds: [
        Uint8Array.of(0x1f, 0x9d, 0x90, ...new Uint8Array(4000).map((_, i) => (i % 9 ? 0 : 65))),
      ],
      run: uncompress,
    },
    {
      name: 'zip',
      seeds: [zipSync({ a: text, b: text })],
      run: (bytes) => refusing(() => unzip(bytes)),
    },
    { name: 'tar', seeds: [tar], run: untar },
    {
      name: 'ilrs-lists',
      seeds: [text, encodeText(BUILT_IN_STATIONS)],
      run: (bytes) => refusing(() => readList(decodeText(bytes))),
    },
    {
      name: 'relay',
      seeds: [concatBytes(messages)],
      run: (bytes) => refusing(() => messageReader(() => {})(bytes)),
    },
  ];
}
