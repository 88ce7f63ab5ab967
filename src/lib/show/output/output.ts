import { handOver } from '$lib/columns/hand-over';
import { shutdownIn } from '../idn/hello';
import { MISBEHAVIOUR, type SimulatedProjector } from '../idn/simulator';
import { STANDING_US } from '../picture/beam-load';
import { checked, type Parameters, type Values } from '../picture/parameters';
import { copyPoints, type Points } from '../picture/points';
import { checkMotion } from '../picture/scanner-check';
import type { Stereo } from '../recording/sound';
import type { Programme, Source } from '../sources/source';
import { Chain } from './chain';
import { nextFrame } from './lanes';
import type { Health } from './link-health';
import { Playback, Playhead } from './playback';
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
    kind: Programme['kind'];
    title: string;
    name: string;
    parameters: Parameters;
    values: Values;
    warnings: string[];
    isMoving: boolean;
    hasSound: boolean;
    /** Counts the times that it has been started. */
    starts: number;
  };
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

export interface Preview {
  points: Points;
  levels: Uint8Array;
  /** Of the source's own frame. Missing for a wave. */
  frame?: { points: number; rateHz: number };
  advice: string[];
  /** The guard would blank some of it. */
  isGuarded: boolean;
}

/** So that a warning can be read, and does not flicker with the frames. */
const GUARD_SHOWN_MS = 3000;

/** One projector's source, settings and stream. It exists before a projector is found for it. */
export class Output {
  readonly id: number;
  readonly playback = new Playback();
  programme: Programme = { kind: 'none', values: {} };
  link?: { projector: Projector; laser: Laser & Whereabouts };
  simulator?: SimulatedProjector;
  problem?: string;
  notice?: string;
  /** Why it may not be armed. */
  bar?: string;
  #isArmed = false;
  readonly #guarded = { count: 0, atMs: -Infinity, previewAtMs: -Infinity };
  #longestSeenUs = 0;
  #stream?: ShowStream;
  #starts = 0;
  /** The preview runs the source by itself, so that looking never disturbs the stream. */
  readonly #rehearsal = new Playhead(this.playback);
  readonly #previewChain = new Chain();

  constructor(id: number) {
    this.id = id;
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
    const { source, settings } = this.playback;
    if (settings.mode !== 'frame') return 0;
    const longestUs = Math.max(
      source.longestFrameUs?.(settings.pointsPerS) ?? 0,
      this.#longestSeenUs,
    );
    return Math.ceil(longestUs / 10_000) * 10;
  }

  get state(): OutputState {
    const { source, values, settings, zones, faders } = this.playback;
    const { title, parameters, warnings = [] } = source;
    const { kind, file } = this.programme;
    const facts = {
      isMoving: source.isMoving(values),
      hasSound: Boolean(source.sound),
      starts: this.#starts,
    };
    return {
      id: this.id,
      projector: this.link?.laser,
      source: { kind, title, name: file?.name ?? title, parameters, values, warnings, ...facts },
      settings,
      zones,
      faders,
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

  use(programme: Programme, source: Source): void {
    // A copy, so that the same source given again starts again.
    this.playback.source = { ...source };
    this.programme = {
      ...programme,
      values: (this.playback.values = checked(source.parameters, programme.values)),
    };
    this.#starts++;
    [this.#longestSeenUs, this.#guarded.previewAtMs] = [0, -Infinity];
  }

  setValues(change: Values): void {
    this.playback.values = checked(this.playback.source.parameters, {
      ...this.playback.values,
      ...change,
    });
    this.programme = { ...this.programme, values: this.playback.values };
  }

  setSettings(change: Partial<Settings>): void {
    const settings = checked(SETTINGS, { ...this.playback.settings, ...change });
    const fixed = Object.keys(STREAM_SETTINGS) as (keyof Settings)[];
    if (this.isPlaying && fixed.some((id) => settings[id] !== this.playback.settings[id])) {
      throw new Error('Pause the projector before you change how it is streamed to.');
    }
    if (settings.pointsPerS !== this.playback.settings.pointsPerS) this.#longestSeenUs = 0;
    this.playback.settings = settings;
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

  play(): void {
    if (!this.link || !this.#isArmed) throw new Error('Arm the projector first.');
    this.#stream = new ShowStream(this.playback, this.link.laser.services);
    this.#starts++;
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

  /** Blanks and closes, but stays armed. */
  pause(): void {
    this.#stream = undefined;
    this.link?.projector.stop();
  }

  /** Blanks, closes and disarms. */
  stop(): Blackout | undefined {
    const { lingerMs } = this;
    [this.#stream, this.#isArmed] = [undefined, false];
    if (!this.link) return undefined;
    const { projector, laser } = this.link;
    return { name: laser.name, projector, sent: projector.disarm(), lingerMs };
  }

  /** While it plays, the picture is what is being sent. Otherwise it is what would be. */
  preview(): Preview {
    const { points, periodUs, shape, lastsUs } = nextFrame(
      this.#rehearsal,
      performance.now() * 1000,
    );
    const [timeUs, pointsPerS] = [this.link?.projector.timeUs ?? 0, 1e6 / periodUs];
    const { guard } = this.#previewChain;
    const isMoving = this.isPlaying || this.playback.source.isMoving(this.playback.values);
    const { blanked } = guard;
    if (!isMoving) guard.forget();
    const shaped = this.#previewChain.runFrame(
      points,
      periodUs,
      this.playback,
      isMoving ? lastsUs : STANDING_US,
    );
    const isCut = guard.blanked > blanked;
    if (isCut || !isMoving) this.#guarded.previewAtMs = isCut ? performance.now() : -Infinity;
    this.#longestSeenUs = Math.max(this.#longestSeenUs, shaped.x.length * periodUs);
    const scanner = { ratedPointsPerS: Math.max(pointsPerS, this.playback.settings.pointsPerS) };
    const { problems } = checkMotion(
      [{ points, at: 0, pointsPerS, isWave: shape === 'wave' }],
      scanner,
    );
    return handOver({
      points: copyPoints(this.#stream?.picture(timeUs) ?? shaped),
      levels: this.#stream?.run.levels(timeUs) ?? this.#rehearsal.levels(performance.now() * 1000),
      frame:
        shape === 'wave'
          ? undefined
          : { points: shaped.x.length, rateHz: pointsPerS / shaped.x.length },
      advice: problems.map(({ message }) => message),
      isGuarded: performance.now() - this.#guarded.previewAtMs < GUARD_SHOWN_MS,
    });
  }

  health(): Health | undefined {
    return this.link?.projector.health.report();
  }

  /** How far the source has got at the projector. */
  sourceUs(): number {
    return this.#stream?.run.sourceUs(this.link?.projector.timeUs ?? 0) ?? 0;
  }

  sound(fromUs: number, count: number): Stereo | undefined {
    const stereo = this.playback.source.sound?.(fromUs, count, this.playback.values);
    return stereo && handOver(stereo);
  }
}
