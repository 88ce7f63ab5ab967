import { test as base, button } from './app';
import { startCompanion } from './companion';
import { startProjector } from './projector';

/** With `projectors`, the page is at /show, and its relay may reach two projectors on loopback. */
export const test = base.extend({
  async projectors({ page }, use) {
    const projector = await startProjector();
    const second = await startProjector({ name: 'Balcony', unitId: '01-02FB000000B2' });
    const relay = await startCompanion('--allow', projector.address, '--allow', second.address);
    await page.goto(`${relay.url}/show`);
    await use({ projector, second, relay });
    await relay.stop();
    projector.close();
    second.close();
  },
});

export async function find(page, address) {
  await page.getByLabel('Projector address').fill(address);
  await button(page, 'Find').click();
}
