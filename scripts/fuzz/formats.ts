// The formats of the catalogue. Each kind of cave file has a reader, and so a target, of its own.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { formats } from '$lib/catalogue';
import { FindingLog } from '$lib/inspection/finding';
import type { Companion, Format } from '$lib/inspection/format';
import { InputFile } from '$lib/inspection/input-file';
import { bytesOf } from '$lib/inspection/pieces';
import type { Cave } from '$lib/survey/network/cave';
import { surveyFileOf } from '$lib/survey/share/file';
import { LARGEST_SEED, refusing, type Target } from './target';

const CAVE_ENDINGS = ['svx', 'th', 'dat', 'mak', 'srv', 'top', 'txt', 'zip'];

function realFiles(): InputFile[] {
  const folder = process.env.FIELDBEAM_CORPUS;
  if (!folder || !existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => path.join(folder, name))
    .filter((file) => statSync(file).isFile() && statSync(file).size > 0)
    .map(
      (file) => new InputFile(file, new Uint8Array(readFileSync(file).subarray(0, LARGEST_SEED))),
    );
}

function read(format: Format, file: InputFile, companions?: Companion[]): unknown {
  return format.read(file, { findings: new FindingLog(), progress() {}, companions });
}

function sampleOf(format: Format): InputFile {
  const { name, content } = format.sample();
  return new InputFile(name, bytesOf(content));
}

function formatTarget(
  name: string,
  format: Format,
  seeds: InputFile[],
  companions?: Companion[],
): Target {
  return {
    name,
    seeds: seeds.map(({ bytes }) => bytes.subarray(0, LARGEST_SEED)),
    run(bytes) {
      const file = new InputFile(path.basename(seeds[0].name), bytes);
      // Open as… reads a file whatever these say.
      for (const ask of [format.recognise, format.resembles, format.hasIncludes]) ask?.(file);
      if (bytes.length === 0 || format.refuse?.(file)) return;
      const contents = read(format, file, companions);
      format.summarise(contents);
      format.queries(contents);
      const chosen = format.exports[bytes.length % format.exports.length];
      if (chosen) refusing(() => bytesOf(chosen.write([contents], () => {})));
    },
  };
}

function caveTargets(format: Format, real: InputFile[]): Target[] {
  const cave = read(format, sampleOf(format));
  const written = format.exports
    .filter(({ extension }) => CAVE_ENDINGS.includes(extension))
    .map(
      ({ extension, write }) => new InputFile(`a.${extension}`, bytesOf(write([cave], () => {}))),
    );
  const project =
    ';WALLS Project file\n.BOOK Cave\n.NAME CAVE\n.STATUS 3\n.SURVEY Trip\n.NAME TRIP\n.ENDBOOK\n';
  written.push(new InputFile('a.wpj', bytesOf([project])));
  written.push(
    new InputFile('a.shared', bytesOf([surveyFileOf({ ...(cave as Cave).survey, id: 'a' })])),
  );
  return [...CAVE_ENDINGS, 'wpj', 'shared'].flatMap((ending) => {
    const seeds = [...written, ...real].filter(({ name }) =>
      name.toLowerCase().endsWith(`.${ending}`),
    );
    return seeds.length > 0 ? formatTarget(`survey-${ending}`, format, seeds) : [];
  });
}

export async function formatTargets(): Promise<Target[]> {
  const real = realFiles();
  const loaded = await Promise.all(
    formats.map(async (entry) => {
      const { format } = await entry.load();
      return { ...entry, format, own: real.filter((file) => format.recognise(file)) };
    }),
  );
  return loaded.flatMap(({ id, format, own, companions: wanted }) => {
    const seeds = [sampleOf(format), ...own];
    if (id === 'survey') {
      const tables = seeds.filter(({ name }) => name.endsWith('.csv'));
      return [formatTarget(id, format, tables), ...caveTargets(format, own)];
    }
    const companions = loaded
      .filter((other) => wanted?.includes(other.id))
      .flatMap((other) =>
        [sampleOf(other.format), ...other.own].map((file) => ({
          format: other.id,
          contents: read(other.format, file),
        })),
      );
    return [
      formatTarget(id, format, seeds),
      ...(wanted ? [formatTarget(`${id}-with-companions`, format, seeds, companions)] : []),
    ];
  });
}
