/**
 * Shares one value from each tab with all the others. `onChange` gets nothing for a tab that has
 * gone. Returns the way to publish this tab's value.
 */
export function shareAcrossTabs<T>(
  name: string,
  onChange: (tab: string, value: T | undefined) => void,
): (value: T) => void {
  const tab = Math.random().toString(36).slice(2);
  const channel = new BroadcastChannel(name);
  const known = new Set<string>();
  let own: T | undefined;

  // A tab holds a lock for its whole life, so that its end is noticed even if it crashes.
  const isListed = new Promise<void>((resolve) => {
    const held = navigator.locks?.request(
      `${name}/${tab}`,
      () => (resolve(), new Promise(() => {})),
    );
    if (!held) resolve();
  });
  const post = (value: T | undefined, isNew = false): void =>
    void isListed.then(() => channel.postMessage({ tab, value, isNew }));

  channel.onmessage = ({ data }: MessageEvent<{ tab: string; value?: T; isNew: boolean }>) => {
    if (data.isNew) return own === undefined ? undefined : post(own);
    onChange(data.tab, data.value);
    if (known.has(data.tab)) return;
    known.add(data.tab);
    const forget = (): void => onChange(data.tab, undefined);
    void navigator.locks?.request(`${name}/${data.tab}`, { mode: 'shared' }, forget);
  };
  addEventListener('pagehide', () => channel.postMessage({ tab, isNew: false }));
  post(undefined, true);
  return (value) => post((own = value));
}
