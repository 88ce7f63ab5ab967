import { EFFECTS, MASTER, type Moment } from '../picture/effects';
import { checked, type Values } from '../picture/parameters';
import { beatsAt, Tapper, TEMPO } from '../picture/tempo';

export const LIVE = { master: MASTER, bpm: TEMPO, ...EFFECTS };
export type LiveValues = Values<typeof LIVE>;

/** The master, the effects and their tempo. All projectors share them. */
export class Live {
  values = checked(LIVE);
  /** The beats of the timeline, while that runs. */
  ledBeatsAt: (clockUs: number) => number | undefined = () => undefined;
  #firstBeatS = 0;
  readonly #tapper = new Tapper();

  /** A new tempo goes on from the same beat. */
  set(change: Values, clockUs: number): void {
    const beats = this.#beatsAt(clockUs);
    this.values = checked(LIVE, { ...this.values, ...change });
    this.#firstBeatS = clockUs / 1e6 - (beats * 60) / this.values.bpm;
  }

  /** The first tap of a series is the first beat of a bar. */
  tap(clockUs: number): void {
    const tempo = this.#tapper.tap(clockUs / 1e6);
    if (tempo) this.values = { ...this.values, bpm: tempo.bpm };
    this.#firstBeatS = tempo?.firstBeatS ?? clockUs / 1e6;
  }

  momentAt(clockUs: number): Moment {
    return { beats: this.ledBeatsAt(clockUs) ?? this.#beatsAt(clockUs), seconds: clockUs / 1e6 };
  }

  #beatsAt(clockUs: number): number {
    return beatsAt({ bpm: this.values.bpm, firstBeatS: this.#firstBeatS }, clockUs / 1e6);
  }
}
