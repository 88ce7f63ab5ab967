import { PAGES } from '$lib/app/help/pages';
import type { EntryGenerator } from './$types';

export const entries: EntryGenerator = () => [
  { page: '' },
  ...PAGES.map(({ id }) => ({ page: id })),
];
