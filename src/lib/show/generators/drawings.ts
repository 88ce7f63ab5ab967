// The live generators. Each is a table of parameters and a function that draws, from −1 to 1.
import { amount, choice, type Parameters, type Values } from '../picture/parameters';
import { strokeOf, traced, type Place, type Stroke } from './strokes';

export interface Drawing<Table extends Parameters = Parameters> {
  parameters: Table;
  /** Only a drawing from files has a number of frames. Its strokes come in their order. */
  frames?: number;
  /** `turns` grows at the rate of the parameter `drift`, in a drawing that has one. */
  draw(values: Values<Table>, turns: number, frame?: number): Stroke[];
}

const TAU = 2 * Math.PI;
const [RED, GREEN, BLUE, WHITE] = [0xff0000, 0x00ff00, 0x0000ff, 0xffffff];

const drawing = <Table extends Parameters>(
  parameters: Table,
  draw: Drawing<Table>['draw'],
): Drawing<Table> => ({
  parameters,
  draw,
});

const polar = (radius: number, turns: number): Place => [
  radius * Math.sin(TAU * turns),
  radius * Math.cos(TAU * turns),
];
const circle = (radius: number): Place[] => traced(96, (share) => polar(radius, share));
const line = (colour: number, ...numbers: number[]): Stroke =>
  strokeOf(
    traced(numbers.length / 2 - 1, (share) => {
      const at = 2 * Math.round(share * (numbers.length / 2 - 1));
      return [numbers[at], numbers[at + 1]];
    }),
    colour,
  );
const square = (colour: number, r: number): Stroke =>
  line(colour, -r, -r, r, -r, r, r, -r, r, -r, -r);
const spread = (count: number): number[] =>
  Array.from({ length: count }, (_, i) => (2 * i) / (count - 1) - 1);

/**
 * A row for each diode, and one for white. On the left is the faintest light, for the threshold.
 * On the right, for the curve, a line at half the light is drawn twice, and runs into one at full
 * light that is drawn once.
 */
const diodeRows = (): Stroke[] =>
  [RED, GREEN, BLUE, WHITE].flatMap((colour, i) => {
    const y = 0.6 - 0.4 * i;
    return [
      line(colour & 0x040404, -1, y, -0.4, y),
      line(colour & 0x808080, -0.2, y, 0.4, y, -0.2, y),
      line(colour, 0.42, y, 1, y),
    ];
  });

export const PATTERN = drawing(
  {
    pattern: choice('Pattern', {
      test: 'Test card',
      grid: 'Grid',
      cross: 'Cross-hair',
      border: 'Border',
      colours: 'Colour bars',
      fades: 'Colour fades',
      delay: 'Colour delay',
      diodes: 'Diodes',
    }),
  },
  ({ pattern }) => {
    const cross = [line(WHITE, -1, 0, 1, 0), line(WHITE, 0, -1, 0, 1)];
    const bars = [RED, 0xffff00, GREEN, 0x00ffff, BLUE, 0xff00ff, WHITE];
    return {
      // The arrows point right in red and up in green, so that a mirrored picture shows.
      test: [
        square(WHITE, 1),
        strokeOf(circle(0.7), BLUE),
        line(RED, -0.3, 0, 0.6, 0, 0.45, 0.1, 0.45, -0.1, 0.6, 0),
        line(GREEN, 0, -0.3, 0, 0.6, 0.1, 0.45, -0.1, 0.45, 0, 0.6),
      ],
      grid: spread(5).flatMap((at) => [line(GREEN, -1, at, 1, at), line(GREEN, at, -1, at, 1)]),
      cross: [...cross, strokeOf(circle(0.15), WHITE)],
      border: [square(WHITE, 1)],
      colours: spread(bars.length).map((at, i) => line(bars[i], -1, -at, 1, -at)),
      fades: [RED, GREEN, BLUE, WHITE].map((colour, i): Stroke => {
        const y = 0.6 - 0.4 * i;
        return spread(52).map((x, step) => [x, y, colour & (0x010101 * 5 * step)]);
      }),
      diodes: diodeRows(),
      // Drawn there and back: the colours change above one another only when the delay is right.
      delay: [
        [
          [-1, 0.05, RED],
          [0, 0.05, RED],
          [1, 0.05, GREEN],
          [1, -0.05, GREEN],
          [0, -0.05, GREEN],
          [-1, -0.05, RED],
          [-1, 0.05, RED],
        ] satisfies Stroke,
      ],
    }[pattern];
  },
);

export const SHAPE = drawing(
  {
    shape: choice('Shape', {
      circle: 'Circle',
      polygon: 'Polygon',
      star: 'Star',
      line: 'Line',
      spiral: 'Spiral',
      heart: 'Heart',
    }),
    count: amount('Corners or turns', 5, 3, 12),
  },
  ({ shape, count }) => {
    const places = {
      circle: () => circle(1),
      polygon: () => traced(count, (share) => polar(1, share)),
      star: () =>
        traced(2 * count, (share) => polar(Math.round(2 * count * share) % 2 ? 0.4 : 1, share)),
      line: () => traced(1, (share) => [2 * share - 1, 0]),
      spiral: () => traced(64 * count, (share) => polar(share, share * count)),
      heart: () =>
        traced(128, (share) => {
          const cos = (n: number): number => Math.cos(n * TAU * share);
          return [
            0.9 * Math.sin(TAU * share) ** 3,
            (13 * cos(1) - 5 * cos(2) - 2 * cos(3) - cos(4) + 2) / 18,
          ];
        }),
    }[shape]();
    return [strokeOf(places, WHITE)];
  },
);

export const FIGURE = drawing(
  {
    figure: choice('Figure', {
      lissajous: 'Lissajous',
      rose: 'Rose',
      spirograph: 'Spirograph',
      wave: 'Wave',
    }),
    a: amount('First frequency', 3, 1, 12),
    b: amount('Second frequency', 2, 1, 12),
    phaseDeg: amount('Phase', 45, 0, 360, '°'),
    drift: amount('Drift', 30, -360, 360, '°/s'),
  },
  ({ figure, a, b, phaseDeg }, turns) => {
    const phase = phaseDeg / 360 + turns;
    const sin = (at: number): number => Math.sin(TAU * at);
    const placeAt = {
      lissajous: (t: number): Place => [sin(a * t + phase), sin(b * t)],
      rose: (t: number): Place => polar(sin(a * t + phase), b * t),
      spirograph(t: number): Place {
        const [arm, pen] = [polar(0.6, b * t), polar(0.4, phase - a * t)];
        return [arm[0] + pen[0], arm[1] + pen[1]];
      },
      wave: (t: number): Place => [2 * t - 1, 0.25 * (sin(a * t + phase) + sin(b * t - phase))],
    }[figure];
    return [strokeOf(traced(96 * Math.max(a, b), placeAt), WHITE)];
  },
);
