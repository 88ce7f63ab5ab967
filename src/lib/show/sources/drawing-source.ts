import type { Drawing } from '../generators/drawings';
import { plan, PLAN_PARAMETERS, type Plan } from '../generators/plan';
import type { Vertex } from '../generators/strokes';
import { DEFAULT_PALETTE } from '../ilda/palette';
import { place, UNMOVED } from '../picture/geometry';
import { amount, choice, type Colour, type Values } from '../picture/parameters';
import { FULL_SCALE, lightOf, type Points } from '../picture/points';
import { FRAMES_PER_S, SCAN_RATE } from '../picture/timing';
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

/** A drawing that moves is drawn anew no more often than the eye can use. */
const REDRAW_US = 1e6 / 60;

function recolour({ colour: colours }: Points, { colouring, colour }: Style): void {
  const plain = parseInt(colour.slice(1), 16);
  for (let i = 0; colouring !== 'own' && i < colours.length; i++) {
    if (!lightOf(colours[i])) continue;
    colours[i] =
      colouring === 'plain' ? plain : DEFAULT_PALETTE[Math.floor((HUES * i) / colours.length)];
  }
}

function drawnPoints(drawing: Drawing, values: Values, turns: number): Points {
  const style = values as Style;
  const scale = (style.size * FULL_SCALE) / 100;
  const scaled = (vertex: Vertex): Vertex => [vertex[0] * scale, vertex[1] * scale, vertex[2]];
  const points = plan(
    drawing.draw(values, turns).map((stroke) => stroke.map(scaled)),
    style,
  );
  recolour(points, style);
  return points;
}

function startDrawing(drawing: Drawing): Playing {
  let [spinDeg, turns] = [0, 0];
  let last: { timeUs: number; values: Values; drawn: Points; points: Points } | undefined;
  return {
    next(timeUs, values, pointsPerS) {
      if (last?.values !== values || timeUs - last.timeUs >= REDRAW_US) {
        const { spin, drift = 0 } = values as Style;
        // Angles are summed, so that a change of speed makes no jump.
        const stepS = (timeUs - (last?.timeUs ?? timeUs)) / 1e6;
        spinDeg = spin === 0 ? 0 : (spinDeg + spin * stepS) % 360;
        turns += (drift * stepS) / 360;
        const drawn =
          last?.values === values && !drift ? last.drawn : drawnPoints(drawing, values, turns);
        last = {
          timeUs,
          values,
          drawn,
          points: place(drawn, { ...UNMOVED, rotationDeg: spinDeg }),
        };
      }
      return { points: last.points, periodUs: 1e6 / pointsPerS, shape: 'loop' };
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
