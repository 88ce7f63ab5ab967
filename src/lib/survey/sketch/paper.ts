// All that an exported or printed view shows, in metres.
import { counted } from '$lib/text/numbers';
import { drawingOf, type Drawing } from '../drawing/drawing';
import { boundsOf, project, type Bounds } from '../drawing/projection';
import type { SketchView } from '../model/strokes';
import type { Cave } from '../network/cave';
import { boxOf } from './geometry';
import type { Figure } from './place';
import { Sketch } from './sketch';

export interface Paper {
  drawing: Drawing;
  /** Projected. */
  lines: Float64Array;
  stations: Float64Array;
  rings: Float64Array;
  figures: Figure[];
  bounds: Bounds;
}

export function paperOf(cave: Cave, view: SketchView, warn: (message: string) => void): Paper {
  const drawing = drawingOf(cave);
  const sketch = new Sketch(cave, drawing);
  const strokes = sketch.allStrokes();
  const figures = sketch.figures(strokes, view);
  const unplaced = strokes.filter((stroke) => stroke.view === view).length - figures.length;
  if (unplaced > 0)
    warn(
      `${counted(unplaced, 'stroke is', 'strokes are')} left out: the survey no longer has the stations.`,
    );
  const { lines, stations } = sketch.backdrop(view);
  const rings = project(drawing.walls, { kind: view });
  const bounds = boundsOf(lines, drawing.kinds, true, rings);
  for (const { box } of figures) boxOf([box.left, box.top, box.right, box.bottom], bounds);
  return { drawing, lines, stations, rings, figures, bounds };
}
