import { encodeText } from '$lib/text/encoding';
import { SAMPLE_SVG } from '../svg/sample';
import { EMPTY_TIMELINE } from '../timeline/timeline';
import type { Show } from './show-file';

const CUES: Show['cues'] = [
  { id: 'a', name: 'Welcome', page: 0, kind: 'text', values: { text: 'Good evening' } },
  { id: 'b', name: 'Star', page: 0, kind: 'shape', values: { shape: 'star', spin: 90 } },
  { id: 'c', name: 'Rose', page: 0, kind: 'figure', values: { figure: 'rose', spacing: 2 } },
  {
    id: 'd',
    name: 'Sunset',
    page: 0,
    kind: 'file',
    values: {},
    file: { name: 'sunset.svg', bytes: encodeText(SAMPLE_SVG) },
  },
];

/** Four cues, of two bars each. */
export const sampleShow = (): Show => ({
  cues: CUES,
  timeline: {
    ...EMPTY_TIMELINE,
    name: 'Sample evening',
    clips: CUES.map(({ id }, i) => {
      return {
        id,
        cueId: id,
        track: 1,
        startS: 4 * i,
        lengthS: 4,
        trimS: 0,
        fadeInS: 0.5,
        fadeOutS: 1,
      };
    }),
  },
});
