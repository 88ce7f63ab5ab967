import { proxy } from 'comlink';
import { handOver } from '$lib/columns/hand-over';
import type { RelayAddress } from '$lib/links/relay/pairing';
import { SharedRelay } from '$lib/links/relay/shared';
import type { StopState } from '$lib/links/stopping';
import { clamp } from '$lib/maths/clamp';
import { messageOf } from '$lib/text/errors';
import type { Misbehaviour, SimulatedProjector } from '../idn/simulator';

import { Monitor } from '../monitor/monitor';
import { findAt, scanForLasers, type Found } from '../output/discovery';
import type { Health } from '../output/link-health';
import { Live, type LiveValues } from '../output/live';
import { Output, type OutputState } from '../output/output';
import { claimProjector } from '../output/ownership';
import { clockUs } from '../output/playback';
import type { Preview } from '../output/preview';
import { openSimulator, Projector, simulatorNumbered } from '../output/projector';
import { ProjectorStore, noHigher, turnedDown } from '../output/projector-store';
import type { Settings } from '../output/settings';
import { SIMULATOR_ADDRESS, type Cue } from '../output/show-records';
import { followBlackouts } from '../output/verdict';
import { checkedZones, type Zone } from '../output/zones';
import type { Values } from '../picture/parameters';
import type { Stereo } from '../recording/sound';
import { madeReady, type Loading, type Ready } from '../sources/material';
import type { Programme } from '../sources/source';
import type { Timeline } from '../timeline/timeline';
import type { Music } from '../timeline/track-source';
import { Conductor, type TimelineState } from './conductor';
import { CueBank, type CueFacts } from './cue-bank';
import { LiveStore } from './live-store';

/** What all projectors share. */
export interface SharedState {
  live: LiveValues;
  timeline: TimelineState;
}

type OnState = (
  outputs: OutputState[],
  loss: string | undefined,
  stop: StopState,
  shared: SharedState,
) => void;

const AHEAD_US = 100_000;
const TICK_MS = 10;
const REPEATS = 'In frame mode, a projector that hears nothing repeats its last frame for 1 s.';

/** Another tab has the projector. */
class Taken extends Error {}

/** The show worker: the projectors, what each of them plays, and the monitor. It reads no file itself. */
export class ShowWorker {
  readonly #relay = new SharedRelay();
  readonly monitor = proxy(new Monitor(this.#relay));
  readonly #loading: Loading;
  readonly #live = new Live();
  readonly #liveStore = new LiveStore(this.#live, () => this.#changed());
  readonly #cues: CueBank;
  readonly #conductor: Conductor;
  /** What each projector was last asked to play. A load that ends after a later wish is dropped. */
  readonly #wishes = new WeakMap<Output, object>();
  /** There is always one, so that a source can be tried before any projector is found. */
  #outputs = [new Output(1, this.#live)];
  #lastId = 1;
  readonly #stores = new WeakMap<Output, ProjectorStore>();
  /** What to let go of when a projector is disconnected. */
  readonly #releases = new WeakMap<Output, () => void>();
  /** By key: the projectors whose changes could not be stored, so that a reconnect loses nothing. */
  readonly #unstored = new Map<string, Output>();
  #stop: StopState = { presses: 0 };
  /** A source that a projector left behind. It gives way to the next one's own. */
  #leftOver?: Programme;
  /** Why a projector was last disconnected against the user's will. */
  #loss?: string;
  #onState: OnState = () => {};
  /** As the page last heard it. */
  #guarding = '';
  #timer?: ReturnType<typeof setInterval>;

  constructor(loading: Loading) {
    this.#loading = loading;
    this.#cues = new CueBank(loading, () => this.#leadAgain());
    this.#conductor = new Conductor(this.#cues);
    this.#live.ledBeatsAt = (atUs) => this.#conductor.beatsAt(atUs);
  }

  watch(onState: OnState): void {
    this.#onState = onState;
    this.#changed();
  }

  firstId(): number {
    return this.#outputs[0].id;
  }

  scan(through: RelayAddress, isWide: boolean): Promise<Found[]> {
    return scanForLasers(this.#relay, through, isWide);
  }

  /** Connects to the laser with this key, or to a unit's only one. A unit with several gives their list. */
  async find(through: RelayAddress, typed: string, key?: string): Promise<number | Found[]> {
    const address = typed.trim();
    const projector = await findAt(this.#relay, through, address);
    if (key || projector.lasers.length === 1)
      return this.#connect(projector, address, this.#relay.doorOf(through), key);
    projector.close();
    return projector.lasers.map((laser) => ({ ...laser, address }));
  }

  /** A simulator that has nothing to play gets the sample. */
  async useSimulator(): Promise<number> {
    let id: number | undefined;
    for (let number = 1; id === undefined; number++) {
      const unit = simulatorNumbered(number);
      const projector = await Projector.find(openSimulator(unit));
      if (this.#using(projector.lasers[0].key)) projector.close();
      else {
        id = await this.#connect(projector, SIMULATOR_ADDRESS, 'No relay', undefined, unit).catch(
          (thrown: unknown) => (thrown instanceof Taken ? undefined : Promise.reject(thrown)),
        );
      }
    }
    const output = this.#output(id);
    const isIdle = (): boolean =>
      output.programme.kind === 'none' && !output.isOnTimeline && !this.#wishes.has(output);
    const file = isIdle() && (await this.#loading.sample());
    if (file && isIdle()) await this.choose([id], { kind: 'file', values: {}, file });
    return id;
  }

  disconnect(id: number): void {
    const output = this.#output(id);
    output.stop();
    output.link?.projector.close();
    this.#releases.get(output)?.();
    this.#outputs = this.#outputs.filter((each) => each !== output);
    if (this.#outputs.length === 0) {
      // The source stays. Zones and geometry belong to the projector that has gone.
      const draft = new Output(++this.#lastId, this.#live);
      draft.use(output.programme, output.ownSource);
      if (output.isOnTimeline) this.#conductor.lead(draft);
      this.#outputs = [draft];
      this.#leftOver = draft.programme;
    }
    this.#changed();
  }

  /** A projector that is playing goes straight on with the new source. None is started by this. */
  choose(ids: number[], programme: Programme): Promise<void> {
    const { file, values } = programme;
    const read = (): ReturnType<Loading['read']> =>
      file ? this.#loading.read(file, values) : Promise.reject(new Error('There is no file.'));
    return this.#use(ids, madeReady(programme, read));
  }

  takeCue(ids: number[], cue: Cue): Promise<void> {
    return this.#use(ids, this.#cues.get(cue), cue.id);
  }

  setCues(cues: Cue[]): void {
    this.#cues.keep(cues);
  }

  async cueFacts(cue: Cue): Promise<CueFacts> {
    return handOver(await this.#cues.facts(cue));
  }

  setLive(change: Values): void {
    this.#live.set(change, clockUs());
    this.#liveStore.save();
    this.#changed();
  }

  tap(): void {
    this.#live.tap(clockUs());
    this.setLive({});
  }

  setTimeline(timeline: Timeline): void {
    this.#conductor.setTimeline(timeline);
    this.#leadAgain();
  }

  /** Without samples, the music could not be read, and the timeline runs in silence. */
  setMusic(id: string, samples?: Music): void {
    this.#conductor.setMusic(id, samples);
    this.#leadAgain();
  }

  /** Puts projectors on their tracks. None is started by this. */
  follow(ids: number[]): void {
    this.#each(ids, (output) => {
      this.#wishes.delete(output);
      this.#conductor.lead(output);
    });
    // One that is lit has nothing to show on a timeline that stands.
    if (!this.#conductor.isRunning) this.pauseTimeline();
  }

  /** Every projector follows it, and those that are armed are lit. With none armed it is a rehearsal. */
  playTimeline(): void {
    this.#conductor.check();
    this.#conductor.run();
    this.follow(this.#outputs.map(({ id }) => id));
    this.play(this.#outputs.filter(({ isArmed }) => isArmed).map(({ id }) => id));
  }

  pauseTimeline(): void {
    this.#conductor.hold();
    for (const output of this.#outputs) if (output.isOnTimeline && output.isPlaying) output.pause();
    this.#changed();
  }

  /** The projectors that are dark show their tracks from now on. */
  seekTimeline(positionUs: number): void {
    this.#conductor.seek(positionUs);
    this.follow(this.#outputs.filter(({ isPlaying }) => !isPlaying).map(({ id }) => id));
  }

  timelineUs(): number {
    return this.#conductor.cursorUs();
  }

  /** The music is heard this much later than the timeline's clock says. */
  followMusic(laterUs: number, jumps: number): void {
    this.#conductor.follow(laterUs, jumps);
  }

  seek(ids: number[], positionUs: number): void {
    this.#each(ids, (output) => (output.isOnTimeline ? this.#conductor : output).seek(positionUs));
  }

  rehearse(id: number, isOn: boolean): void {
    this.#each([id], (output) => output.rehearse(isOn));
  }

  programme(id: number): Programme {
    return this.#output(id).programme;
  }

  setValues(id: number, change: Values): void {
    this.#edit(id, (output) => output.setValues(change));
  }

  setSettings(id: number, change: Partial<Settings>): void {
    this.#edit(id, (output) => {
      output.setSettings(change);
      if (output.isOnTimeline && 'track' in change) this.#conductor.lead(output);
      output.notice = undefined;
    });
  }

  /** Replaces the `seen` zones that the person had before them. Any that have come since stay. */
  setZones(id: number, zones: Zone[], seen: number): void {
    this.#edit(id, ({ playback }) => {
      playback.zones = checkedZones(
        [...zones, ...playback.zones.slice(seen)],
        playback.zones.length,
      );
    });
  }

  setFault(id: number, fault: string, isOn: boolean): void {
    this.#each([id], ({ simulator }) => {
      simulator?.misbehaviour[isOn ? 'add' : 'delete'](fault as Misbehaviour);
    });
  }

  /** Sets `count` faders from `first`, counted from 0. */
  setFaders(id: number, first: number, level: number, count = 1): void {
    this.#output(id).playback.faders.fill(clamp(Math.round(level), 0, 0xff), first, first + count);
    this.#changed();
  }

  arm(ids: number[]): void {
    this.#each(ids, (output) => output.arm());
  }

  /** All start in one tick. One that follows the timeline joins it, and starts it if it stands. */
  play(ids: number[]): void {
    this.#each(ids, (output) => {
      if (output.isOnTimeline) this.#conductor.check();
      if (!output.isPlaying) output.play();
      if (output.isOnTimeline) this.#conductor.run();
      // Behind the first packets of all the others, its own would reach the relay too late.
      this.#generate([output]);
    });
  }

  /** The timeline stands when the last projector that it lights is paused. */
  pause(ids: number[]): void {
    const isLitByTimeline = (): boolean =>
      this.#outputs.some((each) => each.isOnTimeline && each.isPlaying);
    const wasLit = isLitByTimeline();
    this.#each(ids, (output) => output.pause());
    if (wasLit && !isLitByTimeline()) this.pauseTimeline();
  }

  /** Blanks, closes and disarms every projector. The music goes on, so that the light can join it again. */
  stop(): void {
    const armed = this.#outputs.filter(({ isArmed }) => isArmed);
    if (armed.length === 0) return;
    const presses = this.#stop.presses + 1;
    this.#stop = { presses };
    void followBlackouts(
      armed.flatMap((output) => output.stop() ?? []),
      (verdict) => {
        if (this.#stop.presses === presses) this.#stop = { presses, verdict };
        this.#changed();
      },
    );
    this.#changed();
  }

  abort(id: number): void {
    this.#each([id], (output) => {
      output.link?.projector.abort();
      output.stop();
    });
  }

  async groups(id: number, mask?: number, code?: string): Promise<number | undefined> {
    return this.#output(id).link?.projector.groups(mask, code);
  }

  // The page asks these all the time, and may still ask about a projector that has just gone.
  preview(id: number): Preview | undefined {
    const output = this.#outputs.find((each) => each.id === id);
    const [before, preview] = [output?.lingerMs, output?.preview()];
    if (output?.lingerMs !== before) this.#changed();
    return preview;
  }

  health(id: number): Health | undefined {
    return this.#outputs.find((output) => output.id === id)?.health();
  }

  /** Without an id, these two are for the timeline's music. */
  heardUs(id?: number): number {
    return this.#sounding(id)?.heardUs() ?? 0;
  }

  sound(heardUs: number, count: number, id?: number): Stereo | undefined {
    return this.#sounding(id)?.sound(heardUs, count);
  }

  #sounding(id?: number): Output | Conductor | undefined {
    return id === undefined ? this.#conductor : this.#outputs.find((output) => output.id === id);
  }

  async #use(ids: number[], loading: Promise<Ready>, cueId?: string): Promise<void> {
    for (const output of this.#outputs)
      if (ids.includes(output.id)) this.#wishes.set(output, loading);
    const wishing = (): Output[] =>
      this.#outputs.filter((output) => this.#wishes.get(output) === loading);
    try {
      const { programme, source } = await loading;
      for (const output of wishing())
        this.#edit(output.id, () => output.use(programme, source, cueId));
    } finally {
      for (const output of wishing()) this.#wishes.delete(output);
    }
  }

  #leadAgain(): void {
    for (const output of this.#outputs) if (output.isOnTimeline) this.#conductor.lead(output);
    this.#changed();
  }

  #output(id: number): Output {
    const output = this.#outputs.find((each) => each.id === id);
    if (!output) throw new Error('That projector is no longer connected.');
    return output;
  }

  #using(key: string): Output | undefined {
    return this.#outputs.find(({ link }) => link?.laser.key === key);
  }

  async #connect(
    projector: Projector,
    address: string,
    door: string,
    key?: string,
    simulator?: SimulatedProjector,
  ): Promise<number> {
    const laser = projector.lasers.find((each) => each.key === (key ?? each.key));
    const known = laser && this.#using(laser.key);
    if (!laser || known) projector.close();
    if (!laser)
      throw new Error(`Another projector now answers at ${address}. Scan to find this one again.`);
    if (known) return known.id;
    const release = await claimProjector(laser.key);
    const rival = this.#using(laser.key);
    if (!release || rival) {
      projector.close();
      release?.();
      if (rival) return rival.id;
      throw new Taken(
        `${laser.name} is connected in another tab. Use it there, or disconnect it there first.`,
      );
    }
    // Until its zones are back it is on no list, so that it cannot be armed without them.
    const draft = this.#outputs.find(({ link }) => !link);
    const drafted = draft?.programme;
    const output = await this.#recalled(laser.key, draft);
    const unwatch = this.#stores.get(output)?.followZones(() => this.#changed());
    this.#releases.set(output, () => (unwatch?.(), release()));
    output.link = { projector, laser: { ...laser, address, door } };
    output.simulator = simulator;
    projector.listener = {
      onHalt: (reason) => output.isArmed && this.#fail(output, reason),
      onEnd: (cause) => {
        const repeats = output.isPlaying && output.playback.settings.mode === 'frame';
        this.#loss = repeats ? `${cause.message} ${REPEATS}` : cause.message;
        this.disconnect(output.id);
      },
    };
    this.#loss = undefined;
    // A file that was chosen for the draft may have been read meanwhile, or may still be on its way.
    if (draft && draft.programme !== drafted) output.use(draft.programme, draft.ownSource);
    const wish = draft && this.#wishes.get(draft);
    if (wish) this.#wishes.set(output, wish);
    if (draft?.isOnTimeline) this.#conductor.lead(output);
    this.#outputs = [...this.#outputs.filter((each) => each !== draft), output];
    this.#edit(output.id, () => output.setSettings({}));
    return output.id;
  }

  async #recalled(key: string, draft?: Output): Promise<Output> {
    const output = new Output(++this.#lastId, this.#live);
    if (draft) {
      const { settings, zones, faders } = draft.playback;
      Object.assign(output.playback, { settings, zones, faders });
      output.use(draft.programme, draft.ownSource);
    } else {
      const taken = this.#outputs.map(({ playback }) => playback.settings.track);
      output.setSettings({
        track: taken.map((_, i) => i + 1).find((each) => !taken.includes(each)) ?? taken.length + 1,
      });
    }
    const unstored = this.#unstored.get(key)?.playback;
    if (unstored) output.playback.zones = [...unstored.zones, ...output.playback.zones];
    if (unstored) output.playback.settings = noHigher(unstored.settings, turnedDown(output))[0];
    const isChosen = output.programme.kind !== 'none' && draft?.programme !== this.#leftOver;
    const store = new ProjectorStore(output, key, this.#loading);
    try {
      await this.#liveStore.recalled;
      await store.recall(isChosen, turnedDown(output));
      this.#stores.set(output, store);
    } catch (thrown) {
      this.#unstored.set(key, output);
      output.problem = `What was stored for this projector could not all be loaded, and changes will not be kept. Check its zones. ${messageOf(thrown)}`;
    }
    return output;
  }

  #fail(output: Output, problem: string): void {
    output.stop();
    output.problem = problem;
    this.#changed();
  }

  #each(ids: number[], act: (output: Output) => void): void {
    try {
      for (const id of ids) act(this.#output(id));
    } finally {
      this.#changed();
    }
  }

  #edit(id: number, change: (output: Output) => void): void {
    const output = this.#output(id);
    this.#each([id], change);
    this.#stores
      .get(output)
      ?.save()
      .catch((thrown: unknown) => {
        this.#unstored.set(output.link?.laser.key ?? '', output);
        output.problem = `This projector's settings were not stored. ${messageOf(thrown)}`;
        this.#changed();
      });
  }

  #generate(outputs = this.#outputs): void {
    if (this.#conductor.isRunning && this.#conductor.hasEnded) this.pauseTimeline();
    for (const output of outputs) {
      try {
        output.generate(AHEAD_US);
      } catch (thrown) {
        this.#fail(output, `The source failed, so the projector was blanked. ${messageOf(thrown)}`);
      }
    }
    if (this.#outputs.map(({ isGuarding }) => isGuarding).join() !== this.#guarding)
      this.#changed();
  }

  #changed(): void {
    this.#guarding = this.#outputs.map(({ isGuarding }) => isGuarding).join();
    if (this.#conductor.isRunning || this.#outputs.some(({ isPlaying }) => isPlaying)) {
      this.#timer ??= setInterval(() => this.#generate(), TICK_MS);
    } else this.#timer = void clearInterval(this.#timer);
    this.#onState(
      this.#outputs.map(({ state }) => state),
      this.#loss,
      this.#stop,
      { live: this.#live.values, timeline: this.#conductor.state },
    );
  }
}
