import { clamp } from '$lib/maths/clamp';
import { ChannelWriter } from '../idn/channel-writer';
import { COMMAND, packetOf } from '../idn/hello';
import { CHANNELS, CHUNK, encodeVoid, MODE } from '../idn/message';
import type { Points } from '../picture/points';
import { PERSISTENCE_US, pictureAt } from '../recording/pictures';
import { indexAt, type Piece } from '../recording/recording';
import { dmxLane, FrameLane, soundLane, WaveLane, type Lane, type LaserLane } from './lanes';
import { Playhead, type Playback } from './playback';

/** The ids of the services that a projector's channels go to. */
export interface Services {
  laser: number;
  dmx?: number;
  audio?: number;
}

const ACKNOWLEDGE_US = 250_000;
const KEPT_FOR_PREVIEW_US = 1e6;

const DMX_MODES = {
  service: { discrete: MODE.discreteDmx, continuous: MODE.continuousDmx },
  effects: { discrete: MODE.discreteEffects, continuous: MODE.continuousEffects },
};

/** All of one projector's channels as packets, in the order of their time. */
export class ShowStream {
  readonly run: Playhead;
  readonly #laser: LaserLane;
  readonly #lanes: { lane: Lane; writer: ChannelWriter }[] = [];
  readonly #group: number;
  readonly #firstTimestampUs: number;
  readonly #sent: Piece[] = [];
  #askUs = ACKNOWLEDGE_US;

  /** `clockAt` gives what the worker's clock reads at a time of this stream. */
  constructor(
    playback: Playback,
    services: Services,
    firstTimestampUs = 0,
    clockAt?: (timeUs: number) => number,
  ) {
    const { mode, dmxTarget, dmxMode, group } = playback.settings;
    const run = (this.run = new Playhead(playback, clockAt));
    this.#group = group;
    this.#firstTimestampUs = firstTimestampUs;
    this.#laser = mode === 'wave' ? new WaveLane(run) : new FrameLane(run);
    // The Helios SDK puts service n on channel n − 1, and so that is what units are tried with.
    const first = Math.max(services.laser - 1, 0);
    const add = (lane: Lane, serviceId: number): void => {
      this.#lanes.push({
        lane,
        writer: new ChannelWriter((first + this.#lanes.length) % CHANNELS, serviceId),
      });
    };
    add(this.#laser, services.laser);
    const dmxService = dmxTarget === 'effects' ? services.laser : services.dmx;
    if (dmxTarget !== 'none' && dmxService !== undefined)
      add(dmxLane(run, DMX_MODES[dmxTarget][dmxMode]), dmxService);
    if (services.audio !== undefined) add(soundLane(run), services.audio);
  }

  /** How many points the guard has blanked. */
  get guarded(): number {
    return this.#laser.chain.guard.blanked;
  }

  /** Gives every packet that is due before a time. */
  generate(untilUs: number, send: (dueUs: number, packet: Uint8Array) => void): void {
    for (;;) {
      const { lane, writer } = this.#lanes.reduce((a, b) =>
        b.lane.timeUs < a.lane.timeUs ? b : a,
      );
      const dueUs = Math.min(lane.timeUs, this.#askUs);
      if (dueUs >= untilUs) return;
      const timeUs = dueUs + this.#firstTimestampUs;
      if (dueUs < lane.timeUs) {
        // Small projectors drop a packet that asks for an acknowledgement, so it carries no data.
        const question = encodeVoid(this.#lanes[0].writer.channel, timeUs);
        send(dueUs, packetOf(COMMAND.messageAndAcknowledge, 0, question, this.#group));
        this.#askUs += ACKNOWLEDGE_US;
        continue;
      }
      const chunk = lane.next();
      if (!chunk) continue;
      for (const message of writer.write({ ...chunk, timeUs })) {
        send(dueUs, packetOf(COMMAND.message, 0, message, this.#group));
      }
      if (lane !== this.#laser) continue;
      if (this.#sent.push({ ...chunk, channel: writer.channel }) % 16 === 0) {
        this.#sent.splice(0, indexAt(this.#sent, dueUs - KEPT_FOR_PREVIEW_US));
      }
    }
  }

  /** Decoded from the very bytes that were sent up to this time. */
  picture(timeUs: number): Points {
    const spanUs = clamp(
      1.05 * this.#laser.scanUs || PERSISTENCE_US,
      5000,
      KEPT_FOR_PREVIEW_US / 2,
    );
    const isFrame = this.#sent[0]?.type === CHUNK.frame;
    return pictureAt(this.#sent, 0, isFrame ? timeUs : timeUs - spanUs, spanUs);
  }
}
