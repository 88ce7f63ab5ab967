import { COMMON_RATE_HZ } from '../idn/audio';
import type { Stereo } from '../recording/sound';

export interface Audible {
  /** Where the picture is now. */
  timeUs(): number | Promise<number>;
  sound(fromUs: number, count: number): Promise<Stereo | undefined>;
}

/** Far enough ahead for a hidden tab, whose timers may fire only once a second. */
const AHEAD_S = 2;
const PIECE_S = 0.5;
const MOST_DRIFT_S = 0.06;

/** Plays a sound track on this computer, in step with its picture, until it is stopped. */
export class Speaker {
  readonly #context = new AudioContext({ sampleRate: COMMON_RATE_HZ });
  readonly #audible: Audible;
  #queued: AudioBufferSourceNode[] = [];
  #timer?: ReturnType<typeof setTimeout>;
  /** When, on the sound card's clock, the track began; and how much of it has been queued. */
  #originS = -Infinity;
  #queuedS = 0;
  #isStopped = false;

  constructor(audible: Audible) {
    this.#audible = audible;
    this.#keepFilled();
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    void this.#context.close();
  }

  /** The worker's failure is told by whoever started it; here it only ends the sound. */
  #keepFilled(): void {
    this.#fill().catch(() => {});
  }

  async #fill(): Promise<void> {
    const context = this.#context;
    const nowS = (await this.#audible.timeUs()) / 1e6;
    if (Math.abs(context.currentTime - nowS - this.#originS) > MOST_DRIFT_S) {
      for (const node of this.#queued.splice(0)) node.stop();
      this.#originS = Math.round((context.currentTime - nowS) * COMMON_RATE_HZ) / COMMON_RATE_HZ;
      this.#queuedS = Math.round(nowS * COMMON_RATE_HZ) / COMMON_RATE_HZ;
    }
    for (; this.#queuedS < nowS + AHEAD_S; this.#queuedS += PIECE_S) {
      const stereo = await this.#audible.sound(this.#queuedS * 1e6, PIECE_S * COMMON_RATE_HZ);
      if (this.#isStopped) return;
      if (!stereo) break;
      const buffer = context.createBuffer(2, stereo[0].length, COMMON_RATE_HZ);
      stereo.forEach((side, channel) => buffer.copyToChannel(side, channel));
      const node = new AudioBufferSourceNode(context, { buffer });
      const startS = this.#originS + this.#queuedS;
      node.connect(context.destination);
      node.start(Math.max(startS, 0), Math.max(context.currentTime - startS, 0));
      this.#queued = [...this.#queued.slice(-2 * (AHEAD_S / PIECE_S)), node];
    }
    if (!this.#isStopped) this.#timer = setTimeout(() => this.#keepFilled(), 250);
  }
}
