// Axe judges a control only at rest. This puts each kind of control into its other states.
import type { Page } from '@playwright/test';

const CONTROLS = 'a[href], button, input, select, textarea, summary, [role=tab]';
/** WCAG 2.2 asks 4.5 of text and 3 of icons and focus rings. It spares disabled text; we ask 3. */
const STATES = { hover: 4.5, 'focus-visible': 4.5, disabled: 3 };

/** Runs in the page. Marks one control of each look, and returns how many. */
function markKinds(selector: string) {
  const seen = new Set();
  for (const control of document.querySelectorAll(selector)) {
    const pressed = ['aria-pressed', 'aria-selected', 'aria-current', 'type', 'disabled'];
    const kind = [control, control.parentElement, control.closest('[class]:not(button, a)')]
      .flatMap((each) => [
        each?.tagName,
        each?.className,
        ...pressed.map((name) => each?.getAttribute(name)),
      ])
      .join();
    const isNew = control.checkVisibility() && control.clientWidth !== 1 && !seen.has(kind);
    control.toggleAttribute('data-judged', isNew);
    if (isNew) seen.add(kind);
  }
  return seen.size;
}

/** Runs in the page. */
function faultsIn([state, least]: [string, number]) {
  const pixel = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  /** The colour that results when `top` is painted inside an element. */
  function luminance(inside: Element, top?: string) {
    const chain = [];
    for (let each = inside; each; each = each.parentElement) chain.unshift(getComputedStyle(each));
    pixel.globalAlpha = 1;
    for (const [colour, opacity] of [
      [getComputedStyle(document.body).backgroundColor, 1],
      ...chain.map((style) => [style.backgroundColor, style.opacity]),
      [top ?? 'transparent', 1],
    ]) {
      pixel.globalAlpha *= Number(opacity);
      pixel.fillStyle = colour;
      pixel.fillRect(0, 0, 1, 1);
    }
    const [red, green, blue] = [...pixel.getImageData(0, 0, 1, 1).data].map((byte) =>
      byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  }
  function contrast(inside: Element, colour: string) {
    const [low, high] = [luminance(inside), luminance(inside, colour)].sort((a, b) => a - b);
    return (high + 0.05) / (low + 0.05);
  }
  return [...document.querySelectorAll<HTMLButtonElement>('[data-judged]')].flatMap((control) => {
    const wasDisabled = control.matches(':disabled');
    if (state === 'disabled' ? !('disabled' in control) : wasDisabled) return [];
    const hadAttribute = control.hasAttribute('disabled');
    if (state === 'disabled') control.disabled = true;
    const faults = [];
    const name = `${state} ${control.outerHTML.replace(/<!--.*?-->/g, '').slice(0, 110)}`;
    const hasText = (each) =>
      [...each.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
    const isBare = /checkbox|radio|range|color|file/.test(control.type);
    for (const part of isBare ? [] : [control, ...control.querySelectorAll(':not(option)')]) {
      const isText = hasText(part) || part.matches('input, select, textarea');
      if (!part.checkVisibility() || !(isText || part.matches('svg.lucide'))) continue;
      const ratio = contrast(part, getComputedStyle(part).color);
      if (ratio < (isText ? least : 3)) faults.push(`${name}: ${ratio.toFixed(2)}`);
    }
    const { outlineColor, outlineStyle } = getComputedStyle(control);
    if (
      state === 'focus-visible' &&
      (outlineStyle === 'none' || contrast(control.parentElement, outlineColor) < 3)
    )
      faults.push(`${name}: no visible ring`);
    if (state === 'disabled') control.disabled = hadAttribute;
    return faults;
  });
}

/** Of every control on the page, under the pointer, in focus and disabled, in each theme. */
export async function contrastFaults(page: Page) {
  if ((await page.evaluate(markKinds, CONTROLS)) === 0) return ['There is no control.'];
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('DOM.enable');
  await devtools.send('CSS.enable');
  const { root } = await devtools.send('DOM.getDocument');
  const { nodeIds } = await devtools.send('DOM.querySelectorAll', {
    nodeId: root.nodeId,
    selector: '[data-judged]',
  });
  const setTheme = (theme) =>
    page.evaluate((name) => document.documentElement.setAttribute('data-theme', name), theme);
  const before = (await page.locator('html').getAttribute('data-theme')) ?? 'system';
  const faults: string[] = [];
  for (const [state, least] of Object.entries(STATES)) {
    const forcedPseudoClasses = state === 'disabled' ? ['hover'] : [state];
    // A control that has left the page since is no fault.
    await Promise.allSettled(
      nodeIds.map((nodeId) =>
        devtools.send('CSS.forcePseudoState', { nodeId, forcedPseudoClasses }),
      ),
    );
    for (const theme of ['light', 'dark', 'night']) {
      await setTheme(theme);
      faults.push(
        ...(await page.evaluate(faultsIn, [state, least])).map((fault) => `${theme}, ${fault}`),
      );
    }
  }
  await devtools.detach();
  await setTheme(before);
  return faults;
}
