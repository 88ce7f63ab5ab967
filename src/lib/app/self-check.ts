import { remedyFor } from '$lib/links/lacking';
import { connectRelay } from '$lib/links/relay/client';
import { relayAddress } from '$lib/links/views/relay.svelte';
import { collection, LOCAL } from '$lib/storage/collection';
import { messageOf } from '$lib/text/errors';
import { isSingleFile } from '$lib/ui/address';
import { LASTING_ADVICE } from './data/lasting';
import { offline } from './offline.svelte';

export interface Check {
  name: string;
  purpose: string;
  /** Resolves with what was found. Rejects with the remedy. */
  run(): Promise<string>;
}

function needs(has: () => unknown, remedy: string): Check['run'] {
  return async () => {
    if (!(await has())) throw new Error(remedyFor('this', remedy));
    return '';
  };
}

async function tryStorage(): Promise<string> {
  const settings = collection('settings');
  await settings.put({ id: `${LOCAL}self-check` });
  await settings.delete(`${LOCAL}self-check`);
  return '';
}

async function tryOfflineCopy(): Promise<string> {
  if (isSingleFile) return 'This file is the whole app.';
  return needs(
    () => offline.isKept(),
    'The browser did not keep the app. Leave private mode or free some disk space, then reload.',
  )();
}

async function tryRelay(): Promise<string> {
  const relay = await connectRelay(relayAddress());
  await relay.close();
  return relay.door === 'WebTransport' ? 'Over WebTransport' : 'Over WebSocket, the fallback';
}

async function tryBluetooth(): Promise<string> {
  await needs(
    () => 'bluetooth' in navigator,
    'Use Chrome or Edge, or connect by USB. On Linux, turn on chrome://flags/#enable-experimental-web-platform-features.',
  )();
  return needs(
    () => navigator.bluetooth.getAvailability(),
    'No adapter is found. Turn Bluetooth on, or plug an adapter in.',
  )();
}

export const CHECKS: readonly Check[] = [
  {
    name: 'Secure address',
    purpose: 'All devices, and working offline',
    run: needs(() => isSecureContext, 'Open Fieldbeam at localhost, or over https.'),
  },
  {
    name: 'Web Serial',
    purpose: 'Devices on USB and RS-232',
    run: needs(
      () => 'serial' in navigator,
      'Use Chrome, Edge or Firefox 151 or later, on a computer.',
    ),
  },
  { name: 'Web Bluetooth', purpose: 'The Cavway X1 without a cable', run: tryBluetooth },
  {
    name: 'WebTransport',
    purpose: 'The faster way to the relay',
    run: needs(() => 'WebTransport' in window, 'WebSocket is used instead. Nothing needs doing.'),
  },
  { name: 'Relay', purpose: 'Projectors and networked markers', run: tryRelay },
  { name: 'Storage', purpose: 'Shots, surveys, backups and cues', run: tryStorage },
  {
    name: 'Lasting storage',
    purpose: 'Keeping data when the disk runs low',
    run: needs(
      () => navigator.storage?.persist(),
      `${LASTING_ADVICE} Export an archive under "Your data".`,
    ),
  },
  {
    name: 'Offline copy',
    purpose: 'Working without the server',
    run: tryOfflineCopy,
  },
  {
    name: 'Folder access',
    purpose: 'A copy of your data after each change',
    run: needs(
      () => 'showDirectoryPicker' in window,
      'Use Chrome or Edge, or export archives by hand.',
    ),
  },
  {
    name: 'Wake lock',
    purpose: 'Keeping the screen on while something runs',
    run: needs(() => 'wakeLock' in navigator, "Turn off sleep in the computer's power settings."),
  },
];

export async function outcomeOf(check: Check): Promise<{ works: boolean; text: string }> {
  return check.run().then(
    (text) => ({ works: true, text }),
    (thrown: unknown) => ({ works: false, text: messageOf(thrown) }),
  );
}
