import type { Unit } from './frames';

/** Section 4 of the document allows this much silence. */
export const SILENCE_MS = 3000;

/** The document's two link-loss rules, one for the board and one for the laser. */
export class LinkHealth {
  readonly #heardAtMs: Record<Unit, number> = { board: -Infinity, laser: -Infinity };
  readonly #isUnanswered: Record<Unit, boolean> = { board: false, laser: false };
  #clockAtMs = -Infinity;

  /** Any good frame shows that the board is there, because the laser's come through it too. */
  heard(unit: Unit, isClock: boolean): void {
    // The laser speaks only when asked, so its silence counts from the board's first word.
    if (this.#heardAtMs.laser === -Infinity) this.#heardAtMs.laser = performance.now();
    this.#heardAtMs[unit] = performance.now();
    if (isClock) this.#clockAtMs = performance.now();
    this.#isUnanswered[unit] = this.#isUnanswered.board = false;
  }

  unanswered(unit: Unit): void {
    this.#isUnanswered[unit] = true;
  }

  /** Why the link to a unit counts as lost. */
  lossOf(unit: Unit): string | undefined {
    const isSilent = (each: Unit): boolean =>
      performance.now() - this.#heardAtMs[each] > SILENCE_MS;
    if (isSilent('board') && isSilent('laser')) {
      return 'The control board has sent nothing for 3 s. Check its power and the cable.';
    }
    const advice =
      unit === 'board' ? 'Check the cable.' : 'Check its power and its cable to the board.';
    if (this.#isUnanswered[unit]) return `The ${unit} left a command unanswered. ${advice}`;
    return unit === 'laser' && isSilent(unit)
      ? `The board reports, but the laser is silent. ${advice}`
      : undefined;
  }

  /** The board's values come only in its reports, so they go stale without those too. */
  doubtOf(unit: Unit): string | undefined {
    const hasStoppedReporting =
      unit === 'board' && performance.now() - this.#clockAtMs > SILENCE_MS;
    return (
      this.lossOf(unit) ??
      (hasStoppedReporting ? 'The board has not reported its time for 3 s.' : undefined)
    );
  }
}
