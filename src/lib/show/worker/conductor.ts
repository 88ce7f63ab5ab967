// The timeline's one clock. Every projector that follows it reads its position from here, and the
// page keeps it on the sound card's time:
//
//   sound card ── page: what is heard now ── delay ──► transport ──► each projector's stream
import * as v from 'valibot';
import { handOver } from '$lib/columns/hand-over';
import { clamp } from '$lib/maths/clamp';
import type { Output } from '../output/output';
import { clockUs } from '../output/playback';
import type { Values } from '../picture/parameters';
import { beatsAt } from '../picture/tempo';
import { Transport } from '../picture/transport';
import type { Stereo } from '../recording/sound';
import { hasEnded, positionOf, soundOf, speedOf } from '../sources/position';
import { NOTHING } from '../sources/source';
import { EMPTY_TIMELINE, TimelineSchema, type Timeline } from '../timeline/timeline';
import { trackSource, type Music } from '../timeline/track-source';
import type { CueBank } from './cue-bank';

export interface TimelineState {
  isRunning: boolean;
  /** Counts the times that its clock was set. */
  jumps: number;
  hasMusic: boolean;
}

/** Time for the sound card to start, and for the light that was made ahead to run out. */
const LEAD_IN_US = 300_000;

export class Conductor {
  readonly #transport = new Transport();
  readonly #cues: CueBank;
  #timeline = EMPTY_TIMELINE;
  #values: Values = {};
  /** Without samples, it could not be read. */
  #music?: { id: string; samples?: Music };
  /** A track with no clips: the length and the music. */
  #whole = NOTHING;

  constructor(cues: CueBank) {
    this.#cues = cues;
  }

  get state(): TimelineState {
    const { isRunning, jumps } = this.#transport;
    return { isRunning, jumps, hasMusic: this.#samples !== undefined };
  }

  get isRunning(): boolean {
    return this.#transport.isRunning;
  }

  get positionUs(): number {
    return this.#positionAt(clockUs());
  }

  get hasEnded(): boolean {
    return hasEnded(this.#whole, this.#values, this.positionUs);
  }

  get #samples(): Music | undefined {
    return this.#music?.id === this.#timeline.music?.id ? this.#music?.samples : undefined;
  }

  /** An edit leaves the clock and the music running. */
  setTimeline(given: Timeline): void {
    const timeline = v.parse(TimelineSchema, given);
    const [nowUs, before] = [clockUs(), this.#timeline];
    const [positionUs, travelledUs] = [this.#positionAt(nowUs), this.#transport.at(nowUs)];
    const durationUs = this.#whole.durationUs({});
    this.#timeline = timeline;
    this.#values = { loops: timeline.loops, speed: timeline.speed };
    this.#whole = trackSource(timeline, 0, this.#cues.ready, this.#samples);
    const isSameLoop = timeline.loops === before.loops && durationUs === this.#whole.durationUs({});
    const goesOn = timeline.speed === before.speed && (isSameLoop || travelledUs < durationUs);
    if (this.isRunning && !goesOn) this.#transport.run(positionUs, nowUs, speedOf(this.#values));
  }

  setMusic(id: string, samples?: Music): void {
    this.#music = { id, samples };
    this.setTimeline(this.#timeline);
  }

  /** Gives a projector its track. That starts nothing. */
  lead(output: Output): void {
    const { track } = output.playback.settings;
    output.follow(
      trackSource(this.#timeline, track, this.#cues.ready, this.#samples),
      this.#values,
      this.#transport,
    );
  }

  /** Throws, naming the cause, if it cannot run yet. */
  check(): void {
    const { clips, music } = this.#timeline;
    if (this.isRunning) return;
    if (this.#whole.durationUs({}) === 0)
      throw new Error('The timeline is empty. Place a cue on it, or open some music.');
    if (music && music.id !== this.#music?.id)
      throw new Error(`${music.name} is still being read. Try again in a moment.`);
    if (clips.some(({ cueId }) => this.#cues.isPending(cueId)))
      throw new Error('The cues are still being read. Try again in a moment.');
  }

  run(): void {
    if (!this.isRunning) this.#runFrom(this.hasEnded ? 0 : this.positionUs);
  }

  hold(): void {
    if (this.isRunning) this.#transport.hold(this.positionUs);
  }

  /** While it is held, it may be put past its end, where the next cue is to go. */
  seek(positionUs: number): void {
    const wantedUs = Math.max(positionUs || 0, 0);
    if (this.isRunning) this.#runFrom(clamp(wantedUs, 0, this.#whole.durationUs({})));
    else this.#transport.hold(wantedUs);
  }

  /** Where the page shows it. */
  cursorUs(): number {
    return this.isRunning ? this.positionUs : this.#transport.startUs;
  }

  beatsAt(atUs: number): number | undefined {
    return this.isRunning ? beatsAt(this.#timeline, this.#positionAt(atUs) / 1e6) : undefined;
  }

  /** How long the music has run, had it been at this speed from its start. */
  heardUs(): number {
    return this.#transport.at(clockUs()) / this.#transport.speed;
  }

  sound(heardUs: number, count: number): Stereo | undefined {
    const { speed, startUs } = this.#transport;
    const stereo = soundOf(this.#whole, this.#values, heardUs * speed, count, startUs);
    return stereo && handOver(stereo);
  }

  /** The sound is this much later than the clock. A reading from before the last jump is void. */
  follow(laterUs: number, jumps: number): void {
    if (jumps === this.#transport.jumps && Number.isFinite(laterUs)) this.#transport.delay(laterUs);
  }

  #positionAt(atUs: number): number {
    return positionOf(
      this.#whole,
      this.#values,
      Math.max(this.#transport.at(atUs), this.#transport.startUs),
    );
  }

  #runFrom(positionUs: number): void {
    this.#transport.run(positionUs, clockUs() + LEAD_IN_US, speedOf(this.#values));
  }
}
