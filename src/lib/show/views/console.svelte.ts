import { proxy, type Remote } from 'comlink';
import { showArmed } from '$lib/ui/armed.svelte';
import { WorkerHandle } from '$lib/ui/worker';
import type { Stage, StageState } from '../output/stage';

const IDLE: StageState = { isArmed: false, isPlaying: false };

/** The page's side of the show. It plays on while the user is on other pages. */
export class ShowConsole {
  state = $state.raw(IDLE);
  readonly #startWorker: () => Worker;
  #worker?: WorkerHandle<Stage>;

  constructor(startWorker: () => Worker) {
    this.#startWorker = startWorker;
  }

  ask<T>(work: (stage: Remote<Stage>) => Promise<T>): Promise<T> {
    if (!this.#worker || this.#worker.hasEnded) {
      this.#worker = new WorkerHandle(this.#startWorker(), ({ message }) =>
        this.#show({ ...IDLE, problem: message }),
      );
      void this.#worker.call((stage) => stage.watch(proxy((state) => this.#show(state))));
    }
    return this.#worker.call(work);
  }

  #show(state: StageState): void {
    this.state = state;
    showArmed('Show output', state.isArmed ? () => this.ask((stage) => stage.stop()) : undefined);
  }
}
