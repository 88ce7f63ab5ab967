import type { FormatEntry } from '../inspection/format';

export const formats: readonly FormatEntry[] = [];
