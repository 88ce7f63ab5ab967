import type { FormatEntry } from '../inspection/format';

export const formats: readonly FormatEntry[] = [
  { id: 'ilda', label: 'ILDA show', load: () => import('../show/ilda/format') },
  { id: 'idn-capture', label: 'IDN packet capture', load: () => import('../show/capture/format') },
  { id: 'idn-file', label: 'IDN show', load: () => import('../show/idn-file/format') },
];
