/** Long enough for a tab that is reloading to let go. */
const PATIENCE_MS = 500;

/** Makes a projector this tab's. Resolves with the way to let it go, or nothing if another has it. */
export function claimProjector(key: string): Promise<(() => void) | undefined> {
  const locks = globalThis.navigator?.locks;
  // A page without locks is served over plain http. The relay still lets only one page arm.
  if (!locks) return Promise.resolve(() => {});
  return new Promise((resolve) => {
    const options = { signal: AbortSignal.timeout(PATIENCE_MS) };
    locks
      .request(
        `fieldbeam/projector/${key}`,
        options,
        () => new Promise<void>((end) => resolve(end)),
      )
      .catch(() => resolve(undefined));
  });
}
