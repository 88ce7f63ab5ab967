import { handOver } from '$lib/columns/hand-over';
import type { Format, Glimpse } from '$lib/inspection/format';
import { blobOf } from '$lib/inspection/pieces';
import { decodeFrame } from '../ilda/decode-frame';
import { describeFormat, PALETTE_FORMAT, type PointFormat } from '../ilda/layout';
import { isIlda, readIlda, type IldaFile } from '../ilda/read';
import { sampleFrames } from '../ilda/sample';
import { writeIlda, type IldaStyle } from '../ilda/write';
import { BLANKED, copyPoints, FIELD_WIDTH, type Points } from '../picture/points';
import {
  checkScanner,
  type Scanned,
  type Scanner,
  type ScannerReport,
} from '../picture/scanner-check';
import { EXPORTS, labelledFrame, labelledFrames } from './ilda-exports';
import { ILDA_CONVERSION, optionsOf } from './options';

export interface IldaFrame {
  points: Points;
  offset: number;
  name: string;
  company: string;
  format: string;
  projector: number;
}

export interface IldaQueries {
  /** How many points each frame has. */
  frameSizes(): Uint32Array;
  /** The projector's number for each frame. */
  projectors(): Uint8Array;
  usesDepth(): boolean;
  frame(index: number): IldaFrame;
  scannerCheck(pointsPerS: number, scanner: Scanner): ScannerReport;
  write(style: IldaStyle): { content: Blob; warnings: string[] };
}

function describeFrame(file: IldaFile, index: number): IldaFrame {
  const { offset, format } = file.frames[index];
  const { name, company, projector, ...points } = labelledFrame(file, index);
  const described = describeFormat(format as PointFormat);
  return { points: copyPoints(points), offset, name, company, format: described, projector };
}

function* scanned({ bytes, frames }: IldaFile, pointsPerS: number): Generator<Scanned> {
  for (const [at, frame] of frames.entries())
    yield { points: decodeFrame(bytes, frame), at, pointsPerS };
}

function firstFrame({ bytes, frames }: IldaFile): Glimpse | undefined {
  if (frames.length === 0) return undefined;
  const { x, y, colour } = decodeFrame(bytes, frames[0]);
  const inField = (value: number): number => value / FIELD_WIDTH + 0.5;
  return {
    caption: 'The first frame.',
    x: Float32Array.from(x, inField),
    y: Float32Array.from(y, inField),
    beam: colour.map((each) => (each & BLANKED ? 0 : each)),
  };
}

export const format: Format<IldaFile, IldaQueries> = {
  kind: 'binary',
  options: optionsOf(ILDA_CONVERSION),
  recognise: ({ bytes }) => isIlda(bytes),
  read: ({ bytes }, context) => readIlda(bytes, context),
  summarise: (file) => ({
    frames: file.frames.length,
    points: file.frames.reduce((sum, { records }) => sum + records, 0),
    blankedPoints: file.blankedPoints,
    pointsInLargestFrame: file.frames.reduce((most, { records }) => Math.max(most, records), 0),
    palettes: file.sections.filter((section) => section.format === PALETTE_FORMAT).length,
  }),
  glimpse: firstFrame,
  queries: (file) => ({
    frameSizes: () => handOver(Uint32Array.from(file.frames, ({ records }) => records)),
    projectors: () => handOver(Uint8Array.from(file.frames, ({ projector }) => projector)),
    usesDepth: () => file.usesDepth,
    frame: (index) => handOver(describeFrame(file, index)),
    scannerCheck: (pointsPerS, scanner) => checkScanner(scanned(file, pointsPerS), scanner),
    write(style) {
      const warnings: string[] = [];
      const pieces = writeIlda(labelledFrames(file), style, (text) => warnings.push(text));
      return { content: blobOf(pieces), warnings };
    },
  }),
  exports: EXPORTS,
  sample: () => ({ name: 'sample-knot.ild', content: writeIlda(sampleFrames()) }),
};
