import { transfer } from 'comlink';
import * as v from 'valibot';
import { discard } from '$lib/storage/trash';
import { messageOf } from '$lib/text/errors';
import { tell, tellFailure } from '$lib/ui/messages.svelte';
import {
  MUSIC_PREFIX,
  newId,
  recordsOf,
  TIMELINE_ID,
  timelines,
  type Cue,
} from '../output/show-records';
import { snapped } from '../picture/tempo';
import type { Exported } from '../sources/export';
import { EMPTY_TIMELINE, fitted, MOST_CLIPS, TimelineSchema } from '../timeline/timeline';
import type { Clip, Timeline } from '../timeline/timeline';
import { decodeMusic, type DecodedMusic } from './music';
import type { ShowClient } from './show-client.svelte';

const MOST_UNDONE = 200;
/** For a cue that has no length of its own. */
const USUAL_BEATS = 8;

/** The timeline as it is edited and stored. The show worker is given each version of it. */
export class TimelineEditor {
  value = $state.raw(EMPTY_TIMELINE);
  peaks = $state.raw<Uint8Array>();
  /** Why the stored timeline or its music cannot be used. */
  problem = $state('');
  selectedId = $state('');
  /** The track that the next cue is placed on. */
  track = $state(1);
  snapBeats = $state(1);
  history = $state.raw<Timeline[]>([]);
  readonly #show: ShowClient;
  /** The music that the worker has, or is about to get. */
  #musicId?: string;
  #edits = 0;
  #saves = 0;
  /** The stored one may have been changed from elsewhere. */
  #isBehind = false;

  constructor(show: ShowClient) {
    this.#show = show;
  }

  get selected(): Clip | undefined {
    return this.value.clips.find(({ id }) => id === this.selectedId);
  }

  /** For each new show worker. */
  async start(isFirst: boolean): Promise<void> {
    if (isFirst) timelines.watch(() => ((this.#isBehind = true), this.catchUp()));
    this.#musicId = undefined;
    await this.#recall();
    this.#use(this.value);
  }

  /** Another tab's change, or a restore, waits until the timeline stands. */
  catchUp(): void {
    if (!this.#isBehind || this.#saves > 0 || this.#show.shared.timeline.isRunning) return;
    this.#isBehind = false;
    this.#recall().catch(() => {});
  }

  edit(change: Partial<Timeline>): void {
    if ('clips' in change || 'bpm' in change)
      this.history = [...this.history.slice(-MOST_UNDONE), this.value];
    this.#store({ ...this.value, ...change });
  }

  undo(): void {
    const { clips, bpm, firstBeatS } = this.history.at(-1) ?? this.value;
    this.history = this.history.slice(0, -1);
    this.#store({ ...this.value, clips, bpm, firstBeatS });
  }

  snapped(timeS: number): number {
    return snapped(this.value, timeS, this.snapBeats);
  }

  /** Adds a clip, or changes the one with its id. */
  put(given: Clip): void {
    const clip = fitted(given);
    const { clips, tracks } = this.value;
    const at = clips.findIndex(({ id }) => id === clip.id);
    if (at < 0 && clips.length >= MOST_CLIPS)
      return tell('error', `A timeline holds ${MOST_CLIPS} clips at most.`);
    this.edit({
      clips: at < 0 ? [...clips, clip] : clips.with(at, clip),
      tracks: Math.max(tracks, clip.track),
    });
    [this.selectedId, this.track] = [clip.id, clip.track];
  }

  place(cue: Cue, atS: number, track = this.track): Clip {
    const lengthS =
      this.#show.cues.facts.get(cue.id)?.durationS ?? (USUAL_BEATS * 60) / this.value.bpm;
    const times = { startS: this.snapped(atS), lengthS, trimS: 0, fadeInS: 0, fadeOutS: 0 };
    const clip = fitted({ id: newId(), cueId: cue.id, track, ...times });
    this.put(clip);
    return clip;
  }

  remove({ id }: Clip): void {
    this.edit({ clips: this.value.clips.filter((clip) => clip.id !== id) });
  }

  /** The music that was there goes to the trash. Without a file, there is none afterwards. */
  async setMusic(file?: File): Promise<void> {
    const id = newId(MUSIC_PREFIX);
    const decoded = file && (await decodeMusic(file.name, file));
    if (file)
      await this.#show.loader.ask((loader) => loader.store(id, { name: file.name, bytes: file }));
    const before = this.value.music;
    [this.#musicId, this.problem, this.peaks] = [file && id, '', undefined];
    if (decoded) await this.#give(id, decoded);
    if (decoded && decoded.channels > 2)
      tell('warning', `Of ${decoded.channels} channels, only the first two are played.`);
    this.edit({ music: file && decoded && { id, name: file.name, durationS: decoded.durationS } });
    if (before) await discard(`The music ${before.name}`, recordsOf(before.id));
  }

  async export(pointsPerS: number): Promise<Exported> {
    const timeline = this.value;
    const samples = timeline.music && (await this.#decode(timeline.music)).samples;
    return this.#show.loader.apart((loader) =>
      loader.exportTimeline(timeline, samples && transfer(samples, [samples.buffer]), pointsPerS),
    );
  }

  async #recall(): Promise<void> {
    const edits = this.#edits;
    const stored = await timelines.get(TIMELINE_ID);
    const parsed = v.safeParse(TimelineSchema, stored ?? EMPTY_TIMELINE);
    if (!parsed.success)
      this.problem =
        'The stored timeline is damaged, or from a newer Fieldbeam. An edit replaces it.';
    if (!parsed.success || edits !== this.#edits) return;
    if (JSON.stringify(parsed.output) === JSON.stringify(v.parse(TimelineSchema, this.value)))
      return;
    this.history = [];
    this.#use(parsed.output);
  }

  #store(timeline: Timeline): void {
    this.#use(timeline);
    this.#edits++;
    this.#saves++;
    timelines
      .put({ ...timeline, id: TIMELINE_ID })
      .catch(tellFailure)
      .finally(() => this.#saves--);
  }

  #use(timeline: Timeline): void {
    this.value = timeline;
    this.#show.ask((worker) => worker.setTimeline(timeline)).catch(tellFailure);
    const { music } = timeline;
    if (music?.id === this.#musicId) return;
    [this.#musicId, this.peaks, this.problem] = [music?.id, undefined, ''];
    if (!music) return;
    this.#decode(music)
      .catch(
        (thrown: unknown) =>
          void (this.problem = `The timeline has no music. ${messageOf(thrown)}`),
      )
      .then((decoded) => this.#give(music.id, decoded))
      .catch(tellFailure);
  }

  async #decode({ id, name }: { id: string; name: string }): Promise<DecodedMusic> {
    const { bytes } = await this.#show.loader.ask((loader) => loader.stored(id));
    return decodeMusic(name, bytes as Blob);
  }

  async #give(id: string, decoded?: DecodedMusic): Promise<void> {
    if (id !== this.#musicId) return;
    this.peaks = decoded?.peaks;
    const samples = decoded && transfer(decoded.samples, [decoded.samples.buffer]);
    await this.#show.ask((worker) => worker.setMusic(id, samples));
  }
}
