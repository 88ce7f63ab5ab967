import type { Remote } from 'comlink';
import { handOver } from '$lib/columns/hand-over';
import { WorkerHandle } from '$lib/ui/worker';
import type { Loading } from '../sources/material';
import type { ShowLoader } from '../worker/show-loader';

type Work<T> = (loader: Remote<ShowLoader>) => Promise<T>;

/** The page's side of the loading workers. */
export class LoaderClient {
  readonly #start: () => Worker;
  readonly #apart = new Set<WorkerHandle<ShowLoader>>();
  #kept?: WorkerHandle<ShowLoader>;

  /** For the show worker. What was read passes through the page without being copied. */
  readonly loading: Loading = {
    read: (file, values) => this.apart((loader) => loader.read(file, values)).then(handOver),
    recall: (id, values) => this.ask((loader) => loader.recall(id, values)).then(handOver),
    store: (id, file) => this.ask((loader) => loader.store(id, file)),
    sample: () => this.ask((loader) => loader.sample()),
  };

  constructor(start: () => Worker) {
    this.#start = start;
  }

  /** For work that must not be cut short. */
  ask<T>(work: Work<T>): Promise<T> {
    if (!this.#kept || this.#kept.hasEnded) this.#kept = new WorkerHandle(this.#start());
    return this.#kept.call(work);
  }

  /** In a worker of its own, which `cancel` ends, and whose memory is freed afterwards. */
  apart<T>(work: Work<T>): Promise<T> {
    const worker = new WorkerHandle<ShowLoader>(this.#start());
    this.#apart.add(worker);
    return worker.call(work).finally(() => (worker.terminate(), this.#apart.delete(worker)));
  }

  cancel(): void {
    for (const worker of this.#apart) worker.terminate();
  }
}
