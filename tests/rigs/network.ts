// Two hosts on one cable, with no route out: network namespaces joined by a veth pair.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { test as base } from './app';
import { launchOptions } from './browser';
import { startCompanionWithin } from './companion';

export const [DESK, FAR, BROADCAST] = ['10.77.9.1', '10.77.9.2', '10.77.9.255'];

const ip = (words: string) => execFileSync('ip', words.split(' '));

/** A UDP socket that is worked through its process's channel. */
const FAR_SOCKET = `
  const socket = require('dgram').createSocket('udp4').bind(7255, () => {
    socket.setBroadcast(true);
    process.send('ready');
  });
  socket.on('message', (packet, from) => process.send([packet.toString('hex'), from.port, from.address]));
  process.on('message', ([hex, port, address]) => socket.send(Buffer.from(hex, 'hex'), port, address));`;

async function farSocket(namespace: string) {
  const child = spawn('ip', ['netns', 'exec', namespace, process.execPath, '-e', FAR_SOCKET], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  await once(child, 'message');
  const far = {
    packets: [] as Buffer[],
    answer: undefined,
    send: (packet, port, address) =>
      child.send([Buffer.from(packet).toString('hex'), port, address]),
    close: () => (child.removeAllListeners('message'), child.kill(), once(child, 'exit')),
  };
  child.on('message', ([hex, port, address]) => {
    far.packets.push(Buffer.from(hex, 'hex'));
    const reply = far.answer?.(far.packets.at(-1), `${address}:${port}`);
    if (reply) far.send(reply, port, address);
  });
  return far;
}

/** `network.page` and the relay are on one host, and the socket `network.far` on the other. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async network({}, use, info) {
    const [desk, other] = ['desk', 'far'].map((name) => `fieldbeam-${name}-${process.pid}`);
    const isMade = spawnSync('ip', ['netns', 'add', desk]).status === 0;
    info.skip(!isMade, 'Network namespaces cannot be made here. They need iproute2 and root.');
    const undo: (() => unknown)[] = [() => ip(`netns del ${desk}`)];
    try {
      ip(`netns add ${other}`);
      undo.push(() => ip(`netns del ${other}`));
      ip(`link add cable netns ${desk} type veth peer name cable netns ${other}`);
      for (const [name, address] of [
        [desk, DESK],
        [other, FAR],
      ]) {
        ip(`-n ${name} address add ${address}/24 broadcast + dev cable`);
        for (const link of ['lo', 'cable']) ip(`-n ${name} link set ${link} up`);
      }
      const far = await farSocket(other);
      undo.push(far.close);
      const companion = await startCompanionWithin(['ip', 'netns', 'exec', desk]);
      undo.push(companion.stop);
      const { executablePath = chromium.executablePath(), args } = launchOptions();
      const launcher = info.outputPath('chromium');
      writeFileSync(launcher, `#!/bin/sh\nexec ip netns exec ${desk} '${executablePath}' "$@"\n`, {
        mode: 0o755,
      });
      const browser = await chromium.launch({ executablePath: launcher, args });
      undo.push(() => browser.close());
      const page = await browser.newPage({ baseURL: companion.url, serviceWorkers: 'block' });
      await use({ page, far });
    } finally {
      for (const step of undo.reverse()) await step();
    }
  },
});
