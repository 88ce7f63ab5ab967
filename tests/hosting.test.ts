import { chromium } from '@playwright/test';
import { button, expect, test } from './rigs/app';
import { launchOptions } from './rigs/browser';
import { startCompanion } from './rigs/companion';
import { startStaticHost } from './rigs/static-host';

const check = (page, name) => page.getByRole('row', { name: new RegExp(`^${name}`) });

test('a hosted copy names the permission and https, and stays paired', async () => {
  const host = await startStaticHost();
  const { origin, port } = new URL(host.url);
  const relay = await startCompanion('--origin', origin);
  // The host is on loopback. The browser is told to take it for a public one, and for `plain.test`.
  const options = launchOptions();
  const args = options.args.map((arg) => arg.replace('MAP *', 'MAP plain.test 127.0.0.1, MAP *'));
  args.push(`--ip-address-space-overrides=127.0.0.1:${port}=public`);
  const browser = await chromium.launch({ ...options, args });
  try {
    const page = await (await browser.newContext({ serviceWorkers: 'allow' })).newPage();
    await page.goto(`${host.url}/check/#relay=${relay.url}&token=${relay.token}`);
    await expect(check(page, 'Offline copy')).toContainText('Works', { timeout: 60_000 });
    await expect(check(page, 'Relay')).toContainText('Local network access');

    await page.context().grantPermissions(['local-network-access'], { origin });
    await page.goto(`${host.url}/inspect`);
    await page.goto(`${host.url}/check/`);
    await expect(check(page, 'Relay')).toContainText('Over Web');

    const lost = await browser.newPage();
    await lost.goto(`${host.url}/no/such/page/`);
    await lost.getByRole('link', { name: 'go to the start' }).click();
    await expect(lost.getByText('Drop files anywhere')).toBeVisible();

    await lost.goto(`${host.url.replace('localhost', 'plain.test')}/devices/pld-ns/`);
    await button(lost, 'Connect by USB').click();
    await expect(lost.getByText('Web Serial only over https')).toBeVisible();
  } finally {
    await browser.close();
    await relay.stop();
    host.stop();
  }
});
