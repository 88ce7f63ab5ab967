// Cave symbols after the UIS's list, as lines. Each fits a square from -1 to 1, with its tip at the top.
interface CaveSymbol {
  label: string;
  lines: number[][];
}

/** A closed curve of ten sides. */
const oval = (x: number, y: number, wide: number, high = wide): number[] =>
  Array.from({ length: 11 }, (_, i) => [
    x + wide * Math.cos((i * Math.PI) / 5),
    y + high * Math.sin((i * Math.PI) / 5),
  ]).flat();
const bow = (x: number, y: number): number[] =>
  [-0.4, 0, -0.28, 0.22, 0, 0.32, 0.28, 0.22, 0.4, 0].map((each, i) => each + (i % 2 ? y : x));
const ARROW_HEAD = [-0.3, -0.5, 0, -1, 0.3, -0.5];

// prettier-ignore
export const SYMBOLS: Record<string, CaveSymbol> = {
  blocks: { label: 'Blocks', lines: [[-0.9, 0.1, -0.5, -0.8, 0.3, -0.6, 0.2, 0.3, -0.9, 0.1], [0.25, -0.1, 0.9, 0.1, 0.6, 0.9, -0.3, 0.7, -0.3, 0.2]] },
  pebbles: { label: 'Pebbles', lines: [oval(-0.45, -0.35, 0.38, 0.25), oval(0.5, -0.1, 0.3, 0.22), oval(-0.1, 0.5, 0.36, 0.24)] },
  sand: { label: 'Sand', lines: [oval(0, -0.5, 0.06), oval(-0.55, 0, 0.06), oval(0.55, -0.1, 0.06), oval(0, 0.15, 0.06), oval(-0.3, 0.6, 0.06), oval(0.45, 0.55, 0.06)] },
  clay: { label: 'Clay', lines: [[-0.9, -0.4, -0.2, -0.4], [0.2, -0.4, 0.9, -0.4], [-0.35, 0.05, 0.35, 0.05], [-0.9, 0.5, -0.2, 0.5], [0.2, 0.5, 0.9, 0.5]] },
  stalactite: { label: 'Stalactite', lines: [[-0.5, -0.9, 0, -0.3, 0.5, -0.9], [0, -0.3, 0, 0.9]] },
  stalagmite: { label: 'Stalagmite', lines: [[-0.5, 0.9, 0, 0.3, 0.5, 0.9], [0, 0.3, 0, -0.9]] },
  pillar: { label: 'Column', lines: [[-0.5, -1, 0, -0.45, 0.5, -1], [0, -0.45, 0, 0.45], [-0.5, 1, 0, 0.45, 0.5, 1]] },
  flowstone: { label: 'Flowstone', lines: [bow(-0.5, -0.5), bow(0.5, -0.5), bow(0, 0.2)] },
  'water-flow': { label: 'Water flow', lines: [[0, 1, 0.2, 0.75, 0.15, 0.55, -0.15, 0.3, -0.2, 0.1, 0, -0.2, 0, -1], ARROW_HEAD] },
  'air-draught': { label: 'Draught', lines: [[0, -1, 0, 0.7, 0.45, 1], [0, 0.35, 0.45, 0.65], ARROW_HEAD] },
  gradient: { label: 'Slope', lines: [[0, 1, 0, -1], [...ARROW_HEAD, -0.3, -0.5]] },
  entrance: { label: 'Entrance', lines: [[0, -0.9, 0.55, 0.8, -0.55, 0.8, 0, -0.9]] },
};

/** The lines of a symbol, turned and sized so that its tip is at the second point. */
export function symbolLines(symbol: string, [x, y, tipX, tipY]: readonly number[]): number[][] {
  const [upX, upY] = [tipX - x, tipY - y];
  const { lines } = Object.hasOwn(SYMBOLS, symbol) ? SYMBOLS[symbol] : { lines: [oval(0, 0, 0.5)] };
  return lines.map((line) =>
    line.map((each, at) =>
      at % 2 ? y + line[at - 1] * upX - each * upY : x - each * upY - line[at + 1] * upX,
    ),
  );
}
