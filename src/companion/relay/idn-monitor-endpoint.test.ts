import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { encodeAddressed } from '$lib/links/relay/addressed';
import { loopbackSocket } from '../../../tests/rigs/projector';
import { Access } from './access';
import { openIdnMonitor } from './idn-monitor-endpoint';

const host = '127.0.0.1';

function open(port, allowed, receive = () => {}) {
  const access = new Access({ host, origins: [], allowed });
  return openIdnMonitor({ kind: 'idn-monitor', host, port }, { access, receive, end() {} });
}

test('listens only on an allowed port, and says when that is taken', async () => {
  const taken = await loopbackSocket();
  const { port } = taken.address();
  await expect(open(port, [])).rejects.toThrow(/not allowed/);
  await expect(open(port, [`${host}:${port}`])).rejects.toThrow(/in use/);
  taken.close();
});

test('sends only replies, and only to those who have written', async () => {
  const [free, client] = [await loopbackSocket(), await loopbackSocket()];
  const { port } = free.address();
  await new Promise((resolve) => free.close(resolve));
  const receive = vi.fn();
  const monitor = await open(port, [`${host}:${port}`], receive);
  const say = (...bytes) =>
    monitor.send(
      encodeAddressed({ host, port: client.address().port, payload: Uint8Array.from(bytes) }),
    );
  const first = once(client, 'message');
  say(0x11, 0, 0, 1);
  client.send(Uint8Array.of(0x10, 0, 0, 0), port, host);
  await vi.waitUntil(() => receive.mock.calls.length > 0, { timeout: 10_000 });
  say(0x40, 0, 0, 2);
  say(0x11, 0, 0, 3);
  expect([...(await first)[0]]).toEqual([0x11, 0, 0, 3]);
  client.close();
  await monitor.close();
});
