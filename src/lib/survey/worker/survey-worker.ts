import { handOver } from '$lib/columns/hand-over';
import type { PlotView, Series } from '$lib/columns/reduce';
import type { NamedBlob } from '$lib/inspection/given-file';
import { simulate } from '$lib/instrument/simulation';
import { openSource, type LinkSource } from '$lib/links/opening/source';
import { pause } from '$lib/instrument/pause';
import { messageOf } from '$lib/text/errors';
import type { Calibration } from '../cavway/calibration';
import { shotCells, shotFacts, shotsAsCsv, type Fact } from '../cavway/describe';
import type { Command } from '../cavway/protocol';
import { SimulatedX1 } from '../cavway/simulator';
import type { Drawing } from '../drawing/columns';
import { nameFor, stationReport, type StationReport } from '../drawing/stations';
import type { Choices, Sheet } from '../files/common/targets';
import { svgPages } from '../files/svg/write';
import { EXPORTS } from '../files/write';
import { readImports, type Imports } from '../inspect/import';
import type { Edit } from '../model/edits';
import type { SketchView } from '../model/strokes';
import { newSurvey, type LegRule, type Survey, type TripFacts } from '../model/survey';
import { hasMixedNorths, isPlaced, looseRootsOf, totalsOf, type Totals } from '../network/cave';
import { coarsenessOf } from '../network/loops';
import type { Column, Style } from '../notebook/cells';
import type { Entry } from '../notebook/entries';
import { pasted } from '../notebook/paste';
import { northFacts } from '../place/site';
import { surveyFileOf } from '../share/file';
import { inkOf, InkRuns, type Ink } from '../sketch/ink';
import type { Gesture } from '../sketch/sketch';
import {
  questionFor,
  withAddition,
  type Addition,
  type JoinAnswer,
  type JoinQuestion,
} from './additions';
import { checkedPlace, equateCells, fixCells } from './place-rows';
import { OpenSurvey, Overtaken } from './open-survey';
import { isCopyOf, takeCopy, type Merger } from './copies';
import { ShotReceiver, type ReceiverState, type Way } from './shot-receiver';
import { PRACTICE_ID, shots, type StoredShot } from './shot-store';
import { bookRow, loopCells, loopDetail, rowDetail, sensorSeries } from './table-rows';
import type { BookRow, LoopDetail, RowDetail } from './table-rows';
import {
  currentStation,
  lastShotOf,
  leadsOf,
  notebookPage,
  signalOf,
  stationDetail,
} from './underground';
import type { LastShot, ListedLead, NotebookPage, Signal, StationDetail } from './underground';

export interface Overview extends LegRule {
  /** Empty while there is no survey. */
  id: string;
  name: string;
  titles: OpenSurvey['titles'];
  trips: (TripFacts & { id: string; shots: number })[];
  /** The name of the grid, once the cave has a place on Earth. */
  grid?: string;
  hasMixedNorths: boolean;
  /** How many times as large as the trips' accuracy the errors of all loops are. */
  coarseness: number;
  totals: Totals;
  counts: Record<
    'rows' | 'loops' | 'badLoops' | 'pieces' | 'journal' | 'fixes' | 'equates',
    number
  >;
  /** They grow when a leg may have moved, and when anything has changed. */
  shapes: number;
  changes: number;
  lastShot?: LastShot;
  /** Where the next shot starts. */
  current: { name: string; number?: number };
  leads: ListedLead[];
  /** Strokes whose stations are no longer in the survey. */
  strayStrokes: number;
  /** What has just come from an instrument. */
  signal?: Signal;
  canUndo: boolean;
  canRedo: boolean;
  /** Why storage could not be read. */
  problem?: string;
}

/** Its first `keptNames` names and labels are left out: they are those of the one before. */
export type NextDrawing = Drawing & { growth: string; keptNames: number };

/** The first shot of a burst is shown at once, and for the others the cave is worked out together. */
const SETTLE_MS = 120;

export interface ImportOutcome extends Pick<Imports, 'others'> {
  /** `merged` says what a copy of a survey that is here has brought. */
  imported: { name: string; hasShots: boolean; warnings: string[]; merged?: Merger }[];
}

/** What has been added since the last question, and the next question if there is one. */
export interface AdditionOutcome {
  added: { name: string; shots: number; repeated: number; warnings: string[] }[];
  question?: JoinQuestion;
}

/** The survey worker: it holds the open survey and the link to the instrument. */
export class SurveyWorker {
  readonly #book = new OpenSurvey();
  readonly #runs = new InkRuns();
  #turn: Promise<unknown> = Promise.resolve();
  #onOverview: (overview: Overview) => void = () => {};
  #receiver?: ShotReceiver;
  #simulated?: SimulatedX1;
  #waiting: Addition[] = [];
  /** Shots that were received up to this time need no signal. */
  #signalledTo = Infinity;
  #signal?: Signal;
  #lastStoredMs = -Infinity;
  /** No shot may be shown before those that came earlier. */
  #hasUnshown = false;

  async watch(onOverview: (overview: Overview) => void): Promise<void> {
    this.#onOverview = onOverview;
    const soon = (work: () => Promise<void>): (() => void) => {
      let isDue = false;
      return () => {
        if (isDue) return;
        isDue = true;
        setTimeout(() => this.#refresh(() => ((isDue = false), work())), SETTLE_MS);
      };
    };
    this.#book.watch(soon(() => this.#book.load()));
    shots.watch(soon(() => this.#takeShots()));
    await this.#refresh(() => this.#book.load());
  }

  open(id: string): Promise<void> {
    return this.#changing(() => this.#book.open(id));
  }

  create(name: string): Promise<void> {
    return this.#changing(() => this.#book.create(newSurvey(name)));
  }

  edit(edit: Edit): Promise<void> {
    return this.#changing(() => this.#book.edit(checkedPlace(this.#book.cave, edit)));
  }

  enter(entry: Entry): Promise<void> {
    return this.#changing(() => this.#book.enter(entry));
  }

  /** Resolves with how many rows were added. */
  async paste(
    text: string,
    shown: Column[],
    into: Column,
    entry: Entry & { action: 'add' },
  ): Promise<number> {
    const read = pasted(text, shown, entry.style, into);
    await this.enter({ ...entry, ...read });
    return read.lines.length;
  }

  /** Resolves, once they are on disk, with the count of `changes` that shows them. */
  async draw(id: string, gestures: Gesture[]): Promise<number> {
    const draw = async (): Promise<void> => {
      if (id !== this.#book.id) throw new Error('The survey that was drawn on is no longer open.');
      await this.#book.draw(gestures);
    };
    await this.#changing(() =>
      draw().catch((thrown: unknown) => {
        if (!(thrown instanceof Overtaken)) throw thrown;
        return this.#book.load().then(draw);
      }),
    );
    return this.#book.changes;
  }

  step(way: 'undo' | 'redo'): Promise<void> {
    return this.#changing(() => this.#book.step(way));
  }

  addShots(first: number, last: number): Promise<void> {
    return this.#changing(() => this.#book.addShots(first, last));
  }

  /** A survey that the inspector has read. */
  async take(survey: Survey): Promise<Merger | undefined> {
    let merged: Merger | undefined;
    await this.#changing(async () => void (merged = await takeCopy(this.#book, survey)));
    return merged;
  }

  /** Adds the waiting files that need no question. An answer is for the first; `skip` drops it. */
  async addWaiting(answer?: JoinAnswer | 'skip'): Promise<AdditionOutcome> {
    const outcome: AdditionOutcome = { added: [] };
    if (answer === 'skip') this.#waiting.shift();
    await this.#changing(async () => {
      for (
        let given = answer === 'skip' ? undefined : answer;
        this.#waiting.length > 0;
        given = undefined
      ) {
        const [{ cave }, [addition]] = [this.#book, this.#waiting];
        outcome.question = given ? undefined : questionFor(cave, addition);
        if (outcome.question) return;
        const { survey, added, repeated } = withAddition(
          cave,
          addition,
          given ?? { isApart: false },
        );
        await this.#book.change(survey);
        this.#waiting.shift();
        outcome.added.push({
          name: addition.name,
          shots: added,
          repeated,
          warnings: addition.warnings,
        });
      }
    });
    return outcome;
  }

  /** Each as a new survey, or else to wait for `addWaiting`. */
  async import(files: NamedBlob[], isAdded: boolean): Promise<ImportOutcome> {
    const { imported, others } = await readImports(files);
    const read = imported.filter((each): each is Addition => each.survey !== undefined);
    this.#waiting = read.filter(
      ({ survey }) => isAdded && !isCopyOf(this.#book.cave.survey, survey),
    );
    const merged = new Map<unknown, Merger | undefined>();
    for (const { survey } of read.filter((each) => !this.#waiting.includes(each)))
      merged.set(survey, await this.take(survey));
    return {
      imported: imported.map(({ name, survey, warnings }) => ({
        name,
        hasShots: !!survey,
        warnings,
        merged: merged.get(survey),
      })),
      others,
    };
  }

  export(extension: string, choices?: Choices): { content: Blob; warnings: string[] } {
    const warnings: string[] = [];
    const chosen = EXPORTS.find((each) => each.extension === extension);
    if (!chosen) throw new Error(`A survey cannot be written as .${extension}.`);
    const pieces = chosen.write(this.#book.cave, (message) => warnings.push(message), choices);
    return { content: new Blob([...pieces]), warnings };
  }

  /** The survey with its sketch, for another device. */
  file(): string {
    return surveyFileOf(this.#book.cave.survey);
  }

  pages(sheet: Sheet): { pages: string[]; warnings: string[] } {
    const warnings: string[] = [];
    return {
      pages: svgPages(this.#book.cave, (message) => warnings.push(message), sheet),
      warnings,
    };
  }

  /** @param hidden the ids of the trips that the map does not show */
  ink(view: SketchView, hidden: string[]): Ink {
    const { cave, changes } = this.#book;
    const { strokes = [] } = cave.survey;
    const figures = strokes.length > 0 ? this.#book.sketch.figures(strokes, view, hidden) : [];
    const { words, ...columns } = inkOf(figures);
    return Object.assign(handOver(columns), { words, changes, run: this.#runs.runOf(figures) });
  }

  station(name: string): StationDetail | undefined {
    return stationDetail(this.#book.cave, nameFor(this.#book.cave, name) ?? name);
  }

  notebook(trip: number, back: number, style: Style, before?: number): NotebookPage {
    return notebookPage(this.#book.cave, trip, back, style, before);
  }

  /** @param known the `growth` of the drawing that the page has */
  drawing(known?: string): NextDrawing {
    const { growth } = this.#book;
    const { names, labels, ...columns } = this.#book.drawing();
    const keptNames = known === growth.id ? growth.stations : 0;
    return Object.assign(handOver(columns), {
      names: names.slice(keptNames),
      labels: labels.slice(keptNames),
      growth: growth.id,
      keptNames,
    });
  }

  stations(names: string[]): StationReport {
    return stationReport(this.#book.cave, names);
  }

  /** A trip's declination and convergence, each with where it came from. */
  north(trip: number): Fact[] {
    const { norths, survey, site } = this.#book.cave;
    return norths[trip] ? northFacts(norths[trip], survey.trips[trip], site) : [];
  }

  fixes(first: number, count: number): string[][] {
    return fixCells(this.#book.cave, first, count);
  }

  equates(first: number, count: number): string[][] {
    return equateCells(this.#book.cave, first, count);
  }

  rows(first: number, count: number): BookRow[] {
    const { cave } = this.#book;
    return cave.rows.slice(first, first + count).map((row) => bookRow(cave, row));
  }

  row(index: number): RowDetail | undefined {
    const { cave } = this.#book;
    return cave.rows[index] && rowDetail(cave, cave.rows[index]);
  }

  /** The first leg that reaches or leaves a station. */
  find(station: string): number | undefined {
    const { numbers, legsAt } = this.#book.cave.graph;
    return legsAt[numbers.get(nameFor(this.#book.cave, station) ?? '') ?? -1]?.[0]?.index;
  }

  loops(first: number, count: number): string[][] {
    return loopCells(this.#book.cave, first, count);
  }

  loop(index: number): LoopDetail | undefined {
    return loopDetail(this.#book.cave, index);
  }

  sensors(trip: number, quantity: number, view: PlotView): Series[] {
    return sensorSeries(this.#book.cave.survey.trips[trip]?.readings ?? [], quantity, view);
  }

  journal(first: number, count: number): string[][] {
    return this.#book.journal
      .slice(first, first + count)
      .map(({ packet, isOdd }) =>
        isOdd
          ? ['', 'odd packet', '', '', '', 'It makes no shot, and is in no survey.']
          : shotCells(packet),
      );
  }

  journalFacts(index: number): Fact[] {
    const shot = this.#book.journal.at(index);
    return shot ? [['Instrument', shot.instrument], ...shotFacts(shot.packet)] : [];
  }

  journalAsCsv(): Blob {
    return new Blob([
      ...shotsAsCsv(this.#book.journal.flatMap(({ packet, isOdd }) => (isOdd ? [] : [packet]))),
    ]);
  }

  /** Without a source it connects to the simulator. */
  async connect(
    source: LinkSource | undefined,
    way: Way,
    onState: (state: ReceiverState) => void,
  ): Promise<void> {
    await this.disconnect();
    const link = source
      ? await openSource(source, () => this.#receiver?.countLineError())
      : simulate((this.#simulated ??= new SimulatedX1()).connect).link;
    this.#signalledTo = Date.now();
    const intake = (): Promise<string> => this.#inTurn(() => this.#book.intake(!source));
    this.#receiver = new ShotReceiver(link, way, intake, onState, (shot) => this.#showAtOnce(shot));
    // If this fails, so does the storing of each shot, which then stays on the instrument.
    void this.#refresh(async () => {
      if (source && this.#book.id !== PRACTICE_ID) return;
      await this.#book.open(await this.#book.intake(!source));
    });
  }

  /** Resolves when the connection has ended, with the cause if it was lost. */
  async ended(): Promise<string | undefined> {
    return (await this.#receiver?.ended)?.message;
  }

  pause(durationMs: number): Promise<void> {
    return pause(durationMs);
  }

  async disconnect(): Promise<void> {
    this.#signalledTo = Infinity;
    await this.#receiver?.close();
  }

  command(name: Command): Promise<void> {
    return this.#connected().command(name);
  }

  clock(action: 'readClock' | 'setClock'): Promise<void> {
    return this.#connected()[action]();
  }

  downloadHistory(isLastTripOnly: boolean): Promise<number | undefined> {
    return this.#connected().downloadHistory(isLastTripOnly);
  }

  cancelHistory(): void {
    this.#receiver?.cancelHistory();
  }

  readCalibration(): Promise<Calibration> {
    return this.#connected().readCalibration();
  }

  restoreCalibration(calibration: Calibration): Promise<Calibration> {
    return this.#connected().restoreCalibration(calibration);
  }

  async #takeShots(): Promise<void> {
    this.#hasUnshown = false;
    await this.#book.takeShots();
    this.#noteSignal();
  }

  #showAtOnce(shot: StoredShot): void {
    const isInBurst = performance.now() - this.#lastStoredMs < SETTLE_MS;
    this.#lastStoredMs = performance.now();
    this.#hasUnshown ||= isInBurst || Boolean(shot.isFromHistory);
    if (this.#hasUnshown) return;
    const take = async (): Promise<void> => {
      this.#book.takeShot(shot);
      this.#noteSignal();
    };
    // The acknowledgement goes out first.
    setTimeout(() => this.#refresh(take));
  }

  #noteSignal(): void {
    const { id, journal, cave } = this.#book;
    const fresh = journal.filter(
      ({ receivedAt, isFromHistory, surveyId }) =>
        receivedAt > this.#signalledTo && !isFromHistory && surveyId === id,
    );
    if (fresh.length === 0) return;
    this.#signalledTo = fresh.reduce((last, { receivedAt }) => Math.max(last, receivedAt), 0);
    this.#signal = signalOf(cave, fresh);
  }

  #connected(): ShotReceiver {
    if (!this.#receiver) throw new Error('Connect the X1 first.');
    return this.#receiver;
  }

  /** The book does one thing at a time. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => {});
    return result;
  }

  async #changing(work: () => Promise<void>): Promise<void> {
    await this.#inTurn(work);
    this.#publish();
  }

  #refresh(work: () => Promise<void>): Promise<void> {
    return this.#changing(work).catch((thrown: unknown) => this.#publish(messageOf(thrown)));
  }

  #publish(problem?: string): void {
    const { id, cave, titles, journal, done, undone, shapes, changes } = this.#book;
    const [current, signal] = [currentStation(cave), this.#signal];
    const isHeld = ({ station }: { station: string }): boolean => cave.graph.numbers.has(station);
    this.#signal = undefined;
    const { name, tolerancePercent, repeats, trips } = cave.survey;
    this.#onOverview({
      id,
      name,
      tolerancePercent,
      repeats,
      titles,
      trips: trips.map(({ readings, ...facts }) => ({ ...facts, shots: readings.length })),
      totals: totalsOf(cave),
      grid: isPlaced(cave) ? cave.site.grid?.name : undefined,
      hasMixedNorths: hasMixedNorths(cave),
      coarseness: coarsenessOf(cave.loops),
      counts: {
        rows: cave.rows.length,
        loops: cave.loops.length,
        badLoops: cave.loops.filter(({ isBad }) => isBad).length,
        pieces: looseRootsOf(cave).length + 1,
        fixes: cave.survey.fixes.length,
        equates: cave.survey.equates.length,
        journal: journal.length,
      },
      shapes,
      changes,
      lastShot: lastShotOf(cave),
      current: { name: current, number: cave.graph.numbers.get(current) },
      leads: leadsOf(cave),
      strayStrokes: cave.survey.strokes?.filter(({ holds }) => !holds.some(isHeld)).length ?? 0,
      signal,
      canUndo: done.length > 0,
      canRedo: undone.length > 0,
      problem,
    });
  }
}
