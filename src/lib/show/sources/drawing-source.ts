import { counted } from '$lib/text/numbers';
import type { Drawing } from '../generators/drawings';
import { plan, PLAN_PARAMETERS, withOwnStart, type Plan } from '../generators/plan';
import type { Vertex } from '../generators/strokes';
import { DEFAULT_PALETTE } from '../ilda/palette';
import { place, UNMOVED } from '../picture/geometry';
import { amount, choice, type Colour, type Values } from '../picture/parameters';
import {
  animationOf,
  framesOf,
  FULL_SCALE,
  lightOf,
  type Animation,
  type Points,
} from '../picture/points';
import { FRAME_RATE, frameAt, SCAN_RATE, TRANSPORT_PARAMETERS } from '../picture/timing';
import { strokesOfFrame, type Outlines } from '../svg/frames';
import type { Playing, Source } from './source';

export const STYLE_PARAMETERS = {
  size: amount('Size', 70, 1, 100, '%'),
  spin: amount('Spin', 0, -360, 360, '°/s'),
  colouring: choice('Colouring', { own: 'As drawn', plain: 'One colour', rainbow: 'Rainbow' }),
  colour: { kind: 'colour', label: 'Colour', initial: '#00ff60' } as Colour,
  framesPerS: FRAME_RATE,
};
export const FIT = choice('Size is that of', { lines: 'The lines', page: 'The page' });
const LASTS = amount('Lasts', 60, 0.1, 600, 's', 0.1);

type Style = Values<typeof STYLE_PARAMETERS> & Plan & { drift?: number };

/** Frames that were planned beforehand, and the values that they were planned for. */
export type Planned = Animation & { key: string };

/** The default palette goes once round the hues before it turns white. */
const HUES = 48;
/** These change when a frame is shown or how it is turned, but not its points. */
const UNPLANNED = ['loops', 'speed', 'spin', 'framesPerS', 'lastsS', 'track'];
const MOST_PLANS = 3;

const keyOf = (values: Values): string =>
  JSON.stringify(
    Object.entries(values)
      .filter(([id]) => !UNPLANNED.includes(id))
      .sort(),
  );

function recolour({ colour: colours }: Points, { colouring, colour }: Style): void {
  const plain = parseInt(colour.slice(1), 16);
  for (let i = 0; colouring !== 'own' && i < colours.length; i++) {
    if (!lightOf(colours[i])) continue;
    colours[i] =
      colouring === 'plain' ? plain : DEFAULT_PALETTE[Math.floor((HUES * i) / colours.length)];
  }
}

function drawnPoints(drawing: Drawing, values: Values, turns: number, frame: number): Points {
  const style = values as Style;
  const scale = (style.size * FULL_SCALE) / 100;
  const scaled = (vertex: Vertex): Vertex => [vertex[0] * scale, vertex[1] * scale, vertex[2]];
  const strokes = drawing.draw(values, turns, frame).map((stroke) => stroke.map(scaled));
  const points = plan(strokes, style, drawing.frames !== undefined);
  recolour(points, style);
  return drawing.frames === undefined ? points : withOwnStart(points, style);
}

export function planAhead(drawing: Drawing, values: Values): Planned {
  const frames = Array.from({ length: drawing.frames ?? 1 }, (_, i) =>
    drawnPoints(drawing, values, 0, i),
  );
  return { ...animationOf(frames), key: keyOf(values) };
}

export function drawingOfOutlines(outlines: Outlines): Drawing {
  return {
    parameters: { fit: FIT },
    frames: outlines.frameStarts.length - 1,
    draw: ({ fit }, _, frame = 0) => strokesOfFrame(outlines, frame, fit === 'page'),
  };
}

/** An angle that grows with the position. Neither a change of its rate nor a loop makes it jump. */
function turning(): (timeS: number, degPerS: number, lastsS: number) => number {
  let last: { timeS: number; degPerS: number } | undefined;
  let startDeg = 0;
  return (timeS, degPerS, lastsS) => {
    last ??= { timeS, degPerS };
    const hasLooped = last.timeS - timeS > Math.max(lastsS - 1, lastsS / 4);
    if (hasLooped) startDeg += last.degPerS * lastsS;
    startDeg = (startDeg + (last.degPerS - degPerS) * timeS) % 360;
    last = { timeS, degPerS };
    return startDeg + degPerS * timeS;
  };
}

export function drawingSource(
  name: string,
  drawing: Drawing,
  colouring: Style['colouring'] = 'own',
  planned?: Planned,
): Source {
  const { frames: count = 1 } = drawing;
  const plans = new Map<string, Points[]>(planned && [[planned.key, framesOf(planned)]]);
  const turns = ({ spin, drift }: Values): boolean => Boolean(spin || drift);
  const lastsS = (values: Values): number =>
    count > 1 ? count / Number(values.framesPerS) : Number(values.lastsS);

  function drawn(values: Values, frame: number, driftDeg: number): Points {
    if (driftDeg !== 0) return drawnPoints(drawing, values, driftDeg / 360, frame);
    const key = keyOf(values);
    const frames = plans.get(key) ?? [];
    plans.delete(key);
    if (plans.set(key, frames).size > MOST_PLANS) plans.delete([...plans.keys()][0]);
    return (frames[frame] ??= drawnPoints(drawing, values, 0, frame));
  }

  function start(): Playing {
    const [spinAt, driftAt] = [turning(), turning()];
    let last: { frame: number; values: Values; points: Points } | undefined;
    return {
      next(positionUs, values, pointsPerS) {
        const { spin, drift = 0, framesPerS } = values as Style;
        const { frame, holdsUs } = frameAt(positionUs, framesPerS);
        if (last?.values !== values || last.frame !== frame) {
          const timeS = frame / framesPerS;
          const spinDeg = spinAt(timeS, spin, lastsS(values));
          const points = drawn(values, frame % count, driftAt(timeS, drift, lastsS(values)));
          last = {
            frame,
            values,
            points: place(points, { ...UNMOVED, rotationDeg: spin && spinDeg }),
          };
        }
        return { points: last.points, periodUs: 1e6 / pointsPerS, shape: 'loop', holdsUs };
      },
    };
  }

  return {
    title: count > 1 ? `${name}, ${counted(count, 'frame')}` : name,
    parameters: {
      ...TRANSPORT_PARAMETERS,
      ...drawing.parameters,
      ...STYLE_PARAMETERS,
      colouring: { ...STYLE_PARAMETERS.colouring, initial: colouring },
      ...(count === 1 && { lastsS: LASTS }),
      ...PLAN_PARAMETERS,
    },
    durationUs: (values) => 1e6 * lastsS(values),
    isMoving: (values) => count > 1 || turns(values),
    longestFrameUs(pointsPerS, values) {
      const first = drawn(values, 0, 0).x.length;
      const known = plans.get(keyOf(values)) ?? [];
      return (1e6 * known.reduce((most, { x }) => Math.max(most, x.length), first)) / pointsPerS;
    },
    start,
    frames(values, seconds) {
      const [playing, framesPerS] = [start(), Number(values.framesPerS)];
      const length =
        count === 1 && turns(values) ? Math.max(Math.round(seconds * framesPerS), 1) : count;
      return Array.from({ length }, (_, i) =>
        playing.next((1e6 * i) / framesPerS, values, SCAN_RATE.usual),
      ).flatMap((scan) => scan?.points ?? []);
    },
  };
}
