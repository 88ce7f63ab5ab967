import { clamp } from '$lib/bytes/numbers';
import { COMMAND, packetOf } from '../idn/hello';
import { encodeWave, MOST_SAMPLES } from '../idn/wave';
import { allocatePoints, frameCount, frameOf, type Animation, type Points } from '../points';
import { scansPerFrame } from '../timing';

/** A projector that joins late, or loses a packet, needs the configuration again. */
const CONFIGURATION_US = 200_000;
const CHUNK_S = 0.01;

/** Loops an animation as wave chunks that join to the microsecond. */
export class WaveStream {
  /** The frame that the next sample comes from. */
  frame = 0;
  readonly #animation: Animation;
  readonly #pointsPerS: number;
  readonly #serviceId: number;
  #samples = 0;
  #samplesInFrame = 0;
  #configuredUs = -Infinity;

  constructor(animation: Animation, pointsPerS: number, serviceId: number) {
    this.#animation = animation;
    this.#pointsPerS = pointsPerS;
    this.#serviceId = serviceId;
  }

  /** When the next chunk begins. It comes from the sample count, so rounding never adds up. */
  get timeUs(): number {
    return Math.round((this.#samples * 1e6) / this.#pointsPerS);
  }

  nextPacket(): Uint8Array {
    const timestampUs = this.timeUs;
    const points = this.#take(clamp(Math.round(this.#pointsPerS * CHUNK_S), 20, MOST_SAMPLES));
    const isConfigured = timestampUs - this.#configuredUs < CONFIGURATION_US;
    if (!isConfigured) this.#configuredUs = timestampUs;
    const serviceId = isConfigured ? undefined : this.#serviceId;
    const durationUs = this.timeUs - timestampUs;
    return packetOf(COMMAND.message, 0, encodeWave({ timestampUs, durationUs, points, serviceId }));
  }

  #take(count: number): Points {
    const taken = allocatePoints(count);
    let { x, y, colour } = frameOf(this.#animation, this.frame);
    for (let i = 0; i < count; i++) {
      const at = this.#samplesInFrame++ % x.length;
      taken.x[i] = x[at];
      taken.y[i] = y[at];
      taken.colour[i] = colour[at];
      if (this.#samplesInFrame < x.length * scansPerFrame(x.length, this.#pointsPerS)) continue;
      this.#samplesInFrame = 0;
      this.frame = (this.frame + 1) % frameCount(this.#animation);
      ({ x, y, colour } = frameOf(this.#animation, this.frame));
    }
    this.#samples += count;
    return taken;
  }
}
