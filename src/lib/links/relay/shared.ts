import { connectRelay, type Channel, type ChannelListener, type RelayClient } from './client';
import type { Target } from './messages';
import type { RelayAddress } from './pairing';

interface Shared {
  connecting: Promise<RelayClient>;
  client?: RelayClient;
  users: number;
}

/** One connection for all the channels to a relay. It is made for the first, and ends with the last. */
export class SharedRelay {
  readonly #connections = new Map<string, Shared>();

  doorOf(address: RelayAddress): string {
    return this.#connections.get(JSON.stringify(address))?.client?.door ?? '';
  }

  async open(address: RelayAddress, target: Target, listener: ChannelListener): Promise<Channel> {
    const key = JSON.stringify(address);
    const known = this.#connections.get(key);
    const shared: Shared =
      known && known.client?.isOpen !== false
        ? known
        : { connecting: connectRelay(address), users: 0 };
    this.#connections.set(key, shared);
    shared.users++;
    let isReleased = false;
    const release = (): void => {
      if (isReleased) return;
      isReleased = true;
      if (--shared.users > 0) return;
      if (this.#connections.get(key) === shared) this.#connections.delete(key);
      // The relay blanks and closes whatever is still open when a connection ends.
      void shared.client?.close();
    };
    try {
      shared.client = await shared.connecting;
      const channel = await shared.client.open(target, listener);
      return { ...channel, close: () => (channel.close(), release()) };
    } catch (thrown) {
      release();
      throw thrown;
    }
  }
}
