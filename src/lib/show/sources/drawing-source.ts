import type { Drawing } from '../generators/drawings';
import { plan, PLAN_PARAMETERS, type Plan } from '../generators/plan';
import { DEFAULT_PALETTE } from '../ilda/palette';
import { place, UNMOVED } from '../output/geometry';
import { amount, choice, type Colour, type Values } from '../parameters';
import { FULL_SCALE, lightOf, type Points } from '../points';
import { FRAMES_PER_S, SCAN_RATE } from '../timing';
import type { Playing, Source } from './source';

const STYLE_PARAMETERS = {
  size: amount('Size', 70, 1, 100, '%'),
  spin: amount('Spin', 0, -360, 360, '°/s'),
  colouring: choice('Colouring', { own: 'As drawn', plain: 'One colour', rainbow: 'Rainbow' }),
  colour: { kind: 'colour', label: 'Colour', initial: '#00ff60' } as Colour,
};

type Style = Values<typeof STYLE_PARAMETERS> & Plan & { drift?: number };

/** The default palette goes once round the hues before it turns white. */
const HUES = 48;

function coloured(points: Points, { colouring, colour }: Style): Points {
  if (colouring === 'own') return points;
  const plain = parseInt(colour.slice(1), 16);
  const lightAt = (i: number): number =>
    colouring === 'plain' ? plain : DEFAULT_PALETTE[Math.floor((HUES * i) / points.x.length)];
  return { ...points, colour: points.colour.map((each, i) => (lightOf(each) ? lightAt(i) : each)) };
}

function startDrawing(drawing: Drawing): Playing {
  let [lastUs, spinDeg, turns] = [0, 0, 0];
  let drawn: { values: Values; turns: number; points: Points } | undefined;
  return {
    next(timeUs, values, pointsPerS) {
      const style = values as Style;
      // Angles are summed, so that a change of speed makes no jump.
      const stepS = (timeUs - lastUs) / 1e6;
      lastUs = timeUs;
      spinDeg = style.spin === 0 ? 0 : (spinDeg + style.spin * stepS) % 360;
      turns += ((style.drift ?? 0) * stepS) / 360;
      if (drawn?.values !== values || drawn.turns !== turns) {
        const scale = (style.size * FULL_SCALE) / 100;
        const strokes = drawing
          .draw(values, turns)
          .map((stroke) => stroke.map(([x, y, colour]) => [x * scale, y * scale, colour] as const));
        drawn = { values, turns, points: coloured(plan(strokes, style), style) };
      }
      const points = place(drawn.points, { ...UNMOVED, rotationDeg: spinDeg });
      return { points, periodUs: 1e6 / pointsPerS, shape: 'loop' };
    },
  };
}

export function drawingSource(
  title: string,
  drawing: Drawing,
  colouring: Style['colouring'] = 'own',
): Source {
  const isMoving = ({ spin, drift }: Values): boolean => Boolean(spin || drift);
  return {
    title,
    parameters: {
      ...drawing.parameters,
      ...STYLE_PARAMETERS,
      colouring: { ...STYLE_PARAMETERS.colouring, initial: colouring },
      ...PLAN_PARAMETERS,
    },
    isMoving,
    start: () => startDrawing(drawing),
    contents(values, seconds) {
      const playing = startDrawing(drawing);
      const length = isMoving(values) ? Math.max(Math.round(seconds * FRAMES_PER_S), 1) : 1;
      const frameUs = (seconds * 1e6) / length;
      const scans = Array.from({ length }, (_, i) =>
        playing.next(i * frameUs, values, SCAN_RATE.usual),
      );
      return { frames: scans.flatMap((scan) => scan?.points ?? []), frameUs };
    },
  };
}
