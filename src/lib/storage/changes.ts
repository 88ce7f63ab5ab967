import type { StoreName } from './stores';

const channelOf = (name: StoreName): BroadcastChannel => new BroadcastChannel(`fieldbeam/${name}`);

export function announceChange(name: StoreName): void {
  const channel = channelOf(name);
  channel.postMessage(null);
  channel.close();
}

/** Tells of changes from any tab or worker. Returns the way to stop listening. */
export function watchStores(names: readonly StoreName[], onChange: () => void): () => void {
  const channels = names.map(channelOf);
  for (const channel of channels) channel.onmessage = () => onChange();
  return () => channels.forEach((channel) => channel.close());
}
