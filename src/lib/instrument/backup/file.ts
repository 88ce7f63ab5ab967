// A backup is JSON with one line for each setting, so that a person can read it and `diff` can too.
import * as v from 'valibot';
import { crc32 } from '$lib/bytes/checksums';
import { hex } from '$lib/bytes/hex';
import { latin1 } from '$lib/text/encoding';
import { messageOf } from '$lib/text/errors';
import { counted } from '$lib/text/numbers';
import { checkJsonSize } from '$lib/text/marks';
import { localTime } from '../clock';

/** Version 2 added `caveat`, `lacks` and `files`. A backup with none of them is written as version 1. */
export const BACKUP_VERSION = 2;
const KIND = 'fieldbeam-backup';
export const LONGEST_BACKUP = 64_000_000;
/** Base64 makes them a third longer. */
export const MOST_FILE_BYTES = 40_000_000;

const Entry = v.object({
  label: v.string(),
  value: v.union([v.number(), v.boolean(), v.string()]),
  unit: v.optional(v.string()),
  /** The name of a choice. */
  meaning: v.optional(v.string()),
});

const Lack = v.object({
  label: v.string(),
  reason: v.string(),
  /** The device says that it has no such thing, so nothing is lost. */
  isAbsent: v.optional(v.boolean()),
});

const File = v.pipe(
  v.object({ bytes: v.number(), crc32: v.string(), base64: v.string() }),
  v.check((file) => isWhole(file), 'The file does not match its checksum'),
);

const Schema = v.object({
  device: v.pipe(v.string(), v.regex(/^[a-z0-9-]+$/, 'This is no device id')),
  model: v.string(),
  savedAt: v.pipe(
    v.string(),
    v.check((text) => !Number.isNaN(Date.parse(text)), 'This is no time'),
  ),
  identity: v.record(v.string(), v.string()),
  settings: v.record(v.string(), Entry),
  /** Why the values may be wrong. */
  caveat: v.optional(v.string()),
  /** By the id of a setting, or by `fileId`. */
  lacks: v.optional(v.record(v.string(), Lack)),
  files: v.optional(v.record(v.string(), File)),
});

export interface BackupFile {
  bytes: number;
  crc32: string;
  base64: string;
}

export const fileId = (name: string): string => `file:${name}`;

export function packFile(bytes: Uint8Array): BackupFile {
  return { bytes: bytes.length, crc32: hex(crc32(bytes), 8), base64: btoa(latin1(bytes)) };
}

export function unpackFile({ base64 }: BackupFile): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

function isWhole(file: BackupFile): boolean {
  try {
    return hex(crc32(unpackFile(file)), 8) === file.crc32;
  } catch {
    return false;
  }
}

/** What could not be read, though the device may have it. */
export function missingFrom({ lacks = {} }: Backup): string[] {
  return Object.values(lacks).flatMap(({ label, reason, isAbsent }) =>
    isAbsent ? [] : `${label}: ${reason}`,
  );
}

export type BackupEntry = v.InferOutput<typeof Entry>;
export type Backup = v.InferOutput<typeof Schema>;

export class NewerFile extends Error {}

export function isBackup(head: string): boolean {
  return new RegExp(`^\\s*\\{[^]*"kind"\\s*:\\s*"${KIND}"`).test(head);
}

export function writeBackup(backup: Backup): string {
  const { device, model, savedAt, identity, caveat, lacks, settings, files } = backup;
  const lines = (record: object, indent: string): string[] =>
    Object.entries(record).flatMap(([key, value]) =>
      value === undefined ? [] : `${indent}${JSON.stringify(key)}: ${JSON.stringify(value)}`,
    );
  const version = caveat || lacks || files ? BACKUP_VERSION : 1;
  const head = lines({ kind: KIND, version, device, model, savedAt, identity, caveat }, '  ');
  const lists = Object.entries({ lacks, settings, files }).flatMap(([key, record]) =>
    record ? `  "${key}": {\n${lines(record, '    ').join(',\n')}\n  }` : [],
  );
  return `{\n${[...head, ...lists].join(',\n')}\n}\n`;
}

/** Throws, naming the cause, on anything but a whole backup. */
export function readBackup(text: string): Backup {
  if (text.length > LONGEST_BACKUP) throw new Error('This is too large to be a backup.');
  checkJsonSize(text);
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
  if (version !== 1 && version !== BACKUP_VERSION)
    throw new Error('The backup is damaged: it states no known version.');
  const { issues, output } = v.safeParse(Schema, parsed, { abortEarly: true });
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

/** The settings, and then each file by its size and checksum. */
export function entriesOf({ settings, files = {} }: Backup): [id: string, BackupEntry][] {
  const ofFiles = Object.entries(files).map(([name, file]): [string, BackupEntry] => [
    fileId(name),
    { label: `File ${name}`, value: `${counted(file.bytes, 'byte')}, CRC ${file.crc32}` },
  ]);
  return [...Object.entries(settings), ...ofFiles];
}

/** What one side could not read is never the same as the other's. */
export function compare(left: Backup, right: Backup): Difference[] {
  const [lefts, rights] = [left, right].map((backup) => new Map(entriesOf(backup)));
  const unread = [left, right].map(
    ({ lacks = {} }) => new Map(Object.entries(lacks).filter(([, { isAbsent }]) => !isAbsent)),
  );
  const all = new Map<string, { label: string }>([...lefts, ...rights, ...unread[0], ...unread[1]]);
  return [...all].map(([id, { label }]) => {
    const [a, b] = [lefts.get(id), rights.get(id)];
    const isSame = a !== undefined && a.value === b?.value && a.unit === b?.unit;
    const [one, other] = [a, b].map((entry, side) =>
      entry ? showEntry(entry) : unread[side].has(id) ? 'not read' : undefined,
    );
    return { id, label, left: one, right: other, isSame };
  });
}
