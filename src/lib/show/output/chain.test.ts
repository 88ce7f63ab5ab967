import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  playbackOf,
  pointsFrom,
  rowsOf,
  sourceOfFrames,
  sourceOfRecording,
  streamed,
} from '../../../../tests/rigs/show';
import { CHUNK } from '../idn/message';
import { BLANKED } from '../picture/points';
import { recordingOfFrames } from '../recording/pictures';
import { loadSource } from '../sources/load';
import { NOTHING } from '../sources/source';
import { Chain } from './chain';
import { LIVE } from './live';
import { SETTINGS } from './settings';
import { ShowStream } from './show-stream';

const RED = 0xff0000;
const BOX = [
  [-1000, -1000],
  [1000, -1000],
  [1000, 1000],
  [-1000, 1000],
];

function shaped(rows, settings = {}, zones = []) {
  const playback = Object.assign(playbackOf(NOTHING, settings), { zones });
  return rowsOf(new Chain().run(pointsFrom(rows), 100, playback));
}

/** The samples of each packet, read straight from its bytes. */
function samplesOf(packets) {
  return packets
    .filter((packet) => packet[7] === 1 || packet[7] === 2)
    .map((packet) => {
      const data = Buffer.from(packet).subarray(packet[6] & 0x40 ? 36 : 16);
      return Array.from({ length: data.length / 8 }, (_, i) => [
        data.readInt16BE(8 * i),
        data.readInt16BE(8 * i + 2),
        data.readUInt32BE(8 * i + 4) >>> 8,
      ]);
    });
}

// Whole numbers throughout, so this geometry is exact. Touching an edge counts as inside.
const side = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
const overlap = (a, b, c, d, axis) =>
  Math.max(a[axis], b[axis]) >= Math.min(c[axis], d[axis]) &&
  Math.max(c[axis], d[axis]) >= Math.min(a[axis], b[axis]);
const touches = (a, b, c, d) =>
  overlap(a, b, c, d, 0) &&
  overlap(a, b, c, d, 1) &&
  side(a, b, c) * side(a, b, d) <= 0 &&
  side(c, d, a) * side(c, d, b) <= 0;
function enters(zone, a, b) {
  const edges = zone.map((corner, i) => [zone.at(i - 1), corner]);
  const angle = ([x, y]) => Math.atan2(y - a[1], x - a[0]);
  const turn = (from, to) => ((angle(to) - angle(from) + 3 * Math.PI) % (2 * Math.PI)) - Math.PI;
  return (
    edges.some(([c, d]) => touches(a, b, c, d)) ||
    Math.abs(edges.reduce((sum, edge) => sum + turn(...edge), 0)) > Math.PI
  );
}
const trespasses = (samples, zones) =>
  samples.filter((to, i) => {
    const from = samples[Math.max(i - 1, 0)];
    return (from[2] || to[2]) && zones.some((zone) => enters(zone, from, to));
  });

describe('zones', () => {
  test('cut a line at their edges, though neither of its ends is inside', () => {
    expect(
      shaped(
        [
          [-5000, 0, RED],
          [5000, 0, RED],
        ],
        {},
        [BOX],
      ).map(([x, , colour]) => [Math.round(x / 5) * 5, colour]),
    ).toEqual([
      [-5000, RED],
      [-1000, RED],
      [-1000, BLANKED],
      [1000, BLANKED],
      [1000, RED],
      [5000, RED],
    ]);
  });

  test('leave alone what passes by, and what is in the hollow of a concave one', () => {
    const rows = [
      [-500, 5000, RED],
      [500, 2000, RED],
      [0, 1500, RED],
    ];
    const cup = [
      [-3000, 0],
      [3000, 0],
      [3000, 9000],
      [2000, 1000],
      [-2000, 1000],
      [-3000, 9000],
    ];
    expect(shaped(rows, {}, [BOX, cup])).toEqual(rows);
  });

  test('no lit sample or segment is inside one, whatever the source and the settings', async () => {
    // A coarse grid puts points on edges and lines along them.
    const coordinate = fc.oneof(
      fc.integer({ min: -32768, max: 32767 }),
      fc.integer({ min: -3, max: 3 }).map((n) => n * 8000),
    );
    const zones = fc.array(
      fc.array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength: 7 }),
      { minLength: 1, maxLength: 3 },
    );
    const frame = fc.array(
      fc.tuple(coordinate, coordinate, fc.constantFrom(RED, RED, 1, 0, BLANKED | RED)),
      { minLength: 1, maxLength: 30 },
    );
    const generators = await Promise.all(
      ['pattern', 'shape', 'figure', 'text'].map((kind) => loadSource({ kind, values: {} })),
    );
    const source = fc.oneof(
      fc
        .array(frame.map(pointsFrom), { minLength: 1, maxLength: 3 })
        .map((frames) => sourceOfFrames(...frames)),
      fc
        .tuple(fc.array(frame.map(pointsFrom), { minLength: 1, maxLength: 3 }), fc.boolean())
        .map(([frames, isWave]) => {
          const recording = recordingOfFrames('', frames, 30_000, 5000);
          if (isWave) for (const piece of recording.tracks[0].pieces) piece.type = CHUNK.wave;
          return sourceOfRecording(recording);
        }),
      fc.nat(3).map((i) => generators[i]),
    );
    const valuesOf = (row) =>
      row.choices
        ? fc.constantFrom(...Object.keys(row.choices))
        : fc.integer({ min: Math.ceil(row.min), max: row.max });
    const [settings, live] = [SETTINGS, LIVE].map((table) =>
      fc.record(Object.fromEntries(Object.entries(table).map(([id, row]) => [id, valuesOf(row)])), {
        requiredKeys: [],
      }),
    );
    const dimming = fc.tuple(zones, fc.array(fc.integer({ min: 1, max: 99 }), { maxLength: 2 }));
    let [lit, crossings, dimmed] = [0, 0, 0];
    const property = fc.property(
      source,
      source,
      settings,
      settings,
      zones,
      live,
      dimming,
      (first, second, before, after, given, effects, [shapes, percents]) => {
        const dims = percents.map((percent, i) => ({ corners: shapes[i] ?? given[0], percent }));
        const playback = Object.assign(playbackOf(first, before, { spin: 300 }), {
          zones: [...dims, ...given],
        });
        playback.live.set(effects, 0);
        const packets = [];
        const stream = new ShowStream(playback, { laser: 1 });
        stream.generate(20_000, (_, packet) => packets.push(packet));
        const { source, values, settings } = playbackOf(second, after);
        Object.assign(playback, { source, values, settings });
        stream.generate(45_000, (_, packet) => packets.push(packet));
        // A projector repeats each frame before it goes on to the next.
        const samples = samplesOf(packets).flatMap((chunk) =>
          before.mode === 'frame' ? [...chunk, chunk[0], chunk.at(-1)] : chunk,
        );
        expect(trespasses(samples, given)).toEqual([]);
        for (const { corners, percent } of dims) {
          const most = (light) => Math.max(light >> 16, (light >> 8) & 0xff, light & 0xff);
          const over = samples.map(([x, y, light]) => [x, y, most(light) > 2.55 * percent]);
          expect(trespasses(over, [corners])).toEqual([]);
          dimmed += trespasses(samples, [corners]).length;
        }
        lit += samples.filter(([, , light]) => light).length;
        crossings += trespasses(
          samplesOf(streamed(playbackOf(first, before), 1)).flat(),
          given,
        ).length;
      },
    );
    fc.assert(property, { numRuns: 250 });
    expect(Math.min(lit, crossings, 10 * dimmed)).toBeGreaterThan(1000);
  });

  test('one that dims does so from edge to edge, and never undoes one that blanks', () => {
    const line = [
      [-5000, 0, RED],
      [5000, 0, RED],
    ];
    const rows = (zones) =>
      shaped(line, {}, zones).map(([x, , colour]) => [Math.round(x / 5) * 5, colour]);
    const [half, tenth] = [50, 10].map((percent) => ({ corners: BOX, percent }));
    expect(rows([half, tenth])).toEqual([
      [-5000, RED],
      [-1000, RED],
      [-1000, 0x190000],
      [1000, 0x190000],
      [1000, RED],
      [5000, RED],
    ]);
    expect(shaped([[0, 0, RED]], { redThreshold: 60 }, [half, BOX])).toEqual([[0, 0, BLANKED]]);
  });
});

describe('the guard', () => {
  const dot = sourceOfFrames(
    pointsFrom([
      [100, 100, RED],
      [20_000, 0, BLANKED],
      [150, 100, RED],
    ]),
  );
  const litIn = (playback) =>
    samplesOf(streamed(playback, 300_000))
      .flat()
      .filter(([, , light]) => light).length;

  test('lets a dot be lit for 5 ms, and one that blinks for under 20', () => {
    const still = sourceOfFrames(pointsFrom([[100, 100, RED]]));
    expect(litIn(playbackOf(still, { pointsPerS: 10_000 }))).toBe(50);
    expect(litIn(playbackOf(dot, { pointsPerS: 10_000 }))).toBeLessThan(200);
  });

  test('blanks it wholly in a frame, which a projector would repeat', () => {
    const still = sourceOfFrames(pointsFrom(Array(40).fill([100, 100, RED])));
    expect(litIn(playbackOf(still, { mode: 'frame' }))).toBe(0);
  });

  test('sees a picture that has been shrunk to nothing', async () => {
    const shape = await loadSource({ kind: 'shape', values: {} });
    expect(litIn(playbackOf(shape, { pointsPerS: 10_000, width: 0.2, height: 0.2 }))).toBe(50);
    expect(litIn(playbackOf(shape, { pointsPerS: 10_000 }))).toBeGreaterThan(2900);
  });
});

test.each([
  [{}, [16_000, 8000, 0xff8000]],
  [{ width: 50, height: 25 }, [8000, 2000, 0xff8000]],
  [{ right: 12.5, up: -25 }, [24_192, -8384, 0xff8000]],
  [{ rotationDeg: 90 }, [-8000, 16_000, 0xff8000]],
  [{ mirror: 'x' }, [-16_000, 8000, 0xff8000]],
  [{ keystoneY: 25 }, [15_080, 7540, 0xff8000]],
  [{ brightness: 50 }, [16_000, 8000, 0x804000]],
  [{ right: 50 }, [32_767, 8000, BLANKED]],
])('%j puts a point at %j', (settings, expected) => {
  expect(shaped([[16_000, 8000, 0xff8000]], settings)).toEqual([expected]);
});

test('dimming keeps its hue on diodes with a threshold and a bend, and blanked stays zero', () => {
  // Stand-in diodes: no light up to the threshold, and a power law above it.
  const diodes = [
    ['red', 0.3, 1],
    ['green', 0.1, 2],
    ['blue', 0.2, 1.5],
  ];
  const settings = Object.fromEntries(
    diodes.flatMap(([name, from, power]) => [
      [`${name}Threshold`, 100 * from],
      [`${name}Curve`, power],
    ]),
  );
  for (const brightness of [100, 50, 10]) {
    const [[, , drive]] = shaped([[0, 0, 0xff8040]], { ...settings, brightness });
    diodes.forEach(([, from, power], i) => {
      const light = ((((drive >> (16 - 8 * i)) & 0xff) / 255 - from) / (1 - from)) ** power;
      expect(light / (brightness / 100) / [1, 0.5, 0.25][i]).toBeCloseTo(1, 1);
    });
  }
  const colours = (more) =>
    shaped(
      [
        [0, 0, BLANKED | RED],
        [9000, 0, 0],
        [0, 9000, RED],
      ],
      { ...settings, ...more },
    ).map((row) => row[2]);
  expect(colours({})).toEqual([BLANKED, BLANKED, RED]);
  expect(colours({ brightness: 0 })).toEqual([BLANKED, BLANKED, BLANKED]);
});

test('the colour delay carries over from one run to the next', () => {
  const [chain, playback] = [new Chain(), playbackOf(NOTHING, { colourDelayUs: 200 })];
  const run = (...colours) => [
    ...chain.run(pointsFrom(colours.map((colour) => [1000 * colour, 0, colour])), 100, playback)
      .colour,
  ];
  expect([run(1, 2, 3), run(4), run(5, 6)]).toEqual([[BLANKED, BLANKED, 1], [2], [3, 4]]);
});
