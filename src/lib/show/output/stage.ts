import { handOver } from '$lib/columns/hand-over';
import { FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { parseAddress } from '$lib/links/relay/address';
import { connectRelay, type RelayClient } from '$lib/links/relay/client';
import type { RelayAddress } from '$lib/links/relay/pairing';
import { IDN_PORT } from '../idn/hello';
import { format as ilda } from '../ilda/format';
import { copyPoints, frameCount, frameOf, type Animation, type Points } from '../points';
import { SCAN_RATE } from '../timing';
import { findProjector, openSimulator, type OpenChannel, type Projector } from './projector';
import { WaveStream } from './wave-stream';

export interface StageState {
  source?: { name: string; frames: number };
  projector?: { name: string; address: string; door: string };
  isArmed: boolean;
  isPlaying: boolean;
  problem?: string;
}

const AHEAD_US = 100_000;
const TICK_MS = 10;

/** The show worker: a source, a projector, and the stream between them. */
export class Stage {
  #state: StageState = { isArmed: false, isPlaying: false };
  #onState: (state: StageState) => void = () => {};
  #relay?: RelayClient;
  #projector?: Projector;
  #animation?: Animation;
  #stream?: WaveStream;
  #timer?: ReturnType<typeof setInterval>;

  watch(onState: (state: StageState) => void): void {
    this.#onState = onState;
  }

  /** Resolves with false for a file that is no show. */
  async load(file: File): Promise<boolean> {
    const input = new InputFile(file.name, new Uint8Array(await file.arrayBuffer()));
    if (!ilda.recognise(input)) return false;
    const animation = ilda.read(input, { findings: new FindingLog(), progress() {} });
    const frames = frameCount(animation);
    if (frames === 0) throw new Error(`${file.name} holds no frames. Inspect it to see why.`);
    this.#pause();
    this.#animation = animation;
    this.#change({ source: { name: file.name, frames } });
    return true;
  }

  async loadSample(): Promise<void> {
    const { name, content } = ilda.sample();
    await this.load(new File([...content] as BlobPart[], name));
  }

  async find(address: string, relayAddress: RelayAddress): Promise<void> {
    const target = { kind: 'idn', ...parseAddress(address, IDN_PORT) };
    await this.disconnect();
    const relay = (this.#relay = await connectRelay(relayAddress));
    await this.#use((listener) => relay.open(target, listener), address.trim(), relay.door);
  }

  async useSimulator(): Promise<void> {
    await this.disconnect();
    await this.#use(openSimulator, 'In this page', 'No relay');
  }

  async disconnect(): Promise<void> {
    this.stop();
    this.#projector?.channel.close();
    this.#projector = undefined;
    await this.#relay?.close();
    this.#change({ projector: undefined, problem: undefined });
  }

  arm(): void {
    if (!this.#projector) throw new Error('Find a projector first.');
    this.#change({ isArmed: true, problem: undefined });
  }

  play(pointsPerS: number): void {
    if (!this.#projector || !this.#state.isArmed) throw new Error('Arm the projector first.');
    if (!this.#animation) throw new Error('Open a show first.');
    if (!(pointsPerS >= SCAN_RATE.min && pointsPerS <= SCAN_RATE.max)) {
      throw new Error(`The scan rate runs from ${SCAN_RATE.min} to ${SCAN_RATE.max}.`);
    }
    this.#pause();
    const { channel, serviceId } = this.#projector;
    const stream = (this.#stream = new WaveStream(this.#animation, pointsPerS, serviceId));
    channel.start();
    const startMs = performance.now();
    const generate = (): void => {
      const untilUs = (performance.now() - startMs) * 1000 + AHEAD_US;
      while (stream.timeUs < untilUs) channel.sendAt(stream.timeUs, stream.nextPacket());
    };
    generate();
    this.#timer = setInterval(generate, TICK_MS);
    this.#change({ isPlaying: true });
  }

  /** Blanks, closes and disarms. */
  stop(): void {
    this.#pause();
    this.#change({ isArmed: false });
  }

  /** The frame that is being sent, or the first. */
  picture(): Points | undefined {
    const frame = this.#stream?.frame ?? 0;
    return this.#animation && handOver(copyPoints(frameOf(this.#animation, frame)));
  }

  #pause(): void {
    clearInterval(this.#timer);
    this.#stream = undefined;
    this.#projector?.channel.stop();
    this.#change({ isPlaying: false });
  }

  async #use(open: OpenChannel, address: string, door: string): Promise<void> {
    const halt = (problem?: string): void => {
      this.stop();
      this.#change({ problem });
    };
    this.#projector = await findProjector(open, {
      onHalt: halt,
      onEnd: (cause) => {
        if (!cause) return;
        halt(cause.message);
        this.#projector = undefined;
        this.#change({ projector: undefined });
      },
    });
    this.#change({ projector: { name: this.#projector.name || 'Projector', address, door } });
  }

  #change(change: Partial<StageState>): void {
    this.#state = { ...this.#state, ...change };
    this.#onState(this.#state);
  }
}
