/**
 * A worker's answer as state, asked for again a while after each answer for as long as `isLive`,
 * and whenever state that either function reads changes. An answer of nothing keeps the last one.
 * A hidden tab gets no frames, and so asks nothing. Call it while a component is set up.
 */
export function polled<T>(
  question: () => Promise<T | undefined>,
  isLive: () => boolean,
  everyMs: number,
): { readonly value: T | undefined } {
  let value = $state.raw<T>();
  $effect(() => {
    const repeats = isLive();
    let isCurrent = true;
    async function ask(): Promise<void> {
      if (!isCurrent) return;
      const askedMs = performance.now();
      // The worker's failure is told once, by whoever started it.
      const answer = await question().catch(() => undefined);
      if (answer !== undefined) value = answer;
      const waitMs = askedMs + everyMs - performance.now();
      if (repeats) setTimeout(() => requestAnimationFrame(ask), waitMs);
    }
    void ask();
    return () => (isCurrent = false);
  });
  return {
    get value() {
      return value;
    },
  };
}
