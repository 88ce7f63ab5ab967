import { proxy, type Remote } from 'comlink';
import { counted } from '$lib/text/numbers';
import { pathOf } from '$lib/ui/drops';
import { tell, tellFailure, tellWarnings } from '$lib/ui/messages.svelte';
import { WorkerHandle } from '$lib/ui/worker';
import type { Drawing } from '../drawing/columns';
import type { Edit } from '../model/edits';
import type { Survey } from '../model/survey';
import type { JoinAnswer, JoinQuestion } from '../worker/additions';
import type { NextDrawing, Overview, SurveyWorker } from '../worker/survey-worker';
import { signals } from './signals.svelte';

export type Part =
  'book' | 'notebook' | 'leads' | 'loops' | 'trips' | 'place' | 'sensors' | 'shots' | 'calibration';

function tellImported(subject: string, warnings: string[]): void {
  if (warnings.length === 0) tell('ok', `${subject}.`);
  else tellWarnings(`${subject}, with findings:`, warnings);
}

/** The page's side of the survey worker. It lives on while the user is on other pages. */
export class SurveyClient {
  overview = $state.raw<Overview>();
  /** The tab of the book that is open. */
  part = $state<Part>('book');
  /** The row that was picked last, and the one that a range was begun at. */
  picked = $state<number>();
  anchor = $state<number>();
  /** About the file that is waiting to be added. */
  question = $state.raw<JoinQuestion>();
  readonly #startWorker: () => Worker;
  #worker?: WorkerHandle<SurveyWorker>;
  #drawn?: Pick<NextDrawing, 'growth' | 'names' | 'labels'>;

  constructor(startWorker: () => Worker) {
    this.#startWorker = startWorker;
  }

  get range(): { first: number; last: number } | undefined {
    if (this.picked === undefined) return undefined;
    const ends = [this.picked, this.anchor ?? this.picked];
    return { first: Math.min(...ends), last: Math.max(...ends) };
  }

  /** Starts the worker if none runs. All that it held is in storage, so a new one carries on. */
  start(): WorkerHandle<SurveyWorker> {
    if (this.#worker && !this.#worker.hasEnded) return this.#worker;
    this.#worker = new WorkerHandle(this.#startWorker(), tellFailure);
    this.#worker.call((worker) => worker.watch(proxy((next) => this.#show(next)))).catch(() => {});
    return this.#worker;
  }

  call<T>(work: (worker: Remote<SurveyWorker>) => Promise<T>): Promise<T> {
    return this.start().call(work);
  }

  /** Like `call`, and in an effect it is asked again whenever the survey changes. */
  ask<T>(work: (worker: Remote<SurveyWorker>) => Promise<T>): Promise<T> {
    void this.overview;
    return this.call(work);
  }

  /** Tells the user if it fails. Resolves with whether it worked. */
  run(work: (worker: Remote<SurveyWorker>) => Promise<unknown>): Promise<boolean> {
    return this.call(work).then(
      () => true,
      (thrown: unknown) => (tellFailure(thrown), false),
    );
  }

  /** Of a cave that has only grown, only the new names cross from the worker. */
  async drawing(): Promise<Drawing> {
    const known = this.#drawn;
    const { growth, keptNames, ...next } = await this.call((worker) =>
      worker.drawing(known?.growth),
    );
    const [names, labels] = (['names', 'labels'] as const).map((key) =>
      (known?.[key].slice(0, keptNames) ?? []).concat(next[key]),
    );
    this.#drawn = { growth, names, labels };
    return { ...next, names, labels };
  }

  edit(edit: Edit): Promise<boolean> {
    return this.run((worker) => worker.edit(edit));
  }

  pick(row: number | undefined, extendsRange = false): void {
    this.anchor = extendsRange ? (this.anchor ?? this.picked) : undefined;
    this.picked = row;
  }

  /** Resolves with the files that hold no survey, each with the reason. */
  async import(files: File[], isAdded = false): Promise<{ file: File; why: string }[]> {
    let unread: { file: File; why: string }[] = [];
    if (files.length === 0) return unread;
    await this.run(async (worker) => {
      const named = files.map((file) => ({ file, name: pathOf(file) }));
      const { imported, others } = await worker.import(named, isAdded);
      unread = others.map(({ index, why }) => ({ file: files[index], why }));
      for (const { name, warnings } of imported.filter(({ hasShots }) => !hasShots))
        tell('error', `${name} holds no survey shots. ${warnings[0] ?? ''}`);
      const taken = imported.filter(({ hasShots }) => hasShots);
      if (taken.length === 0) return;
      // A club's folder has photographs and notes in it too, which are no reason to leave the page.
      const inFolder = unread.filter(({ file }) => pathOf(file).includes('/'));
      unread = unread.filter((each) => !inFolder.includes(each));
      const passed = inFolder
        .slice(0, 5)
        .map(({ file }) => file.name)
        .join(', ');
      if (passed)
        tell(
          'note',
          `${counted(inFolder.length, 'file is', 'files are')} no survey and left out: ${passed}${inFolder.length > 5 ? '…' : '.'}`,
        );
      const copies = taken.filter(({ merged }) => merged);
      for (const { name, merged, warnings } of copies) {
        if (warnings.length > 0) tellWarnings(`${name} has findings:`, warnings);
        tell(merged?.isPlain ? 'ok' : 'warning', `${name} is ${merged?.text}`);
      }
      if (isAdded) return this.answer();
      if (copies.length === taken.length) return;
      const subject = taken.length === 1 ? `${taken[0].name} is` : `${taken.length} files are`;
      tellImported(
        `${subject} imported`,
        taken.flatMap((each) => each.warnings),
      );
    });
    return unread;
  }

  /** Rejects, with the question still open, if the answer is refused. */
  async answer(answer?: JoinAnswer | 'skip'): Promise<void> {
    const { added, question } = await this.call((worker) => worker.addWaiting(answer));
    this.question = question;
    for (const { name, shots, repeated, warnings } of added) {
      const again =
        repeated > 0
          ? `: ${counted(shots, 'shot is', 'shots are')} new, and ${counted(repeated, 'was', 'were')} there already`
          : '';
      tellImported(`${name} is imported${again}`, warnings);
    }
  }

  async take(name: string, survey: Promise<Survey>, warnings: string[]): Promise<void> {
    await this.run(async (worker) => {
      const merged = await worker.take(await survey);
      if (merged) tell(merged.isPlain ? 'ok' : 'warning', `${name} is ${merged.text}`);
      else tellImported(`${name} is imported`, warnings);
    });
  }

  #show(next: Overview): void {
    const last = next.counts.rows - 1;
    if (next.id !== this.overview?.id || last < 0) this.pick(undefined);
    else if ((this.range?.last ?? 0) > last) this.pick(Math.min(this.range?.first ?? 0, last));
    this.overview = next;
    if (next.signal) signals.give(next.signal);
  }
}
