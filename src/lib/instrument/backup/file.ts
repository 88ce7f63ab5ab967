// A backup is JSON with one line for each setting, so that a person can read it and `diff` can too.
import * as v from 'valibot';
import { messageOf } from '$lib/text/errors';
import { localTime } from '../clock';

export const BACKUP_VERSION = 1;
const KIND = 'fieldbeam-backup';
export const LONGEST_BACKUP = 8_000_000;

const Entry = v.object({
  label: v.string(),
  value: v.union([v.number(), v.boolean(), v.string()]),
  unit: v.optional(v.string()),
  /** The name of a choice. */
  meaning: v.optional(v.string()),
});

const Schema = v.object({
  device: v.pipe(v.string(), v.regex(/^[a-z0-9-]+$/, 'This is no device id')),
  model: v.string(),
  savedAt: v.pipe(
    v.string(),
    v.check((text) => !Number.isNaN(Date.parse(text)), 'This is no time'),
  ),
  identity: v.record(v.string(), v.string()),
  settings: v.record(v.string(), Entry),
});

export type BackupEntry = v.InferOutput<typeof Entry>;
export type Backup = v.InferOutput<typeof Schema>;

export class NewerFile extends Error {}

export function isBackup(head: string): boolean {
  return new RegExp(`^\\s*\\{[^]*"kind"\\s*:\\s*"${KIND}"`).test(head);
}

export function writeBackup({ device, model, savedAt, identity, settings }: Backup): string {
  const lines = (record: object, indent: string): string[] =>
    Object.entries(record).map(
      ([key, value]) => `${indent}${JSON.stringify(key)}: ${JSON.stringify(value)}`,
    );
  const head = lines(
    { kind: KIND, version: BACKUP_VERSION, device, model, savedAt, identity },
    '  ',
  );
  return `{\n${head.join(',\n')},\n  "settings": {\n${lines(settings, '    ').join(',\n')}\n  }\n}\n`;
}

/** Throws, naming the cause, on anything but a whole backup. */
export function readBackup(text: string): Backup {
  if (text.length > LONGEST_BACKUP) throw new Error('This is too large to be a backup.');
  let parsed: { kind?: unknown; version?: unknown } | null;
  try {
    parsed = JSON.parse(text);
  } catch (cause) {
    const what = isBackup(text.slice(0, 1000))
      ? 'The backup is damaged'
      : 'This is no Fieldbeam backup';
    throw new Error(`${what}: ${messageOf(cause)}.`, { cause });
  }
  if (parsed?.kind !== KIND) throw new Error('This is no Fieldbeam backup.');
  const { version } = parsed;
  if (typeof version === 'number' && version > BACKUP_VERSION) {
    throw new NewerFile(
      `This backup has version ${version}, and this Fieldbeam reads up to ${BACKUP_VERSION}. Update Fieldbeam.`,
    );
  }
  if (version !== BACKUP_VERSION)
    throw new Error('The backup is damaged: it states no known version.');
  const { issues, output } = v.safeParse(Schema, parsed);
  if (!issues) return output as Backup;
  throw new Error(`The backup is damaged at ${v.getDotPath(issues[0])}. ${issues[0].message}.`);
}

export function showEntry({ value, unit, meaning }: BackupEntry): string {
  if (typeof value === 'boolean') return value ? 'On' : 'Off';
  return meaning ?? (unit ? `${value} ${unit}` : String(value));
}

/** Such as `pld-ns-backup-2026-03-01-140509.json`. */
export function datedName(device: string, what: string, timeMs: number, extension: string): string {
  const time = localTime(timeMs).replace(' ', '-').replaceAll(':', '');
  return `${device}-${what}-${time}.${extension}`;
}

export interface Difference {
  id: string;
  label: string;
  /** Undefined on the side that lacks the setting. */
  left?: string;
  right?: string;
  isSame: boolean;
}

export function compare(left: Backup, right: Backup): Difference[] {
  const [lefts, rights] = [left, right].map(({ settings }) => new Map(Object.entries(settings)));
  return [...new Map([...lefts, ...rights])].map(([id, { label }]) => {
    const [a, b] = [lefts.get(id), rights.get(id)];
    const isSame = a?.value === b?.value && a?.unit === b?.unit;
    return { id, label, left: a && showEntry(a), right: b && showEntry(b), isSame };
  });
}
