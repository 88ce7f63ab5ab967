import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { messageOf } from '$lib/bytes/errors';
import { formats } from '$lib/catalogue';
import { InputFile } from '$lib/inspection/input-file';
import { inspect, refusal, type Inspection } from '$lib/inspection/inspect';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file or folder.',
  EISDIR: 'It is a folder. Name the files in it.',
  EACCES: 'Permission is denied.',
  ENOSPC: 'The disk is full.',
  ERR_FS_FILE_TOO_LARGE: 'It is over the limit of 2 GB.',
};

export function causeOf(thrown: unknown): string {
  return CAUSES[(thrown as NodeJS.ErrnoException).code ?? ''] ?? messageOf(thrown);
}

/** Never rejects: a file that cannot be read gets a report that says so. */
export async function inspectPath(file: string): Promise<Inspection> {
  const name = path.basename(file);
  try {
    const { buffer, byteOffset, length } = await readFile(file);
    return await inspect(new InputFile(name, new Uint8Array(buffer, byteOffset, length)), formats);
  } catch (thrown) {
    return { report: refusal(name, 'unreadable', `The file cannot be read. ${causeOf(thrown)}`) };
  }
}

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\ufffd');
}
