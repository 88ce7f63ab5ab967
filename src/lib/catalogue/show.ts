import type { FormatEntry } from '../inspection/format';

export const formats: readonly FormatEntry[] = [
  { id: 'ilda', label: 'ILDA show', load: () => import('../show/ilda/format') },
];
