import { handOver } from '$lib/columns/hand-over';
import { FindingLog } from '$lib/inspection/finding';
import type { Format, Pieces, Warn } from '$lib/inspection/format';
import { InputFile } from '$lib/inspection/input-file';
import { blobOf } from '$lib/inspection/pieces';
import { warningsOf } from '$lib/inspection/report';
import { writeIdnFile } from '../idn-file/write';
import { MOST_RECORDS } from '../ilda/layout';
import type { IldaStyle } from '../ilda/write';
import { checked, type Values } from '../picture/parameters';
import { copyPoints, type Points } from '../picture/points';
import { checkScanner, type Scanner, type ScannerReport } from '../picture/scanner-check';
import { recordingOfFrames } from '../recording/pictures';
import { drawingOfOutlines, drawingSource } from '../sources/drawing-source';
import { ildaAtRate, type Exported } from '../sources/export';
import { byName } from '../sources/sequence';
import { outlinesOf, type SvgDrawing } from '../svg/frames';
import { readSvg } from '../svg/read';
import { isSvg } from '../svg/recognise';
import { SAMPLE_SVG } from '../svg/sample';
import { ildaStyleOf, optionsOf, SVG_CONVERSION, valuesOf } from './options';

export type SvgValues = Values<typeof SVG_CONVERSION>;

export interface SvgQueries {
  picture(values: SvgValues): Points;
  scannerCheck(values: SvgValues, scanner: Scanner): ScannerReport;
  /** The files become frames in the order of their names. Without a style, it is an IDN file. */
  write(files: readonly File[], values: SvgValues, style?: IldaStyle): Promise<Exported>;
}

function framesOf(
  drawings: readonly SvgDrawing[],
  values: SvgValues,
  warn: Warn = () => {},
): Points[] {
  const source = drawingSource('', drawingOfOutlines(outlinesOf(drawings, warn)));
  return source.frames?.(checked(source.parameters, values), values.seconds) ?? [];
}

function written(
  drawings: readonly SvgDrawing[],
  values: SvgValues,
  warn: Warn,
  style?: IldaStyle,
): Pieces {
  if (drawings.some(({ isRefused }) => isRefused))
    throw new Error('A drawing is too detailed for a laser.');
  if (drawings.every(({ strokes }) => strokes.length === 0))
    throw new Error('There is no line to write.');
  const frames = framesOf(drawings, values, warn);
  if (frames.some(({ x }) => x.length === MOST_RECORDS))
    warn(`A frame needs more than ${MOST_RECORDS} points, so its last lines were left out.`);
  if (style) return ildaAtRate(frames, values.framesPerS, style, warn);
  return writeIdnFile([
    recordingOfFrames('Drawing', frames, values.pointsPerS, 1e6 / values.framesPerS),
  ]);
}

async function writeFiles(
  files: readonly File[],
  values: SvgValues,
  style?: IldaStyle,
): Promise<Exported> {
  const [drawings, warnings] = [[] as SvgDrawing[], [] as string[]];
  for (const file of files.toSorted(byName)) {
    const findings = new FindingLog();
    drawings.push(
      readSvg(new InputFile(file.name, new Uint8Array(await file.arrayBuffer())), findings),
    );
    warnings.push(...warningsOf(file.name, findings.list()));
  }
  return {
    content: blobOf(written(drawings, values, (line) => warnings.push(line), style)),
    warnings,
  };
}

export const format: Format<SvgDrawing, SvgQueries> = {
  kind: 'text',
  limits: { lineBytes: Infinity },
  options: optionsOf(SVG_CONVERSION),
  recognise: isSvg,
  read: (file, { findings }) => readSvg(file, findings),
  summarise: ({ strokes }) => ({
    paths: strokes.length,
    vertices: strokes.reduce((sum, { length }) => sum + length, 0),
  }),
  queries(drawing) {
    const still = (values: SvgValues): Points => framesOf([drawing], { ...values, spin: 0 })[0];
    return {
      picture: (values) => handOver(copyPoints(still(values))),
      scannerCheck: (values, scanner) =>
        checkScanner([{ points: still(values), at: 0, pointsPerS: values.pointsPerS }], scanner),
      write: writeFiles,
    };
  },
  exports: [
    {
      extension: 'ild',
      label: 'ILDA',
      write: (drawings, warn, options) =>
        written(drawings, valuesOf(SVG_CONVERSION, options), warn, ildaStyleOf(options)),
    },
    {
      extension: 'idn',
      label: 'IDN file',
      write: (drawings, warn, options) =>
        written(drawings, valuesOf(SVG_CONVERSION, options), warn),
    },
  ],
  sample: () => ({ name: 'sample-sunset.svg', content: [SAMPLE_SVG] }),
};
