import type { RequestQueue } from '$lib/instrument/queue';
import { simulate } from '$lib/instrument/simulation';
import { openSource, type LinkSource } from '$lib/links/source';
import { downloadShots } from './cavway/download';
import { simulator } from './cavway/simulator';
import { storeShot } from './shots';

export interface DeskState {
  /** The name of the instrument, while one is connected. */
  instrument?: string;
  problem?: string;
}

/** The survey worker: it holds the link to the instrument, and stores what comes. */
export class Desk {
  #queue?: RequestQueue;

  async connect(
    source: LinkSource | 'simulator',
    instrument: string,
    onState: (state: DeskState) => void,
  ): Promise<void> {
    await this.disconnect();
    const link = source === 'simulator' ? simulate(simulator).link : await openSource(source);
    const queue = downloadShots(link, {
      store: (packet) => storeShot(packet, instrument),
      onProblem: (problem) => queue.isOpen && onState({ instrument, problem }),
    });
    this.#queue = queue;
    onState({ instrument });
    void queue.ended.then((cause) => onState({ problem: cause?.message }));
  }

  async disconnect(): Promise<void> {
    await this.#queue?.close();
  }
}
