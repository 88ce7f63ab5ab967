// Weighted least squares. The unknowns are how far each junction moves from its raw position.
//
// A traverse from junction a to b measures v, with covariance C. Its gap is g = v − (b − a) at the
// raw positions, which is zero but for those that close a loop. With moves m, we make least
//
//     Σ rᵀ C⁻¹ r,   where r = (m_b − m_a) − g.
//
// Its gradient is zero where, at every junction, the C⁻¹ r of the traverses that arrive equal those
// of the ones that leave: a network of springs at rest. That is the linear system solved below.
import { plus, type Vector } from '../model/vector';
import { addLegCovariance, addTo, inverseOf, times, type Covariance } from './covariance';
import { vectorAt, type Leg } from './graph';
import type { Skeleton } from './traverses';

const SETTLED = 1e-18;
const MOST_ROUNDS = 20_000;

/** Adds `m × (x, y, z)` to junction `i`. */
function push(out: Float64Array, i: number, m: Covariance, x: number, y: number, z: number): void {
  out[3 * i] += m[0] * x + m[3] * y + m[4] * z;
  out[3 * i + 1] += m[3] * x + m[1] * y + m[5] * z;
  out[3 * i + 2] += m[4] * x + m[5] * y + m[2] * z;
}

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * Conjugate gradients, which need no matrix and so no more memory than the cave itself. No junction
 * is held still: a shift of all of them changes no leg, and only the legs' changes are used. Fixed
 * stations take part through their anchors.
 */
function solve(
  { junctions, traverses }: Skeleton,
  weights: Covariance[],
  gaps: Vector[],
): Float64Array {
  const [moves, residual, eased, direction, pulled] = [0, 0, 0, 0, 0].map(
    () => new Float64Array(3 * junctions.length),
  );
  const diagonal = junctions.map(() => new Float64Array(6));
  traverses.forEach(({ from, to }, i) => {
    const [x, y, z] = gaps[i];
    push(residual, to, weights[i], x, y, z);
    push(residual, from, weights[i], -x, -y, -z);
    for (const end of [from, to]) addTo(diagonal[end], weights[i]);
  });
  const easing = diagonal.map(inverseOf);

  for (let round = 0, first = 0, last = Infinity; round < MOST_ROUNDS; round++) {
    eased.fill(0);
    easing.forEach((m, j) =>
      push(eased, j, m, residual[3 * j], residual[3 * j + 1], residual[3 * j + 2]),
    );
    const size = inner(residual, eased);
    first ||= size;
    if (!(size > SETTLED * Math.max(first, 1))) break;
    for (let i = 0; i < eased.length; i++) direction[i] = eased[i] + (size / last) * direction[i];
    last = size;
    pulled.fill(0);
    traverses.forEach(({ from, to }, i) => {
      const x = direction[3 * to] - direction[3 * from];
      const y = direction[3 * to + 1] - direction[3 * from + 1];
      const z = direction[3 * to + 2] - direction[3 * from + 2];
      push(pulled, to, weights[i], x, y, z);
      push(pulled, from, weights[i], -x, -y, -z);
    });
    const stride = size / inner(direction, pulled);
    for (let i = 0; i < moves.length; i++) {
      moves[i] += stride * direction[i];
      residual[i] -= stride * pulled[i];
    }
  }
  return moves;
}

/** What to add to each leg, as shot, so that every loop closes. */
export function correctionsOf(skeleton: Skeleton, raw: Float64Array): Map<Leg, Vector> {
  const { junctions, traverses } = skeleton;
  const weights = traverses.map(({ covariance }) => inverseOf(covariance));
  const gaps = traverses.map(({ from, to, vector }) =>
    plus(plus(vector, vectorAt(raw, junctions[from])), vectorAt(raw, junctions[to]), -1),
  );
  const moves = solve(skeleton, weights, gaps);
  const corrections = new Map<Leg, Vector>();
  const covariance = new Float64Array(6);
  traverses.forEach(({ from, to, steps }, i) => {
    const [x, y, z] = times(
      weights[i],
      plus(plus(vectorAt(moves, to), vectorAt(moves, from), -1), gaps[i], -1),
    );
    // Each leg takes the share of the traverse's error that its own covariance gives it.
    for (const { leg, sign } of steps) {
      addLegCovariance(covariance.fill(0), leg.row, leg.accuracy);
      corrections.set(leg, times(covariance, [sign * x, sign * y, sign * z]));
    }
  });
  return corrections;
}
