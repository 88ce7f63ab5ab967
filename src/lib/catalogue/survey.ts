import type { FormatEntry } from '../inspection/format';

export const formats: readonly FormatEntry[] = [
  {
    id: 'cavway-packets',
    label: 'Cavway X1 packets',
    load: () => import('../survey/cavway/format'),
  },
  { id: 'survey', label: 'Cave survey', load: () => import('../survey/format') },
];
