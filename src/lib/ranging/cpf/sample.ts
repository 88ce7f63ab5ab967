import { RAD_PER_DEG } from '$lib/maths/constants';
import { SECONDS_PER_DAY } from '$lib/text/utc';

const ORBIT = { radiusM: 12_270_000, periodS: 13_527, inclination: 109.84 * RAD_PER_DEG };
const SIDEREAL_DAY_S = 86_164.1;
const STEP_S = 300;

/** A day of a circular orbit like that of LAGEOS-1. */
export function sampleCpf(): string {
  const records = Array.from({ length: SECONDS_PER_DAY / STEP_S }, (_, i) => {
    const [along, turn] = [ORBIT.periodS, SIDEREAL_DAY_S].map(
      (s) => (2 * Math.PI * i * STEP_S) / s,
    );
    const [x, y] = [Math.cos(along), Math.sin(along) * Math.cos(ORBIT.inclination)];
    const position = [
      x * Math.cos(turn) + y * Math.sin(turn),
      y * Math.cos(turn) - x * Math.sin(turn),
      Math.sin(along) * Math.sin(ORBIT.inclination),
    ].map((share) => (share * ORBIT.radiusM).toFixed(3));
    return `10 0 60830 ${(i * STEP_S).toFixed(5)} 0 ${position.join(' ')}`;
  });
  return [
    '00 A generated orbit. Do not track with it.',
    'H1 CPF 2 TST 2025 6 3 12 154 1 lageos1',
    `H2 7603901 1155 8820 2025 6 4 0 0 0 2025 6 4 23 55 0 ${STEP_S} 1 1 0 0 0 1`,
    'H5 0.2510',
    'H9',
    ...records,
    '99\n',
  ].join('\n');
}
