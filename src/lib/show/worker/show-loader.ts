import { handOver } from '$lib/columns/hand-over';
import { countFindings, FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { checkFileSize } from '$lib/inspection/limits';
import { blobOf, bytesOf } from '$lib/inspection/pieces';
import { warningsOf } from '$lib/inspection/report';
import { latin1 } from '$lib/text/encoding';
import { writeIdnFile } from '../idn-file/write';
import { sampleFrames } from '../ilda/sample';
import { writeIlda } from '../ilda/write';
import { recordingOfReel } from '../monitor/reel';
import { addCue, listCues, storedFile, storeFile, type Cue } from '../output/show-records';
import type { Values } from '../picture/parameters';
import { isShowFile, readShow, writeShow, type Show } from '../show-file/show-file';
import { exportProgramme, type Exported } from '../sources/export';
import { isLaserFile, readMaterial } from '../sources/load';
import { madeReady, type Loaded, type Loading, type Ready } from '../sources/material';
import { packSequence } from '../sources/sequence';
import { bytesOfFile, type Programme, type ShowFile } from '../sources/source';
import { isSvg } from '../svg/recognise';
import { recordingOfTimeline } from '../timeline/render';
import type { Timeline } from '../timeline/timeline';
import type { Music } from '../timeline/track-source';
import { gatherShow, replaceShow } from './stored-show';

export type FileKind = 'laser' | 'drawing' | 'music' | 'show' | 'other';

/** As far as an IDN file that has lost its header is searched. */
const HEAD_BYTES = 4e6;
/** WAV, MP3 with a tag and without, AAC, Ogg, FLAC, MP4 and WebM. The browser has the last word. */
const SOUND =
  /^(RIFF.{4}WAVE|ID3|\xff[\xe2\xe3\xf0-\xfb]|OggS|fLaC|.{4}ftyp(M4A|mp4|iso|dash)|.\x45\xdf\xa3)/s;

/** A copy that stays as it is when the file on the disk changes. */
const asBlob = ({ name }: ShowFile, bytes: Uint8Array): ShowFile => ({
  name,
  bytes: blobOf([bytes]),
});

/** The loading worker: all that takes time by the size of a file, away from the worker that plays. */
export class ShowLoader implements Loading {
  readonly exportProgramme = exportProgramme;
  readonly store = storeFile;

  async kindOf(file: File): Promise<FileKind> {
    const head = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer());
    if (isShowFile(head)) return 'show';
    if (SOUND.test(latin1(head.subarray(0, 12)))) return 'music';
    if (isLaserFile(head)) return 'laser';
    return isSvg(new InputFile(file.name, head)) ? 'drawing' : 'other';
  }

  /** Drawings as the frames of one show. */
  async join(drawings: File[]): Promise<ShowFile> {
    checkFileSize(drawings.reduce((sum, { size }) => sum + size, 0));
    const frames = drawings.map(async (file) => ({
      name: file.name,
      bytes: new Uint8Array(await file.arrayBuffer()),
    }));
    const joined = packSequence(await Promise.all(frames));
    return asBlob(joined, await bytesOfFile(joined));
  }

  async read(file: ShowFile, values: Values): Promise<Loaded> {
    checkFileSize('size' in file.bytes ? file.bytes.size : file.bytes.length);
    const bytes = await bytesOfFile(file);
    return handOver({
      file: asBlob(file, bytes),
      material: await readMaterial({ ...file, bytes }, values),
    });
  }

  async recall(id: string, values: Values): Promise<Loaded> {
    return this.read(await storedFile(id), values);
  }

  async stored(id: string): Promise<ShowFile> {
    const file = await storedFile(id);
    return asBlob(file, await bytesOfFile(file));
  }

  async sample(): Promise<ShowFile> {
    return { name: 'sample-knot.ild', bytes: blobOf([bytesOf(writeIlda(sampleFrames()))]) };
  }

  addCue(name: string, programme: Programme, page: number): Promise<Cue> {
    return addCue(name, programme, page);
  }

  /** Throws, and stores nothing, if the file holds nothing to play. */
  async addFileAsCue(given: ShowFile, page: number): Promise<{ cue: Cue; warnings: string[] }> {
    const { file, material } = await this.read(given, {});
    const cue = await addCue(file.name, { kind: 'file', values: {}, file }, page);
    return { cue, warnings: material.warnings };
  }

  async exportTimeline(
    timeline: Timeline,
    music: Music | undefined,
    pointsPerS: number,
  ): Promise<Exported> {
    const [ready, warnings] = [new Map<string, Ready>(), [] as string[]];
    for (const cue of await listCues()) {
      if (!timeline.clips.some(({ cueId }) => cueId === cue.id)) continue;
      ready.set(cue.id, await madeReady(cue, () => this.recall(cue.id, cue.values)));
      warnings.push(...(ready.get(cue.id)?.source.warnings ?? []));
    }
    const recording = recordingOfTimeline(timeline, ready, music, pointsPerS, (line) =>
      warnings.push(line),
    );
    return { content: blobOf(writeIdnFile([recording])), warnings };
  }

  /** What the monitor recorded, as an IDN file. */
  async exportReel(reel: Blob): Promise<Blob> {
    return blobOf(writeIdnFile([recordingOfReel(new Uint8Array(await reel.arrayBuffer()))]));
  }

  async saveShow(timeline: Timeline): Promise<Blob> {
    const content = blobOf(writeShow(await gatherShow(timeline)));
    checkFileSize(content.size);
    return content;
  }

  /** Throws, and changes nothing, if any of the file is damaged. Resolves with its warnings. */
  async openShow(file: File): Promise<string[]> {
    checkFileSize(file.size);
    const findings = new FindingLog();
    const show: Show = readShow(new Uint8Array(await file.arrayBuffer()), findings);
    const lines = warningsOf(file.name, findings.list());
    if (countFindings(findings.list(), 'error') > 0) throw new Error(lines.slice(0, 3).join(' '));
    await replaceShow(show);
    return lines;
  }
}
