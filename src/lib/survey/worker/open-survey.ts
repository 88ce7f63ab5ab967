// The survey that is open: its stored record, with the shots that have come for it since.
import { collection } from '$lib/storage/collection';
import { adopt, readingOf, type Arrival } from '../cavway/adopt';
import type { Drawing } from '../drawing/columns';
import { applyEdit, type Edit } from '../model/edits';
import { BY_IDENTITY, followStations } from '../model/follow';
import { migrated } from '../model/migrate';
import { rowsOf, type Row } from '../model/rows';
import { newSurvey, randomId, SURVEY_VERSION, type Survey } from '../model/survey';
import { caveOf, type Cave } from '../network/cave';
import { applyEntry, type Entry } from '../notebook/entries';
import { withReadingIds } from '../share/keys';
import { stamped } from '../share/stamps';
import { Sketch, withSketchesHeld, type Gesture } from '../sketch/sketch';
import { Growth } from './growth';
import { inOrderOfTime, listShots, PRACTICE_ID, withShot, type StoredShot } from './shot-store';
import { currentStation } from './underground';

export const surveys = collection<Survey>('surveys');

/** The survey that is open, and the real one that was open last. */
const places = collection<{ id: string; open: string; real?: string }>('settings');
const PLACE_ID = 'survey/open';
const UNDO_STEPS = 200;

export class Overtaken extends Error {}

/** Shots from a history may go before others, whose stations then count on from theirs. */
function withArrivals(survey: Survey, arrivals: readonly Arrival[]): Survey {
  const [live, history] = [false, true].map((is) =>
    arrivals.filter((each) => Boolean(each.isFromHistory) === is),
  );
  const before = adopt(survey, live);
  const after = adopt(before, history);
  return after === before ? after : followStations(rowsOf(before), after, undefined, BY_IDENTITY);
}

export class OpenSurvey {
  cave: Cave = caveOf(newSurvey(''));
  readonly growth = new Growth(this.cave);
  /** All shots from real instruments or, for the practice survey, all from the simulator. */
  journal: StoredShot[] = [];
  titles: { id: string; name: string }[] = [];
  undone: Survey[] = [];
  done: Survey[] = [];
  /** Counts the changes that can move a leg, and then all changes. */
  shapes = 0;
  changes = 0;
  #sketch?: Sketch;
  #stored?: Survey;
  /** What the cave was worked out from. */
  #taken: { stored?: Survey; arrivals: Arrival[] } = { arrivals: [] };
  #id?: string;
  #realId?: string;
  #unheardWrites = 0;
  /** The steps on either side of a merge. */
  readonly #merges = new WeakSet<Survey>();
  readonly #arrivals = new Map<string, Arrival | undefined>();

  /** Empty while there is no survey. */
  get id(): string {
    return this.#stored?.id ?? '';
  }

  get sketch(): Sketch {
    return (this.#sketch ??= new Sketch(this.cave, this.drawing()));
  }

  drawing(): Drawing {
    return this.growth.drawingOf(this.cave);
  }

  /** Tells when the surveys need reading again, which its own changes do not. */
  watch(onChange: () => void): void {
    this.#unheardWrites = 0;
    surveys.watch(() => (this.#unheardWrites > 0 ? this.#unheardWrites-- : onChange()));
  }

  /** Reads the surveys again. */
  async load(): Promise<void> {
    if (this.#id === undefined) {
      const place = await places.get(PLACE_ID);
      [this.#id, this.#realId] = [place?.open ?? '', place?.real];
    }
    const all = (await surveys.all()).sort((a, b) => b.updatedAt - a.updatedAt);
    this.titles = all
      .map(({ id, name }) => ({ id, name }))
      .sort((a, b) => a.name.localeCompare(b.name));
    if (!all.some(({ id }) => id === this.#realId))
      this.#realId = all.find(({ id }) => id !== PRACTICE_ID)?.id;
    const found = all.find(({ id }) => id === this.#id) ?? all.at(0);
    const isNewer = found && found.version > SURVEY_VERSION;
    if (found?.id !== this.id || found.revision !== this.#stored?.revision) {
      // Undoing past another tab's work would erase it.
      [this.#stored, this.done, this.undone] = [
        found && !isNewer ? migrated(found) : undefined,
        [],
        [],
      ];
      await this.takeShots();
    }
    if (isNewer) throw new Error(`A newer Fieldbeam wrote "${found.name}". Update to open it.`);
  }

  async takeShots(): Promise<void> {
    const isPractice = this.id === PRACTICE_ID;
    const listed = (await listShots()).filter(
      ({ surveyId }) => (surveyId === PRACTICE_ID) === isPractice,
    );
    this.journal = inOrderOfTime(listed);
    const arrivals = listed.flatMap(
      (shot) => (shot.surveyId === this.id && this.#arrivalOf(shot)) || [],
    );
    this.#take(arrivals);
  }

  /** A live shot that this worker has just stored, without reading all the others again. */
  takeShot(shot: StoredShot): void {
    if (shot.surveyId !== this.id || this.journal.some(({ id }) => id === shot.id)) return;
    this.journal = withShot(this.journal, shot);
    this.#take(this.#taken.arrivals.concat(this.#arrivalOf(shot) ?? []));
  }

  async open(id: string): Promise<void> {
    this.#id = id;
    if (id !== PRACTICE_ID) this.#realId = id;
    await places.put({ id: PLACE_ID, open: id, real: this.#realId });
    await this.load();
  }

  async create(survey: Survey): Promise<void> {
    const id = survey.id || randomId();
    await surveys.addIfNew({ ...survey, id, revision: randomId() });
    await this.open(id);
  }

  /** The survey that an instrument's shots go to. It is made if there is none. */
  async intake(isSimulated: boolean): Promise<string> {
    if (this.#id === undefined) await this.load().catch(() => {});
    const id = isSimulated ? PRACTICE_ID : this.#realId;
    if (id && this.titles.some((title) => title.id === id)) return id;
    await this.create(
      isSimulated ? newSurvey('Practice cave', [], PRACTICE_ID) : newSurvey('New cave'),
    );
    return this.id;
  }

  edit(edit: Edit): Promise<void> {
    return this.#revise((survey, rows) => applyEdit(survey, rows, edit));
  }

  enter(entry: Entry): Promise<void> {
    return this.#revise((survey, rows) => applyEntry(survey, rows, entry));
  }

  /** Each gesture is a step that can be undone, and all are stored in one write. */
  async draw(gestures: readonly Gesture[]): Promise<void> {
    const current = this.cave.graph.numbers.get(currentStation(this.cave));
    const steps = [this.cave.survey];
    for (const gesture of gestures) {
      const before = steps[steps.length - 1];
      const { strokes: old = [] } = before;
      const strokes = this.sketch.after(old, gesture, current);
      if (strokes !== old)
        steps.push(
          'erased' in gesture ? stamped(before, { ...before, strokes }) : { ...before, strokes },
        );
    }
    const next = steps.pop();
    if (!next || steps.length === 0) return;
    await this.#store(next);
    this.cave = { ...this.cave, survey: next };
    this.changes++;
    [this.done, this.undone] = [[...this.done, ...steps].slice(-UNDO_STEPS), []];
  }

  /** Adds shots of the journal that went to another survey, or to one that was deleted. */
  addShots(first: number, last: number): Promise<void> {
    const arrivals = this.journal
      .slice(first, last + 1)
      .flatMap((shot) => this.#arrivalOf(shot) ?? []);
    return this.change(
      withArrivals(
        this.cave.survey,
        arrivals.map((each) => ({ ...each, isFromHistory: true })),
      ),
    );
  }

  /** A step that can be undone. */
  async change(next: Survey): Promise<void> {
    const before = this.cave.survey;
    await this.#write(next);
    [this.done, this.undone] = [[...this.done.slice(1 - UNDO_STEPS), before], []];
  }

  /** Like `change`, but to undo it removes nothing from the copy that it came from. */
  async merge(next: Survey): Promise<void> {
    await this.change(next);
    this.#merges.add(this.done[this.done.length - 1]);
  }

  /**
   * It counts as a change, or a copy that was sent meanwhile would bring back what is undone.
   * Shots that came meanwhile stay, because they are taken up again.
   */
  async step(way: 'undo' | 'redo'): Promise<void> {
    const [from, to] = way === 'undo' ? [this.done, this.undone] : [this.undone, this.done];
    const [present, next] = [this.cave.survey, from.at(-1)];
    if (!next) return;
    const isMerge = this.#merges.has(next);
    const [was, is] = [present, { ...next, changedAt: present.changedAt }].map(withReadingIds);
    await this.#write(isMerge ? next : stamped(was, is));
    if (isMerge) this.#merges.add(present);
    from.pop();
    to.push(present);
  }

  #take(arrivals: Arrival[]): void {
    const [stored, taken] = [this.#stored, this.#taken];
    const isAsBefore = stored === taken.stored && arrivals.length === taken.arrivals.length;
    if (isAsBefore && new Set([...arrivals, ...taken.arrivals]).size === arrivals.length) return;
    const cave = this.growth.caveOf(withArrivals(stored ?? newSurvey(''), arrivals));
    [this.cave, this.#sketch] = [{ ...cave, survey: withSketchesHeld(cave) }, undefined];
    this.#taken = { stored, arrivals };
    this.shapes++;
    this.changes++;
  }

  #revise(revise: (survey: Survey, rows: readonly Row[]) => Survey): Promise<void> {
    const survey = withReadingIds(this.cave.survey);
    const rows = survey === this.cave.survey ? this.cave.rows : rowsOf(survey);
    return this.change(stamped(survey, revise(survey, rows)));
  }

  async #write(next: Survey): Promise<void> {
    if (!this.#stored) return this.create({ ...next, name: next.name || 'New cave' });
    await this.#store(next);
    await this.takeShots();
  }

  async #store(next: Survey): Promise<void> {
    const { id, revision } = this.#stored ?? next;
    this.#stored = await surveys.update(id, (stored) => {
      if (stored?.revision === revision) return { ...next, id, revision: randomId() };
      throw new Overtaken('Another tab has just changed this survey. Look at it, and try again.');
    });
    this.#unheardWrites++;
    this.titles = this.titles.map((title) => (title.id === id ? { id, name: next.name } : title));
  }

  #arrivalOf({ id, packet, isFromHistory, isOdd }: StoredShot): Arrival | undefined {
    if (isOdd) return undefined;
    if (!this.#arrivals.has(id)) {
      const reading = readingOf(packet);
      this.#arrivals.set(id, reading && { reading, isFromHistory });
    }
    return this.#arrivals.get(id);
  }
}
