import { collection } from '$lib/storage/collection';
import { stopEverything } from '$lib/ui/hazards.svelte';
import { tell, tellFailure } from '$lib/ui/messages.svelte';
import { liveChangeOf, MidiReader, TARGETS, type Touch } from '../midi/midi';
import type { ShowClient } from './show-client.svelte';

const ID = 'show/midi';
const records = collection<{ id: string; bindings: Record<string, string> }>('settings');

/** Hears every MIDI input, on whichever page of the app is open. */
export class MidiControl {
  /** By control: its target. */
  bindings = $state.raw<Record<string, string>>({});
  inputs = $state.raw<string[]>([]);
  isLearning = $state(false);
  /** The target that the next control to be touched is given to. */
  target = $state('');
  learned = $state('');
  readonly #show: ShowClient;
  readonly #reader = new MidiReader();
  #access?: MIDIAccess;

  constructor(show: ShowClient) {
    this.#show = show;
  }

  /** Asks for nothing: it listens only if that was allowed before. */
  async start(): Promise<void> {
    const recall = async (): Promise<void> =>
      void (this.bindings = (await records.get(ID))?.bindings ?? {});
    await recall();
    records.watch(() => void recall().catch(() => {}));
    if (Object.keys(this.bindings).length === 0) return;
    if ((await navigator.permissions.query({ name: 'midi' })).state === 'granted')
      await this.#listen();
  }

  async learn(isOn: boolean): Promise<void> {
    [this.target, this.learned, this.isLearning] = ['', '', false];
    if (isOn) await this.#listen();
    this.isLearning = isOn;
  }

  controlsOf(target: string): string[] {
    return Object.keys(this.bindings).filter((control) => this.bindings[control] === target);
  }

  forget(target: string): void {
    this.#store(
      Object.fromEntries(Object.entries(this.bindings).filter(([, each]) => each !== target)),
    );
    this.learned = '';
  }

  #store(bindings: Record<string, string>): void {
    this.bindings = bindings;
    records.put({ id: ID, bindings }).catch(tellFailure);
  }

  async #listen(): Promise<void> {
    if (!navigator.requestMIDIAccess)
      throw new Error('This browser has no MIDI. Use Chrome, Edge or Firefox.');
    const access = (this.#access ??= await navigator.requestMIDIAccess().catch((cause: unknown) => {
      throw new Error(
        'MIDI is not allowed, or this computer has none. Allow it in the site settings.',
        { cause },
      );
    }));
    const attach = (): void => {
      const inputs = [...access.inputs.values()].filter(({ state }) => state === 'connected');
      for (const input of inputs) input.onmidimessage = ({ data }) => this.#hear(data ?? []);
      const names = inputs.map(({ name }) => name ?? 'MIDI input');
      for (const name of this.inputs.filter((each) => !names.includes(each)))
        tell('warning', `${name} is unplugged. None of its controls works, nor its Stop.`);
      this.inputs = names;
    };
    access.onstatechange = attach;
    attach();
  }

  #hear(data: Iterable<number>): void {
    const touch = this.#reader.read(data);
    if (!touch) return;
    const target = this.bindings[touch.control];
    // Stop is Stop even while learning, and so is never given away by a slip.
    if (target === 'stop') return void (touch.level > 0 && stopEverything());
    if (!this.isLearning || !this.target) return void (target && this.#act(target, touch));
    if (touch.level === 0 && touch.control.startsWith('Note')) return;
    this.#store({ ...this.bindings, [touch.control]: this.target });
    [this.learned, this.target] = [`${touch.control} is now ${TARGETS[this.target]}.`, ''];
  }

  #act(target: string, touch: Touch): void {
    const show = this.#show;
    const [kind, which] = target.split('/');
    if (kind === 'live') return show.setLive(liveChangeOf(which, touch, show.live));
    if (!touch.isPress) return;
    if (kind === 'pad') show.cues.takePad(Number(which));
    if (kind === 'page') show.cues.page = Number(which);
    if (kind === 'next') show.cues.takeNext();
    if (kind === 'tap') show.tap();
    const ids = show.outputs.filter(({ isArmed }) => isArmed).map(({ id }) => id);
    if (kind === 'play') void show.act((worker) => worker.play(ids));
    if (kind === 'pause') void show.act((worker) => worker.pause(ids));
  }
}
