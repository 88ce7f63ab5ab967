/** Conversations that take turns on a line. While one has the turn, only its requests and Stop's go. */
export class Turns {
  current?: symbol;
  #last: Promise<unknown> = Promise.resolve();
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  take<T>(turn: symbol, converse: () => Promise<T>): Promise<T> {
    const result = this.#last.then(async () => {
      this.current = turn;
      try {
        return await converse();
      } finally {
        this.#pass(undefined);
      }
    });
    this.#last = result.catch(() => {});
    return result;
  }

  /** The conversation that has the turn lets `work` go between, with any turns that it needs. */
  async lend<T>(work: () => Promise<T>): Promise<T> {
    const [turn, waiting] = [this.current, this.#last];
    this.#last = Promise.resolve();
    this.#pass(undefined);
    try {
      return await work();
    } finally {
      for (let last; last !== this.#last;) await (last = this.#last);
      this.#last = waiting;
      this.#pass(turn);
    }
  }

  #pass(turn: symbol | undefined): void {
    this.current = turn;
    this.#onChange();
  }
}
