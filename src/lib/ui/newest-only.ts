import { tellFailure } from './messages.svelte';
import { WorkerEnded } from './worker';

/** Answers can overtake each other. This passes one on unless a newer one has come already. */
export function newestOnly(): <T>(answer: T | Promise<T>, use: (value: T) => void) => void {
  let asked = 0;
  let used = 0;
  return (answer, use) => {
    const mine = ++asked;
    Promise.resolve(answer).then(
      (value) => {
        if (mine < used) return;
        used = mine;
        use(value);
      },
      (thrown: unknown) => {
        if (mine === asked && !(thrown instanceof WorkerEnded)) tellFailure(thrown);
      },
    );
  };
}
