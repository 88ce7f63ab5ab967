import { USUAL_STILL_MS } from '../beam-load';
import { amount, choice, type Values } from '../parameters';
import { SCAN_RATE } from '../timing';

export const BEAM_SETTINGS = {
  pointsPerS: amount('Scan rate', SCAN_RATE.usual, SCAN_RATE.min, SCAN_RATE.max, 'points/s'),
  brightness: amount('Brightness', 100, 0, 100, '%'),
  colourDelayUs: amount('Colour delay', 0, 0, 1000, 'µs'),
};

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

export const GUARD_SETTINGS = {
  stillMs: amount('Standing beam', USUAL_STILL_MS, 1, 50, 'ms'),
};

/** These shape the connection, so they cannot change while it streams. */
export const STREAM_SETTINGS = {
  mode: choice('Mode', { wave: 'Wave', frame: 'Frame' }),
  dmxTarget: choice('DMX goes to', {
    service: 'The DMX service',
    effects: 'The laser effects',
    none: 'Nothing',
  }),
  dmxMode: choice('DMX mode', { discrete: 'Discrete', continuous: 'Continuous' }),
  group: amount('Client group', 0, 0, 15),
};

export const SETTINGS = {
  ...BEAM_SETTINGS,
  ...GEOMETRY_SETTINGS,
  ...GUARD_SETTINGS,
  ...STREAM_SETTINGS,
};

export type Geometry = Values<typeof GEOMETRY_SETTINGS>;
export type Settings = Values<typeof SETTINGS>;
