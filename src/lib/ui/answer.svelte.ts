import { newestOnly } from './newest-only';

/**
 * A worker's answer as state. `question` is asked again when the state that it reads changes, and
 * the last answer stays until the next one comes. Call it while a component is set up.
 */
export function answerTo<T>(question: () => T | Promise<T>): { readonly value: T | undefined } {
  const ask = newestOnly();
  let value = $state.raw<T>();
  $effect(() => ask(question(), (answer) => (value = answer)));
  return {
    get value() {
      return value;
    },
  };
}
