import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, toHex } from '$lib/bytes/hex';
import { damaged } from '../../../../tests/rigs/reading';
import { message, pointsFrom, readMessages, rowsOf, XYRGBI } from '../../../../tests/rigs/show';
import { BLANKED, darkPoints } from '../picture/points';
import { RecordingBuilder } from '../recording/recording';
import {
  decodeAudioDictionary,
  decodeSound,
  encodeAudioDictionary,
  encodeSound,
  SPEAKER_LAYOUTS,
} from './audio';
import { ChannelWriter } from './channel-writer';
import { laserChunk, laserCoding, pointsOf, XYRGBI as USUAL } from './chunk';
import { dissectMessage } from './dissect-message';
import { encodeSubsets } from './dmx';
import { decodeSignal, encodeSignals } from './graphic-samples';
import { decodeDictionary, encodeDictionary } from './graphic-tags';
import { MODE } from './message';
import { StreamReader } from './stream-reader';

const words = (tags) => toHex([fromHex(tags).length / 4]);
const frame = (tags, samples) =>
  `C0 02 00000000 ${words(tags)} 01 01 02 ${tags} 00 0003E8 ${samples}`;
const WAVE_SAMPLES = '0001 0002 FF0000 FF'.repeat(20);
const opening = (time = '00000000', flags = '01') =>
  `C0 01 ${time} 04 ${flags} 01 01 ${XYRGBI} ${flags[0]}0 0003E8 ${WAVE_SAMPLES}`;
const wave = (time, flags = '00') => `80 01 ${time} ${flags} 0003E8 ${WAVE_SAMPLES}`;

describe('graphic tags', () => {
  test.each([
    [
      '8-bit coordinates, aligned left',
      '4200 4210 527E 0000',
      '80 7F FF',
      [-32768, 0x7f00, 0xff0000],
    ],
    [
      '24-bit X and 16-bit colour',
      '4200 4010 4010 4210 5214 4010',
      'FFFEFF 01 8080',
      [-2, 256, 0x008000],
    ],
    [
      'any order, a NOP and a void with a suffix',
      '51CC 4000 0001 FFFF 4210 4200',
      '40 99 01 02',
      [512, 256, 0x40],
    ],
    ['a colour scale of 2', '4100 4200 4210 527E', '80 00 00 F0', [0, 0, 0x0f0000]],
    ['a closed shutter', '4101 4200 4210 527E', '00 00 00 FF', [0, 0, BLANKED | 0xff0000]],
    ['an open shutter', '4101 4200 4210 527E', '01 00 00 FF', [0, 0, 0xff0000]],
    ['a prefix of 133 × 4 nm', '4200 4210 5C00 5000', '00 00 85 C0', [0, 0, 0x00c000]],
    ['a 10:6 prefix of 577 nm', '4200 4210 5C00 4010 5000 0000', '00 00 9040 FF', [0, 0, 0xffff00]],
    ['deep blue and cyan, added', '4200 4210 51BD 51E8', '00 00 20 30', [0, 0, 0x003050]],
    ['an intensity of 0', '4200 4210 527E 5C10', '00 00 FF 00', [0, 0, 0xff0000]],
    [
      'X-prime, a brush and a modifier',
      '1165 4201 4200 4210 5C20 527E',
      '05 01 02 FF 10',
      [256, 512, 0x100000],
    ],
  ])('%s', (_, tags, sample, expected) => {
    const { chunks } = readMessages([frame(tags, sample)]);
    expect(rowsOf(pointsOf(chunks[0]))).toEqual([expected]);
  });

  test('a break starts the next head', () => {
    const { chunks } = readMessages([
      frame('4200 4210 527E 1000 4200 4210 5214 0000', '01 02 03 04 05 06'),
    ]);
    expect([0, 1].map((head) => rowsOf(pointsOf(chunks[0], head)))).toEqual([
      [[256, 512, 0x030000]],
      [[1024, 1280, 0x0600]],
    ]);
  });

  test('writes the ISP-DB25 dictionary of 3.4.10', () => {
    const colours = [638, 532, 460, 445, 577, 488].map((nm) => ['colour', 1, nm]);
    const signals = [['hint', 1, 1], ['intensity'], ...colours, ['x', 2], ['y', 2], ['x', 2, 1]];
    expect(encodeDictionary([{ signals }])).toEqual(
      fromHex('4101 5C10 527E 5214 51CC 51BD 5241 51E8 4200 4010 4210 4010 4201 4010'),
    );
  });

  test('every signal of every head comes back as it was written', () => {
    const width = fc.integer({ min: 1, max: 4 });
    const head = fc.tuple(fc.nat(255), width, width, width).map(([space, a, b, c]) => ({
      space,
      signals: [
        ['hint', 1, 1],
        ['x', a],
        ['y', b],
        ['z', c],
        ['wavelength', 2],
        ['colour', a],
        ['colour', b, 520],
        ['intensity', c],
        ['brush', a],
      ],
    }));
    const property = fc.property(
      fc.array(head, { minLength: 1, maxLength: 3 }),
      fc.uint8Array({ minLength: 200, maxLength: 300 }),
      (heads, noise) => {
        const layout = decodeDictionary(encodeDictionary(heads));
        const count = Math.floor(noise.length / layout.sampleBytes);
        const data = noise.subarray(0, count * layout.sampleBytes);
        expect(layout.heads).toEqual(heads.map(({ space }) => ({ space })));
        expect(
          encodeSignals(layout, count, (signal) => decodeSignal(layout, signal, data)),
        ).toEqual(data);
      },
    );
    fc.assert(property);
  });

  test('says what a space modifier and a hint mean', () => {
    const bytes = message(frame('1165 4101 4200 4210 527E 0000', '61 01 FF 02'));
    const values = dissectMessage(bytes, readMessages([bytes]).chunks[0].coding).map(
      (field) => field[3],
    );
    expect(values).toContain(
      'geometry corrected, 1:1; colour visually linear; balance white; timing correlated',
    );
    expect(values.at(-1)).toBe('colour ÷4, intensity ÷16, shutter open, X 1, Y -1, 638 nm 2');
  });
});

test.each([
  [[], [opening('FFFFFE0C'), wave('000001F4')]],
  [['discontinuity'], [opening(), wave('000003E9')]],
  [
    ['timeRunsBack', 'discontinuity'],
    [opening('00001000'), wave('00000000')],
  ],
  [['closedChannel'], [wave('00000000')]],
  [['closedChannel'], [opening('00000000', '03'), wave('000003E8')]],
  [['matchBits'], [opening(), wave('000003E8', '10'), wave('000007D0'), opening('00030000', '11')]],
  [['wrongChunkType'], [opening(), '80 18 000003E8 00000000 FF']],
  [['partSample'], [opening(), `${wave('000003E8')} 00`]],
  [['tooFewSamples'], [opening(), '80 01 000003E8 000003E8 0000000000000000']],
  [['badConfiguration'], [frame('4200 4210', '0000')]],
  [['badConfiguration'], [frame('4200 4210 527E 7000', '000000')]],
  [['unknownTag'], [frame('4200 4210 527E 5C30', '00000000 00000000')]],
  [['oddWavelengths'], [frame('4200 4210 527B 0000', '000000 000000')]],
  [['litStart'], [frame('4200 4210 527E 0000', '0000FF 000000')]],
  [['emptyFrame'], [frame(XYRGBI, '')]],
  [
    ['configurationTooSoon', 'matchUnchanged'],
    [frame(XYRGBI, '00'.repeat(16)), frame('4200 4210 527E 0000', '00'.repeat(6))],
  ],
  [['unknownService'], ['C0 00 00000000 00 01 01 77']],
  [['lostFragment'], [`C0 03 00000000 04010102 ${XYRGBI} 000003E8 00`, 'C0 C0 00000002 00']],
  [['badMessage'], [fromHex('0009 8000 00000000')]],
])('finds %j', (faults, messages) => {
  expect(readMessages(messages).faults).toEqual(faults);
});

test('time runs on past the wrap', () => {
  const { chunks } = readMessages([opening('FFFFFE0C'), wave('000001F4')]);
  expect(chunks.map(({ timeUs }) => timeUs)).toEqual([2 ** 32 - 500, 2 ** 32 + 500]);
});

test('a long frame is cut as idtfPlayer cuts it, and put together again across the wrap', () => {
  const points = darkPoints(20_000);
  points.x.forEach((_, i) => (points.x[i] = i));
  const chunk = laserChunk(laserCoding(MODE.frame, USUAL), points, 2 ** 32 - 1, 666_633);
  const messages = new ChannelWriter(0, 0).write(chunk);
  expect(messages.map((each) => toHex(each.subarray(2, 8), ''))).toEqual([
    'C003FFFFFFFF',
    '80C000000000',
    'C0C000000001',
  ]);
  expect(messages[0]).toHaveLength(0xff00);
  const { chunks, faults } = readMessages(messages);
  expect([faults, pointsOf(chunks[0])]).toEqual([[], points]);
});

test('the writer changes the match bits with the configuration', () => {
  const writer = new ChannelWriter(5, 2);
  const points = pointsFrom([
    [0, 0, BLANKED],
    [1, 1, 0xff],
  ]);
  const heads = [USUAL, { signals: USUAL.signals.slice(0, 5) }];
  const messages = heads.flatMap((head, i) =>
    writer.write(laserChunk(laserCoding(MODE.frame, head), points, i * 1e5, 50)),
  );
  expect(messages.map((each) => [each[2], each[9], each[28]])).toEqual([
    [0xc5, 0x01, 0x00],
    [0xc5, 0x11, 0x10],
  ]);
});

describe('DMX', () => {
  function levelsAfter(...messages) {
    const builder = new RecordingBuilder();
    const faults = [];
    const reader = new StreamReader({
      onFault: (fault) => faults.push(fault),
      onChunk: (chunk, route) => builder.add(chunk, route, chunk.timeUs),
    });
    for (const each of messages) reader.take(message(each));
    const levels = builder.recording.tracks[0]?.pieces.at(-1).levels ?? [];
    return {
      ...Object.fromEntries(
        [...levels.entries()].filter(([, level]) => level).map(([i, level]) => [i + 1, level]),
      ),
      ...(faults.length ? { faults } : {}),
    };
  }

  test.each(['04', '06'])('discrete mode %s maps levels, whole or in subsets', (mode) => {
    const levels = (tags, data, channel = 'C0') =>
      `${channel} 18 00000000 ${words(tags)} 01 01 ${mode} ${tags} 00000000 ${data}`;
    expect(levelsAfter(levels('', '0A00 0C'))).toEqual({ 1: 10, 3: 12 });
    expect(levelsAfter(levels('42 01FF 00', '0102'))).toEqual({ 511: 1, 512: 2 });
    expect(levelsAfter(levels('43000A02 43FFFF01 43000101', '01020304'))).toEqual({
      10: 1,
      11: 2,
      1: 4,
    });
    expect(levelsAfter(levels('43000101', '07'), levels('43000201', '08', 'C1'))).toEqual({
      1: 7,
      2: 8,
    });
    expect(levelsAfter(levels('43000A02', '010203'))).toEqual({ faults: ['levelCount'] });
    expect(levelsAfter(levels('43000102 43000201', '010203'))).toEqual({
      faults: ['badConfiguration'],
    });
    expect(levelsAfter(levels('', '05'), '80 11 00000001 00000000 CC0909')).toEqual({ 1: 5 });
  });

  test.each(['03', '05'])('continuous mode %s follows segments, and only start code 0', (mode) => {
    const first = `C0 10 00000000 000101${mode} 00 FF 0000 000102`;
    expect(
      levelsAfter(first, '80 10 00001000 01 FF 0003 03', '80 10 00002000 01 00 0000 CC09'),
    ).toEqual({ 1: 1, 2: 2, 3: 3 });
    expect(levelsAfter(first, '80 10 00001000 01 FF 0004 04').faults).toEqual(['lostSegment']);
  });

  test('writes subsets', () => {
    expect(encodeSubsets([{ base: 258, count: 3 }, { base: 300 }])).toEqual(
      fromHex('43010203 42012C 00'),
    );
  });
});

describe('audio', () => {
  test.each([
    ['6001 0000', '80', [-1]],
    ['6102 0000', '4000 C000', [0.5, -0.5]],
    ['4000 8202', '99 400000 FFFFFF', [0.5, -(2 ** -23)]],
    ['6101 8001', '2000 20', [0.25, 0.25]],
  ])('reads %s', (tags, sample, levels) => {
    expect(
      decodeSound(decodeAudioDictionary(fromHex(tags)), fromHex(sample)).map(([level]) => level),
    ).toEqual(levels);
  });

  test.each(
    Object.keys(SPEAKER_LAYOUTS).flatMap((id) => [1, 2, 3].map((bytes) => [Number(id), bytes])),
  )('layout %i with %i bytes comes back as it was', (speakers, bytes) => {
    const tags = encodeAudioDictionary([{ speakers, bytes }]);
    const layout = decodeAudioDictionary(tags);
    expect([...tags, layout.channels.length]).toEqual([
      0x60 + bytes - 1,
      speakers,
      0,
      0,
      speakers & 0xf,
    ]);
    const data = Uint8Array.from({ length: 20 * layout.sampleBytes }, (_, i) => i * 37);
    expect(encodeSound(layout, decodeSound(layout, data))).toEqual(data);
  });
});

test('no damaged message throws, and its fields stay within it', () => {
  const valid = [
    opening(),
    frame('4101 4200 4210 5C00 5000 0000', '0102030405'),
    'C0 18 00000000 01010106 43000102 00000000 0102',
    `C0 20 00000000 0101010C 6102 0000 000003E8 ${'01'.repeat(80)}`,
  ];
  const property = fc.property(
    fc.oneof(...valid.map((text) => damaged(message(text)))),
    (bytes) => {
      const { chunks, reader } = readMessages([bytes]);
      chunks.forEach((chunk) => pointsOf(chunk));
      for (const [offset, length] of dissectMessage(bytes, reader.coding))
        expect(offset + length).toBeLessThanOrEqual(bytes.length);
    },
  );
  fc.assert(property, { numRuns: 400 });
});
