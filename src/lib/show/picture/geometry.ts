import { RAD_PER_DEG } from '$lib/maths/constants';
import { amount, checked, choice, type Values } from './parameters';
import { BLANKED, FIELD_WIDTH, FULL_SCALE, PointList, type Points } from './points';

export const GEOMETRY_SETTINGS = {
  width: amount('Width', 100, 0, 100, '%', 0.1),
  height: amount('Height', 100, 0, 100, '%', 0.1),
  right: amount('Position right', 0, -50, 50, '%', 0.1),
  up: amount('Position up', 0, -50, 50, '%', 0.1),
  rotationDeg: amount('Rotation', 0, -180, 180, '°', 0.1),
  keystoneX: amount('Keystone right', 0, -30, 30, '%', 0.1),
  keystoneY: amount('Keystone up', 0, -30, 30, '%', 0.1),
  mirror: choice('Mirror', { none: 'None', x: 'Left and right', y: 'Top and bottom' }),
};

export type Geometry = Values<typeof GEOMETRY_SETTINGS>;

export const UNMOVED = checked(GEOMETRY_SETTINGS);
const GEOMETRY_IDS = Object.keys(UNMOVED) as (keyof Geometry)[];

/**
 * Sizes, turns, keystones and moves a picture. What leaves the field is blanked, and so is the way
 * back in; otherwise it would be drawn along the edge.
 */
export function place(points: Points, geometry: Geometry): Points {
  if (GEOMETRY_IDS.every((id) => geometry[id] === UNMOVED[id])) return points;
  const { width, height, right, up, rotationDeg, keystoneX, keystoneY, mirror } = geometry;
  const scaleX = (mirror === 'x' ? -width : width) / 100;
  const scaleY = (mirror === 'y' ? -height : height) / 100;
  const [cos, sin] = [Math.cos(rotationDeg * RAD_PER_DEG), Math.sin(rotationDeg * RAD_PER_DEG)];
  const placed = new PointList(points.x.length);
  let wasOutside = false;
  for (let i = 0; i < points.x.length; i++) {
    const u = points.x[i] * scaleX * cos - points.y[i] * scaleY * sin;
    const v = points.x[i] * scaleX * sin + points.y[i] * scaleY * cos;
    // A perspective, so that straight lines stay straight.
    const depth = 1 + (keystoneX * u + keystoneY * v) / (100 * FULL_SCALE);
    const x = u / depth + (right * FIELD_WIDTH) / 100;
    const y = v / depth + (up * FIELD_WIDTH) / 100;
    const isOutside = Math.max(Math.abs(x), Math.abs(y)) > FULL_SCALE + 1.5;
    placed.add(x, y, isOutside || wasOutside ? BLANKED : points.colour[i]);
    wasOutside = isOutside;
  }
  return placed.points;
}
