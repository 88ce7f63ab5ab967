import { proxy } from 'comlink';
import { formats } from '$lib/catalogue';
import type { Glimpse } from '$lib/inspection/format';
import type { NamedBlob } from '$lib/inspection/given-file';
import { unreadable } from '$lib/inspection/inspect';
import type { InspectWorker, Opened } from '$lib/inspection/worker/inspect-worker';
import { messageOf } from '$lib/text/errors';
import { pathOf } from '$lib/ui/drops';
import { WorkerEnded, WorkerHandle } from '$lib/ui/worker';
import { formatView } from './views';
import { startInspectWorker } from './workers/start';

/** Files that came in one drop or one archive, and so may include one another. */
interface Batch {
  sources: NamedBlob[];
  /** Those that include others. Missing until they have been looked for. */
  masters?: string[];
}

function droppedTogether(sources: NamedBlob[], as?: string): Dropped[] {
  const batch = { sources };
  return sources.map((source) => Object.assign(new Dropped(source, batch), { as }));
}

const companionFormats = (format?: string | null): readonly string[] =>
  formats.find(({ id }) => id === format)?.companions ?? [];

/** A file that the user has dropped. */
export class Dropped {
  /** Missing until the file has been read. */
  opened = $state.raw<Opened>();
  /** Holds the file's contents. Only the file on screen keeps one. */
  reader = $state.raw<WorkerHandle<InspectWorker>>();
  /** From 0 to 1 while it is being read. */
  progress = $state<number>();
  /** Shown while a large file is being read. */
  glimpse = $state.raw<Glimpse>();
  isCancelled = $state(false);
  /** Nothing of it can be shown but its report. */
  hasFailed = false;
  /** The format that the user has chosen for it. */
  as?: string;
  /** Its format when it was last read, and the files that were open to it as companions then. */
  format?: string | null;
  companions: Dropped[] = [];

  readonly file: File;

  constructor(
    readonly source: NamedBlob,
    readonly batch: Batch,
  ) {
    this.file = source.file;
    if (source.refusal) this.fail(source.refusal);
  }

  fail(why: string): void {
    this.opened = { report: unreadable(this.source.name, why), kind: 'binary', exports: [] };
    this.hasFailed = true;
  }
}

/** Reads dropped files one after another, the one on screen first. It outlives the page. */
class Inspector {
  files = $state.raw<Dropped[]>([]);
  selected = $state.raw<Dropped>();
  #spare?: WorkerHandle<InspectWorker>;
  #reading?: { dropped: Dropped; reader: WorkerHandle<InspectWorker> };
  /** The batch that each worker knows, since one of thousands of files is slow to send. */
  readonly #entered = new WeakMap<WorkerHandle<InspectWorker>, Batch>();

  add(files: File[], as?: string): void {
    const added = droppedTogether(
      files.map((file) => ({ file, name: pathOf(file) })),
      as,
    );
    this.files = [...this.files, ...added];
    this.select(added[0]);
  }

  async addSample(formatId: string): Promise<void> {
    this.#spare = this.#freeReader();
    this.add([await this.#spare.call((reader) => reader.sample(formatId))], formatId);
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
    this.#readAgain(this.files.filter(({ opened }) => opened?.report.format === format));
  }

  /** Without a format, it is recognised by its content again. */
  openAs(dropped: Dropped, format: string | undefined): void {
    dropped.as = format;
    this.#readAgain([dropped]);
  }

  #readAgain(files: readonly Dropped[]): void {
    for (const dropped of files) {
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
    void this.#work();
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
      const dropped = this.#next();
      if (!dropped) return this.#followCompanions();
      this.#reading = { dropped, reader: this.#freeReader() };
      this.#spare = undefined;
      await this.#read(dropped, this.#reading.reader);
      this.#reading = undefined;
    }
  }

  /** Reads a file again if a companion has come or gone since. */
  #followCompanions(): void {
    const candidates = this.#companions();
    const stale = this.files.filter(({ opened, companions, isCancelled }) => {
      const wanted = companionFormats(opened?.report.format);
      const [then, now] = [companions, candidates].map((files) =>
        files.filter(({ format }) => wanted.includes(format ?? '')),
      );
      return (
        !isCancelled && (then.length !== now.length || then.some((file, i) => file !== now[i]))
      );
    });
    if (stale.length > 0) this.#readAgain(stale);
  }

  #companions(): Dropped[] {
    const ids = formats.flatMap(({ companions = [] }) => companions);
    return this.files.filter(({ format }) => ids.includes(format ?? ''));
  }

  /** The file on screen goes first, but a file that includes others goes before its batch. */
  #next(): Dropped | undefined {
    const isDue = (each?: Dropped): boolean =>
      each !== undefined && !each.isCancelled && this.#needsReading(each);
    const first = [this.selected, ...this.files].find(isDue);
    const masters = first?.batch.masters ?? [];
    while (masters.length > 0) {
      const name = masters.shift();
      const master = this.files.find(
        ({ batch, source }) => batch === first?.batch && source.name === name,
      );
      if (isDue(master)) return master;
    }
    return first;
  }

  async #read(dropped: Dropped, reader: WorkerHandle<InspectWorker>): Promise<void> {
    dropped.progress = 0;
    const onProgress = (fraction: number): void => {
      if (dropped.progress !== undefined) dropped.progress = fraction;
    };
    try {
      const { batch, source, as } = dropped;
      if (this.#entered.get(reader) !== batch) await reader.call((api) => api.enter(batch.sources));
      this.#entered.set(reader, batch);
      if (!batch.masters) {
        batch.masters = await reader.call((api) => api.masters());
        return void (this.#spare = reader);
      }
      if (dropped === this.selected) {
        const glimpse = await reader.call((api) => api.glimpse(source, as));
        dropped.glimpse = glimpse;
        // The view loads on this core while the file is read on the other.
        if (glimpse) formatView(glimpse.format).catch(() => {});
      }
      dropped.companions = this.#companions();
      const beside = dropped.companions.map((each) => each.source);
      const opened = await reader.call<Opened | NamedBlob[]>((api) =>
        api.open(source, as, proxy(onProgress), beside),
      );
      if (Array.isArray(opened)) this.#replace(dropped, droppedTogether(opened, as));
      else this.#take(dropped, opened);
    } catch (thrown) {
      if (!(thrown instanceof WorkerEnded)) dropped.fail(messageOf(thrown));
      return reader.terminate();
    } finally {
      dropped.progress = dropped.glimpse = undefined;
    }
    if (dropped === this.selected) dropped.reader = reader;
    else this.#spare = reader;
  }

  /** A project has one report, so its parts leave the list. */
  #take(dropped: Dropped, opened: Opened): void {
    [dropped.opened, dropped.format] = [opened, opened.report.format];
    const { parts = [] } = opened.report;
    if (parts.length === 0) return;
    const isPart = ({ batch, source }: Dropped): boolean =>
      batch === dropped.batch && parts.includes(source.name);
    this.files = this.files.filter((each) => !isPart(each));
    if (this.selected && isPart(this.selected)) this.select(dropped);
  }

  #replace(archive: Dropped, members: Dropped[]): void {
    this.files = this.files.flatMap((dropped) => (dropped === archive ? members : dropped));
    if (this.selected === archive) this.selected = members[0];
  }
}

export const inspector = new Inspector();
