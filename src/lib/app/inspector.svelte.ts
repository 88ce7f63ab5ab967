import { proxy } from 'comlink';
import { refusal } from '$lib/inspection/inspect';
import type { Opened, InspectWorker, Source } from '$lib/inspection/worker/inspect-worker';
import { messageOf } from '$lib/text/errors';
import { WorkerEnded, WorkerHandle } from '$lib/ui/worker';
import { startInspectWorker } from './workers/start';

/** A file that the user has dropped. */
export class Dropped {
  /** Missing until the file has been read. */
  opened = $state.raw<Opened>();
  /** Holds the file's contents. Only the file on screen keeps one. */
  reader = $state.raw<WorkerHandle<InspectWorker>>();
  /** From 0 to 1 while it is being read. */
  progress = $state<number>();
  isCancelled = $state(false);
  /** Nothing of it can be shown but its report. */
  hasFailed = false;

  readonly file: File;

  constructor(readonly source: Source) {
    this.file = source.file;
    if (source.refusal) this.fail(source.refusal);
  }

  fail(why: string): void {
    const report = refusal(this.source.name, 'unreadable', `The file cannot be read. ${why}`);
    this.opened = { report, kind: 'binary', exports: [] };
    this.hasFailed = true;
  }
}

/** Reads dropped files one after another, the one on screen first. It outlives the page. */
class Inspector {
  files = $state.raw<Dropped[]>([]);
  selected = $state.raw<Dropped>();
  #spare?: WorkerHandle<InspectWorker>;
  #reading?: { dropped: Dropped; reader: WorkerHandle<InspectWorker> };

  add(files: File[]): void {
    const added = files.map(
      (file) => new Dropped({ file, name: file.webkitRelativePath || file.name }),
    );
    this.files = [...this.files, ...added];
    this.select(added[0]);
  }

  async addSample(formatId: string): Promise<void> {
    this.#spare = this.#freeReader();
    this.add([await this.#spare.call((reader) => reader.sample(formatId))]);
  }

  select(dropped: Dropped | undefined): void {
    if (this.selected && this.selected !== dropped) {
      this.selected.reader?.terminate();
      this.selected.reader = undefined;
    }
    this.selected = dropped;
    if (dropped) dropped.isCancelled = false;
    void this.#work();
  }

  filesOf(format: string | null): File[] {
    return this.files
      .filter(({ opened }) => opened?.report.format === format)
      .map(({ file }) => file);
  }

  reread(format: string | null): void {
    for (const dropped of this.files.filter(({ opened }) => opened?.report.format === format)) {
      dropped.reader?.terminate();
      dropped.opened = dropped.reader = undefined;
    }
    void this.#work();
  }

  /** Stops reading. What has been read stays. */
  cancel(): void {
    for (const dropped of this.files) dropped.isCancelled = this.#needsReading(dropped);
    this.#reading?.reader.terminate();
  }

  close(closed: readonly Dropped[]): void {
    this.files = this.files.filter((dropped) => !closed.includes(dropped));
    if (this.#reading && closed.includes(this.#reading.dropped)) this.#reading.reader.terminate();
    if (this.selected && closed.includes(this.selected)) this.select(this.files[0]);
  }

  #needsReading(dropped: Dropped): boolean {
    return !dropped.opened || (dropped === this.selected && !dropped.reader && !dropped.hasFailed);
  }

  #freeReader(): WorkerHandle<InspectWorker> {
    if (this.#spare?.hasEnded === false) return this.#spare;
    const reader = new WorkerHandle<InspectWorker>(startInspectWorker(), () => {
      if (this.selected?.reader !== reader) return;
      this.selected.reader = undefined;
      void this.#work();
    });
    return reader;
  }

  async #work(): Promise<void> {
    while (!this.#reading) {
      const dropped = [this.selected, ...this.files].find(
        (each) => each && !each.isCancelled && this.#needsReading(each),
      );
      if (!dropped) return;
      this.#reading = { dropped, reader: this.#freeReader() };
      this.#spare = undefined;
      await this.#read(dropped, this.#reading.reader);
      this.#reading = undefined;
    }
  }

  async #read(dropped: Dropped, reader: WorkerHandle<InspectWorker>): Promise<void> {
    dropped.progress = 0;
    const onProgress = (fraction: number): void => {
      if (dropped.progress !== undefined) dropped.progress = fraction;
    };
    try {
      const opened = await reader.call<Opened | Source[]>((api) =>
        api.open(dropped.source, proxy(onProgress)),
      );
      if (Array.isArray(opened))
        this.#replace(
          dropped,
          opened.map((source) => new Dropped(source)),
        );
      else dropped.opened = opened;
    } catch (thrown) {
      if (!(thrown instanceof WorkerEnded)) dropped.fail(messageOf(thrown));
      return reader.terminate();
    } finally {
      dropped.progress = undefined;
    }
    if (dropped === this.selected) dropped.reader = reader;
    else this.#spare = reader;
  }

  #replace(archive: Dropped, members: Dropped[]): void {
    this.files = this.files.flatMap((dropped) => (dropped === archive ? members : dropped));
    if (this.selected === archive) this.selected = members[0];
  }
}

export const inspector = new Inspector();
