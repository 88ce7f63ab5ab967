import { hex } from '$lib/bytes/hex';
import { lightOf } from '../picture/points';
import { pointsOf } from './chunk';
import type { Fault } from './faults';
import { UNIT_STATUS } from './hello';
import { VirtualUnit, type UnitSetup } from './virtual-unit';

export interface Received {
  samples: number;
  litSamples: number;
  /** Chunks that did not begin where the one before ended. */
  gaps: number;
}

export const MISBEHAVIOUR = {
  emergency: 'Emergency stop',
  malfunction: 'Malfunction',
  silent: 'No replies',
};
export type Misbehaviour = keyof typeof MISBEHAVIOUR;

/** Category 1 is an EUI-48. These are locally administered, so no real unit has one. */
export function localUnitId(serial: number): string {
  return `01-02FB${hex(serial, 8)}`;
}

/** A projector for those who have none. It answers like one, and counts what it is sent. */
export class SimulatedProjector {
  readonly received: Received = { samples: 0, litSamples: 0, gaps: 0 };
  readonly faults = new Set<Fault>();
  readonly misbehaviour = new Set<Misbehaviour>();
  readonly #unit: VirtualUnit;

  constructor(setup: Partial<UnitSetup> = {}) {
    this.#unit = new VirtualUnit(
      { name: 'Simulated projector', unitId: localUnitId(1), ...setup },
      {
        onChunk: (chunk) => {
          const { colour } = pointsOf(chunk);
          this.received.samples += colour.length;
          for (const each of colour) if (lightOf(each)) this.received.litSamples++;
        },
        onFault: (fault) => {
          this.faults.add(fault);
          if (fault === 'discontinuity') this.received.gaps++;
        },
      },
    );
  }

  get isPlaying(): boolean {
    this.#unit.expire();
    return [...this.#unit.clients.values()].some(({ connection }) => connection.stream.routes.size);
  }

  /** Returns the reply, if the packet has one. */
  take(packet: Uint8Array, address?: string): Uint8Array | undefined {
    const has = (id: Misbehaviour): boolean => this.misbehaviour.has(id);
    this.#unit.trouble =
      (has('emergency') ? UNIT_STATUS.offline : 0) |
      (has('malfunction') ? UNIT_STATUS.malfunction : 0);
    const reply = this.#unit.take(packet, address);
    return has('silent') ? undefined : reply;
  }
}
