import { hasBytesAt } from '$lib/bytes/bytes';
import { decodePadded } from '$lib/bytes/text';
import { handOver } from '$lib/columns/hand-over';
import type { Format } from '$lib/inspection/format';
import { copyPoints, frameOf, type Points } from '../points';
import {
  describeFormat,
  HEADER,
  NAME_BYTES,
  PALETTE_FORMAT,
  SIGNATURE,
  type PointFormat,
} from './layout';
import { readIlda, type IldaFile } from './read';
import { sampleFrames } from './sample';
import { writeIlda } from './write';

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
  usesDepth(): boolean;
  frame(index: number): IldaFrame;
}

function describeFrame(file: IldaFile, index: number): IldaFrame {
  const { offset, format, projector } = file.frames[index];
  const nameAt = (field: number): string =>
    decodePadded(file.bytes.subarray(offset + field, offset + field + NAME_BYTES));
  return {
    points: copyPoints(frameOf(file, index)),
    offset,
    name: nameAt(HEADER.name),
    company: nameAt(HEADER.company),
    format: describeFormat(format as PointFormat),
    projector,
  };
}

export const format: Format<IldaFile, IldaQueries> = {
  kind: 'binary',
  recognise: ({ bytes }) => hasBytesAt(bytes, 0, SIGNATURE) && (bytes[HEADER.format] ?? 0) < 0x20,
  read: ({ bytes }, context) => readIlda(bytes, context),
  summarise: (file) => ({
    frames: file.frames.length,
    points: file.points.x.length,
    blankedPoints: file.blankedPoints,
    pointsInLargestFrame: file.frames.reduce((most, { records }) => Math.max(most, records), 0),
    palettes: file.sections.filter((section) => section.format === PALETTE_FORMAT).length,
  }),
  queries: (file) => ({
    frameSizes: () => handOver(Uint32Array.from(file.frames, ({ records }) => records)),
    usesDepth: () => file.usesDepth,
    frame: (index) => handOver(describeFrame(file, index)),
  }),
  exports: [],
  sample: () => ({ name: 'sample-knot.ild', content: writeIlda(sampleFrames()) }),
};
