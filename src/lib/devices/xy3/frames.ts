// Backchannel packets: a head byte, a type, a length and the payload. There is no checksum.
import { concatBytes, findBytes } from '$lib/bytes/bytes';
import type { Cutter } from '$lib/instrument/framer';

export const HEAD = 0x48;
export const HEADER_BYTES = 3;

export const TYPE = {
  vendor: 0x01,
  model: 0x02,
  firmware: 0x03,
  serialNumber: 0x04,
  temperatures: 0x05,
  frameErrors: 0x06,
  errors: 0x07,
  debug: 0x08,
  hours: 0x09,
  movement: 0x0a,
  sync: 0x41,
} as const;

interface Layout {
  name: string;
  least: number;
  most: number;
  /** The size of one value. Text has none. */
  itemBytes?: number;
}

const textual = (name: string): Layout => ({ name, least: 3, most: 200 });

export const LAYOUTS: Record<number, Layout | undefined> = {
  [TYPE.vendor]: textual('Vendor'),
  [TYPE.model]: textual('Model'),
  [TYPE.firmware]: textual('Firmware'),
  [TYPE.serialNumber]: textual('Serial number'),
  [TYPE.debug]: textual('Debug text'),
  [TYPE.temperatures]: { name: 'Temperatures', least: 2, most: 44, itemBytes: 2 },
  [TYPE.frameErrors]: { name: 'Frame errors', least: 20, most: 20, itemBytes: 4 },
  [TYPE.errors]: { name: 'Error states', least: 1, most: 22, itemBytes: 1 },
  [TYPE.hours]: { name: 'Working hours', least: 4, most: 88, itemBytes: 4 },
  [TYPE.movement]: { name: 'Movement', least: 2, most: 10, itemBytes: 2 },
  [TYPE.sync]: { name: 'Synchronisation', least: 0, most: 0 },
};

export const packet = (type: number, payload: ArrayLike<number> = []): Uint8Array =>
  concatBytes([[HEAD, type, payload.length], payload]);

/** A type that a later version adds may have any length. */
function fits(type: number, length: number): boolean {
  const { least = 0, most = 255, itemBytes = 1 } = LAYOUTS[type] ?? {};
  return length >= least && length <= most && length % itemBytes === 0;
}

const RESUMPTION = [HEAD, TYPE.sync, 0, HEAD];
/** No real values of these spell a resumption, so one inside them shows that they were cut short. */
const NEVER_RESUME: number[] = [TYPE.temperatures, TYPE.errors, TYPE.hours];

const NOISE = { kind: 'noise', length: 1 } as const;

/**
 * The resynchronisation of section 5.2: once a packet has a wrong size, or no head follows it,
 * everything is dropped until a synchronisation packet and the head after it have come.
 */
export class Synchroniser {
  isInSync = false;
  losses = 0;
  droppedBytes = 0;
  /** Grows when a packet that was passed on turns out to have no head after it. */
  retractions = 0;
  #awaitsHead = false;

  readonly cut: Cutter = (bytes) => {
    const { 0: head, 1: type, 2: size } = bytes;
    if (this.#awaitsHead && head !== HEAD) this.retractions++;
    this.#awaitsHead = false;
    if (head !== HEAD) return this.#drop();
    if (bytes.length < HEADER_BYTES) return undefined;
    if (!fits(type, size) || (!this.isInSync && type !== TYPE.sync)) return this.#drop();
    const length = HEADER_BYTES + size;
    if (bytes.length < length) return undefined;
    if (bytes.length > length && bytes[length] !== HEAD) return this.#drop();
    if (NEVER_RESUME.includes(type) && findBytes(bytes.subarray(0, length + 1), RESUMPTION) >= 0) {
      return this.#drop();
    }
    // The next packet may be minutes away, so this one cannot wait for its head.
    this.#awaitsHead = bytes.length === length;
    this.isInSync = true;
    return { kind: 'frame', length };
  };

  #drop(): typeof NOISE {
    if (this.isInSync) this.losses++;
    this.isInSync = false;
    this.droppedBytes++;
    return NOISE;
  }
}
