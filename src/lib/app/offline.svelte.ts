import { dev } from '$app/environment';
import { asset } from '$app/paths';
import { isSingleFile } from '$lib/ui/address';
import { tell, tellFailure } from '$lib/ui/messages.svelte';

/** Every tab holds this lock, shared, while something in it is connected or running. */
export const BUSY_LOCK = 'fieldbeam/busy';

/** A browser looks for an update only when a page is loaded, and a kiosk never loads one. */
const LOOK_AGAIN_MS = 3_600_000;

interface InstallOffer extends Event {
  prompt(): Promise<unknown>;
}

/** The copy of the app that works without the server, and its updates. */
class Offline {
  waiting = $state.raw<ServiceWorker>();
  installOffer = $state.raw<InstallOffer>();

  #registering?: Promise<ServiceWorkerRegistration | undefined>;

  async start(): Promise<void> {
    addEventListener('beforeinstallprompt', (event) => (this.installOffer = event as InstallOffer));
    const registration = await this.#registration();
    if (!registration) return;
    const look = (): void => {
      registration.installing?.addEventListener('statechange', look);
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
    const lookAgain = (): void => void registration.update().catch(() => {});
    setInterval(lookAgain, LOOK_AGAIN_MS);
    addEventListener('online', lookAgain);
  }

  /** Waits while the first copy is being saved. */
  async isKept(): Promise<boolean> {
    const registration = await this.#registration();
    const saving = registration?.installing ?? registration?.waiting;
    while (saving && !registration?.active && saving.state !== 'redundant')
      await new Promise((resolve) =>
        saving.addEventListener('statechange', resolve, { once: true }),
      );
    return Boolean(registration?.active);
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

  /** Where it is refused, the app still runs, and the self-check says what is lacking. */
  async #registration(): Promise<ServiceWorkerRegistration | undefined> {
    if (dev || isSingleFile || !('serviceWorker' in navigator)) return undefined;
    return (this.#registering ??= navigator.serviceWorker
      .register(asset('/service-worker.js'))
      .catch(() => undefined));
  }
}

export const offline = new Offline();
