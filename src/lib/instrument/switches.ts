import type { Switch, Switches } from './assumptions';
import { ABSENT, DOCUMENTED, formsOf, REQUESTS, UNCHECKED, type Seal } from './checksum-forms';
import type { Given } from './inputs';
import { sealsOf } from './lenient';
import type { Protocol } from './protocol';

interface Switched {
  protocol: Protocol;
  switches?: Switches;
  isHarmless?: boolean;
}

const RELAXES = {
  [UNCHECKED]: 'Checksums are not checked, so a damaged reply would go unnoticed.',
  [ABSENT]: 'Replies carry no checksum, so a damaged one would go unnoticed.',
};

const OF_REQUESTS: Switch = {
  label: 'Requests carry',
  initial: DOCUMENTED,
  choices: { [DOCUMENTED]: 'The documented checksum', same: 'The same form as replies' },
};

/** A device that is only listened to, and says nothing of a checksum, is taken to have none. */
export function checksumsOf({ protocol, isHarmless }: Switched): readonly Seal[] {
  return isHarmless && !protocol.raw && !protocol.seals ? [] : sealsOf(protocol);
}

/** The device's own, and one for each checksum. */
export function switchesOf(device: Switched): Switches {
  const ofSeals = checksumsOf(device).map((seal) => {
    const choices = Object.entries(formsOf(seal)).map(([id, { label }]) => [id, label]);
    const { id, label } = seal;
    return [
      id,
      { label, initial: DOCUMENTED, choices: Object.fromEntries(choices), relaxes: RELAXES },
    ];
  });
  const ofRequests = ofSeals.length > 0 ? { [REQUESTS]: OF_REQUESTS } : {};
  return { ...Object.fromEntries(ofSeals), ...ofRequests, ...device.switches };
}

/** The switches that stand at something else than the assumption. */
export function thrown(device: Switched, options: Given): [string, Switch, choice: string][] {
  return Object.entries(switchesOf(device)).flatMap(([id, each]) => {
    const choice = String(options[id] ?? each.initial);
    return choice !== each.initial && Object.hasOwn(each.choices, choice)
      ? [[id, each, choice]]
      : [];
  });
}

export const showSwitch = ({ label, choices }: Switch, choice: string): string =>
  `${label}: ${choices[choice]}`;

/** What the switches change, whatever the device. */
export function effectsOf(
  device: Switched,
  options: Given,
): { protocol: Protocol; relaxed?: string; proviso?: string } {
  const changed = thrown(device, options);
  const relaxed = changed.flatMap(([, { relaxes }, choice]) => relaxes?.[choice] ?? []);
  const provisos = changed.flatMap(([, each, choice]) =>
    each.decidesCondition ? `That rests on the switch "${showSwitch(each, choice)}".` : [],
  );
  const hasForms = changed.some(([id]) => checksumsOf(device).some((seal) => seal.id === id));
  return {
    protocol: hasForms ? { ...device.protocol, forms: options } : device.protocol,
    relaxed: [...new Set(relaxed)].join(' ') || undefined,
    proviso: provisos.join(' ') || undefined,
  };
}
