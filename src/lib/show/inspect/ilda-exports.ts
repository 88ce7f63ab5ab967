import type { Export, Options } from '$lib/inspection/format';
import { csvTable, type Cell } from '$lib/text/csv';
import { decodePadded } from '$lib/text/encoding';
import { writeIdnFile } from '../idn-file/write';
import { decodeFrame } from '../ilda/decode-frame';
import { HEADER, NAME_BYTES } from '../ilda/layout';
import type { IldaFile } from '../ilda/read';
import type { FrameToWrite } from '../ilda/write';
import { writeSvg } from '../ilda/write-svg';
import { BLANKED, type Points } from '../picture/points';
import { recordingOfFrames } from '../recording/pictures';
import { treated } from '../sources/animation-source';
import { ildaAtRate } from '../sources/export';
import { ILDA_CONVERSION, ildaStyleOf, valuesOf } from './options';

export function labelledFrame(file: IldaFile, index: number): Required<FrameToWrite> {
  const { offset, projector } = file.frames[index];
  const nameAt = (field: number): string =>
    decodePadded(file.bytes.subarray(offset + field, offset + field + NAME_BYTES));
  const [name, company] = [nameAt(HEADER.name), nameAt(HEADER.company)];
  return { ...decodeFrame(file.bytes, file.frames[index]), name, company, projector };
}

export function labelledFrames(file: IldaFile): FrameToWrite[] {
  return file.frames.map((_, index) => labelledFrame(file, index));
}

function framesOf(files: readonly IldaFile[], options?: Options): FrameToWrite[] {
  const values = valuesOf(ILDA_CONVERSION, options);
  return files.flatMap(labelledFrames).map((frame) => ({ ...frame, ...treated(frame, values) }));
}

const rateOf = (options?: Options): number => valuesOf(ILDA_CONVERSION, options).framesPerS;

function* rowsOf(frames: readonly Points[]): Generator<Cell[]> {
  for (const [frame, { x, y, z, colour }] of frames.entries()) {
    for (const [i, each] of colour.entries()) {
      const parts = [16, 8, 0].map((shift) => (each >> shift) & 0xff);
      yield [frame + 1, i + 1, x[i], y[i], z[i], ...parts, each & BLANKED ? 1 : 0];
    }
  }
}

const hasSeveralProjectors = (files: readonly IldaFile[]): boolean =>
  files.some(({ frames }) => new Set(frames.map(({ projector }) => projector)).size > 1);

const COLUMNS = ['frame', 'point', 'x', 'y', 'z', 'red', 'green', 'blue', 'blanked'];

/** Several inputs follow one another; in an IDN file each is a stream of its own. */
export const EXPORTS: readonly Export<IldaFile>[] = [
  {
    extension: 'ild',
    label: 'ILDA, mended',
    write: (files, warn, options) =>
      ildaAtRate(framesOf(files, options), rateOf(options), ildaStyleOf(options), warn),
  },
  {
    extension: 'idn',
    label: 'IDN file',
    write(files, _, options) {
      const { pointsPerS, framesPerS } = valuesOf(ILDA_CONVERSION, options);
      return writeIdnFile(
        files.map((file, i) =>
          recordingOfFrames(
            `Show ${i + 1}`,
            framesOf([file], options),
            pointsPerS,
            1e6 / framesPerS,
          ),
        ),
      );
    },
  },
  {
    extension: 'svg',
    label: 'Drawing',
    write(files, warn, options) {
      if (files.some(({ usesDepth }) => usesDepth))
        warn('A drawing is flat, so the depth was left out.');
      if (hasSeveralProjectors(files))
        warn('The frames are for several projectors. They are drawn in file order.');
      return writeSvg(framesOf(files, options), rateOf(options));
    },
  },
  {
    extension: 'csv',
    label: 'Table of points',
    write(files, warn, options) {
      if (hasSeveralProjectors(files))
        warn('The table does not say which projector a frame is for.');
      return csvTable(COLUMNS, rowsOf(framesOf(files, options)));
    },
  },
];
