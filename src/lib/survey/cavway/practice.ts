// Made-up shots, for the simulator and the samples. Their sensors agree with their angles.
import { viewOf } from '$lib/bytes/bytes';
import { RAD_PER_DEG } from '$lib/maths/constants';
import { plus, polarOf, vectorOf, ORIGIN, type Polar } from '../model/vector';
import { AT, DEGREES_PER_COUNT, FLAG, G_PER_COUNT, MICROTESLA_PER_COUNT } from './packet';
import { PACKET_BYTES, PACKET_TYPE, SENSORS_AT } from './packet';

export interface Pose extends Polar {
  localTimeS: number;
  flags?: number;
  rollDeg?: number;
  /** How much iron nearby adds to the field, as a share of it. */
  disturbance?: number;
}

const FIELD_UT = 48.6;
const DIP_DEG = 64.2;
const FIELD_ERROR = 0x40;
const TRIP_START_S = Date.UTC(2026, 0, 10, 9, 30) / 1000;

/** A direction of the world, given as north, east and down, in the instrument's axes. */
function sensed(
  [north, east, down]: number[],
  { azimuthDeg, inclinationDeg, rollDeg = 0 }: Pose,
): number[] {
  const turn = (a: number, b: number, degrees: number): number[] => {
    const [sin, cos] = [Math.sin(degrees * RAD_PER_DEG), Math.cos(degrees * RAD_PER_DEG)];
    return [a * cos + b * sin, b * cos - a * sin];
  };
  const [ahead, right] = turn(north, east, azimuthDeg);
  const [below, x] = turn(down, ahead, inclinationDeg);
  return [x, ...turn(right, below, -rollDeg)];
}

export function packetOf(pose: Pose): Uint8Array {
  const { flags = 0xff, rollDeg = 0, disturbance = 0 } = pose;
  const packet = new Uint8Array(PACKET_BYTES).fill(0xff);
  const view = viewOf(packet);
  const put = (at: number, ...values: number[]): void =>
    values.forEach((value, i) => view.setUint16(at + 2 * i, Math.round(value), true));
  const millimetres = Math.round(pose.distanceM * 1000);
  packet.set([
    flags & FLAG.calibration ? PACKET_TYPE.shot : PACKET_TYPE.calibration,
    flags,
    millimetres >> 16,
  ]);
  put(AT.distance + 1, millimetres);
  put(
    AT.azimuth,
    ...[pose.azimuthDeg, pose.inclinationDeg, rollDeg].map((each) => each / DEGREES_PER_COUNT),
  );
  view.setUint32(AT.time, pose.localTimeS, true);
  SENSORS_AT.forEach(({ gravity, field, sizes }, pair) => {
    const wobble = Math.sin(pose.localTimeS * (1.7 + pair));
    const g = (1 + wobble / 1500) / G_PER_COUNT;
    const m = (FIELD_UT * (1 + disturbance + wobble / 700)) / MICROTESLA_PER_COUNT;
    const dipDeg = DIP_DEG + 12 * disturbance + wobble / 12;
    put(gravity, ...sensed([0, 0, g], pose));
    put(
      field,
      ...sensed([m * Math.cos(dipDeg * RAD_PER_DEG), 0, m * Math.sin(dipDeg * RAD_PER_DEG)], pose),
    );
    put(sizes, g, m, dipDeg / DEGREES_PER_COUNT);
  });
  if (disturbance) {
    packet[AT.errors] &= ~FIELD_ERROR;
    put(AT.errors + 1, 10_000 * (1 + disturbance), 10_000 * (1 + disturbance));
  }
  put(AT.quality, Math.max(1, 999 - 20 * pose.distanceM));
  return packet;
}

/** Metres, azimuth and inclination. One more leg leads back to station 3. */
const LEGS = [
  [8.42, 41, -12],
  [5.13, 88, -31],
  [11.7, 52, -4],
  [6.9, 101, -16],
  [9.35, 158, -22],
  [7.6, 214, 3],
  [10.2, 276, 18],
].map(([distanceM, azimuthDeg, inclinationDeg]) => ({ distanceM, azimuthDeg, inclinationDeg }));
const JUNCTION = 2;
const SHOT_BACKWARDS = 4;
const BESIDE_A_LADDER = 1;

/**
 * At each station four splays, then the leg three times. Tied in to station 3, the last leg closes a
 * loop, which shows that leg 5 → 6 was shot backwards.
 */
export function practiceTrip(): Uint8Array[] {
  const home = LEGS.slice(JUNCTION).reduce((sum, leg) => plus(sum, vectorOf(leg), -1), ORIGIN);
  return [...LEGS, polarOf(plus(home, [0.07, -0.05, 0.04]))].flatMap((passage, station) => {
    const leg = station === SHOT_BACKWARDS ? polarOf(plus(ORIGIN, vectorOf(passage), -1)) : passage;
    const shots = [
      [1.2 + (station % 3) / 2, passage.azimuthDeg - 90, 2],
      [2.1 - (station % 4) / 3, passage.azimuthDeg + 90, -3],
      [1.6 + (station % 2), passage.azimuthDeg, 84],
      [1.1, passage.azimuthDeg, -86],
      ...[0, 0.2, -0.2].map((off) => [
        leg.distanceM + off / 50,
        leg.azimuthDeg + off,
        leg.inclinationDeg - off,
      ]),
    ];
    return shots.map(([distanceM, azimuthDeg, inclinationDeg], i) =>
      packetOf({
        distanceM,
        azimuthDeg,
        inclinationDeg,
        rollDeg: (i * 47) % 360,
        flags: i === shots.length - 1 ? 0xff & ~FLAG.leg : 0xff,
        localTimeS: TRIP_START_S + station * 300 + i * 20,
        disturbance: station === BESIDE_A_LADDER && i < 4 ? 0.04 - i / 200 : 0,
      }),
    );
  });
}
