import { noiseFrom, randomFrom } from '$lib/maths/random';

const FIRST_MJD = 60_800;
const DAYS = 12;
const SESSIONS_PER_DAY = 12;
const STATIONS = [
  ['LABA01', 'N  52 00 00.000      LO: E  10 00 00.000'],
  ['LABB01', 'N  47 00 00.000      LO: E  15 00 00.000'],
  ['LABC01', 'N  39 00 00.000      LO: W  77 00 00.000'],
];

const set = (value: number, decimals: number, width: number): string =>
  value.toFixed(decimals).padStart(width);

/** Three made-up laboratories. Their tracks stand in one file, so that it pairs up by itself. */
export function sampleTwstft(): string {
  const random = randomFrom(FIRST_MJD);
  const lines = [
    '* TWLABA60.800',
    '* FORMAT    01',
    '* LAB       LABA',
    ...STATIONS.map(([name, place]) => `* ES ${name} LA: ${place}   HT:   100.00 m`),
    '* LINK   01 SAT: SAMPLE              NLO: W  37 30 00.000  XPNDR:     0.000 ns',
    '*           SAT-NTX: 11700.0000 MHz  SAT-NRX: 14250.0000 MHz',
    '* CAL   001 TYPE: GPS                MJD: 60700  EST. UNCERT.:    1.500 ns',
    '*',
    '* EARTH-STAT  LI  MJD  STTIME NTL        TW        DRMS SMP ATL     REFDELAY     RSIG  CI S    CALR     ESDVAR   ESIG TMP HUM PRES',
  ];
  let clocksNs = [0, 4, -9];
  for (let session = 0; session < DAYS * SESSIONS_PER_DAY; session++) {
    clocksNs = clocksNs.map((ns, i) => ns + 0.01 * i + 0.12 * noiseFrom(random));
    // An outage, so that the series has a gap.
    if (session >= 60 && session < 66) continue;
    const mjd = FIRST_MJD + Math.floor(session / SESSIONS_PER_DAY);
    const hour = String((session % SESSIONS_PER_DAY) * 2).padStart(2, '0');
    STATIONS.forEach((_, one) => {
      const two = (one + 1) % STATIONS.length;
      for (const [local, remote, sign] of [
        [one, two, 1],
        [two, one, -1],
      ]) {
        const calibrationNs = sign * 25 * (one + 1);
        const measuredNs =
          2.65e8 + clocksNs[local] - clocksNs[remote] - calibrationNs + 0.25 * noiseFrom(random);
        lines.push(
          `${STATIONS[local][0]} ${STATIONS[remote][0]} 01 ${mjd} ${hour}0${one * 3}00 119 ${set(measuredNs / 1e9, 12, 15)} ${set(0.3 + random() / 5, 3, 5)} 120 119` +
            `  0.000000500000 0.010 001 1 ${set(calibrationNs, 3, 9)} 999999999 99999  15  60 1005`,
        );
      }
    });
  }
  return `${lines.join('\n')}\n`;
}
