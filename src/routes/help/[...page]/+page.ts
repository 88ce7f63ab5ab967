import { PAGES } from '$lib/app/help/manual-index';
import type { EntryGenerator } from './$types';

export const entries: EntryGenerator = () => [
  { page: '' },
  ...PAGES.map(({ id }) => ({ page: id })),
];
