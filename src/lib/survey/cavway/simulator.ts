import { concatBytes, equalBytes, findBytes, viewOf } from '$lib/bytes/bytes';
import type { MakeSimulator } from '$lib/instrument/simulation';
import { readCalibration } from './calibration';
import { MEMORY, MEMORY_HEAD_BYTES, payloadOf, PREFIX } from './frames';
import { FLAG, localTimeNowS, PACKET_BYTES } from './packet';
import { packetOf, practiceTrip } from './practice';
import { acknowledgementOf, ADDRESS, addressOf, COMMAND, EMPTY_RECORD } from './protocol';

const REPEAT_MS = 2500;
const BETWEEN_SHOTS_MS = 60;
const MEASURING_MS = 1500;
const READING_MS = 15;

const PAIR =
  '0.0125,-0.004,0.02\n-0.11,0.06,0.03\n1.01,0.002,-0.01\n0.004,0.99,0.003\n0.01,0.003,1.02\n' +
  '1.21,0.02,-0.03\n-0.01,1.18,0.04\n0.02,-0.02,1.25\n';

/** What an X1 keeps while it is asleep or out of range. */
export class SimulatedX1 {
  /** Oldest first. The first `sent` of them have been acknowledged. */
  readonly shots: Uint8Array[];
  sent: number;
  isLaserOn = false;
  isCalibrating = false;
  isOff = false;
  clockErrorS = -312;
  /** All that lies above the history, by its address. */
  readonly memory = new Uint8Array(0x10000).fill(0xff);
  #offer?: () => void;

  constructor(shots = practiceTrip(), sent = 0) {
    this.shots = shots;
    this.sent = sent;
    const { coefficients, info = [] } = readCalibration(
      `${PAIR}${PAIR}2026-01-03 14:20:00\n0.21\n0.12\n0.58\n64.2`,
    );
    this.memory.set(coefficients, ADDRESS.coefficients);
    this.memory.set(info, ADDRESS.calibrationInfo);
    this.memory.set([42, 0, 0, 0], ADDRESS.serial);
    this.memory.set([1, 1, 7, 0, 10, 0, 0, 0], ADDRESS.firmware);
  }

  /** As when its button is pressed. Without a packet, it makes one up. */
  shoot(packet?: Uint8Array): void {
    const count = this.shots.length;
    this.isLaserOn = false;
    this.shots.push(
      packet ??
        packetOf({
          distanceM: 2 + (count % 5) / 2,
          azimuthDeg: (count * 67) % 360,
          inclinationDeg: ((count * 13) % 50) - 25,
          flags: this.isCalibrating ? 0xff & ~FLAG.calibration : 0xff,
          localTimeS: localTimeNowS() + this.clockErrorS,
        }),
    );
    if (this.sent === count) this.#offer?.();
  }

  #access(payload: Uint8Array, isWritable: boolean): Uint8Array {
    const address = addressOf(payload);
    const clock = viewOf(this.memory.subarray(ADDRESS.clock));
    clock.setUint32(0, localTimeNowS() + this.clockErrorS, true);
    if (payload[0] === MEMORY.write && isWritable) {
      this.memory.set(payload.subarray(MEMORY_HEAD_BYTES), address);
      if (address === ADDRESS.clock) this.clockErrorS = clock.getUint32(0, true) - localTimeNowS();
    }
    const contents =
      address < ADDRESS.clock
        ? (this.shots.at(-1 - address) ?? new Uint8Array(PACKET_BYTES).fill(EMPTY_RECORD))
        : this.memory.subarray(address, address + payload[3]);
    return concatBytes([[MEMORY.read], payload.subarray(1, MEMORY_HEAD_BYTES), contents]);
  }

  /** Wakes it, and makes its end of one connection. */
  readonly connect: MakeSimulator = ({ send, hasFault }) => {
    const timers = new Set<ReturnType<typeof setTimeout>>();
    const later = (ms: number, work: () => void): (() => void) => {
      const timer = setTimeout(() => (timers.delete(timer), this.isOff || work()), ms);
      timers.add(timer);
      return () => (timers.delete(timer), clearTimeout(timer));
    };
    let offered: Uint8Array | undefined;
    let stopOffering = (): void => {};
    const offer = (afterMs = BETWEEN_SHOTS_MS): void => {
      stopOffering();
      stopOffering = later(afterMs, () => {
        offered = this.shots[this.sent];
        if (!offered) return;
        offer(REPEAT_MS);
        send(offered);
      });
    };

    const obey = (request: Uint8Array): void => {
      const payload = payloadOf(request);
      if (payload.length >= MEMORY_HEAD_BYTES) {
        const reply = this.#access(payload, !hasFault('writesLost'));
        return void later(READING_MS, () => send(reply));
      }
      if (offered && equalBytes(request, acknowledgementOf(offered))) {
        offered = undefined;
        this.sent++;
        return offer();
      }
      const [code] = payload;
      if (code === COMMAND.laserOn || code === COMMAND.laserOff)
        this.isLaserOn = code === COMMAND.laserOn;
      if (code === COMMAND.enterCalibration) this.isCalibrating = true;
      if (code === COMMAND.leaveCalibration) this.isCalibrating = false;
      if (code === COMMAND.powerOff) this.isOff = true;
      if (code === COMMAND.measure && this.isLaserOn) later(MEASURING_MS, () => this.shoot());
    };

    this.isOff = false;
    this.#offer = offer;
    offer();
    let held: Uint8Array = new Uint8Array(0);
    return {
      faults: { writesLost: 'Writes are lost' },
      receive: (bytes) => {
        held = concatBytes([held, bytes]);
        for (let start; (start = findBytes(held, PREFIX)) >= 0;) {
          const end = start + PREFIX.length + held[start + PREFIX.length] + 3;
          if (!(end <= held.length)) break;
          if (!this.isOff) obey(held.subarray(start, end));
          held = held.subarray(end);
        }
      },
      close: () => {
        timers.forEach(clearTimeout);
        if (this.#offer === offer) this.#offer = undefined;
      },
    };
  };
}

export const simulator: MakeSimulator = (context) => new SimulatedX1().connect(context);
