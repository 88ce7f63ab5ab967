// A show with its files, for another computer. It has no place for anything of a projector.
//
//   signature (16) | size of the index (4) | its CRC-32 (4) | the index, as JSON | file | file | …
import * as v from 'valibot';
import { hasBytesAt, viewOf } from '$lib/bytes/bytes';
import { crc32 } from '$lib/bytes/checksums';
import { defineRules, type FindingLog } from '$lib/inspection/finding';
import { LIMITS } from '$lib/inspection/limits';
import { decodeText, encodeText } from '$lib/text/encoding';
import { counted } from '$lib/text/numbers';
import { checkCount } from '$lib/text/errors';
import { checkJsonSize } from '$lib/text/marks';
import { GENERATORS, type Programme } from '../sources/source';
import { EMPTY_TIMELINE, TimelineSchema, type Timeline } from '../timeline/timeline';

export const SHOW_EXTENSION = 'fbshow';
export const CUE_PAGES = 8;

const VERSION = 1;
const SIGNATURE = encodeText('Fieldbeam show\n\0');
const INDEX_AT = SIGNATURE.length + 8;
const MOST_CUES = 2000;

const RULES = defineRules('show-file', {
  badIndex: 'error',
  newerVersion: 'error',
  damagedFile: 'error',
  missingCue: 'warning',
  trailingBytes: 'warning',
});

export interface Enclosed {
  name: string;
  bytes: Uint8Array;
}

export interface Show {
  /** In their order. */
  cues: (Omit<Programme, 'file'> & { id: string; name: string; page: number; file?: Enclosed })[];
  timeline: Timeline;
  music?: Enclosed;
}

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const Cue = v.object({
  id: v.string(),
  name: v.string(),
  page: v.pipe(Count, v.maxValue(CUE_PAGES - 1)),
  kind: v.picklist([...Object.keys(GENERATORS), 'file'] as Programme['kind'][]),
  values: v.record(v.string(), v.union([v.number(), v.string(), v.boolean()])),
  file: v.optional(Count),
});
const Index = v.object({
  version: v.literal(VERSION),
  files: v.array(v.object({ name: v.string(), size: Count, crc32: Count })),
  cues: v.pipe(v.array(Cue), v.maxLength(MOST_CUES)),
  timeline: TimelineSchema,
  music: v.optional(Count),
});

export const isShowFile = (bytes: Uint8Array): boolean => hasBytesAt(bytes, 0, SIGNATURE);

export function* writeShow({ cues, timeline, music }: Show): Generator<Uint8Array> {
  const files: Enclosed[] = [];
  const enclose = (file?: Enclosed): number | undefined => file && files.push(file) - 1;
  const parts = {
    cues: cues.map((cue) => ({ ...cue, file: enclose(cue.file) })),
    music: enclose(music),
  };
  const listed = files.map(({ name, bytes }) => ({
    name,
    size: bytes.length,
    crc32: crc32(bytes),
  }));
  // Parsing drops whatever else the records held.
  const parsed = v.safeParse(Index, { version: VERSION, ...parts, timeline, files: listed });
  if (!parsed.success) throw new Error(`The show cannot be saved. ${parsed.issues[0].message}.`);
  const index = encodeText(JSON.stringify(parsed.output));
  const head = new Uint8Array(INDEX_AT);
  head.set(SIGNATURE);
  viewOf(head).setUint32(SIGNATURE.length, index.length);
  viewOf(head).setUint32(SIGNATURE.length + 4, crc32(index));
  yield* [head, index, ...files.map(({ bytes }) => bytes)];
}

function indexIn(bytes: Uint8Array): { index: unknown; end: number } | undefined {
  if (!isShowFile(bytes) || bytes.length < INDEX_AT) return undefined;
  const end = INDEX_AT + viewOf(bytes).getUint32(SIGNATURE.length);
  const text = bytes.subarray(INDEX_AT, end);
  if (crc32(text) !== viewOf(bytes).getUint32(SIGNATURE.length + 4)) return undefined;
  checkCount(text.length, LIMITS.textBytes, 'bytes in its index');
  const json = decodeText(text);
  checkJsonSize(json);
  try {
    return { index: JSON.parse(json), end };
  } catch {
    return undefined;
  }
}

export function readShow(bytes: Uint8Array, findings: FindingLog): Show {
  const { index: given, end = 0 } = indexIn(bytes) ?? {};
  const parsed = v.safeParse(Index, given, { abortEarly: true });
  if (!parsed.success) {
    if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), given)) {
      const message = `This show is of version ${given.version}, from a newer Fieldbeam. Update Fieldbeam to open it.`;
      findings.add(RULES.newerVersion, { offset: INDEX_AT }, message);
    } else
      findings.add(
        RULES.badIndex,
        { offset: 0 },
        "The show's index is damaged or cut short. Copy the file again.",
      );
    return { cues: [], timeline: EMPTY_TIMELINE };
  }
  const index = parsed.output;
  let offset = end;
  const files = index.files.map(({ name, size, crc32: expected }) => {
    const [at, content] = [offset, bytes.subarray(offset, (offset += size))];
    if (content.length === size && crc32(content) === expected) return { name, bytes: content };
    const message = `${name} is damaged or cut short. Copy the show again.`;
    return void findings.add(
      RULES.damagedFile,
      { offset: Math.min(at, bytes.length - 1) },
      message,
    );
  });
  if (offset < bytes.length)
    findings.add(
      RULES.trailingBytes,
      { offset },
      `${counted(bytes.length - offset, 'byte')} after the show are left out.`,
    );
  const fileAt = (number: number | undefined, owner: string): Enclosed | undefined => {
    if (number !== undefined && number < files.length) return files[number];
    return void findings.add(
      RULES.badIndex,
      { offset: INDEX_AT },
      `The file of ${owner} is not in the show.`,
    );
  };
  const cues = index.cues.map((cue) => ({
    ...cue,
    file: cue.kind === 'file' ? fileAt(cue.file, `the cue "${cue.name}"`) : undefined,
  }));
  const { timeline } = index;
  const ids = new Set(cues.map(({ id }) => id));
  const lost = timeline.clips.filter(({ cueId }) => !ids.has(cueId)).length;
  if (lost > 0)
    findings.add(
      RULES.missingCue,
      { offset: INDEX_AT },
      `The cue of ${counted(lost, 'clip')} is not in the show, so the timeline is dark there.`,
    );
  return { cues, timeline, music: timeline.music && fileAt(index.music, 'the music') };
}
