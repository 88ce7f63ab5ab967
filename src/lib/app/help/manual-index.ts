// The pages under docs/, built into the app so that they can be read offline.
const TEXTS = import.meta.glob<string>('/docs/**/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** As text in a script, each loads only when it is shown, and the single file carries it too. */
const PICTURES = import.meta.glob<string>('/docs/images/*.webp', {
  query: '?inline',
  import: 'default',
});

export const pictureAt = (href: string): Promise<string> | undefined =>
  PICTURES[href.replace(/^.*images\//, '/docs/images/')]?.();

export interface ManualPage {
  /** Such as `formats/crd`. */
  id: string;
  title: string;
  text: string;
}

export const PAGES: ManualPage[] = Object.entries(TEXTS).map(([path, text]) => ({
  id: path.slice('/docs/'.length, -'.md'.length),
  title: /^# (.*)/.exec(text)?.[1] ?? path,
  text,
}));

const FOR_DEVELOPERS = [
  'architecture',
  'adding-a-device',
  'adding-a-format',
  'library',
  'performance',
];

const JOBS = ['bench', 'axis-test', 'survey', 'show', 'ranging', 'time', 'inspect'];

function sectionOf({ id }: ManualPage): string {
  if (JOBS.includes(id)) return 'Jobs';
  if (FOR_DEVELOPERS.includes(id)) return 'For developers';
  return { formats: 'Formats', devices: 'Devices' }[id.split('/')[0]] ?? 'Using Fieldbeam';
}

export const SECTIONS = ['Jobs', 'Using Fieldbeam', 'Formats', 'Devices', 'For developers'].map(
  (title) => ({
    title,
    pages: PAGES.filter((page) => sectionOf(page) === title).sort((a, b) =>
      a.title.localeCompare(b.title),
    ),
  }),
);

/** The page that a link on another page leads to, if it is one of the manual. */
export function linkedPage(from: string, href: string): ManualPage | undefined {
  const { origin, pathname } = new URL(href, `https://manual.invalid/${from}.md`);
  return PAGES.find(({ id }) => origin.endsWith('.invalid') && pathname === `/${id}.md`);
}

/** What follows the `#` in a link to a heading, as on GitHub. */
export const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
