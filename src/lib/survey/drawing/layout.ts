// Lays legs and splays out as lines, one at a time, so that a cave that has grown can be carried on.
import type { Row } from '../model/rows';
import { plus, type Vector } from '../model/vector';
import type { Cave } from '../network/cave';
import { headOf, tailOf, type Leg, type Step } from '../network/graph';
import { LINE, POINT_SIZE } from './columns';
import { wayOf } from './extended';

const planOf = ([east, north]: Vector): number => Math.sqrt(east * east + north * north);

export class Layout {
  readonly kinds: Uint8Array;
  readonly lines: Float64Array;
  readonly ends: Int32Array;
  readonly stations: Float64Array;
  readonly #ways: Int8Array;
  /** For each station, the direction in plan that the extended elevation shows as rightwards. */
  readonly #rightwards: (Vector | undefined)[];

  /** @param before that of the cave which this one has grown from, keeping `keptRows` of its rows */
  constructor(
    private readonly cave: Cave,
    before?: Layout,
    keptRows = 0,
  ) {
    const { rows, positions } = cave;
    this.kinds = new Uint8Array(rows.length);
    this.lines = new Float64Array(rows.length * 2 * POINT_SIZE);
    this.ends = new Int32Array(2 * rows.length);
    this.stations = new Float64Array(positions.length * POINT_SIZE);
    this.#ways = new Int8Array(positions.length).fill(1);
    this.#rightwards = before ? before.#rightwards.slice() : positions.map(() => undefined);
    for (let i = before ? before.#ways.length : 0; i < positions.length; i++)
      this.stations.set(positions[i], i * POINT_SIZE);
    if (!before) return;
    this.kinds.set(before.kinds.subarray(0, keptRows));
    this.lines.set(before.lines.subarray(0, keptRows * 2 * POINT_SIZE));
    this.ends.set(before.ends.subarray(0, 2 * keptRows));
    this.stations.set(before.stations);
    this.#ways.set(before.#ways);
  }

  /** The station that it leaves must have been reached. */
  addLeg(step: Step): void {
    const { positions } = this.cave;
    const [tail, head] = [tailOf(step), headOf(step)];
    const { row, index, closesLoop } = step.leg;
    const { role, isUnplotted } = row.notes;
    const stride = plus(positions[head], positions[tail], -1);
    const [planM, way] = [planOf(stride), wayOf(step, this.#ways)];
    const kind =
      role === 'splay' ? LINE.splay : role === 'surface' || isUnplotted ? LINE.surface : LINE.leg;
    const endAlong = this.#draw(index, kind, tail, positions[head], way * planM);
    this.ends[2 * index + 1] = head;
    if (closesLoop) return;
    this.stations[head * POINT_SIZE + 3] = endAlong;
    const rightwards = this.#rightwards;
    rightwards[head] =
      planM > 0.01 && way ? plus([0, 0, 0], stride, way / planM) : rightwards[tail];
    rightwards[tail] ??= rightwards[head];
  }

  /** After the legs at its station. */
  addSplay({ vector }: Row, index: number, station: number): void {
    const [east, north] = this.#rightwards[station] ?? [1, 0];
    const end = plus(this.cave.positions[station], vector);
    this.#draw(index, LINE.splay, station, end, vector[0] * east + vector[1] * north);
  }

  /** Where a leg's two stations are in the extended elevation. */
  alongOf({ index, from }: Leg): number[] {
    const both = [1, 2].map((end) => this.lines[(2 * index + end) * POINT_SIZE - 1]);
    return this.ends[2 * index] === from ? both : both.reverse();
  }

  /** Returns where it ends in the extended elevation. */
  #draw(row: number, kind: number, station: number, end: Vector, acrossM: number): number {
    const { lines, stations } = this;
    const at = row * 2 * POINT_SIZE;
    this.kinds[row] = kind;
    this.ends.fill(station, 2 * row, 2 * row + 2);
    for (let i = 0; i < POINT_SIZE; i++) lines[at + i] = stations[station * POINT_SIZE + i];
    lines.set(end, at + POINT_SIZE);
    return (lines[at + POINT_SIZE + 3] = lines[at + 3] + acrossM);
  }
}
