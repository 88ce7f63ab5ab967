import { createLink, type Link } from '$lib/links/link';

export type Hazard = 'emits' | 'moves' | 'erases';

/** The device's end of the line. */
export interface Simulator {
  receive(bytes: Uint8Array): void;
  /** Labels, by id, of the faults that it can act out. */
  faults?: Record<string, string>;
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
  faults(): Fault[];
  setFault(id: string, isOn: boolean): void;
}

const LINE_FAULTS = { silent: 'No replies', noisy: 'Noise on the line' };
const NOISE = Uint8Array.of(0xf8, 0x80, 0xe6);

/** Runs a simulator behind a link. */
export function simulate(make: MakeSimulator): Simulation {
  const active = new Set<string>();
  const hazards = new Set<Hazard>();
  const { link, receive } = createLink({
    send: (bytes) => simulator.receive(bytes),
    close: () => simulator.close?.(),
  });
  const simulator = make({
    send(bytes) {
      if (active.has('silent')) return;
      if (active.has('noisy')) receive(NOISE);
      receive(bytes);
    },
    hasFault: (id) => active.has(id),
    did: (hazard) => hazards.add(hazard),
  });
  const labels = Object.entries({ ...simulator.faults, ...LINE_FAULTS });
  return {
    link,
    hazards,
    faults: () => labels.map(([id, label]) => ({ id, label, isOn: active.has(id) })),
    setFault: (id, isOn) => void (isOn ? active.add(id) : active.delete(id)),
  };
}
