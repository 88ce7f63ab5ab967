import { LIGHT_M_PER_S, RAD_PER_DEG } from '$lib/maths/constants';
import { noiseFrom, randomFrom } from '$lib/maths/random';

const EARTH_RADIUS_M = 6_371_000;
const ORBIT_RADIUS_M = 12_270_000;
const ORBIT_RAD_PER_S = (2 * Math.PI) / 13_530;
const PASS_S = 1500;
const JITTER_S = 40e-12;

function clockOf(secondsOfDay: number): string {
  const parts = [secondsOfDay / 3600, (secondsOfDay / 60) % 60, secondsOfDay % 60];
  return parts.map(Math.floor).join(' ');
}

/** Where a satellite on a circular orbit stands, `offsetRad` to one side of the station. */
function sighting(
  fromClosestS: number,
  offsetRad: number,
): Record<'rangeM' | 'azimuthDeg' | 'elevationDeg', number> {
  const along = fromClosestS * ORBIT_RAD_PER_S;
  const north = ORBIT_RADIUS_M * Math.sin(along);
  const east = ORBIT_RADIUS_M * Math.cos(along) * Math.sin(offsetRad);
  const up = ORBIT_RADIUS_M * Math.cos(along) * Math.cos(offsetRad) - EARTH_RADIUS_M;
  const rangeM = Math.hypot(north, east, up);
  return {
    rangeM,
    azimuthDeg: (Math.atan2(east, north) / RAD_PER_DEG + 360) % 360,
    elevationDeg: Math.asin(up / rangeM) / RAD_PER_DEG,
  };
}

function samplePass(startS: number, offsetRad: number, shots: number): string {
  const random = randomFrom(startS);
  const lines = [
    'H1 CRD 2 2025 6 1 23',
    'H2 TEST 9999 1 1 4 na',
    'H3 lageos1 7603901 1155 8820 0 1 1',
    `H4 0 2025 6 1 ${clockOf(startS)} 2025 6 1 ${clockOf(startS + PASS_S)} 0 0 0 0 1 0 2 0`,
    '00 A generated pass from a station that does not exist.',
    'C0 0 532.000 std las det tim',
    'C1 0 las Nd-Yag 1064.00 10.00 100.00 50.0 15.00 1',
    'C2 0 det SPAD 532.000 20.00 25.0 100.0 TTL 100.0 0.30 50.0 30.0 none na na 0',
    'C3 0 tim GPS Rubidium Timer na 0.0',
    `40 ${startS}.0 0 std 1000 950 12.500 118250.0 4.0 21.0 0.020 -0.300 1.5 2 2 0 0 95.0`,
  ];
  let nextAnglesS = 0;
  for (let shot = 0; shot < shots; shot++) {
    const elapsedS = Math.floor(((shot + random()) * PASS_S * 1e7) / shots) / 1e7;
    const epoch = `${(startS + elapsedS).toFixed(7)}00000`;
    const { rangeM, azimuthDeg, elevationDeg } = sighting(elapsedS - PASS_S / 2, offsetRad);
    if (elapsedS >= nextAnglesS) {
      nextAnglesS += 60;
      const weather = [962.4 - elapsedS / 3000, 284.2 - elapsedS / 1500].map((value) =>
        value.toFixed(2),
      );
      lines.push(`20 ${epoch} ${weather.join(' ')} 61 0`);
      lines.push(`30 ${epoch} ${azimuthDeg.toFixed(4)} ${elevationDeg.toFixed(4)} 0 2 0 na na`);
    }
    const isNoise = random() < 0.08;
    const errorS = isNoise ? (random() - 0.5) * 4e-9 : noiseFrom(random) * JITTER_S;
    const timeOfFlightS = (2 * rangeM) / LIGHT_M_PER_S + errorS;
    lines.push(`10 ${epoch} ${timeOfFlightS.toFixed(12)} std 2 ${isNoise ? 1 : 2} 0 0 na na`);
  }
  return [...lines, 'H8\n'].join('\n');
}

/** A version 2 full-rate file of LAGEOS-like passes. */
export function* sampleCrd(passes = 3, shotsPerPass = 2000): Generator<string> {
  for (let pass = 0; pass < passes; pass++) {
    yield samplePass(7200 + ((pass * 13_560) % 72_000), 0.1 + 0.15 * (pass % 3), shotsPerPass);
  }
  yield 'H9\n';
}
