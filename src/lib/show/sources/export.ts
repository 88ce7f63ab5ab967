import type { Pieces, Warn } from '$lib/inspection/format';
import { blobOf } from '$lib/inspection/pieces';
import { writeIdnFile } from '../idn-file/write';
import { ildaFramesOf } from '../ilda/from-recordings';
import { writeIlda, type FrameToWrite, type IldaStyle } from '../ilda/write';
import { checked } from '../picture/parameters';
import { FRAMES_PER_S } from '../picture/timing';
import { packRecording } from '../recording/packed';
import { recordingOfFrames } from '../recording/pictures';
import { loadSource, readRecordings } from './load';
import { speedOf } from './position';
import { recordingPlayed } from './recording-source';
import { bytesOfFile, type Programme } from './source';

export interface ExportChoice {
  /** Without one, the export is an IDN file. */
  ilda?: IldaStyle;
  /** How long a generator that moves is run. */
  seconds: number;
  pointsPerS: number;
}

export interface Exported {
  content: Blob;
  warnings: string[];
}

export function ildaAtRate(
  frames: readonly FrameToWrite[],
  framesPerS: number,
  style: IldaStyle,
  warn: Warn,
): Pieces {
  if (framesPerS !== FRAMES_PER_S && frames.length > 1)
    warn(`An ILDA file holds no frame rate. Set its player to ${framesPerS} frames a second.`);
  return writeIlda(frames, style, warn);
}

/** The source as it is: a projector's geometry and zones belong to its room, and are not applied. */
export async function exportProgramme(
  programme: Programme,
  { ilda, seconds, pointsPerS }: ExportChoice,
): Promise<Exported> {
  const source = await loadSource(programme);
  const values = checked(source.parameters, programme.values);
  const warnings = [...(source.warnings ?? [])];
  const warn = (message: string): void => void warnings.push(message);
  const { file } = programme;
  if (speedOf(values) !== 1)
    warn(`The file is at the source's own speed, not at ${values.speed} %.`);
  if (!source.frames && file) {
    const recordings = readRecordings(await bytesOfFile(file));
    const played = [recordings[recordingPlayed(recordings.map(packRecording), values)]];
    const pieces = ilda ? writeIlda(ildaFramesOf(played, warn), ilda, warn) : writeIdnFile(played);
    return { content: blobOf(pieces), warnings };
  }
  const [frames, framesPerS] = [source.frames?.(values, seconds) ?? [], Number(values.framesPerS)];
  const pieces = ilda
    ? ildaAtRate(frames, framesPerS, ilda, warn)
    : writeIdnFile([
        recordingOfFrames(file?.name ?? source.title, frames, pointsPerS, 1e6 / framesPerS),
      ]);
  return { content: blobOf(pieces), warnings };
}
