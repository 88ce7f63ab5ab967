// Reads any file that can be played. This is slow work, and never runs in the worker that plays.
import { FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { warningsOf } from '$lib/inspection/report';
import { isCapture } from '../capture/pcap';
import { readCapture } from '../capture/read';
import { isIdnFile, readIdnFile } from '../idn-file/read';
import { decodeAll, isIlda, readIlda } from '../ilda/read';
import { checked, type Values } from '../picture/parameters';
import { packRecording } from '../recording/packed';
import type { Recording } from '../recording/recording';
import { outlinesOf, type SvgDrawing } from '../svg/frames';
import { isSvg } from '../svg/recognise';
import { drawingOfOutlines, planAhead } from './drawing-source';
import { sourceOfGenerator, sourceOfMaterial, type Material } from './material';
import { isSequence, unpackSequence } from './sequence';
import { bytesOfFile, type Programme, type ShowFile, type Source } from './source';

const isRecorded = (bytes: Uint8Array): boolean => isCapture(bytes) || isIdnFile(bytes);

/** For the files that are a show each by itself, unlike drawings. */
export const isLaserFile = (bytes: Uint8Array): boolean => isIlda(bytes) || isRecorded(bytes);

export function readRecordings(bytes: Uint8Array, findings = new FindingLog()): Recording[] {
  const context = { findings, progress() {} };
  if (isCapture(bytes))
    return readCapture(bytes, context).recordings.filter(({ tracks }) => tracks.length);
  const { recordings, lists } = readIdnFile(bytes, context);
  return recordings
    .map((recording, i) => {
      // A last frame that takes long to scan does not make the show longer than its last message says.
      const [closeUs, isClosed] = [
        lists[i].at(-1)?.timeUs ?? 0,
        recording.tracks.every(({ pieces }) => pieces.at(-1)?.closedUs),
      ];
      const isPast = recording.tracks.every(({ pieces }) => (pieces.at(-1)?.timeUs ?? 0) < closeUs);
      return isClosed && isPast
        ? { ...recording, durationUs: Math.min(recording.durationUs, closeUs) }
        : recording;
    })
    .filter(({ tracks }) => tracks.length > 0);
}

async function readDrawings(name: string, files: InputFile[], values: Values): Promise<Material> {
  const { readSvg } = await import('../svg/read');
  const warnings: string[] = [];
  const drawings = files.map((file): SvgDrawing => {
    const findings = new FindingLog();
    const drawing = readSvg(file, findings);
    const lines = warningsOf(file.name, findings.list());
    if (drawing.isRefused) throw new Error(lines.join(' '));
    warnings.push(...lines);
    return drawing;
  });
  if (drawings.every(({ strokes }) => strokes.length === 0))
    throw new Error(warnings.slice(0, 4).join(' '));
  const material = {
    name,
    warnings,
    outlines: outlinesOf(drawings, (line) => warnings.push(line)),
  };
  const { parameters } = sourceOfMaterial(material);
  return {
    ...material,
    planned: planAhead(drawingOfOutlines(material.outlines), checked(parameters, values)),
  };
}

/** Throws, naming the cause, if the file holds nothing to play. */
export async function readMaterial(given: ShowFile, values: Values = {}): Promise<Material> {
  const { name } = given;
  const bytes = await bytesOfFile(given);
  const [file, findings] = [new InputFile(name, bytes), new FindingLog()];
  const warnings = (): string[] => warningsOf(name, findings.list());
  if (isIlda(bytes)) {
    const ilda = readIlda(bytes, { findings, progress() {} });
    const [{ frames }, { points, starts }] = [ilda, decodeAll(ilda)];
    const projectors = Uint8Array.from(frames, ({ projector }) => projector);
    if (frames.length > 0)
      return { name, warnings: warnings(), animation: { points, starts }, projectors };
  } else if (isSequence(bytes)) return readDrawings(name, unpackSequence(bytes), values);
  else if (isRecorded(bytes)) {
    const recordings = readRecordings(bytes, findings).map(packRecording);
    if (recordings.length > 0) return { name, warnings: warnings(), recordings };
  } else if (isSvg(file)) return readDrawings(name, [file], values);
  throw new Error(`${name} holds nothing to play. Inspect it to see why.`);
}

export async function loadSource({ kind, values, file }: Programme): Promise<Source> {
  return kind === 'file' && file
    ? sourceOfMaterial(await readMaterial(file, values))
    : sourceOfGenerator(kind);
}
