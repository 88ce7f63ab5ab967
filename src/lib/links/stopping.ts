// What the workers and the tabs of one browser share about Stop.

export interface Verdict {
  outcome: 'stopped' | 'stillOn' | 'notConfirmed';
  reason: string;
}

/** The latest press of Stop. It has no verdict while it is under way. */
export interface StopState {
  presses: number;
  verdict?: Verdict;
}

const CHANNEL = 'fieldbeam/stop';

export function stopEverywhere(): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(null);
  channel.close();
}

/** Each worker listens for itself, so a tab that is busy or frozen cannot hold Stop up. */
export function onStopAnywhere(stop: () => void): void {
  new BroadcastChannel(CHANNEL).onmessage = () => stop();
}
