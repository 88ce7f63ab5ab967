import { createLink, type Link } from '$lib/links/link';

export type Hazard = 'emits' | 'moves' | 'erases';

/** What is really so. Tests hold a driver to this, and never to what the driver believes. */
export interface Truth {
  /** Emitting, moving, marking, or able to start by itself. */
  isActive: boolean;
  /** All that a command can change, but for what only makes it safer. It is compared as JSON. */
  settings: unknown;
  brokenLimit?: string;
}

/** The ways in which any machine can misbehave. A simulator offers those that it can act out. */
export const MISBEHAVIOUR = {
  forgetful: 'Acknowledges and ignores',
  deaf: 'Silent to its stop command',
  mute: 'Silent to its status read',
  outside: 'Started from outside',
};

/** The device's end of the line. */
export interface Simulator {
  receive(bytes: Uint8Array): void;
  /** Labels, by id, of the faults that it can act out. */
  faults?: Record<string, string>;
  /** Its line has no checksum, so a reply is garbled where that can still be noticed. */
  lacksChecksum?: boolean;
  /** What the device's view can do to the simulated world. They are called like a driver's tasks. */
  tasks?: object;
  truth?(): Truth;
  close?(): void;
}

export interface SimulatorContext {
  send(bytes: Uint8Array): void;
  hasFault(id: string): boolean;
  /** Call it whenever the simulated device really does one of these. Tests hold drivers to it. */
  did?(hazard: Hazard): void;
}

export type MakeSimulator = (context: SimulatorContext) => Simulator;

export interface Fault {
  id: string;
  label: string;
  isOn: boolean;
}

export interface Simulation {
  link: Link;
  /** What the device has done so far. */
  hazards: Set<Hazard>;
  tasks?: object;
  truth(): Truth | undefined;
  faults(): Fault[];
  setFault(id: string, isOn: boolean): void;
}

const LINE_FAULTS = {
  silent: 'No replies',
  noisy: 'Noise on the line',
  garbled: 'Garbled replies',
};
const GARBLED_ONE_IN = 3;
const NOISE = Uint8Array.of(0xf8, 0x80, 0xe6);

/** Runs a simulator behind a link. */
export function simulate(make: MakeSimulator): Simulation {
  const active = new Set<string>();
  const hazards = new Set<Hazard>();
  let replies = 0;
  const { link, receive } = createLink({
    send: (bytes) => simulator.receive(bytes),
    close: () => simulator.close?.(),
  });
  const simulator = make({
    send(bytes) {
      if (active.has('silent')) return;
      if (active.has('noisy')) receive(NOISE);
      const isGarbled = active.has('garbled') && replies++ % GARBLED_ONE_IN === 0;
      const at = isGarbled ? (simulator.lacksChecksum ? 0 : bytes.length >> 1) : -1;
      receive(isGarbled ? bytes.map((byte, i) => (i === at ? byte ^ 0x04 : byte)) : bytes);
    },
    hasFault: (id) => active.has(id),
    did: (hazard) => hazards.add(hazard),
  });
  const labels = Object.entries({ ...simulator.faults, ...LINE_FAULTS });
  return {
    link,
    hazards,
    tasks: simulator.tasks,
    truth: () => simulator.truth?.(),
    faults: () => labels.map(([id, label]) => ({ id, label, isOn: active.has(id) })),
    setFault: (id, isOn) => void (isOn ? active.add(id) : active.delete(id)),
  };
}
