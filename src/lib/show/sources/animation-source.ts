import { counted } from '$lib/text/numbers';
import { plan, PLAN_PARAMETERS, withOwnStart, type Plan } from '../generators/plan';
import { strokesOfPoints } from '../generators/strokes';
import { choice, toggle, type Values } from '../picture/parameters';
import {
  frameCount,
  frameOf,
  swapRedAndBlue,
  type Animation,
  type Points,
} from '../picture/points';
import { FRAME_RATE, frameAt, TRANSPORT_PARAMETERS } from '../picture/timing';
import { BY_TRACK, chosenPart, type Source } from './source';

export const ANIMATION_PARAMETERS = {
  framesPerS: FRAME_RATE,
  swapsColours: toggle('Swap red and blue'),
  optimises: toggle('Optimise the points anew'),
  ...Object.fromEntries(
    Object.entries(PLAN_PARAMETERS).map(([id, row]) => [id, { ...row, needs: 'optimises' }]),
  ),
};

/** Untouched unless the user asks: a file has usually been optimised once already. */
export function treated(points: Points, values: Values): Points {
  const swapped = values.swapsColours
    ? { ...points, colour: points.colour.map(swapRedAndBlue) }
    : points;
  if (!values.optimises) return swapped;
  return withOwnStart(plan(strokesOfPoints(swapped), values as Plan), values as Plan);
}

/** `projectors` has the projector's number for each frame. Each projector's frames are a show of their own. */
export function animationSource(
  name: string,
  animation: Animation,
  projectors: Uint8Array = new Uint8Array(frameCount(animation)),
): Source {
  const { starts } = animation;
  const numbers = [...new Set(projectors)].sort((a, b) => a - b);
  const lists = numbers.map((): number[] => []);
  projectors.forEach((number, frame) => lists[numbers.indexOf(number)].push(frame));
  const longest = Math.max(...lists.map(({ length }) => length));
  const listOf = (values: Values): number[] =>
    lists[chosenPart(values.projector?.toString().replace('nth', ''), values, lists.length)];
  const mostPoints = starts.reduce(
    (most, start, i) => Math.max(most, start - (starts[i - 1] ?? 0)),
    0,
  );
  const picker = choice('Frames of', {
    [BY_TRACK]: "The projector of this laser's track",
    ...Object.fromEntries(numbers.map((number, i) => [`nth${i}`, `Projector ${number}`])),
  });
  const isShared = numbers.length > 1;
  return {
    title: `${name}, ${counted(longest, 'frame')}${isShared ? ` for ${numbers.length} projectors` : ''}`,
    parameters: {
      ...TRANSPORT_PARAMETERS,
      ...(isShared && { projector: picker }),
      ...ANIMATION_PARAMETERS,
    },
    durationUs: ({ framesPerS }) => (1e6 * longest) / Number(framesPerS),
    isMoving: ({ loops }) => longest > 1 || !loops,
    longestFrameUs: (pointsPerS) => (1e6 * mostPoints) / pointsPerS,
    start() {
      let shown: { index: number; values: Values; points: Points } | undefined;
      return {
        next(positionUs, values, pointsPerS) {
          const { frame, holdsUs } = frameAt(positionUs, Number(values.framesPerS));
          // A projector with fewer frames than another is dark for the rest, so that they stay in step.
          const index = listOf(values).at(Math.min(frame, longest - 1));
          if (index === undefined) return undefined;
          if (shown?.index !== index || shown.values !== values)
            shown = { index, values, points: treated(frameOf(animation, index), values) };
          return { points: shown.points, periodUs: 1e6 / pointsPerS, shape: 'loop', holdsUs };
        },
      };
    },
    frames(values) {
      const isAll = !isShared || values.projector === BY_TRACK;
      return (isAll ? [...projectors.keys()] : listOf(values)).map((index) => ({
        ...treated(frameOf(animation, index), values),
        projector: projectors[index],
      }));
    },
  };
}
