import { COMMON_RATE_HZ } from '../idn/audio';
import type { Stereo } from '../recording/sound';

export interface Audible {
  /** Where the picture is now. */
  timeUs(): number | Promise<number>;
  sound(fromUs: number, count: number): Promise<Stereo | undefined>;
  /** With this, the sound is the clock: it is never cut, and the picture is told to be later or earlier. */
  follow?(laterUs: number): Promise<void>;
  onSilence?(isSilent: boolean): void;
}

/** Far enough ahead for a hidden tab, whose timers may fire only once a second. */
const AHEAD_S = 2;
const PIECE_S = 0.5;
const CHECK_MS = 100;
const STARTING_CHECK_MS = 20;
/** The picture is moved when it is this far off, and a sound that follows is cut when it is that far. */
const SLACK_S = { picture: 0.001, sound: 0.015 };
/** A sound card that has told nothing for this long does not run. */
const STALE_MS = 200;
const SILENT_MS = 1500;
/** More than this is no drift but a sound card that stood. The show is not wound back for it. */
const LONGEST_DROPOUT_S = 0.5;

/** One for the page, since a sound card is slow to start. */
let card: AudioContext | undefined;

/** Plays a sound track on this computer, in step with its picture, until it is stopped. */
export class Speaker {
  readonly #context = (card ??= new AudioContext({ sampleRate: COMMON_RATE_HZ }));
  readonly #audible: Audible;
  #queued: AudioBufferSourceNode[] = [];
  #timer?: ReturnType<typeof setTimeout>;
  /** When, on the sound card's clock, the track began; and how much of it has been queued. */
  #originS?: number;
  #queuedS = 0;
  #heardAtMs = performance.now();
  #isStopped = false;

  constructor(audible: Audible) {
    this.#audible = audible;
    void this.#keepFilled();
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#cut();
  }

  #cut(): void {
    for (const node of this.#queued.splice(0)) node.stop();
  }

  /** The worker's failure is told by whoever started it; here it only ends the sound. */
  async #keepFilled(): Promise<void> {
    if (this.#context.state !== 'running') this.#context.resume().catch(() => {});
    try {
      const nowS = await this.#compare();
      if (nowS !== undefined) await this.#fill(nowS);
    } catch {
      return;
    }
    if (this.#isStopped) return;
    this.#audible.onSilence?.(performance.now() - this.#heardAtMs > SILENT_MS);
    const waitMs = this.#originS === undefined ? STARTING_CHECK_MS : CHECK_MS;
    this.#timer = setTimeout(() => void this.#keepFilled(), waitMs);
  }

  /** Sets what leaves the loudspeaker against the picture, and returns where the picture is. */
  async #compare(): Promise<number | undefined> {
    const askedMs = performance.now();
    const pictureS = (await this.#audible.timeUs()) / 1e6;
    const toldMs = performance.now();
    const { contextTime = 0, performanceTime = 0 } = this.#context.getOutputTimestamp();
    if (this.#isStopped || contextTime === 0 || toldMs - performanceTime > STALE_MS)
      return undefined;
    this.#heardAtMs = toldMs;
    // The picture was read at some time while we waited, so only what is beyond that doubt is a drift.
    const doubtS = (toldMs - askedMs) / 2000;
    const cardS = contextTime + (toldMs - performanceTime) / 1000 - doubtS;
    const laterS = pictureS - (cardS - (this.#originS ?? Infinity));
    const sureS = Math.max(Math.abs(laterS) - doubtS, 0);
    if (this.#audible.follow && sureS < LONGEST_DROPOUT_S) {
      if (sureS > SLACK_S.picture) await this.#audible.follow(1e6 * Math.sign(laterS) * sureS);
    } else if (sureS > SLACK_S.sound) {
      this.#cut();
      const toSample = (timeS: number): number =>
        Math.round(timeS * COMMON_RATE_HZ) / COMMON_RATE_HZ;
      [this.#originS, this.#queuedS] = [toSample(cardS - pictureS), toSample(pictureS)];
    }
    return pictureS;
  }

  async #fill(nowS: number): Promise<void> {
    const context = this.#context;
    for (; this.#queuedS < nowS + AHEAD_S; this.#queuedS += PIECE_S) {
      const stereo = await this.#audible.sound(this.#queuedS * 1e6, PIECE_S * COMMON_RATE_HZ);
      if (this.#isStopped || !stereo) return;
      const buffer = context.createBuffer(2, stereo[0].length, COMMON_RATE_HZ);
      stereo.forEach((side, channel) => buffer.copyToChannel(side, channel));
      const node = new AudioBufferSourceNode(context, { buffer });
      const dueS = (this.#originS ?? 0) + this.#queuedS;
      // The card has begun on the next few milliseconds already.
      const startS = Math.max(dueS, context.currentTime + 2 * context.baseLatency);
      node.connect(context.destination);
      node.start(startS, startS - dueS);
      this.#queued = [...this.#queued.slice(-2 * (AHEAD_S / PIECE_S)), node];
    }
  }
}
