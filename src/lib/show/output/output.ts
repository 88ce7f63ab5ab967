import { handOver } from '$lib/columns/hand-over';
import { checked, type Parameters, type Values } from '../parameters';
import { copyPoints, type Points } from '../points';
import type { Stereo } from '../recording/sound';
import { checkScanner } from '../scanner-check';
import type { Programme, Source } from '../sources/source';
import { Chain } from './chain';
import { Feed, FeedRun } from './feed';
import { nextFrame } from './lanes';
import type { Health } from './link-health';
import type { Laser, Projector } from './projector';
import { SETTINGS, STREAM_SETTINGS, type Settings } from './settings';
import { ShowStream } from './show-stream';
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
  problem?: string;
}

export interface Preview {
  points: Points;
  levels: Uint8Array;
  /** Of the source's own frame. Missing for a wave. */
  frame?: { points: number; rateHz: number };
  advice: string[];
}

/** One projector's source, settings and stream. It exists before a projector is found for it. */
export class Output {
  readonly id: number;
  readonly feed = new Feed();
  programme: Programme = { kind: 'none', values: {} };
  link?: { projector: Projector; laser: Laser & Whereabouts };
  problem?: string;
  #isArmed = false;
  #stream?: ShowStream;
  #starts = 0;
  /** The preview runs the source by itself, so that looking never disturbs the stream. */
  readonly #rehearsal = new FeedRun(this.feed);

  constructor(id: number) {
    this.id = id;
  }

  get isPlaying(): boolean {
    return this.#stream !== undefined;
  }

  get isArmed(): boolean {
    return this.#isArmed;
  }

  get state(): OutputState {
    const { source, values, settings, zones, faders } = this.feed;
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
      problem: this.problem,
    };
  }

  use(programme: Programme, source: Source): void {
    // A copy, so that the same source given again starts again.
    this.feed.source = { ...source };
    this.programme = {
      ...programme,
      values: (this.feed.values = checked(source.parameters, programme.values)),
    };
    this.#starts++;
  }

  setValues(change: Values): void {
    this.feed.values = checked(this.feed.source.parameters, { ...this.feed.values, ...change });
    this.programme = { ...this.programme, values: this.feed.values };
  }

  setSettings(change: Partial<Settings>): void {
    const settings = checked(SETTINGS, { ...this.feed.settings, ...change });
    const fixed = Object.keys(STREAM_SETTINGS) as (keyof Settings)[];
    if (this.isPlaying && fixed.some((id) => settings[id] !== this.feed.settings[id])) {
      throw new Error('Pause the projector before you change how it is streamed to.');
    }
    this.feed.settings = settings;
    if (this.link) this.link.projector.group = settings.group;
  }

  arm(): void {
    if (!this.link) throw new Error('Find a projector first.');
    if (this.link.projector.health.isSilent)
      throw new Error('The projector does not answer. Check its power and its cable.');
    this.#isArmed = true;
    this.problem = undefined;
  }

  play(): void {
    if (!this.link || !this.#isArmed) throw new Error('Arm the projector first.');
    this.#stream = new ShowStream(this.feed, this.link.laser.services);
    this.#starts++;
    this.link.projector.start();
  }

  /** Hands the relay all that is due within `aheadUs`. */
  generate(aheadUs: number): void {
    const projector = this.link?.projector;
    if (projector)
      this.#stream?.generate(projector.timeUs + aheadUs, (dueUs, packet) =>
        projector.sendAt(dueUs, packet),
      );
  }

  /** Blanks and closes, but stays armed. */
  pause(): void {
    this.#stream = undefined;
    this.link?.projector.stop();
  }

  stop(): void {
    this.pause();
    this.#isArmed = false;
  }

  /** While it plays, the picture is what is being sent. Otherwise it is what would be. */
  preview(): Preview {
    const { points, periodUs, shape } = nextFrame(this.#rehearsal, performance.now() * 1000);
    const [timeUs, pointsPerS] = [this.link?.projector.timeUs ?? 0, 1e6 / periodUs];
    const shaped = Chain.runFrame(points, periodUs, this.feed);
    const scanner = { ratedPointsPerS: Math.max(pointsPerS, this.feed.settings.pointsPerS) };
    const { problems } = checkScanner(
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
    const stereo = this.feed.source.sound?.(fromUs, count, this.feed.values);
    return stereo && handOver(stereo);
  }
}
