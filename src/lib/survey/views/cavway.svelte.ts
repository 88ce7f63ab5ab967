import { proxy } from 'comlink';
import { chooseBluetooth, grantedBluetooth, openBluetooth } from '$lib/links/bluetooth';
import { bridged, choosePort, handPortOver, type LinkSource } from '$lib/links/opening/source';
import { collection } from '$lib/storage/collection';
import { pause } from '$lib/instrument/pause';
import { messageOf } from '$lib/text/errors';
import { showBusy } from '$lib/ui/busy.svelte';
import { tell } from '$lib/ui/messages.svelte';
import { UART, USB_IDS, USB_LINE, type Command } from '../cavway/protocol';
import type { ReceiverState, Way } from '../worker/shot-receiver';
import { signals } from './signals.svelte';
import type { SurveyClient } from './survey-client.svelte';

type Remembered = { way: 'bluetooth'; name: string } | { way: 'usb'; info: SerialPortInfo };

const remembered = collection<Remembered & { id: string }>('settings');
const REMEMBERED_ID = 'survey/instrument';
const LOCK = 'fieldbeam/cavway-x1';
const RETRY_MS = 2000;
const NAME = 'Cavway X1';

/** Resolves with the way to let go. A tab that closes or crashes lets go by itself. */
async function holdInstrument(): Promise<() => void> {
  // The second try covers a page that was reloaded, whose lock takes a moment to go.
  for (const waitMs of [0, 500]) {
    await new Promise((resolve) => setTimeout(resolve, waitMs));
    const release = await new Promise<(() => void) | null>((resolve, reject) => {
      const hold = (lock: Lock | null): unknown =>
        lock ? new Promise<void>((letGo) => resolve(letGo)) : resolve(null);
      navigator.locks.request(LOCK, { ifAvailable: true }, hold).catch(reject);
    });
    if (release) return release;
  }
  throw new Error(
    'Another tab is connected to the X1. Its shots appear here too. Disconnect there first.',
  );
}

async function grantedPort(
  info: SerialPortInfo,
  preferred?: SerialPort,
): Promise<SerialPort | undefined> {
  const ports = 'serial' in navigator ? await navigator.serial.getPorts() : [];
  if (preferred && ports.includes(preferred)) return preferred;
  const alike = ports.filter((port) => JSON.stringify(port.getInfo()) === JSON.stringify(info));
  return alike.length === 1 ? alike[0] : undefined;
}

/** The page's side of the instrument: choosing it, and getting it back when it has slept. */
export class Cavway {
  phase = $state<'off' | 'connecting' | 'connected' | 'waiting'>('off');
  name = $state('');
  /** Why it did not connect, or why the link was lost. */
  cause = $state<string>();
  state = $state.raw<ReceiverState>({ newShots: 0 });
  #session?: AbortController;
  #release?: () => void;

  constructor(readonly client: SurveyClient) {}

  connectByBluetooth(): Promise<void> {
    return this.#choosing(async () => {
      const device = await chooseBluetooth(UART);
      if (device) await this.#keep({ way: 'bluetooth', name: device.name ?? NAME }, device);
    });
  }

  connectByUsb(): Promise<void> {
    return this.#choosing(async () => {
      const port = await choosePort([USB_IDS]);
      if (port) await this.#keep({ way: 'usb', info: port.getInfo() }, port);
    });
  }

  trySimulator(): Promise<void> {
    return this.#choosing(() => this.#keep());
  }

  /** Waits for the instrument that was connected last, if the browser still grants it. */
  resume(): Promise<void> {
    return this.#choosing(async () => {
      const last = await remembered.get(REMEMBERED_ID);
      if (!last) return;
      if (last.way === 'usb' ? 'serial' in navigator : await grantedBluetooth(last.name))
        return this.#keep(last);
      tell('note', 'This browser does not connect to the last X1 by itself. Connect it again.');
    });
  }

  /** The X1 answers no command, so all that can be told is that it was sent. */
  async command(name: Command): Promise<void> {
    if (!(await this.client.run((worker) => worker.command(name)))) return;
    if (name === 'powerOff') await this.disconnect();
    if (name !== 'measure')
      tell('ok', `Sent to the X1: ${name.replace(/[A-Z]/, ' $&').toLowerCase()}.`);
  }

  async disconnect(): Promise<void> {
    await this.#leave();
    await remembered.delete(REMEMBERED_ID).catch(() => {});
  }

  async #leave(): Promise<void> {
    if (!this.#session) return;
    this.#session.abort();
    await this.client.call((worker) => worker.disconnect()).catch(() => {});
    this.#release?.();
    [this.#session, this.#release, this.phase, this.cause] = [
      undefined,
      undefined,
      'off',
      undefined,
    ];
    showBusy(NAME, false);
  }

  async #choosing(choose: () => Promise<void>): Promise<void> {
    if (this.phase === 'connected' || this.phase === 'connecting') return;
    signals.wake();
    try {
      await choose();
    } catch (thrown) {
      this.cause = messageOf(thrown);
    }
  }

  /** Connects, and again after each loss, until the user disconnects. Without `what`, simulates. */
  async #keep(what?: Remembered, chosen?: BluetoothDevice | SerialPort): Promise<void> {
    await this.#leave();
    const { signal } = (this.#session = new AbortController());
    [this.phase, this.cause] = ['connecting', undefined];
    this.name = !what ? 'Simulator' : what.way === 'usb' ? NAME : what.name;
    showBusy(NAME, true);
    try {
      const release = what && (await holdInstrument());
      if (signal.aborted) return release?.();
      this.#release = release;
      // What the user has just chosen must connect now. What was remembered may be asleep.
      if (chosen || !what) await this.#open(signal, what, chosen);
    } catch (thrown) {
      if (signal.aborted) return;
      await this.#leave();
      throw thrown;
    }
    if (what) {
      remembered.put({ ...what, id: REMEMBERED_ID }).catch(() => {});
      navigator.storage?.persist?.().catch(() => {});
    }
    while (!signal.aborted) {
      if (this.#isConnected()) {
        const cause = await this.client.call((worker) => worker.ended()).catch(messageOf);
        if (signal.aborted) return;
        this.cause = cause;
        signals.give('lost');
        this.phase = 'waiting';
        await this.#pause(RETRY_MS / 4);
      } else this.phase = 'waiting';
      await this.#open(signal, what, chosen).catch(() => this.#pause(RETRY_MS));
    }
  }

  /** By the worker's timer: those of a hidden page slow to one a minute. */
  #pause(durationMs: number): Promise<void> {
    return this.client.call((worker) => worker.pause(durationMs)).catch(() => pause(durationMs));
  }

  #isConnected(): boolean {
    return this.phase === 'connected';
  }

  async #open(
    signal: AbortSignal,
    what?: Remembered,
    chosen?: BluetoothDevice | SerialPort,
  ): Promise<void> {
    const show = (state: ReceiverState): void => {
      // The user may be on another page, and must hear of it at once.
      if (state.problem && state.problem !== this.state.problem) {
        tell('error', state.problem);
        signals.give('bad');
      }
      this.state = state;
    };
    const handOver = (source: LinkSource | undefined, way: Way): Promise<void> =>
      this.client.call((worker) => worker.connect(source, way, proxy(show)));
    signal.throwIfAborted();
    this.state = { newShots: 0 };
    if (!what) await handOver(undefined, 'simulator');
    else if (what.way === 'usb') {
      const preferred = chosen && 'getInfo' in chosen ? chosen : undefined;
      const port = (await grantedPort(what.info, preferred)) ?? preferred;
      if (!port) throw new Error('The X1 is not plugged in.');
      await handPortOver(port, USB_LINE, (source) => handOver(source, 'usb'));
    } else {
      const device = chosen && 'id' in chosen ? chosen : await grantedBluetooth(what.name);
      if (!device) throw new Error('The browser no longer grants the X1.');
      const link = await openBluetooth(device, UART);
      if (signal.aborted) return link.close();
      await handOver(bridged(link), 'bluetooth');
    }
    if (!signal.aborted) [this.phase, this.cause] = ['connected', undefined];
    else if (!this.#session) await this.client.call((worker) => worker.disconnect());
  }
}
