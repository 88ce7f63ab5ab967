import type { Export } from '$lib/inspection/format';
import { csvTable, type Cell } from '$lib/text/csv';
import { decodePadded } from '$lib/text/encoding';
import { writeIdnFile } from '../idn-file/write';
import { HEADER, NAME_BYTES } from '../ilda/layout';
import type { IldaFile } from '../ilda/read';
import { writeIlda, type FrameToWrite } from '../ilda/write';
import { writeSvg } from '../ilda/write-svg';
import { BLANKED, frameOf, framesOf, type Points } from '../picture/points';
import { recordingOfFrames } from '../recording/pictures';

export function labelledFrame(file: IldaFile, index: number): Required<FrameToWrite> {
  const { offset, projector } = file.frames[index];
  const nameAt = (field: number): string =>
    decodePadded(file.bytes.subarray(offset + field, offset + field + NAME_BYTES));
  const [name, company] = [nameAt(HEADER.name), nameAt(HEADER.company)];
  return { ...frameOf(file, index), name, company, projector };
}

export function labelledFrames(file: IldaFile): FrameToWrite[] {
  return file.frames.map((_, index) => labelledFrame(file, index));
}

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
    write: (files, warn) => writeIlda(files.flatMap(labelledFrames), {}, warn),
  },
  {
    extension: 'idn',
    label: 'IDN file',
    write(files, warn) {
      if (hasSeveralProjectors(files)) {
        warn('The frames are for several projectors. They were put on one track, in file order.');
      }
      return writeIdnFile(
        files.map((file, i) => recordingOfFrames(`Show ${i + 1}`, framesOf(file))),
      );
    },
  },
  {
    extension: 'svg',
    label: 'Drawing',
    write(files, warn) {
      if (files.some(({ usesDepth }) => usesDepth))
        warn('A drawing is flat, so the depth was left out.');
      if (hasSeveralProjectors(files))
        warn('The frames are for several projectors. They are drawn in file order.');
      return writeSvg(files.flatMap(framesOf));
    },
  },
  {
    extension: 'csv',
    label: 'Table of points',
    write(files, warn) {
      if (hasSeveralProjectors(files))
        warn('The table does not say which projector a frame is for.');
      return csvTable(COLUMNS, rowsOf(files.flatMap(framesOf)));
    },
  },
];
