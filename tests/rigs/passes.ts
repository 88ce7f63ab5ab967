// Simulated passes with a known truth: a circular orbit over a turning Earth, seen through air.
import { noiseFrom, randomFrom } from '$lib/maths/random';

const [C, EARTH_M, GM, START_S] = [299_792_458, 6_371_000, 3.986e14, 36_000];

export function simulatedPass({
  heightKm = 830,
  spanS = 520,
  shots = 20_000,
  noise = 0.9,
  echo = 0,
  echoNs = -6.5,
  sigmaPs = 20,
  gateNs = 100,
  /** How far the track wanders through the gate, as a share of it. */
  drift = 0.5,
  flagOf = (isSignal: boolean): number => 0 * Number(isSignal),
  /** Takes the share of the pass. */
  isClear = (share: number): boolean => share >= 0,
  jumpNs = 0,
  seed = 1,
} = {}) {
  const radiusM = EARTH_M + 1000 * heightKm;
  const flightAt = (secondsOfDay: number) => {
    const t = secondsOfDay - START_S - 0.45 * spanS;
    const [along, turn] = [t * Math.sqrt(GM / radiusM ** 3), 0.05 + 5e-5 * t];
    const [up, east] = [Math.cos(turn), Math.sin(turn)].map((k) => radiusM * Math.cos(along) * k);
    const rangeM = Math.hypot(up - EARTH_M, east, radiusM * Math.sin(along));
    return (2 * (rangeM + 2.4 / ((up - EARTH_M) / rangeM + 0.02))) / C;
  };
  const random = randomFrom(seed * 7919 + 13);
  const rows = Array.from({ length: shots }, (_, i) => {
    const secondsOfDay = Number((START_S + ((i + random()) * spanS) / shots).toFixed(7));
    const share = i / shots;
    const isSignal = random() >= noise && isClear(share);
    const offNs = isSignal
      ? (sigmaPs / 1000) * noiseFrom(random) +
        (random() < echo ? echoNs : 0) +
        (share > 0.6 ? jumpNs : 0)
      : gateNs * (random() - 0.5 + drift * (share - 0.5));
    return `10 ${secondsOfDay.toFixed(7)} ${(flightAt(secondsOfDay) + offNs / 1e9).toFixed(12)} std 2 ${flagOf(isSignal)} 0 0 na na`;
  });
  const endS = START_S + spanS + 1;
  const end = [endS / 3600, (endS / 60) % 60, endS % 60].map(Math.floor).join(' ');
  const text = [
    'H1 CRD 2 2025 6 2 1',
    'H2 TEST 9990 1 1 4 ILRS',
    'H3 testsat 9999901 9999 99999 0 1 1',
    `H4 0 2025 6 1 10 0 0 2025 6 1 ${end} 0 0 0 0 1 0 2 0`,
    'C0 0 532.000 std',
    '60 std 5 4',
    `20 ${START_S} 1000 285 60 0`,
    `20 ${endS} 1000 285 60 0`,
    ...rows,
    'H8\nH9\n',
  ].join('\n');
  return { text, flightAt };
}
