import type { Cue } from './show-records';

const SAMPLES: Pick<Cue, 'name' | 'kind' | 'values'>[] = [
  { name: 'Hello', kind: 'text', values: { text: 'Hello', font: 'script', colour: '#ffb000' } },
  { name: 'Star', kind: 'shape', values: { shape: 'star', spin: 90, colour: '#00c0ff' } },
  { name: 'Rose', kind: 'figure', values: { figure: 'rose', spacing: 2 } },
  { name: 'Heart', kind: 'shape', values: { shape: 'heart', colour: '#ff2040' } },
  { name: 'Spiral', kind: 'shape', values: { shape: 'spiral', spin: -180, colouring: 'rainbow' } },
  { name: 'Wave', kind: 'figure', values: { figure: 'wave', drift: 180, colouring: 'plain' } },
  { name: 'Loops', kind: 'figure', values: { figure: 'spirograph', b: 1, a: 5, spacing: 2 } },
  { name: 'Card', kind: 'pattern', values: {} },
];

/** What the simulator offers while the user has no cues. They are stored only if the user keeps them. */
export const SAMPLE_CUES: Cue[] = SAMPLES.map((cue, order) => ({
  ...cue,
  id: `sample/${order}`,
  order,
}));
