import { preference, setPreference } from '$lib/ui/preferences';

/** These are open in every kiosk. */
const ALWAYS = ['/kiosk/', '/help/', '/check/', '/data/'];

/** A screen with only the chosen tools. Its state outlasts a restart; arming never does. */
class Kiosk {
  isOn = $state(preference('kiosk') === 'on');
  /** The paths of the chosen tools. */
  tools = $state.raw(preference('kiosk-tools')?.split(' ').filter(Boolean) ?? []);

  /** A convenience against stray taps. It is stored as it is, and protects nothing. */
  get pin(): string {
    return preference('kiosk-pin') ?? '';
  }

  get lastJob(): string | undefined {
    return this.tools.find((path) => path === preference('kiosk-last'));
  }

  allows(path: string): boolean {
    return !this.isOn || [...ALWAYS, ...this.tools].some((allowed) => path.startsWith(allowed));
  }

  visit(path: string): void {
    if (this.isOn && this.tools.includes(path)) setPreference('kiosk-last', path);
  }

  start(tools: string[], pin: string): void {
    this.tools = tools;
    setPreference('kiosk-tools', tools.join(' '));
    setPreference('kiosk-pin', pin);
    setPreference('kiosk-last', '');
    this.#turn(true);
    this.fillScreen();
  }

  leave(): void {
    this.#turn(false);
    if (document.fullscreenElement) void document.exitFullscreen();
  }

  /** A browser that refuses still shows the kiosk, in its window. */
  fillScreen(): void {
    document.documentElement.requestFullscreen?.().then(keepEscape, () => {});
  }

  #turn(isOn: boolean): void {
    this.isOn = isOn;
    setPreference('kiosk', isOn ? 'on' : 'off');
  }
}

/** In full screen the browser would take Escape for itself, and Escape is Stop. */
function keepEscape(): void {
  const { keyboard } = navigator as { keyboard?: { lock(keys: string[]): Promise<void> } };
  keyboard?.lock(['Escape']).catch(() => {});
}

export const kiosk = new Kiosk();
