import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { concatBytes, equalBytes, viewOf } from '$lib/bytes/bytes';
import { randomFrom } from '$lib/maths/random';
import { encodeText } from '$lib/text/encoding';
import { damaged } from '../../../../tests/rigs/reading';
import { lacks } from '../../../../tests/rigs/tools';
import { unpack } from './unpack';

const random = randomFrom(3);
// Long enough for `compress` to fill its table, and changing enough for it to clear it.
const TEXT = encodeText(
  Array.from({ length: 60_000 }, (_, i) =>
    i < 30_000 ? `10 ${random()}\n` : `${random().toString(36)}\n`,
  ).join(''),
);
const SHORT = encodeText('aaaaaaaaaaaaaaaabababababab');
const gz = (bytes) => new Uint8Array(gzipSync(bytes));
const opened = (bytes, formats = []) => unpack({ name: 'f', bytes }, formats);

async function expectOnly(packed, expected) {
  const [member, ...others] = await opened(packed);
  expect([equalBytes(member.bytes, expected), member.damage, member.refusal, others]).toEqual([
    true,
    undefined,
    undefined,
    [],
  ]);
}

test('gzip, also in several members', async () => {
  await expectOnly(gz(TEXT), TEXT);
  await expectOnly(concatBytes([gz(SHORT), gz(TEXT)]), concatBytes([SHORT, TEXT]));
});

test('a gzip file that is cut short gives its beginning, and says so', async () => {
  const [{ bytes, damage }] = await opened(gz(TEXT).subarray(0, 200_000));
  expect(bytes.length).toBeGreaterThan(200_000);
  expect([equalBytes(bytes, TEXT.subarray(0, bytes.length)), damage]).toEqual([
    true,
    expect.stringContaining('cut short'),
  ]);
});

test('a wrong gzip checksum is noticed', async () => {
  const packed = gz(SHORT);
  packed[packed.length - 6] ^= 1;
  expect((await opened(packed))[0].damage).toMatch(/damaged/);
});

describe.skipIf(lacks('compress', 'tar'))('from the real programs', () => {
  const run = (program, args, input?) =>
    new Uint8Array(execFileSync(program, args, { input, maxBuffer: 1 << 26 }));

  test.each([10, 12, 16])('.Z with codes of up to %i bits', async (bits) => {
    for (const text of [SHORT, TEXT])
      await expectOnly(run('compress', ['-fc', `-b${bits}`], text), text);
  });

  test.each(['gnu', 'posix'])('a long name in a %s tar file', async (format) => {
    const name = `${'long'.repeat(40)}.txt`;
    const args = ['c', `--format=${format}`, `--transform=s/LICENSE/${name}/`];
    const members = await opened(run('tar', [...args, 'LICENSE', 'static/icon.svg']));
    expect(members.map((each) => [each.name, each.damage])).toEqual([
      [`f/${name}`, undefined],
      ['f/static/icon.svg', undefined],
    ]);
  });

  test('a tar file that is cut anywhere, or has lost a header, says so', async () => {
    const whole = run('tar', ['c', 'LICENSE', 'static/icon.svg']);
    const second = Buffer.from(whole).indexOf('static/icon.svg');
    const spoiled = whole.slice().fill(1, second + 257, second + 262);
    for (const bytes of [spoiled, ...[600, second, second + 100].map((end) => whole.slice(0, end))])
      expect((await opened(bytes)).at(-1).damage).toMatch(/cut short or damaged/);
  });

  test('tar.gz', async () => {
    const members = await opened(run('tar', ['cz', './LICENSE', './.npmrc', 'static/icon.svg']));
    expect(members.map(({ name }) => name)).toEqual(['f/LICENSE', 'f/static/icon.svg']);
    expect(Buffer.from(members[1].bytes).toString()).toMatch(/^<svg[^]*svg>\n$/);
  });
});

test('ZIP, with packed files inside and without clutter', async () => {
  const members = await opened(
    zipSync({ 'a/b.gz': gz(SHORT), '__MACOSX/a/._b': SHORT, 'a/.DS_Store': SHORT, c: SHORT }),
  );
  expect(members.map(({ name, bytes }) => [name, bytes])).toEqual([
    ['f/a/b.gz', SHORT],
    ['f/c', SHORT],
  ]);
});

test('a ZIP that is a format or an office document stays whole', async () => {
  const zipped = { isZipped: true, load: async () => ({ format: { recognise: () => true } }) };
  expect((await opened(zipSync({ a: SHORT }), [zipped]))[0].name).toBe('f');
  expect((await opened(zipSync({ '[Content_Types].xml': SHORT })))[0].name).toBe('f');
});

function zipClaiming(bytes) {
  const packed = zipSync({ a: SHORT }, { level: 0 });
  viewOf(packed).setUint32(Buffer.from(packed).indexOf('PK\x01\x02') + 24, bytes, true);
  return packed;
}

test.each([
  ['a large member', () => zipClaiming(1.1e9), /limit of 1 GB/],
  ['a bomb', () => concatBytes(Array(500).fill(gz(new Uint8Array(1e7)))), /250 times/],
  [
    'too many files',
    () =>
      zipSync(Object.fromEntries(Array.from({ length: 10_001 }, (_, i) => [i, SHORT])), {
        level: 0,
      }),
    /limit of 10.000 files/,
  ],
  ['deep nesting', () => gz(gz(gz(gz(SHORT)))), /3 layers/],
  ['a cut ZIP', () => zipSync({ a: TEXT }).subarray(0, 5000), /cut short/],
  ['an empty ZIP', () => zipSync({}), /no files/],
])('refuses %s', async (_, make, cause) => {
  expect((await opened(make())).map(({ refusal }) => refusal)).toEqual([
    expect.stringMatching(cause),
  ]);
});

test('damage never rejects', async () => {
  const seeds = [
    gz(SHORT),
    zipSync({ a: SHORT }),
    Uint8Array.of(0x1f, 0x9d, 0x90, ...TEXT.subarray(0, 99)),
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(...seeds.map(damaged)),
      async (bytes) => void expect(await opened(bytes)).not.toEqual([]),
    ),
  );
});
