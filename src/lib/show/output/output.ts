import { handOver } from '$lib/columns/hand-over';
import { clamp } from '$lib/maths/clamp';
import { shutdownIn } from '../idn/hello';
import { MISBEHAVIOUR, type SimulatedProjector } from '../idn/simulator';
import { isInMotion } from '../picture/effects';
import { checked, type Parameters, type Values } from '../picture/parameters';
import type { Transport } from '../picture/transport';
import type { Stereo } from '../recording/sound';
import { hasEnded, positionOf, speedOf } from '../sources/position';
import { NOTHING, type Programme, type Source } from '../sources/source';
import type { Health } from './link-health';
import type { Live } from './live';
import { clockUs, Playback } from './playback';
import { GUARD_SHOWN_MS, Previewer, type Preview } from './preview';
import type { Laser, Projector } from './projector';
import { SETTINGS, STREAM_SETTINGS, type Settings } from './settings';
import { ShowStream } from './show-stream';
import type { Blackout } from './verdict';
import type { Zone } from './zones';

export interface Whereabouts {
  address: string;
  door: string;
}

export interface OutputState {
  id: number;
  projector?: Laser & Whereabouts;
  source: {
    kind: Programme['kind'] | 'timeline';
    title: string;
    name: string;
    parameters: Parameters;
    values: Values;
    warnings: string[];
    durationUs: number;
    /** Whether its preview changes by itself. */
    isMoving: boolean;
    hasSound: boolean;
    /** Counts the sources that it has been given, and the times that its clock was set. */
    starts: number;
    jumps: number;
    /** The cue that it came from. */
    cueId?: string;
  };
  /** While it is dark, its preview runs through the source, and does not stand at the position. */
  isRehearsing: boolean;
  settings: Settings;
  zones: readonly Zone[];
  faders: Uint8Array;
  isArmed: boolean;
  isPlaying: boolean;
  /** The guard has just blanked some of what is played. */
  isGuarding: boolean;
  /** In frame mode: how long the light can last after Stop. */
  lingerMs: number;
  /** Only a simulator has them. */
  faults?: { id: string; label: string; isOn: boolean }[];
  problem?: string;
  notice?: string;
}

/** One projector's source, settings and stream. It exists before a projector is found for it. */
export class Output {
  readonly id: number;
  readonly playback = new Playback();
  /** Its own, which it keeps while it follows the timeline. */
  programme: Programme = { kind: 'none', values: {} };
  ownSource = NOTHING;
  link?: { projector: Projector; laser: Laser & Whereabouts };
  simulator?: SimulatedProjector;
  problem?: string;
  notice?: string;
  /** Why it may not be armed. */
  bar?: string;
  #isArmed = false;
  readonly #guarded = { count: 0, atMs: -Infinity };
  #longestSeenUs = 0;
  #stream?: ShowStream;
  #starts = 0;
  #jumps = 0;
  #cueId?: string;
  #rehearsedSinceUs?: number;
  readonly #previewer = new Previewer();

  constructor(id: number, live?: Live) {
    this.id = id;
    if (live) this.playback.live = live;
  }

  get isOnTimeline(): boolean {
    return this.playback.leader !== undefined;
  }

  /** Where it is at the projector, or where Play will begin. */
  get positionUs(): number {
    const { source, values, from, leader } = this.playback;
    if (this.#stream) return this.#stream.run.positionUs(this.#streamUs);
    return positionOf(
      source,
      values,
      leader ? Math.max(leader.at(clockUs()), leader.startUs) : from.positionUs,
    );
  }

  get #streamUs(): number {
    return this.link?.projector.timeUs ?? 0;
  }

  get #isMoving(): boolean {
    const { source, values, leader, live } = this.playback;
    const runs =
      leader?.isRunning ?? (this.#rehearsedSinceUs !== undefined && source.isMoving(values));
    return this.isPlaying || runs || (source !== NOTHING && isInMotion(live.values));
  }

  get isPlaying(): boolean {
    return this.#stream !== undefined;
  }

  get isArmed(): boolean {
    return this.#isArmed;
  }

  get isGuarding(): boolean {
    return this.isPlaying && performance.now() - this.#guarded.atMs < GUARD_SHOWN_MS;
  }

  /** A projector ends the frame that it is drawing before it takes the next, even a black one. */
  get lingerMs(): number {
    const { source, values, settings } = this.playback;
    if (settings.mode !== 'frame') return 0;
    const longestUs = Math.max(
      source.longestFrameUs?.(settings.pointsPerS, values) ?? 0,
      this.#longestSeenUs,
    );
    return Math.ceil(longestUs / 10_000) * 10;
  }

  get state(): OutputState {
    const { source, values, settings, zones, faders } = this.playback;
    const { title, parameters, warnings = [] } = source;
    const { kind, file } = this.isOnTimeline
      ? { kind: 'timeline' as const, file: undefined }
      : this.programme;
    const facts = {
      durationUs: source.durationUs(values),
      isMoving: this.#isMoving,
      hasSound: Boolean(source.sound),
      starts: this.#starts,
      jumps: this.#jumps,
      cueId: this.#cueId,
    };
    return {
      id: this.id,
      projector: this.link?.laser,
      source: { kind, title, name: file?.name ?? title, parameters, values, warnings, ...facts },
      settings,
      zones,
      faders,
      isRehearsing: this.#rehearsedSinceUs !== undefined,
      isArmed: this.#isArmed,
      isPlaying: this.isPlaying,
      isGuarding: this.isGuarding,
      lingerMs: this.lingerMs,
      faults:
        this.simulator &&
        Object.entries(MISBEHAVIOUR).map(([id, label]) => {
          return { id, label, isOn: (this.simulator?.misbehaviour as Set<string>).has(id) };
        }),
      problem: this.problem,
      notice: this.notice,
    };
  }

  /** Leaves the timeline, and begins the source at its start. */
  use(programme: Programme, source: Source, cueId?: string): void {
    // A copy, so that the same source given again starts again.
    Object.assign(this.playback, { source: { ...source }, leader: undefined });
    [this.ownSource, this.#cueId, this.#longestSeenUs] = [source, cueId, 0];
    this.programme = { ...programme, values: {} };
    this.setValues(programme.values);
    this.seek(0);
    this.rehearse(true);
    this.#starts++;
  }

  follow(source: Source, values: Values, leader: Transport): void {
    Object.assign(this.playback, { source, values, leader });
    this.#cueId = this.#rehearsedSinceUs = undefined;
  }

  seek(positionUs: number): void {
    const { source, values } = this.playback;
    // The very end of a loop would be its start.
    const lastUs = Math.max(source.durationUs(values) - 1, 0);
    this.playback.from = { positionUs: clamp(positionUs || 0, 0, lastUs) };
    this.#rehearsedSinceUs = undefined;
    this.#jumps++;
  }

  rehearse(isOn: boolean): void {
    this.#rehearsedSinceUs = isOn && !this.isPlaying && !this.isOnTimeline ? clockUs() : undefined;
  }

  setValues(change: Values): void {
    const values = checked(this.ownSource.parameters, { ...this.programme.values, ...change });
    this.programme = { ...this.programme, values };
    if (!this.isOnTimeline)
      this.playback.values = { ...values, track: this.playback.settings.track };
    this.#jumps++;
  }

  setSettings(change: Partial<Settings>): void {
    const settings = checked(SETTINGS, { ...this.playback.settings, ...change });
    const fixed = Object.keys(STREAM_SETTINGS) as (keyof Settings)[];
    if (this.isPlaying && fixed.some((id) => settings[id] !== this.playback.settings[id])) {
      throw new Error('Pause the projector before you change how it is streamed to.');
    }
    if (settings.pointsPerS !== this.playback.settings.pointsPerS) this.#longestSeenUs = 0;
    this.playback.settings = settings;
    if (settings.track !== this.playback.values.track) this.setValues({});
    if (this.link) this.link.projector.group = settings.group;
  }

  arm(): void {
    if (!this.link) throw new Error('Find a projector first.');
    if (this.link.projector.health.isSilent)
      throw new Error('The projector does not answer. Check its power and its cable.');
    const refusal = this.bar ?? shutdownIn(this.link.projector.health.status);
    if (refusal) throw new Error(`${refusal} It cannot be armed now.`);
    this.link.projector.arm(this.link.laser.key);
    this.#isArmed = true;
    this.problem = undefined;
  }

  /** Goes on from where it is. After the end of its source, that is the start. */
  play(): void {
    if (!this.link || !this.#isArmed) throw new Error('Arm the projector first.');
    const { projector, laser } = this.link;
    const { source, values } = this.playback;
    this.seek(hasEnded(source, values, this.positionUs) ? 0 : this.positionUs);
    const clockAt = (timeUs: number): number => clockUs() + timeUs - projector.timeUs;
    this.#stream = new ShowStream(this.playback, laser.services, 0, clockAt);
    Object.assign(this.#guarded, { count: 0, atMs: -Infinity });
    this.link.projector.start();
  }

  /** Hands the relay all that is due within `aheadUs`. */
  generate(aheadUs: number): void {
    const projector = this.link?.projector;
    if (!projector || !this.#stream) return;
    this.#stream.generate(projector.timeUs + aheadUs, (dueUs, packet) =>
      projector.sendAt(dueUs, packet),
    );
    if (this.#stream.guarded === this.#guarded.count) return;
    Object.assign(this.#guarded, { count: this.#stream.guarded, atMs: performance.now() });
  }

  /** Blanks and closes, but stays armed, and keeps its position. */
  pause(): void {
    this.#endStream();
    this.link?.projector.stop();
  }

  /** Blanks, closes and disarms. */
  stop(): Blackout | undefined {
    const { lingerMs } = this;
    this.#isArmed = false;
    this.#endStream();
    if (!this.link) return undefined;
    const { projector, laser } = this.link;
    return { name: laser.name, projector, sent: projector.disarm(), lingerMs };
  }

  /** While it plays, the picture is what is being sent. Otherwise it is what would be. */
  preview(): Preview {
    const { source, values } = this.playback;
    const { positionUs } = this;
    const rehearsedUs = (clockUs() - (this.#rehearsedSinceUs ?? Infinity)) * speedOf(values);
    const shownUs =
      rehearsedUs >= 0
        ? positionOf(source, { ...values, loops: true }, positionUs + rehearsedUs)
        : positionUs;
    const sent = this.#stream?.picture(this.#streamUs);
    const preview = this.#previewer.look(this.playback, shownUs, this.#isMoving, sent);
    this.#longestSeenUs = Math.max(this.#longestSeenUs, preview.scanUs);
    return Object.assign(preview, { positionUs });
  }

  health(): Health | undefined {
    return this.link?.projector.health.report();
  }

  /** How long its sound has run at the projector, had it been at this speed from its start. */
  heardUs(): number {
    return (this.#stream?.run.heardUs(this.#streamUs) ?? 0) / speedOf(this.playback.values);
  }

  sound(heardUs: number, count: number): Stereo | undefined {
    const stereo = this.#stream?.run.sound(heardUs * speedOf(this.playback.values), count);
    return stereo && handOver(stereo);
  }

  #endStream(): void {
    const stream = this.#stream;
    this.#stream = undefined;
    if (stream) this.playback.from = { positionUs: stream.run.positionUs(this.#streamUs) };
  }
}
