// Everything that is armed or active, in this tab and in the others, and what Stop made of each.
import { SvelteMap } from 'svelte/reactivity';
import { stopEverywhere, type StopState, type Verdict } from '$lib/links/stopping';
import { tell, tellFailure } from './messages.svelte';
import { tabStorage } from './preferences';
import { shareAcrossTabs } from './tabs';

export interface Hazard {
  name: string;
  /** `unknown` is for one that was active when it last answered. Missing while there is no hazard. */
  state?: 'armed' | 'active' | 'unknown';
  stop: StopState;
}

export interface ListedHazard extends Hazard {
  key: string;
  isElsewhere: boolean;
}

/** Longer than any worker takes for its verdict. */
const PATIENCE_MS = 5000;
const LEFT_ARMED = 'fieldbeam/left-armed';
const STOPPED_SHOWN_MS = 20_000;
const UNHEARD: Verdict = { outcome: 'notConfirmed', reason: 'Its tab does not answer.' };

const own = new SvelteMap<string, Hazard>();
const elsewhere = new SvelteMap<string, Hazard[]>();
/** By key: the presses that had been counted when a Stop went unheard. */
const unheard = new SvelteMap<string, number>();
/** By key: the verdict that is no longer shown. */
const dismissed = new SvelteMap<string, string>();
// eslint-disable-next-line svelte/prefer-svelte-reactivity -- nothing is drawn from it
const stops = new Map<string, () => Promise<unknown>>();
let publish: (hazards: Hazard[]) => void = () => {};

const markOf = ({ presses, verdict }: StopState): string => `${presses} ${verdict?.outcome}`;

/** Call it once, when the app starts. */
export function watchOtherTabs(): void {
  publish = shareAcrossTabs<Hazard[]>('fieldbeam/hazards', (tab, theirs) => {
    if (theirs) elsewhere.set(tab, theirs);
    else elsewhere.delete(tab);
    expireVerdicts();
  });
}

function reported(): ListedHazard[] {
  return [['', [...own.values()]] as const, ...elsewhere].flatMap(([tab, list]) =>
    list.map((each) => ({ ...each, key: `${tab}/${each.name}`, isElsewhere: tab !== '' })),
  );
}

export function hazards(): ListedHazard[] {
  return reported().map((hazard) => {
    const { key, state, stop } = hazard;
    const isUnheard = state && unheard.get(key) === stop.presses;
    const known = isUnheard ? { presses: stop.presses + 1, verdict: UNHEARD } : stop;
    return { ...hazard, stop: dismissed.get(key) === markOf(known) ? { presses: 0 } : known };
  });
}

export function armedNames(): string[] {
  return [...own.values()].filter(({ state }) => state === 'armed').map(({ name }) => name);
}

/** Keeps something's place on the Stop bar, and on the Escape key, up to date. */
export function showHazard(hazard: Hazard, stop: () => Promise<unknown>): void {
  if (JSON.stringify(own.get(hazard.name)) === JSON.stringify(hazard)) return;
  own.set(hazard.name, hazard);
  stops.set(hazard.name, stop);
  publish([...own.values()]);
  expireVerdicts();
}

export function dismissVerdict({ key, stop }: ListedHazard): void {
  if (stop.verdict) dismissed.set(key, markOf(stop));
}

/** A verdict holds until the next arming, and "Stopped" only while it is true and for a short time. */
function expireVerdicts(): void {
  for (const { key, stop } of reported()) {
    if (stop.presses === 0 || !stop.verdict) dismissed.delete(key);
    if (stop.presses !== unheard.get(key)) unheard.delete(key);
  }
  for (const hazard of hazards()) {
    const { key, state, stop } = hazard;
    const isStopped = stop.verdict?.outcome === 'stopped';
    if (stop.verdict === UNHEARD) continue;
    if (state === 'armed' || (isStopped && state === 'active')) dismissVerdict(hazard);
    if (!isStopped) continue;
    setTimeout(() => {
      const now = hazards().find((each) => each.key === key);
      if (now && markOf(now.stop) === markOf(stop)) dismissVerdict(now);
    }, STOPPED_SHOWN_MS);
  }
}

/** In every tab. */
export function stopEverything(): void {
  for (const { name, state } of own.values()) if (state) stops.get(name)?.().catch(tellFailure);
  stopEverywhere();
  const awaited = reported().filter(({ state, stop }) => state && (stop.verdict || !stop.presses));
  setTimeout(() => {
    for (const { key, stop } of reported()) {
      const isAsBefore = awaited.some(
        (each) => each.key === key && each.stop.presses === stop.presses,
      );
      if (isAsBefore) unheard.set(key, stop.presses);
    }
  }, PATIENCE_MS);
}

/** For a tab that closes. A machine that it only watched runs on. */
export function stopWhatIsArmedHere(): void {
  const names = armedNames();
  for (const name of names) stops.get(name)?.().catch(tellFailure);
  if (names.length > 0) tabStorage()?.setItem(LEFT_ARMED, names.join(', '));
}

/** A page that is reloaded ends before its Stop has a verdict, and may end before its frames leave. */
export function tellOfUnconfirmedStop(): void {
  const names = tabStorage()?.getItem(LEFT_ARMED);
  tabStorage()?.removeItem(LEFT_ARMED);
  if (!names) return;
  const advice = 'Connect again and press Stop, or use the emergency stop.';
  tell('warning', `The page ended with ${names} armed. Stop is not confirmed. ${advice}`);
}
