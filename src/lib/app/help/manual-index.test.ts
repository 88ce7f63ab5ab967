import { expect, test } from 'vitest';
import { anchorOf, linkedPage, PAGES, pictureAt } from './manual-index';

test('every link in the manual leads to a page, a heading or a picture', () => {
  const broken = PAGES.flatMap(({ id, text }) =>
    [...text.matchAll(/\]\((?!https?:|\.\.\/[A-Z])([^)\s]+)\)/g)].flatMap(([, href]) => {
      if (href.endsWith('.webp')) return pictureAt(href) ? [] : [`${id}: ${href}`];
      const [page, anchor] = [linkedPage(id, href), href.split('#')[1]];
      const anchors = [...(page?.text ?? '').matchAll(/^#+ (.*)/gm)].map(([, h]) => anchorOf(h));
      return page && (!anchor || anchors.includes(anchor)) ? [] : [`${id}: ${href}`];
    }),
  );
  expect(PAGES.length).toBeGreaterThan(30);
  expect(broken).toEqual([]);
});
