import { blobOf } from '$lib/inspection/pieces';
import { writeIdnFile } from '../idn-file/write';
import { ildaFramesOf } from '../ilda/from-recordings';
import { writeIlda, type IldaStyle } from '../ilda/write';
import { checked } from '../picture/parameters';
import { recordingOfFrames } from '../recording/pictures';
import { loadSource } from './load';
import type { Programme } from './source';

export interface ExportChoice {
  /** Without one, the export is an IDN file. */
  ilda?: IldaStyle;
  /** How long a generator that moves is run. */
  seconds: number;
  pointsPerS: number;
}

/** The source as it is: a projector's geometry and zones belong to its room, and are not applied. */
export async function exportProgramme(
  programme: Programme,
  { ilda, seconds, pointsPerS }: ExportChoice,
): Promise<{ content: Blob; warnings: string[] }> {
  const source = await loadSource(programme);
  const contents = source.contents(checked(source.parameters, programme.values), seconds);
  const warnings = [...(source.warnings ?? [])];
  const warn = (message: string): void => void warnings.push(message);
  const name = programme.file?.name ?? source.title;
  const pieces = ilda
    ? writeIlda('frames' in contents ? contents.frames : ildaFramesOf([contents], warn), ilda, warn)
    : writeIdnFile([
        'frames' in contents
          ? recordingOfFrames(name, contents.frames, pointsPerS, contents.frameUs)
          : contents,
      ]);
  return { content: blobOf(pieces), warnings };
}
