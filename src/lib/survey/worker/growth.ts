// Follows a survey that changes. The cave is worked out in full only when it has not merely grown.
import { Draft, type Drawing } from '../drawing/drawing';
import { randomId, type Survey } from '../model/survey';
import { caveOf, type Cave } from '../network/cave';
import { grownCave } from '../network/grow';

export class Growth {
  /** It stays the same for as long as the cave's first `stations` do. */
  id = randomId();
  #base: Cave;
  #draft?: Draft;

  constructor(base: Cave) {
    this.#base = base;
  }

  get stations(): number {
    return this.#base.graph.names.length;
  }

  caveOf(survey: Survey): Cave {
    const grown = grownCave(this.#base, survey);
    if (grown) return grown;
    [this.id, this.#draft] = [randomId(), undefined];
    return (this.#base = caveOf(survey));
  }

  /** For the cave that `caveOf` gave last. The columns are the caller's to keep or hand over. */
  drawingOf(cave: Cave): Drawing {
    return (this.#draft ??= new Draft(this.#base)).grownTo(cave);
  }
}
