import { decodeText, toAsciiCompatible } from '$lib/text/encoding';
import { isBackup, readBackup } from '../backup/file';
import { backups } from '../backup/store';
import { isLog } from '../log/file';
import type { Connection } from './connection.svelte';

const HEAD_BYTES = 4096;

export async function textOf(file: Blob): Promise<string> {
  return decodeText(toAsciiCompatible(new Uint8Array(await file.arrayBuffer())));
}

/** Keeps a backup or replays a log, if the file is one and is of this device. */
export async function openDeviceFile(
  file: File,
  connection: Connection,
): Promise<{ backupId?: string } | undefined> {
  const { id: device } = connection.entry;
  const head = await textOf(file.slice(0, HEAD_BYTES));
  if (isLog(head) && /^device:\s*(\S+)/m.exec(head)?.[1] === device) {
    await connection.replay(await textOf(file));
    return {};
  }
  if (!isBackup(head)) return undefined;
  const backup = readBackup(await textOf(file));
  if (backup.device !== device) {
    throw new Error(
      `${file.name} is a backup of another device, "${backup.device}". Open it on that device's page.`,
    );
  }
  const id = `${device}/${new Date().toISOString()}`;
  await backups.put({ id, name: file.name, backup });
  return { backupId: id };
}
