// Dropped files on their way into the survey page.
import { inspectBatch } from '$lib/inspection/batch/batch';
import type { FormatEntry } from '$lib/inspection/format';
import { inBlob, type GivenFile, type NamedBlob } from '$lib/inspection/given-file';
import { warningsOf } from '$lib/inspection/report';
import { surveyOfPackets } from '../cavway/read';
import type { Survey } from '../model/survey';
import type { Cave } from '../network/cave';
import { format as packetFormat, type PacketFile } from './cavway-packets';
import { format as surveyFormat } from './survey';

const FORMATS: readonly FormatEntry[] = [
  {
    id: 'cavway-packets',
    label: 'Cavway X1 packets',
    load: async () => ({ format: packetFormat }),
  },
  {
    id: 'survey',
    label: 'Cave survey',
    isZipped: true,
    load: async () => ({ format: surveyFormat }),
  },
];

const NO_HEADINGS =
  'If it is a table of shots, give it the headings from, to, length, azimuth and inclination, or use Open as… on the Inspect page.';

export interface Imported {
  name: string;
  /** Missing if it holds no shots. The warnings say why. */
  survey?: Survey;
  /** It holds the instrument's own packets. */
  isFromInstrument: boolean;
  warnings: string[];
}

export interface Imports {
  imported: Imported[];
  /** The files that are no survey and no part of one, by their position, each with the reason. */
  others: { index: number; why: string }[];
}

export async function readImports(blobs: readonly NamedBlob[]): Promise<Imports> {
  const given = blobs.map(inBlob);
  const imported: Imported[] = [];
  const [used, unread] = [new Set<GivenFile>(), new Map<GivenFile, string>()];
  for await (const { report, opened, origin } of inspectBatch(given, FORMATS)) {
    if (!opened) {
      unread.set(
        origin,
        report.plausible?.includes('survey') ? NO_HEADINGS : report.findings[0].message,
      );
      continue;
    }
    used.add(origin);
    const isFromInstrument = opened.format === packetFormat;
    const { name, packets } = opened.contents as PacketFile;
    const survey = isFromInstrument
      ? surveyOfPackets(name, packets)
      : (opened.contents as Cave).survey;
    imported.push({
      name: report.file,
      survey:
        survey.id || survey.trips.some(({ readings }) => readings.length > 0) ? survey : undefined,
      isFromInstrument,
      warnings: warningsOf(report.file, report.findings),
    });
  }
  const others = given.flatMap((file, index) => {
    const why = unread.get(file);
    return why === undefined || used.has(file) ? [] : [{ index, why }];
  });
  return { imported, others };
}
