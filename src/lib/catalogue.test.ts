// The rules of docs/adding-a-format.md, held against each line of the catalogue.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { corpusPath, NO_CORPUS, noCorpus } from '../../tests/rigs/corpus';
import { MORE_SAMPLES, REAL_FILES, WRITTEN_NAMES } from '../../tests/rigs/samples';
import { formats } from './catalogue';
import { inspectBatch } from './inspection/batch/batch';
import { countFindings } from './inspection/finding';
import { inMemory } from './inspection/given-file';
import { InputFile } from './inspection/input-file';
import { bytesOf } from './inspection/pieces';

const loaded = await Promise.all(
  formats.map(async ({ id, load }) => ({ id, format: (await load()).format })),
);

const samples = [
  ...loaded.map(({ id, format }) => {
    const { name, content } = format.sample();
    return { id, name, bytes: bytesOf(content) };
  }),
  ...MORE_SAMPLES.map(({ id, name, text }) => ({ id, name, bytes: bytesOf([text]) })),
].map((sample) => {
  const { format } = loaded.find(({ id }) => id === sample.id);
  // A format that no content can prove is only ever opened by hand.
  const isByHand =
    !format.recognise(new InputFile(sample.name, sample.bytes)) && !!format.resembles;
  return { ...sample, format, as: isByHand ? sample.id : undefined };
});

async function opened(name, bytes, as?, beside = []) {
  const files = [{ name, bytes }, ...beside].map(inMemory);
  for await (const item of inspectBatch(files, formats, { as })) return item;
}

const claimants = (name, bytes) =>
  loaded.filter(({ format }) => format.recognise(new InputFile(name, bytes))).map(({ id }) => id);

const isText = (bytes) => !bytes.subarray(0, 4096).some((byte) => byte < 9);

const NONSENSE = ['qwzx vbnm plugh', 'zork 12 frob 7.5', '?? 1'];

describe.each(samples)('$id: $name', ({ id, name, bytes, format, as }) => {
  test('is read without an error, and no other format claims it', async () => {
    expect(claimants(name, bytes)).toEqual(as ? [] : [id]);
    const { report } = await opened(name, bytes, as);
    expect(report.format).toBe(id);
    expect(report.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    if (as) expect((await opened(name, bytes)).report.plausible).toContain(id);
  });

  test('is known by its content, whatever its name', async () => {
    const [named, nameless] = [await opened(name, bytes, as), await opened('x', bytes, as)];
    expect(nameless.report.format).toBe(named.report.format);
  });

  test('opened as any other format gives an error, and no crash', async () => {
    for (const other of loaded.filter((each) => each.id !== id)) {
      const twin = samples.find((each) => each.id === other.id).as && as;
      if (twin) continue;
      const { findings } = (await opened(name, bytes, other.id)).report;
      const errors = findings
        .filter(({ severity }) => severity === 'error')
        .map(({ rule }) => rule);
      expect(errors, other.id).not.toEqual([]);
      expect(errors, `${other.id}: ${findings[0]?.message}`).not.toContain('file/unreadable');
    }
  });

  test.runIf(isText(bytes))('a line of nonsense anywhere gives a finding', async () => {
    const lines = Buffer.from(bytes)
      .toString('latin1')
      .split(/(?<=\n)/);
    const clean = countFindings((await opened(name, bytes, as)).report.findings);
    const all = Array.from({ length: lines.length + 1 }, (_, i) => i);
    const middle = fc.sample(fc.constantFrom(...all), { seed: 13, numRuns: 12 });
    const silent = [];
    for (const at of new Set([...all.slice(0, 30), ...middle, ...all.slice(-3)])) {
      for (const ending of at === lines.length ? ['\n', ''] : ['\n']) {
        const nonsense = NONSENSE[at % NONSENSE.length] + ending;
        const changed = Buffer.from(lines.toSpliced(at, 0, nonsense).join(''), 'latin1');
        const { report } = await opened(name, changed, as);
        if (report.format && countFindings(report.findings) <= clean) silent.push(at + 1);
      }
    }
    expect(silent, 'lines where it passed in silence').toEqual([]);
  });

  test.each(format.exports)('.$extension is read back, or refused by name', async (each) => {
    const source = await opened(name, bytes, as);
    const write = (one) => bytesOf(one.write([source.opened.contents], () => {}));
    let written;
    const beside = [];
    try {
      written = write(each);
      // A Compass project only names the file that has the shots.
      if (each.extension === 'mak') {
        const bytes = write(format.exports.find(({ extension }) => extension === 'dat'));
        beside.push({ name: /^#([^,;]+)/m.exec(Buffer.from(written).toString())[1], bytes });
      }
    } catch ({ message }) {
      // A strict writer may decline, in a sentence.
      return expect(message).toMatch(/^(There|The|No|A) .*\.$/);
    }
    const { report } = await opened(`written.${each.extension}`, written, undefined, beside);
    if (!report.format)
      return expect(report.findings[0].message).toMatch(WRITTEN_NAMES[each.extension]);
    expect(report.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    for (const key of ['legs', 'splays', 'lengthM', 'frames', 'points', 'samples']) {
      const [before, after] = [source.report.summary[key], report.summary[key]];
      if (before !== undefined && after !== undefined) expect(after, key).toBeCloseTo(before, 1);
    }
  });
});

test.skipIf(noCorpus)(`no format claims another's real files (skipped if ${NO_CORPUS})`, () => {
  const root = corpusPath('');
  const files = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(root, path.join(entry.parentPath, entry.name)));
  expect(files.length).toBeGreaterThan(100);
  const wrong = files.flatMap((name) => {
    const owner = REAL_FILES.find(([pattern]) => pattern.test(name))?.[1];
    const others = claimants(name, readFileSync(path.join(root, name))).filter(
      (id) => id !== owner,
    );
    return others.map((id) => `${id} claims ${name}`);
  });
  expect(wrong).toEqual([]);
});
