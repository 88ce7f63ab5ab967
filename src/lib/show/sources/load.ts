import { FindingLog, type Finding } from '$lib/inspection/finding';
import type { Format } from '$lib/inspection/format';
import { InputFile } from '$lib/inspection/input-file';
import { format as capture } from '../capture/format';
import { FIGURE, PATTERN, SHAPE } from '../generators/drawings';
import { isSvg, readSvg } from '../generators/svg';
import { loadText } from '../generators/text';
import { format as idnFile } from '../idn-file/format';
import { format as ilda } from '../ilda/format';
import { frameCount } from '../points';
import type { Timelines } from '../recording/queries';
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
  return [ilda, capture, idnFile].some((format) => format.recognise(file)) || isSvg(file);
}

function readShow({ name, bytes }: ShowFile): Source {
  const file = new InputFile(name, bytes);
  const context = { findings: new FindingLog(), progress() {} };
  const withDamage = (source: Source): Source => {
    const error = context.findings.list().find(({ severity }: Finding) => severity === 'error');
    return { ...source, warnings: error ? [`${name} is damaged. ${error.message}`] : [] };
  };
  const timeline = ([capture, idnFile] as Format<Timelines>[]).find((format) =>
    format.recognise(file),
  );
  if (ilda.recognise(file)) {
    const animation = ilda.read(file, context);
    if (frameCount(animation) > 0) return withDamage(animationSource(name, animation));
  } else if (timeline) {
    const recordings = timeline
      .read(file, context)
      .recordings.filter(({ tracks }) => tracks.length > 0);
    if (recordings.length > 0) return withDamage(recordingSource(name, recordings));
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
