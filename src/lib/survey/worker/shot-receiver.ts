import { NoAnswer, type RequestQueue } from '$lib/instrument/queue';
import type { Link } from '$lib/links/link';
import { collection, LOCAL } from '$lib/storage/collection';
import { messageOf } from '$lib/text/errors';
import type { Calibration } from '../cavway/calibration';
import { downloadShots } from '../cavway/download';
import { Driver, type Identity } from '../cavway/driver';
import { downloadHistory, type Bookmark } from '../cavway/history';
import { localTimeNowS, PACKET_BYTES } from '../cavway/packet';
import type { Command } from '../cavway/protocol';
import { storeShot, type StoredShot } from './shot-store';

export type Way = 'bluetooth' | 'usb' | 'simulator';

export interface ReceiverState {
  identity?: Identity;
  clock?: { localTimeS: number; errorS: number };
  /** Why a shot was not stored. */
  problem?: string;
  /** The likely cause, while the X1 does not answer. */
  silence?: string;
  history?: { done: number; total: number };
  /** A download of the history has stopped short. */
  canResume?: boolean;
  newShots: number;
  /** How many packets made no sense, and were kept aside. */
  oddPackets?: number;
  /** Overruns and framing errors of the USB line. */
  lineErrors?: number;
}

export interface CalibrationBackup extends Calibration {
  id: string;
}

export const BACKUP_PREFIX = 'cavway-x1/';
export const calibrationBackups = collection<CalibrationBackup>('backups');
const bookmarks = collection<Bookmark & { id: string }>('settings');

const BOOKMARK_EVERY = 16;
const ASK_AGAIN_MS = 5000;
const USB_SILENCE =
  'The X1 does not answer on USB. Switch it on, and use a cable that carries data. Firmware 1.1.7 ' +
  'answers only while its battery is charging: if the battery is full, connect by Bluetooth.';
const SILENCE =
  'The X1 does not answer. Wake it, bring it closer and close any other app that uses it.';

/** One connection to an X1: all that it sends is stored, and all that is asked of it goes here. */
export class ShotReceiver {
  readonly ended: Promise<Error | undefined>;
  readonly #queue: RequestQueue;
  readonly #driver: Driver;
  #state: ReceiverState = { newShots: 0 };
  #download?: AbortController;

  /** @param surveyId says which survey a shot that comes now belongs to */
  constructor(
    link: Link,
    readonly way: Way,
    private readonly surveyId: () => Promise<string>,
    private readonly onState: (state: ReceiverState) => void,
    private readonly onStored?: (shot: StoredShot) => void,
  ) {
    this.#queue = downloadShots(
      link,
      {
        store: async (packet, isOdd) =>
          (await this.#store(packet, false, isOdd)) && !isOdd && this.#driver.noteShot(),
        onProblem: (problem) => problem !== this.#state.problem && this.#show({ problem }),
      },
      way === 'bluetooth',
    );
    this.#driver = new Driver(this.#queue, way === 'usb');
    this.ended = this.#queue.ended;
    void this.#greet();
  }

  close(): Promise<void> {
    this.cancelHistory();
    return this.#queue.close();
  }

  command(name: Command): Promise<void> {
    return this.#driver.command(name);
  }

  countLineError(): void {
    this.#show({ lineErrors: (this.#state.lineErrors ?? 0) + 1 });
  }

  async readClock(): Promise<void> {
    const localTimeS = await this.#explained(this.#driver.readClock());
    this.#show({ clock: { localTimeS, errorS: localTimeS - localTimeNowS() } });
  }

  async setClock(): Promise<void> {
    await this.#driver.setClock(localTimeNowS());
    await this.readClock();
  }

  /** Resolves with how many shots were new, or with nothing if it was cancelled. */
  async downloadHistory(isLastTripOnly = false): Promise<number | undefined> {
    if (this.#download) throw new Error('The history is being downloaded already.');
    const { signal } = (this.#download = new AbortController());
    this.#show({ history: { done: 0, total: 0 } });
    let reached: Bookmark | undefined;
    let [added, isWhole] = [0, false];
    const id = this.#bookmarkId();
    try {
      isWhole = await this.#explained(
        downloadHistory({
          signal,
          isLastTripOnly,
          bookmark: await bookmarks.get(id),
          read: (index) => this.#driver.read(index, PACKET_BYTES),
          store: async (record) => (await this.#store(record, true)) && added++,
          onProgress: async (bookmark, total) => {
            reached = bookmark;
            this.#show({ history: { done: bookmark.done, total } });
            if (bookmark.done % BOOKMARK_EVERY === 0) await bookmarks.put({ id, ...bookmark });
          },
        }),
      );
      return isWhole ? added : undefined;
    } finally {
      // Without a bookmark the next download only takes longer.
      await (isWhole ? bookmarks.delete(id) : reached && bookmarks.put({ id, ...reached }))?.catch(
        () => {},
      );
      this.#download = undefined;
      this.#show({ history: undefined, canResume: !isWhole });
    }
  }

  cancelHistory(): void {
    this.#download?.abort();
  }

  async readCalibration(): Promise<Calibration> {
    const calibration = await this.#explained(this.#driver.readCalibration());
    return { ...calibration, serial: this.#state.identity?.serial };
  }

  /** For a user who has agreed. Nothing is written unless the present coefficients are stored. */
  async restoreCalibration(calibration: Calibration): Promise<Calibration> {
    const present = await this.readCalibration();
    await calibrationBackups.put({
      id: `${BACKUP_PREFIX}${this.#name()}/${Date.now()}`,
      ...present,
    });
    try {
      return { ...(await this.#driver.writeCalibration(calibration)), serial: present.serial };
    } catch (cause) {
      const advice =
        'Do not survey with this X1 until a restore succeeds. Its earlier coefficients are under Backups.';
      throw new Error(`${messageOf(cause)} ${advice}`, { cause });
    }
  }

  #name(): string {
    return this.way === 'simulator'
      ? 'Simulator'
      : `Cavway X1 ${this.#state.identity?.serial ?? ''}`.trim();
  }

  #bookmarkId(): string {
    return `${LOCAL}survey-history/${this.way === 'simulator' ? 'simulated' : 'real'}`;
  }

  #show(change: Partial<ReceiverState>): void {
    this.#state = { ...this.#state, ...change };
    if (this.#queue.isOpen) this.onState(this.#state);
  }

  async #store(packet: Uint8Array, isFromHistory: boolean, isOdd = false): Promise<boolean> {
    const origin = { instrument: this.#name(), surveyId: await this.surveyId(), isFromHistory };
    const stored = await storeShot(packet, isOdd ? { ...origin, isOdd } : origin);
    const isNew = stored !== undefined;
    if (stored) this.onStored?.(stored);
    const count = isOdd ? 'oddPackets' : 'newShots';
    this.#show({ [count]: (this.#state[count] ?? 0) + Number(isNew), silence: undefined });
    return isNew;
  }

  async #explained<T>(work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (cause) {
      if (!(cause instanceof NoAnswer)) throw cause;
      throw new Error(this.way === 'usb' ? USB_SILENCE : SILENCE, { cause });
    }
  }

  /** A USB port stays open while the X1 behind it is off, so it is asked until it answers. */
  async #greet(): Promise<void> {
    while (this.#queue.isOpen) {
      try {
        this.#show({
          identity: await this.#explained(this.#driver.identify()),
          silence: undefined,
        });
        await this.readClock();
        const bookmark = await bookmarks.get(this.#bookmarkId()).catch(() => undefined);
        return this.#show({ canResume: Boolean(bookmark) });
      } catch (thrown) {
        // Shots come without any of this, and asking on would only hold up their acknowledgements.
        if (this.#state.newShots > 0 || !this.#queue.isOpen) return;
        this.#show({ silence: messageOf(thrown) });
        await new Promise((resolve) => setTimeout(resolve, ASK_AGAIN_MS));
      }
    }
  }
}
