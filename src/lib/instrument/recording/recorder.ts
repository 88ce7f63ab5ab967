import { reportTrouble, StorageFull } from '$lib/storage/trouble';
import { messageOf } from '$lib/text/errors';
import { decimalsOf } from '$lib/text/numbers';
import type { Reading } from '../monitor';
import { showValue, type Setting, type Value } from '../settings';
import { chunks, recordings, recordingsOf, type Recording } from './store';

const CHUNK_ROWS = 600;
const SAVE_MS = 2000;

/** The digits that the page shows. More would only be those of binary arithmetic. */
function digitsOf({ range }: Setting, value: Value): number {
  return range ? Number(Number(value).toFixed(decimalsOf(range.step))) : Number(value);
}

/** Notes some readings at a steady rate, and stores them as it goes. It outlasts a lost link. */
export class Recorder {
  readonly recording: Recording;
  readonly ids: string[];
  /** Why the last save failed. What it held is saved again with the next. */
  problem?: string;
  readonly #settings: readonly (readonly [id: string, setting: Setting])[];
  readonly #readings: () => Record<string, Reading | undefined>;
  readonly #timer: ReturnType<typeof setInterval>;
  #cells: number[] = [];
  #texts: string[] = [];
  readonly #unsaved = new Map<string, { cells: number[]; texts: string[] }>();
  #savedAtMs = -Infinity;
  #saving: Promise<void> = Promise.resolve();

  constructor(
    device: string,
    settings: readonly (readonly [id: string, setting: Setting])[],
    intervalS: number,
    readings: () => Record<string, Reading | undefined>,
  ) {
    const startMs = Date.now();
    const columns = settings.map(([, { label, unit, kind }]) => ({
      label,
      unit,
      isWords: kind !== 'number' && kind !== 'toggle',
    }));
    const id = recordingsOf(device) + new Date(startMs).toISOString();
    this.recording = { id, startMs, endMs: startMs, rows: 0, columns };
    this.ids = settings.map(([each]) => each);
    this.#settings = settings;
    this.#readings = readings;
    this.#timer = setInterval(() => this.#note(), intervalS * 1000);
    this.#note();
  }

  async finish(): Promise<void> {
    clearInterval(this.#timer);
    await this.#save();
    if (this.problem) throw new Error(`The end of the recording was not saved. ${this.problem}`);
  }

  #note(): void {
    const [{ recording }, readings] = [this, this.#readings()];
    if (recording.rows % CHUNK_ROWS === 0) [this.#cells, this.#texts] = [[], []];
    recording.endMs = Date.now();
    this.#cells.push(recording.endMs);
    for (const [column, [id, setting]] of this.#settings.entries()) {
      const { value, isStale = true, isUnchecked } = readings[id] ?? {};
      // A check can be relaxed at any row, because a recording outlasts its link.
      if (isUnchecked) recording.columns[column].label = `${setting.label}, unchecked`;
      if (isStale || value === undefined) this.#cells.push(NaN);
      else if (!recording.columns[column].isWords) this.#cells.push(digitsOf(setting, value));
      else {
        const words = showValue(setting, value);
        const known = this.#texts.indexOf(words);
        this.#cells.push(known < 0 ? this.#texts.push(words) - 1 : known);
      }
    }
    const number = String(Math.floor(recording.rows++ / CHUNK_ROWS)).padStart(8, '0');
    this.#unsaved.set(`${recording.id}/${number}`, { cells: this.#cells, texts: this.#texts });
    if (performance.now() - this.#savedAtMs >= SAVE_MS) void this.#save();
  }

  #save(): Promise<void> {
    this.#savedAtMs = performance.now();
    return (this.#saving = this.#saving.then(async () => {
      try {
        const recording = { ...this.recording };
        for (const [id, { cells, texts }] of [...this.#unsaved]) {
          const { length } = cells;
          await chunks.put({ id, cells: Float64Array.from(cells), texts });
          if (cells.length === length) this.#unsaved.delete(id);
        }
        await recordings.put(recording);
        this.problem = undefined;
      } catch (thrown) {
        this.problem = messageOf(thrown);
        if (thrown instanceof StorageFull) this.#offerUnsaved();
      }
    }));
  }

  /** The page can then save the whole recording in an archive. */
  #offerUnsaved(): void {
    const updatedAt = Date.now();
    const unsaved = [...this.#unsaved].map(([id, { cells, texts }]) => ({
      store: 'recordingChunks' as const,
      record: { id, cells: Float64Array.from(cells), texts, updatedAt },
    }));
    const whole = { store: 'recordings' as const, record: { ...this.recording, updatedAt } };
    reportTrouble({ kind: 'full', records: [...unsaved, whole] });
  }
}
