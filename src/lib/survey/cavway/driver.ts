import { concatBytes, equalBytes, viewOf } from '$lib/bytes/bytes';
import { NoAnswer, type RequestQueue } from '$lib/instrument/queue';
import {
  COEFFICIENT_BYTES,
  hasInfo,
  INFO_BYTES,
  PAIR_BYTES,
  type Calibration,
} from './calibration';
import { MEMORY_HEAD_BYTES, wrap } from './frames';
import { ADDRESS, COMMAND, readRequest, writeRequest, type Command } from './protocol';

export interface Identity {
  serial: string;
  firmware: string;
  hardware: string;
}

/** A shot takes up to 2.2 s, and turning the laser on meanwhile loses it. */
const MEASURING_MS = 3000;
const FLASH_MS = 5000;
const CLOCK_SLACK_S = 3;

export class Driver {
  readonly #queue: RequestQueue;
  /** Bluetooth moves the coefficients a pair at a time. */
  readonly #pieceBytes: number;
  #onShot?: () => void;

  constructor(queue: RequestQueue, isUsb: boolean) {
    this.#queue = queue;
    this.#pieceBytes = isUsb ? COEFFICIENT_BYTES : PAIR_BYTES;
  }

  async read(address: number, length: number): Promise<Uint8Array> {
    return (await this.#queue.ask(readRequest(address, length))).slice(MEMORY_HEAD_BYTES);
  }

  async identify(): Promise<Identity> {
    const serial = viewOf(await this.read(ADDRESS.serial, 4)).getUint16(0, true);
    return {
      serial: String(serial).padStart(4, '0'),
      firmware: (await this.read(ADDRESS.firmware, 4)).subarray(0, 3).join('.'),
      hardware: ((await this.read(ADDRESS.hardware, 4))[0] / 10).toFixed(1),
    };
  }

  async readClock(): Promise<number> {
    return viewOf(await this.read(ADDRESS.clock, 4)).getUint32(0, true);
  }

  async setClock(localTimeS: number): Promise<void> {
    const bytes = new Uint8Array(4);
    viewOf(bytes).setUint32(0, localTimeS, true);
    const reply = await this.#queue.ask(writeRequest(ADDRESS.clock, bytes));
    if (Math.abs(viewOf(reply).getUint32(MEMORY_HEAD_BYTES, true) - localTimeS) > CLOCK_SLACK_S) {
      throw new Error('The X1 did not take the new time. Try again.');
    }
  }

  async command(name: Command): Promise<void> {
    if (name === 'measure') return this.#measure();
    if (name === 'laserOn') this.#refuseWhileMeasuring();
    await this.#queue.ask(wrap([COMMAND[name]]));
  }

  /** Call it when a new shot has come. */
  noteShot(): void {
    this.#onShot?.();
  }

  async readCalibration(): Promise<Calibration> {
    const pieces: Uint8Array[] = [];
    for (let at = 0; at < COEFFICIENT_BYTES; at += this.#pieceBytes) {
      pieces.push(await this.read(ADDRESS.coefficients + at, this.#pieceBytes));
    }
    // The vendor's document lacks this address, so some firmware may too.
    const info = await this.read(ADDRESS.calibrationInfo, INFO_BYTES).catch((thrown: unknown) => {
      if (!(thrown instanceof NoAnswer)) throw thrown;
      return undefined;
    });
    return { coefficients: concatBytes(pieces), info };
  }

  /** Only for a user who has agreed, and after a backup. Resolves with what is read back. */
  async writeCalibration({ coefficients, info }: Calibration): Promise<Calibration> {
    const write = (address: number, bytes: Uint8Array): Promise<unknown> =>
      this.#queue.ask(writeRequest(address, bytes), { isConfirmed: true, timeoutMs: FLASH_MS });
    for (let at = 0; at < COEFFICIENT_BYTES; at += this.#pieceBytes) {
      await write(ADDRESS.coefficients + at, coefficients.subarray(at, at + this.#pieceBytes));
    }
    if (info) await write(ADDRESS.calibrationInfo, info);
    let found = await this.readCalibration();
    // The date and the errors of the calibration before would pass for those of this one.
    if (!info && hasInfo(found) && equalBytes(found.coefficients, coefficients)) {
      await write(ADDRESS.calibrationInfo, new Uint8Array(INFO_BYTES).fill(0xff));
      found = await this.readCalibration();
      if (hasInfo(found))
        throw new Error('The coefficients were written, but the old date and quality stay.');
    }
    if (!equalBytes(found.coefficients, coefficients)) {
      throw new Error('The coefficients that were read back differ from those that were sent.');
    }
    if (info && !equalBytes(found.info ?? [], info)) {
      throw new Error('The coefficients were written, but their date and quality were not.');
    }
    return found;
  }

  #refuseWhileMeasuring(): void {
    if (this.#onShot) throw new Error('The X1 is measuring. Wait for the shot.');
  }

  async #measure(): Promise<void> {
    this.#refuseWhileMeasuring();
    let timer: ReturnType<typeof setTimeout> | undefined;
    let finish: (hasShot: boolean) => void = () => {};
    const shot = new Promise<boolean>((resolve) => (finish = resolve));
    this.#onShot = () => finish(true);
    try {
      // The X1 measures only with its laser on, and turns it off after each shot.
      await this.#queue.ask(wrap([COMMAND.laserOn]));
      await this.#queue.ask(wrap([COMMAND.measure]));
      timer = setTimeout(() => finish(false), MEASURING_MS);
      if (await shot) return;
      throw new Error(
        'No shot came, so the outcome is unknown. Check the X1: its laser may be on.',
      );
    } finally {
      clearTimeout(timer);
      this.#onShot = undefined;
    }
  }
}
