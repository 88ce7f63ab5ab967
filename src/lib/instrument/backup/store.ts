import { collection } from '$lib/storage/collection';
import type { Backup } from './file';

export interface KeptBackup {
  /** Begins with the device's id and a slash. */
  id: string;
  name: string;
  backup: Backup;
}

export const backups = collection<KeptBackup>('backups');
