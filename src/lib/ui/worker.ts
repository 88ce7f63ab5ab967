import { wrap, type Remote } from 'comlink';

/** The worker was ended on purpose, so nobody needs to be told. */
export class WorkerEnded extends Error {}

/** A worker behind Comlink. Comlink alone would leave calls waiting for ever when it dies. */
export class WorkerHandle<Api> {
  readonly #worker: Worker;
  readonly #remote: Remote<Api>;
  readonly #waiting = new Set<(cause: Error) => void>();
  #cause?: Error;

  constructor(worker: Worker, onCrash?: (cause: Error) => void) {
    this.#worker = worker;
    this.#remote = wrap<Api>(worker);
    worker.onerror = (event) => {
      event.preventDefault();
      const cause = new Error(
        `The background work failed: ${event.message ?? 'its script did not load'}. Try again.`,
      );
      this.#end(cause);
      onCrash?.(cause);
    };
  }

  get hasEnded(): boolean {
    return this.#cause !== undefined;
  }

  call<T>(work: (api: Remote<Api>) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#cause) return reject(this.#cause);
      this.#waiting.add(reject);
      work(this.#remote)
        .then(resolve, reject)
        .finally(() => this.#waiting.delete(reject));
    });
  }

  terminate(): void {
    this.#end(new WorkerEnded('Cancelled.'));
  }

  #end(cause: Error): void {
    this.#cause ??= cause;
    this.#worker.terminate();
    for (const reject of this.#waiting) reject(cause);
  }
}
