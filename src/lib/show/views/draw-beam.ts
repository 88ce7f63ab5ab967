import {
  BLANKED,
  cssColour,
  FULL_SCALE,
  lightOf,
  swapRedAndBlue,
  type Points,
} from '../picture/points';

/** Where the viewer stands. Pan is in halves of the full scan field. */
export interface Camera {
  zoom: number;
  panX: number;
  panY: number;
  yawRad: number;
  pitchRad: number;
}

export interface Look {
  showPoints?: boolean;
  showTravel?: boolean;
  swapColours?: boolean;
}

export const FRONT_VIEW: Camera = { zoom: 1, panX: 0, panY: 0, yawRad: 0, pitchRad: 0 };

/** How much of the canvas the scan field fills. */
export const FIELD_SHARE = 0.94;
const FIELD_EDGE = '#1c242c';
const TRAVEL = '#7d8b99';
/** A beam in haze: a wide faint halo, a glow and a bright core, added together. */
const PASSES = [
  { widthPx: 9, alpha: 0.07 },
  { widthPx: 4, alpha: 0.2 },
  { widthPx: 1.5, alpha: 1 },
];
const MOST_POINTS_WITH_HALO = 8000;

function project({ x, y, z }: Points, camera: Camera, sizePx: number): Float32Array {
  const half = sizePx / 2;
  const scale = half * FIELD_SHARE * camera.zoom;
  const [cosYaw, sinYaw] = [Math.cos(camera.yawRad), Math.sin(camera.yawRad)];
  const [cosPitch, sinPitch] = [Math.cos(camera.pitchRad), Math.sin(camera.pitchRad)];
  const places = new Float32Array(x.length * 2);
  for (let i = 0; i < x.length; i++) {
    const right = x[i] * cosYaw + z[i] * sinYaw;
    const up = y[i] * cosPitch - (z[i] * cosYaw - x[i] * sinYaw) * sinPitch;
    places[2 * i] = half + (right / FULL_SCALE + camera.panX) * scale;
    places[2 * i + 1] = half - (up / FULL_SCALE + camera.panY) * scale;
  }
  return places;
}

/** One path for each colour. The beam takes a point's colour on its way to that point. */
function tracePaths(colours: Uint32Array, places: Float32Array, look: Look): Map<number, Path2D> {
  const paths = new Map<number, Path2D>();
  let path = new Path2D();
  let previous = -1;
  for (let i = 0; i < colours.length; i++) {
    // Dropping the lowest bits keeps a true-colour frame to a few hundred paths.
    const light =
      lightOf(look.swapColours ? swapRedAndBlue(colours[i]) : colours[i]) & 0xf8f8f8 || BLANKED;
    if (light !== previous) {
      paths.set(light, (path = paths.get(light) ?? new Path2D()));
      const from = 2 * Math.max(0, i - 1);
      path.moveTo(places[from], places[from + 1]);
      previous = light;
    }
    // A canvas drops a line of no length, but a beam that stands still makes a dot.
    path.lineTo(places[2 * i] + (i % 2 ? 0.01 : -0.01), places[2 * i + 1]);
  }
  return paths;
}

export function drawBeam(
  context: CanvasRenderingContext2D,
  points: Points,
  camera: Camera,
  look: Look,
): void {
  const sizePx = context.canvas.width;
  const pixel = devicePixelRatio;
  context.reset();
  context.fillRect(0, 0, sizePx, sizePx);
  const side = sizePx * FIELD_SHARE * camera.zoom;
  context.strokeStyle = FIELD_EDGE;
  context.strokeRect(
    (sizePx + side * (camera.panX - 1)) / 2,
    (sizePx - side * (camera.panY + 1)) / 2,
    side,
    side,
  );

  const places = project(points, camera, sizePx);
  const paths = tracePaths(points.colour, places, look);
  const travel = paths.get(BLANKED);
  paths.delete(BLANKED);
  if (travel && look.showTravel) {
    context.strokeStyle = TRAVEL;
    context.setLineDash([3 * pixel, 4 * pixel]);
    context.stroke(travel);
    context.setLineDash([]);
  }

  context.globalCompositeOperation = 'lighter';
  context.lineCap = context.lineJoin = 'round';
  for (const { widthPx, alpha } of points.x.length > MOST_POINTS_WITH_HALO
    ? PASSES.slice(-1)
    : PASSES) {
    context.lineWidth = widthPx * pixel;
    context.globalAlpha = alpha;
    for (const [light, path] of paths) {
      context.strokeStyle = cssColour(light);
      context.stroke(path);
    }
  }

  if (!look.showPoints) return;
  points.colour.forEach((colour, i) => {
    if (colour & BLANKED && !look.showTravel) return;
    context.fillStyle = colour & BLANKED ? TRAVEL : 'white';
    context.fillRect(
      places[2 * i] - 1.25 * pixel,
      places[2 * i + 1] - 1.25 * pixel,
      2.5 * pixel,
      2.5 * pixel,
    );
  });
}
