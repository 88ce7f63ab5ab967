import { FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { warningsOf } from '$lib/inspection/report';
import { isCapture } from '../capture/pcap';
import { readCapture } from '../capture/read';
import { FIGURE, PATTERN, SHAPE } from '../generators/drawings';
import { isSvg, readSvg } from '../generators/svg';
import { loadText } from '../generators/text';
import { isIdnFile, readIdnFile } from '../idn-file/read';
import { isIlda, readIlda } from '../ilda/read';
import { frameCount } from '../picture/points';
import { drawingSource } from './drawing-source';
import { animationSource, recordingSource } from './file-sources';
import { GENERATORS, type Programme, type ShowFile, type Source } from './source';

export const NOTHING: Source = {
  title: 'Drop a show here, or choose a source',
  parameters: {},
  isMoving: () => false,
  start: () => ({ next: () => undefined }),
  contents: () => ({ frames: [] }),
};

/** Several projectors can play one file without reading it again. */
const read = new WeakMap<Uint8Array, Source>();

export function isShow({ name, bytes }: ShowFile): boolean {
  const file = new InputFile(name, bytes);
  return [isIlda, isCapture, isIdnFile].some((is) => is(bytes)) || isSvg(file);
}

function readShow({ name, bytes }: ShowFile): Source {
  const file = new InputFile(name, bytes);
  const context = { findings: new FindingLog(), progress() {} };
  const withFindings = (source: Source): Source => ({
    ...source,
    warnings: [...warningsOf(name, context.findings.list()), ...(source.warnings ?? [])],
  });
  if (isIlda(bytes)) {
    const animation = readIlda(bytes, context);
    if (frameCount(animation) > 0) return withFindings(animationSource(name, animation));
  } else if (isCapture(bytes) || isIdnFile(bytes)) {
    const timelines = (isCapture(bytes) ? readCapture : readIdnFile)(bytes, context);
    const recordings = timelines.recordings.filter(({ tracks }) => tracks.length > 0);
    if (recordings.length > 0) return withFindings(recordingSource(name, recordings));
  } else if (isSvg(file)) {
    const { strokes, warnings } = readSvg(file);
    return { ...drawingSource(name, { parameters: {}, draw: () => strokes }), warnings };
  }
  throw new Error(`${name} holds nothing to play. Inspect it to see why.`);
}

export async function loadSource({ kind, file }: Programme): Promise<Source> {
  if (kind === 'pattern') return drawingSource(GENERATORS[kind], PATTERN);
  if (kind === 'shape') return drawingSource(GENERATORS[kind], SHAPE, 'plain');
  if (kind === 'figure') return drawingSource(GENERATORS[kind], FIGURE, 'rainbow');
  if (kind === 'text') return drawingSource(GENERATORS[kind], await loadText(), 'plain');
  if (!file) return NOTHING;
  const source = read.get(file.bytes) ?? readShow(file);
  read.set(file.bytes, source);
  return source;
}
