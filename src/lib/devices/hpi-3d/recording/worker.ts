// Recordings are read in a worker of their own, so that an export never holds up the decoder.
import { expose } from 'comlink';
import { handOver } from '$lib/columns/hand-over';
import { csvOf, spectrumIn, traceOf } from './playback';
import type { Recording } from './store';

type Progress = (fraction: number) => void;

const playback = {
  trace: (...args: Parameters<typeof traceOf>) => traceOf(...args).then(handOver),
  spectrum: (...args: Parameters<typeof spectrumIn>) => spectrumIn(...args).then(handOver),
  /** Each piece becomes a Blob at once, which the browser may move to disk. */
  async csv(recording: Recording, progress: Progress): Promise<Blob> {
    const pieces: Blob[] = [];
    for await (const piece of csvOf(recording, progress)) pieces.push(new Blob([piece]));
    return new Blob(pieces);
  },
  async csvInto(
    file: FileSystemFileHandle,
    recording: Recording,
    progress: Progress,
  ): Promise<void> {
    const stream = await file.createWritable();
    for await (const piece of csvOf(recording, progress)) await stream.write(piece);
    await stream.close();
  },
};

export type Playback = typeof playback;

expose(playback);
