const waiting = new Set<() => void>();
let isRunning = false;

function runNext(): void {
  const [work] = waiting;
  isRunning = work !== undefined;
  if (!work) return;
  waiting.delete(work);
  setTimeout(runNext);
  work();
}

/**
 * Runs heavy set-up in a task of its own, so that a page with many plots stays responsive while they
 * appear. Returns the way to cancel it.
 */
export function inOwnTask(work: () => void): () => void {
  waiting.add(work);
  if (!isRunning) setTimeout(runNext);
  isRunning = true;
  return () => waiting.delete(work);
}
