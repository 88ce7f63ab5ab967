import { dev } from '$app/environment';
import { asset } from '$app/paths';
import { tell, tellFailure } from '$lib/ui/messages.svelte';

/** Every tab holds this lock, shared, while something in it is connected or running. */
export const BUSY_LOCK = 'fieldbeam/busy';

interface InstallOffer extends Event {
  prompt(): Promise<unknown>;
}

/** The copy of the app that works without the server, and its updates. */
class Offline {
  isReady = $state(false);
  waiting = $state.raw<ServiceWorker>();
  installOffer = $state.raw<InstallOffer>();

  async start(): Promise<void> {
    addEventListener('beforeinstallprompt', (event) => (this.installOffer = event as InstallOffer));
    if (dev || !('serviceWorker' in navigator)) return;
    // Where it is refused, the app still runs, and the self-check says what is lacking.
    const registration = await navigator.serviceWorker
      .register(asset('/service-worker.js'))
      .catch(() => {});
    if (!registration) return;
    const look = (): void => {
      registration.installing?.addEventListener('statechange', look);
      this.isReady = registration.active !== null;
      if (
        !registration.waiting ||
        !navigator.serviceWorker.controller ||
        this.waiting === registration.waiting
      )
        return;
      this.waiting = registration.waiting;
      tell('note', 'An update is ready. It waits for you.', {
        label: 'Update',
        run: () => this.update().catch(tellFailure),
      });
    };
    registration.addEventListener('updatefound', look);
    look();
  }

  async update(): Promise<void> {
    const { held = [] } = await navigator.locks.query();
    if (held.some(({ name }) => name === BUSY_LOCK)) {
      throw new Error(
        'Something is connected or running, in this tab or another. Disconnect it, then update.',
      );
    }
    // Another tab may have let the update in already.
    if (this.waiting?.state !== 'installed') return location.reload();
    navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
    this.waiting.postMessage('take over');
  }
}

export const offline = new Offline();
