import { proxy, type Remote } from 'comlink';
import type { StopState } from '$lib/links/stopping';
import { messageOf } from '$lib/text/errors';
import { showBusy } from '$lib/ui/busy.svelte';
import { showHazard } from '$lib/ui/hazards.svelte';
import { WorkerHandle } from '$lib/ui/worker';
import type { OutputState } from '../output/output';
import type { ExportChoice } from '../sources/export';
import type { ShowWorker } from '../worker/show-worker';
import { Speaker } from './speaker';

/** The page's side of the show. It plays on while the user is on other pages. */
export class ShowClient {
  outputs = $state.raw<OutputState[]>([]);
  selectedId = $state(0);
  /** Why the last thing that the user asked for failed. */
  failure = $state('');
  /** Why a projector is no longer connected. */
  loss = $state('');
  /** Whether a show's sound is played on this computer too. */
  isAudible = $state(true);
  readonly #startWorker: () => Worker;
  #worker?: WorkerHandle<ShowWorker>;
  #sound?: { key: string; speaker: Speaker };

  constructor(startWorker: () => Worker) {
    this.#startWorker = startWorker;
  }

  get selected(): OutputState | undefined {
    return this.outputs.find(({ id }) => id === this.selectedId) ?? this.outputs[0];
  }

  get connected(): OutputState[] {
    return this.outputs.filter(({ projector }) => projector);
  }

  ask<T>(work: (worker: Remote<ShowWorker>) => Promise<T>): Promise<T> {
    if (!this.#worker || this.#worker.hasEnded) {
      this.#worker = new WorkerHandle(this.#startWorker(), ({ message }) => {
        this.#show([], '', { presses: 0 });
        this.failure = message;
      });
      void this.#worker.call((worker) =>
        worker.watch(proxy((outputs, loss, stop) => this.#show(outputs, loss ?? '', stop))),
      );
    }
    return this.#worker.call(work);
  }

  /** Like `ask`, but a failure is shown on the page, and gives no answer. */
  act<T>(work: (worker: Remote<ShowWorker>) => Promise<T>): Promise<T | undefined> {
    this.failure = '';
    return this.ask(work).catch((thrown: unknown) => void (this.failure = messageOf(thrown)));
  }

  /** In a worker of its own, so that a long export cannot hold up a projector. */
  async export(id: number, choice: ExportChoice): Promise<{ content: Blob; warnings: string[] }> {
    const programme = await this.ask((worker) => worker.programme(id));
    const worker = new WorkerHandle<ShowWorker>(this.#startWorker());
    return worker
      .call((worker) => worker.exportProgramme(programme, choice))
      .finally(() => worker.terminate());
  }

  setAudible(isAudible: boolean): void {
    this.isAudible = isAudible;
    this.#followSound();
  }

  #show(outputs: OutputState[], loss: string, stop: StopState): void {
    this.loss = loss;
    this.outputs = outputs;
    const isArmed = outputs.some((output) => output.isArmed);
    showHazard({ name: 'Show output', state: isArmed ? 'armed' : undefined, stop }, () =>
      this.ask((worker) => worker.stop()),
    );
    showBusy('Show output', this.connected.length > 0);
    this.#followSound();
  }

  /** The first projector that plays a show with sound is the one that is heard. */
  #followSound(): void {
    const heard = this.outputs.find(
      ({ isPlaying, source }) => this.isAudible && isPlaying && source.hasSound,
    );
    const key = heard && `${heard.id}/${heard.source.starts}`;
    if (key === this.#sound?.key) return;
    this.#sound?.speaker.stop();
    this.#sound = undefined;
    if (!heard || !key) return;
    const speaker = new Speaker({
      timeUs: () => this.ask((worker) => worker.sourceUs(heard.id)),
      sound: (fromUs, count) => this.ask((worker) => worker.sound(heard.id, fromUs, count)),
    });
    this.#sound = { key, speaker };
  }
}
