// A file that has been read, as columns. Making a source of it costs next to nothing, so the worker
// that plays never does the reading.
import { FIGURE, PATTERN, SHAPE } from '../generators/drawings';
import { loadText } from '../generators/text';
import type { Animation } from '../picture/points';
import type { PackedRecording } from '../recording/packed';
import type { Outlines } from '../svg/frames';
import { animationSource } from './animation-source';
import { drawingOfOutlines, drawingSource, type Planned } from './drawing-source';
import { recordingSource } from './recording-source';
import { GENERATORS, NOTHING, type Programme, type ShowFile, type Source } from './source';

export type Material = { name: string; warnings: string[] } & (
  | { animation: Animation; projectors: Uint8Array }
  | { recordings: PackedRecording[] }
  | { outlines: Outlines; planned?: Planned }
);

export interface Loaded {
  file: ShowFile;
  material: Material;
}

/** What the worker that plays leaves to another, because it takes time by the size of a file. */
export interface Loading {
  /** Throws, naming the cause, if the file holds nothing to play. */
  read(file: ShowFile, values: Programme['values']): Promise<Loaded>;
  /** The same for the file that is stored with a cue or a projector. */
  recall(id: string, values: Programme['values']): Promise<Loaded>;
  /** Without a file, the stored one is deleted. */
  store(id: string, file?: ShowFile): Promise<void>;
  sample(): Promise<ShowFile>;
}

export function sourceOfMaterial(material: Material): Source {
  const { name, warnings } = material;
  if ('animation' in material)
    return { ...animationSource(name, material.animation, material.projectors), warnings };
  if ('recordings' in material) return { ...recordingSource(name, material.recordings), warnings };
  return {
    ...drawingSource(name, drawingOfOutlines(material.outlines), 'own', material.planned),
    warnings,
  };
}

export async function sourceOfGenerator(kind: Programme['kind']): Promise<Source> {
  if (kind === 'pattern') return drawingSource(GENERATORS[kind], PATTERN);
  if (kind === 'shape') return drawingSource(GENERATORS[kind], SHAPE, 'plain');
  if (kind === 'figure') return drawingSource(GENERATORS[kind], FIGURE, 'rainbow');
  if (kind === 'text') return drawingSource(GENERATORS[kind], await loadText(), 'plain');
  return NOTHING;
}

export interface Ready {
  programme: Programme;
  source: Source;
}

/** `load` is called only for a programme that is a file. */
export async function madeReady(
  { kind, values }: Omit<Programme, 'file'>,
  load: () => Promise<Loaded>,
): Promise<Ready> {
  if (kind !== 'file')
    return { programme: { kind, values }, source: await sourceOfGenerator(kind) };
  const { file, material } = await load();
  return { programme: { kind, values, file }, source: sourceOfMaterial(material) };
}
