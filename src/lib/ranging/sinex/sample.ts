import { vectorOf } from '../pass/earth';

/** Stations that do not exist, on the pads that are kept for tests. */
const STATIONS = [
  { pad: 9997, name: 'Test south', latitudeDeg: -30, longitudeDeg: 135, heightM: 200 },
  { pad: 9998, name: 'Test west', latitudeDeg: 35, longitudeDeg: -105, heightM: 1900 },
  { pad: 9999, name: 'Test north', latitudeDeg: 48, longitudeDeg: 10, heightM: 500 },
];

const block = (name: string, rows: string[]): string[] => [`+${name}`, ...rows, `-${name}`];

export function sampleSinex(): string {
  const estimates = STATIONS.flatMap((station) =>
    [...vectorOf(station), -0.015, 0.018, 0.01].map((value, i) => {
      const [kind, unit] = i < 3 ? ['STA', 'm  '] : ['VEL', 'm/y'];
      return `${kind}${'XYZ'[i % 3]}   ${station.pad}  A    1 20:001:00000 ${unit}  2 ${value.toExponential(14)} 1.0e-3`;
    }),
  );
  return [
    '%=SNX 2.02 TST 25:150:00000 TST 20:001:00000 25:001:00000 L 00018 2 X V',
    ...block(
      'SITE/ID',
      STATIONS.map(
        ({ pad, name }) =>
          ` ${pad}  A 00000M001 L ${name.padEnd(22)}   0  0  0.0   0  0  0.0     0.0`,
      ),
    ),
    ...block(
      'SITE/ECCENTRICITY',
      STATIONS.map(
        ({ pad }) => ` ${pad}  A    1 L 20:001:00000 00:000:00000 UNE   3.1000   0.0000   0.0000`,
      ),
    ),
    ...block(
      'SOLUTION/ESTIMATE',
      estimates.map((row, i) => `${String(i + 1).padStart(6)} ${row}`),
    ),
    '%ENDSNX\n',
  ].join('\n');
}
