import { proxy } from 'comlink';
import { messageOf } from '$lib/bytes/errors';
import { chooseBluetooth, openBluetooth } from '$lib/links/bluetooth';
import { bridged, choosePort, handPortOver, type LinkSource } from '$lib/links/source';
import { WorkerHandle } from '$lib/ui/worker';
import { UART, USB_IDS, USB_LINE } from '../cavway/protocol';
import type { Desk, DeskState } from '../desk';

/** The page's side of the instrument. It lives on while the user is on other pages. */
export class Cavway {
  state = $state.raw<DeskState>({});
  isConnecting = $state(false);
  readonly #startWorker: () => Worker;
  #worker?: WorkerHandle<Desk>;

  constructor(startWorker: () => Worker) {
    this.#startWorker = startWorker;
  }

  connectByBluetooth(): Promise<void> {
    return this.#connect(async () => {
      const device = await chooseBluetooth(UART);
      if (!device) return;
      await this.#open(bridged(await openBluetooth(device, UART)), device.name ?? 'Cavway X1');
    });
  }

  connectByUsb(): Promise<void> {
    return this.#connect(async () => {
      const port = await choosePort([USB_IDS]);
      if (port) await handPortOver(port, USB_LINE, (source) => this.#open(source, 'Cavway X1'));
    });
  }

  trySimulator(): Promise<void> {
    return this.#connect(() => this.#open('simulator', 'Simulator'));
  }

  async disconnect(): Promise<void> {
    await this.#worker?.call((desk) => desk.disconnect());
  }

  async #connect(open: () => Promise<void>): Promise<void> {
    if (this.isConnecting || this.state.instrument) return;
    this.isConnecting = true;
    this.state = {};
    try {
      await open();
    } catch (thrown) {
      this.state = { problem: messageOf(thrown) };
    } finally {
      this.isConnecting = false;
    }
  }

  #open(source: LinkSource | 'simulator', name: string): Promise<void> {
    const show = (state: DeskState): void => void (this.state = state);
    if (!this.#worker || this.#worker.hasEnded) {
      this.#worker = new WorkerHandle(this.#startWorker(), ({ message }) =>
        show({ problem: message }),
      );
    }
    return this.#worker.call((desk) => desk.connect(source, name, proxy(show)));
  }
}
