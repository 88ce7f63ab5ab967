import { USUAL_STILL_MS } from '../picture/beam-load';
import { DIODE_SETTINGS } from '../picture/diodes';
import { GEOMETRY_SETTINGS } from '../picture/geometry';
import { amount, choice, type Values } from '../picture/parameters';
import { SCAN_RATE } from '../picture/timing';
import { MOST_TRACKS } from '../timeline/timeline';

export const BEAM_SETTINGS = {
  pointsPerS: amount('Scan rate', SCAN_RATE.usual, SCAN_RATE.min, SCAN_RATE.max, 'points/s'),
  brightness: amount('Brightness', 100, 0, 100, '%'),
  colourDelayUs: amount('Colour delay', 0, 0, 1000, 'µs'),
};

export const GUARD_SETTINGS = {
  stillMs: amount('Standing beam', USUAL_STILL_MS, 1, 50, 'ms'),
};

export const TIMELINE_SETTINGS = {
  track: amount('Track', 1, 1, MOST_TRACKS),
  aheadMs: amount('Light ahead', 0, -250, 250, 'ms'),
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
  ...DIODE_SETTINGS,
  ...GUARD_SETTINGS,
  ...TIMELINE_SETTINGS,
  ...STREAM_SETTINGS,
};

export type Settings = Values<typeof SETTINGS>;
