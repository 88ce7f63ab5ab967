import { proxy, type Remote } from 'comlink';
import type { StopState } from '$lib/links/stopping';
import { messageOf } from '$lib/text/errors';
import { showBusy } from '$lib/ui/busy.svelte';
import { showHazard } from '$lib/ui/hazards.svelte';
import { WorkerEnded, WorkerHandle } from '$lib/ui/worker';
import { LIVE } from '../output/live';
import type { OutputState } from '../output/output';
import { checked, type Values } from '../picture/parameters';
import type { Loading } from '../sources/material';
import type { SharedState, ShowWorker } from '../worker/show-worker';
import { CueList } from './cue-list.svelte';
import { LoaderClient } from './loader-client';
import { MidiControl } from './midi-control.svelte';
import { Speaker } from './speaker';
import { TimelineEditor } from './timeline-editor.svelte';

type Api = ShowWorker & { loadWith(loading: Loading): void };
type Work<T> = (worker: Remote<Api>) => Promise<T>;

const AT_REST: SharedState = {
  live: checked(LIVE),
  timeline: { isRunning: false, jumps: 0, hasMusic: false },
};

/** The page's side of the show. It plays on while the user is on other pages. */
export class ShowClient {
  outputs = $state.raw<OutputState[]>([]);
  shared = $state.raw(AT_REST);
  selectedId = $state(0);
  /** Whether a cue or a file goes to every projector, or to the selected one. */
  isForAll = $state(false);
  /** Why the last thing that the user asked for failed. */
  failure = $state('');
  /** Why a projector is no longer connected. */
  loss = $state('');
  /** The long work that is under way, in words. */
  doing = $state('');
  /** Whether a show's sound is played on this computer too. */
  isAudible = $state(true);
  /** There is sound to play, but the sound card does not run. */
  isSilenced = $state(false);
  readonly loader: LoaderClient;
  readonly cues = new CueList(this);
  readonly timeline = new TimelineEditor(this);
  readonly midi = new MidiControl(this);
  readonly #startWorker: () => Worker;
  #worker?: WorkerHandle<Api>;
  #sound?: { key: string; speaker: Speaker };

  constructor(startWorker: () => Worker, startLoader: () => Worker) {
    this.#startWorker = startWorker;
    this.loader = new LoaderClient(startLoader);
  }

  get selected(): OutputState | undefined {
    return this.outputs.find(({ id }) => id === this.selectedId) ?? this.outputs[0];
  }

  get connected(): OutputState[] {
    return this.outputs.filter(({ projector }) => projector);
  }

  /** The projectors that a cue or a file goes to. */
  get targets(): OutputState[] {
    return this.outputs.filter((output) => this.isForAll || output === this.selected);
  }

  get live(): SharedState['live'] {
    return this.shared.live;
  }

  /** Light is on, or the timeline runs. */
  get isUnderWay(): boolean {
    return this.shared.timeline.isRunning || this.outputs.some(({ isPlaying }) => isPlaying);
  }

  ask<T>(work: Work<T>): Promise<T> {
    if (!this.#worker || this.#worker.hasEnded) {
      const isFirst = !this.#worker;
      this.#worker = new WorkerHandle(this.#startWorker(), ({ message }) => {
        this.#show([], '', { presses: 0 }, AT_REST);
        this.failure = message;
      });
      void this.#worker.call((worker) => worker.loadWith(proxy(this.loader.loading)));
      void this.#worker.call((worker) =>
        worker.watch(
          proxy((outputs, loss, stop, shared) => this.#show(outputs, loss ?? '', stop, shared)),
        ),
      );
      // Blocked storage is told of when the app starts.
      const parts = [
        this.cues.start(isFirst),
        this.timeline.start(isFirst),
        isFirst && this.midi.start(),
      ];
      void Promise.allSettled(parts);
    }
    return this.#worker.call(work);
  }

  /** Like `ask`, but a failure is shown on the page, and gives no answer. */
  act<T>(work: Work<T>): Promise<T | undefined> {
    return this.attempt(() => this.ask(work));
  }

  /** The same for any work. With `doing`, the page shows that it is under way. */
  async attempt<T>(work: () => Promise<T>, doing?: string): Promise<T | undefined> {
    this.failure = '';
    if (doing) this.doing = doing;
    try {
      return await work();
    } catch (thrown) {
      // A cancellation that comes through the show worker has lost its class.
      const isCancelled = thrown instanceof WorkerEnded || messageOf(thrown) === 'Cancelled.';
      return void (this.failure = isCancelled ? '' : messageOf(thrown));
    } finally {
      if (this.doing === doing) this.doing = '';
    }
  }

  setLive(change: Values): void {
    void this.act((worker) => worker.setLive(change));
  }

  tap(): void {
    void this.act((worker) => worker.tap());
  }

  setAudible(isAudible: boolean): void {
    this.isAudible = isAudible;
    this.#followSound();
  }

  #show(outputs: OutputState[], loss: string, stop: StopState, shared: SharedState): void {
    [this.loss, this.outputs, this.shared] = [loss, outputs, shared];
    const isArmed = outputs.some((output) => output.isArmed);
    showHazard({ name: 'Show output', state: isArmed ? 'armed' : undefined, stop }, () =>
      this.ask((worker) => worker.stop()),
    );
    showBusy('Show output', this.connected.length > 0 || shared.timeline.isRunning);
    this.cues.catchUp();
    this.timeline.catchUp();
    this.#followSound();
  }

  /** The timeline's music is heard, or else the first projector that plays a show with sound. */
  #followSound(): void {
    const { isRunning, hasMusic, jumps } = this.shared.timeline;
    const isMusic = isRunning && hasMusic;
    const own = this.outputs.find(
      ({ isPlaying, source }) => isPlaying && source.hasSound && source.kind !== 'timeline',
    );
    const key =
      this.isAudible && (isMusic ? `timeline/${jumps}` : own && `${own.id}/${own.source.jumps}`);
    if (key && key === this.#sound?.key) return;
    this.#sound?.speaker.stop();
    [this.#sound, this.isSilenced] = [undefined, false];
    if (!key) return;
    const id = isMusic ? undefined : own?.id;
    const speaker = new Speaker({
      timeUs: () => this.ask((worker) => worker.heardUs(id)),
      sound: (fromUs, count) => this.ask((worker) => worker.sound(fromUs, count, id)),
      follow: isMusic
        ? (laterUs) => this.ask((worker) => worker.followMusic(laterUs, jumps))
        : undefined,
      onSilence: (isSilent) => (this.isSilenced = isSilent),
    });
    this.#sound = { key, speaker };
  }
}
