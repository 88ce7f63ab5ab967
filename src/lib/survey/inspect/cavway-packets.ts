import { toHex } from '$lib/bytes/hex';
import type { Format, Options, Warn } from '$lib/inspection/format';
import { shotCells, shotFacts, shotsAsCsv, type Fact } from '../cavway/describe';
import { practiceTrip } from '../cavway/practice';
import { holdsPackets, readPackets, surveyOfPackets } from '../cavway/read';
import { drawingOf, type Drawing } from '../drawing/drawing';
import { stationReport, type StationReport } from '../drawing/stations';
import { surveyNameOf } from '../files/common/survey-builder';
import { EXPORTS } from '../files/write';
import { caveOf, totalsOf } from '../network/cave';
import { choicesOf, SHEET_OPTIONS } from './sheet-options';

export interface PacketFile {
  name: string;
  packets: Uint8Array[];
}

export interface PacketQueries {
  drawing(): Drawing;
  stations(names: string[]): StationReport;
  shots(first: number, count: number): string[][];
  facts(index: number): Fact[];
}

const packetsOf = (files: readonly PacketFile[]): Uint8Array[] =>
  files.flatMap(({ packets }) => packets);

export const format: Format<PacketFile, PacketQueries> = {
  kind: 'binary',
  options: SHEET_OPTIONS,
  recognise: holdsPackets,
  read: (file, { findings }) => ({
    name: surveyNameOf(file),
    packets: readPackets(file, findings),
  }),
  summarise({ name, packets }) {
    const { legs, splays, lengthM } = totalsOf(caveOf(surveyOfPackets(name, packets)));
    return { shots: packets.length, legs, splays, lengthM };
  },
  queries: ({ name, packets }) => ({
    drawing: () => drawingOf(caveOf(surveyOfPackets(name, packets))),
    stations: (names) => stationReport(caveOf(surveyOfPackets(name, packets)), names),
    shots: (first, count) => packets.slice(first, first + count).map(shotCells),
    facts: (index) => shotFacts(packets[index]),
  }),
  exports: [
    { extension: 'csv', label: 'Shots as CSV', write: (files) => shotsAsCsv(packetsOf(files)) },
    ...EXPORTS.filter(({ extension }) => !['csv', 'kml', 'mak'].includes(extension)).map(
      ({ extension, label, write }) => ({
        extension,
        label,
        write: (files: readonly PacketFile[], warn: Warn, options?: Options) =>
          write(caveOf(surveyOfPackets(files[0].name, packetsOf(files))), warn, choicesOf(options)),
      }),
    ),
  ],
  sample: () => ({
    name: 'sample-shots.hex',
    content: practiceTrip().map((packet) => `${toHex(packet, '')}\n`),
  }),
};
