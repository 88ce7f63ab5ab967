// Fingers and a stylus, as Chromium's own input. A path is a list of places on the page.
import type { Page } from '@playwright/test';

export const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

export async function handsOn(page: Page) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...places) =>
    session.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: places.map(([x, y], id) => ({ x, y, id })),
    });
  const stylus = (type, [x, y]) =>
    session.send('Input.dispatchMouseEvent', {
      type,
      x,
      y,
      pointerType: 'pen',
      button: 'left',
      buttons: type === 'mouseReleased' ? 0 : 1,
      clickCount: 1,
      force: 0.5,
    });
  return {
    touch,
    /** One path for each finger. */
    async fingers(...paths) {
      await touch('touchStart', ...paths.map((path) => path[0]));
      for (let i = 1; i < paths[0].length; i++)
        await touch('touchMove', ...paths.map((path) => path[i]));
      await touch('touchEnd');
    },
    /** `meanwhile` happens with the stylus down. */
    async pen([first, ...others], meanwhile = async () => {}) {
      await stylus('mousePressed', first);
      await meanwhile();
      for (const place of others) await stylus('mouseMoved', place);
      await stylus('mouseReleased', others.at(-1) ?? first);
    },
  };
}
