import { messageOf } from '$lib/text/errors';
import type { Cue } from '../output/show-records';
import { checked } from '../picture/parameters';
import { copyPoints, darkPoints, lightOf, type Points } from '../picture/points';
import { SCAN_RATE } from '../picture/timing';
import { madeReady, type Loading, type Ready } from '../sources/material';
import { gathered, speedOf } from '../sources/position';

export interface CueFacts {
  picture: Points;
  /** Missing for a generator or a still, which is as long as its clip. */
  durationS?: number;
  warnings: string[];
  /** Why it cannot be played. */
  problem?: string;
}

/** Where a picture is looked for, as shares of the length. Many shows begin in the dark. */
const PICTURE_AT = [0.3, 0.6, 0, 0.9];
const SHORTEST_S = 0.2;

function factsOf({ programme, source }: Ready): CueFacts {
  const values = checked(source.parameters, programme.values);
  const [playing, durationUs] = [source.start(), source.durationUs(values)];
  const hasLength = !('lastsS' in values) && durationUs > 1e6 * SHORTEST_S;
  let picture = darkPoints(0);
  for (const share of hasLength ? PICTURE_AT : [0]) {
    const scanAt = (us: number): ReturnType<typeof playing.next> =>
      playing.next(share * durationUs + us, values, SCAN_RATE.usual);
    const first = scanAt(0);
    if (first) picture = gathered(first, scanAt).points;
    if (picture.colour.some(lightOf)) break;
  }
  const durationS = hasLength ? durationUs / 1e6 / speedOf(values) : undefined;
  return { picture: copyPoints(picture), durationS, warnings: source.warnings ?? [] };
}

/** Every cue, read beforehand, so that taking one waits for nothing. */
export class CueBank {
  /** By id, those that can be played. */
  readonly ready = new Map<string, Ready>();
  readonly #loading: Loading;
  readonly #onChange: () => void;
  /** A cue's file never changes, though its values may. */
  readonly #loads = new Map<string, { cue: Cue; load: Promise<Ready>; isPending: boolean }>();

  constructor(loading: Loading, onChange: () => void) {
    [this.#loading, this.#onChange] = [loading, onChange];
  }

  isPending(id: string): boolean {
    return this.#loads.get(id)?.isPending ?? false;
  }

  /** Loads those that are new, and lets go of those that are gone. */
  keep(cues: readonly Cue[]): void {
    const ids = new Set(cues.map(({ id }) => id));
    const gone = [...this.#loads.keys()].filter((id) => !ids.has(id));
    for (const id of gone) [this.#loads, this.ready].forEach((map) => map.delete(id));
    if (gone.length > 0) this.#onChange();
    // A failure is told by `facts`, and to whoever takes the cue.
    for (const cue of cues) this.get(cue).catch(() => {});
  }

  async get(cue: Cue): Promise<Ready> {
    const { id, values } = cue;
    const entry = this.#loads.get(id) ?? {
      cue,
      load: madeReady(cue, () => this.#loading.recall(id, values)),
      isPending: true,
    };
    this.#loads.set(id, Object.assign(entry, { cue }));
    try {
      const { programme, source } = await entry.load;
      const ready = { programme: { ...programme, values }, source };
      const isKnown =
        JSON.stringify(this.ready.get(id)?.programme.values) === JSON.stringify(values);
      entry.isPending = false;
      if (this.#loads.get(id)?.cue === cue && !isKnown) {
        this.ready.set(id, ready);
        this.#onChange();
      }
      return ready;
    } catch (thrown) {
      // It is tried again when it is next wanted.
      if (this.#loads.get(id) === entry) this.#loads.delete(id);
      throw new Error(`The cue "${cue.name}" cannot be played. ${messageOf(thrown)}`, {
        cause: thrown,
      });
    }
  }

  facts(cue: Cue): Promise<CueFacts> {
    return this.get(cue).then(factsOf, (thrown: unknown) => {
      return { picture: darkPoints(0), warnings: [], problem: messageOf(thrown) };
    });
  }
}
