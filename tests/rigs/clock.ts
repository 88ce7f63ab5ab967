import { afterEach, beforeEach, vi } from 'vitest';

/** Runs a file's tests on a fake clock. IndexedDB's stand-in still gets its `setImmediate`. */
export function useFakeClock() {
  beforeEach(() => {
    const timers = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'];
    vi.useFakeTimers({ toFake: [...timers, 'performance', 'Date'] });
  });
  afterEach(() => void vi.useRealTimers());
}

/** Moves the clock on until the promise settles. One that hangs fails after a minute of it. */
export async function settled(promise, limitMs = 60_000) {
  let isSettled = false;
  const note = () => (isSettled = true);
  promise.then(note, note);
  for (let ms = 0; !isSettled; ms += 10) {
    if (ms > limitMs) throw new Error('The promise hangs.');
    await vi.advanceTimersByTimeAsync(10);
  }
  return promise;
}
