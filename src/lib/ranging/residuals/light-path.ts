// The way of one pulse, in the Earth-fixed frame of the moment of its bounce. The station has turned
// with the Earth, so it fired from a little behind where it is then, and receives a little ahead:
//
//                     ● satellite at t + u          u = |satellite − R(−ωu) station| / c
//               u   ↗   ↘   d                       d = |satellite − R(+ωd) station| / c
//      fired ───────○  ·  ○─────── received         range = c (u + d) / 2
import { LIGHT_M_PER_S } from '$lib/maths/constants';
import { dot, type Vector } from '../pass/earth';

const EARTH_RAD_PER_S = 7.292115e-5;
const EARTH_GM = 3.986004418e14;
/** Each round gains five digits. */
const ROUNDS = 4;

function legS(satellite: Vector, [x, y, z]: Vector, turnedS: number): number {
  const angle = EARTH_RAD_PER_S * turnedS;
  const cosine = 1 - (angle * angle) / 2;
  const line: Vector = [
    satellite[0] - (x * cosine - y * angle),
    satellite[1] - (x * angle + y * cosine),
    satellite[2] - z,
  ];
  return Math.sqrt(dot(line, line)) / LIGHT_M_PER_S;
}

export function lightPath(
  positionAt: (timeS: number) => Vector,
  station: Vector,
  firedS: number,
): { rangeM: number; bounce: Vector } {
  let [upS, bounce] = [0, station];
  for (let round = 0; round < ROUNDS; round++) {
    bounce = positionAt(firedS + upS);
    upS = legS(bounce, station, -upS);
  }
  const downS = legS(bounce, station, legS(bounce, station, upS));
  return { rangeM: (LIGHT_M_PER_S * (upS + downS)) / 2, bounce };
}

/** Shapiro's delay in the Earth's field, one way. */
export function relativityM(station: Vector, bounce: Vector, rangeM: number): number {
  const radiiM = Math.sqrt(dot(station, station)) + Math.sqrt(dot(bounce, bounce));
  return ((2 * EARTH_GM) / LIGHT_M_PER_S ** 2) * Math.log((radiiM + rangeM) / (radiiM - rangeM));
}
