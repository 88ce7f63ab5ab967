import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex, hex, toHex } from '$lib/bytes/hex';
import { corpusBytes, corpusCases, corpusPath, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { message, scratch, XYRGBI } from '../../../../tests/rigs/show';
import { lacks } from '../../../../tests/rigs/tools';
import { format } from '../inspect/idn-capture';
import { format as idnFile } from '../inspect/idn-file';
import { format as ilda } from '../inspect/ilda';
import { decodeAll } from '../ilda/read';
import { lightOf } from '../picture/points';

const PACKET = concatBytes([
  fromHex('40000000'),
  message(`C0 02 00000000 04010102 ${XYRGBI} 00002710 ${'00'.repeat(800)}`),
]);
const udp = (port = '1C57') =>
  concatBytes([fromHex(`C000 ${port} ${hex(8 + PACKET.length, 4)} 0000`), PACKET]);
const ipv4 = (data, fragment = 0) =>
  `4500 ${hex(20 + data.length, 4)} 0007 ${hex(fragment, 4)} 4011 0000 7F000001 7F000001 ${toHex(data)}`;
const ipv6 = (data, fragment) =>
  `60000000 ${hex(8 + data.length, 4)} 2C 40 ${`${'00'.repeat(15)}01`.repeat(2)} 1100 ${hex(fragment, 4)} 00000007 ${toHex(data)}`;
const pcap = (link, ...frames) =>
  concatBytes([
    fromHex(`A1B2C3D4 00020004 00000000 00000000 0000FFFF ${hex(link, 8)}`),
    ...frames
      .map(fromHex)
      .flatMap((bytes) => [fromHex(`${'00'.repeat(8)}${hex(bytes.length, 8).repeat(2)}`), bytes]),
  ]);
const convert = (from, contents, extension) =>
  bytesOf(from.exports.find((each) => each.extension === extension).write([contents], () => {}));
const [HEAD, MIDDLE, TAIL] = [
  udp().subarray(0, 400),
  udp().subarray(400, 800),
  udp().subarray(800),
];

test.each([
  ['Ethernet, padded', pcap(1, `${'00'.repeat(12)} 0800 ${ipv4(udp())} 00000000`)],
  ['a VLAN', pcap(1, `${'00'.repeat(12)} 8100 0005 0800 ${ipv4(udp())}`)],
  ['BSD loopback', pcap(0, `02000000 ${ipv4(udp())}`)],
  ['Linux "any"', pcap(113, `${'00'.repeat(14)} 0800 ${ipv4(udp())}`)],
  ['Linux "any", version 2', pcap(276, `0800 ${'00'.repeat(18)} ${ipv4(udp())}`)],
  ['another port', pcap(101, ipv4(udp('2000')))],
  [
    'IPv4 fragments out of order',
    pcap(101, ipv4(TAIL, 100), ipv4(HEAD, 0x2000), ipv4(HEAD, 0x2000), ipv4(MIDDLE, 0x2000 | 50)),
  ],
  ['IPv6 fragments', pcap(101, ipv6(HEAD, 1), ipv6(MIDDLE, 401), ipv6(TAIL, 800))],
])('reads %s', (_, bytes) => {
  expect(readAs(format, bytes)).toMatchObject({ summary: { packets: 1, samples: 100 }, rules: [] });
});

test.each([
  ['lost-ip-fragment', pcap(101, ipv4(HEAD, 0x2000), ipv4(TAIL, 100))],
  ['packet-cut', pcap(101, toHex(fromHex(ipv4(udp())).subarray(0, 96)))],
  ['truncated', pcap(101, ipv4(udp()), ipv4(udp())).subarray(0, -5)],
  ['no-idn', pcap(1, '00'.repeat(60))],
])('finds %s', (rule, bytes) => {
  expect(readAs(format, bytes).rules).toEqual([`idn-capture/${rule}`]);
});

test('the sample is clean', () => {
  expect(readAs(format, bytesOf(format.sample().content))).toMatchObject({
    rules: [],
    summary: { tracks: 3 },
  });
});

describe.skipIf(noCorpus)('real captures', () => {
  const read = (name) => readAs(format, corpusBytes(`idn-captures/${name}.pcap`));

  test.each(corpusCases('idn-captures'))('%s', (name, expected) => {
    const { summary, contents, queries } = read(name.replace('.pcap', ''));
    expect(summary).toMatchObject(expected);
    expect(readAs(idnFile, convert(format, contents, 'idn')).summary.samples).toBe(summary.samples);
    expect(readAs(ilda, convert(format, contents, 'ild')).summary.points).toBeGreaterThanOrEqual(
      summary.samples,
    );
    for (let i = 0; i < summary.packets; i++) {
      const { fields, bytes } = queries.dissect(0, i);
      expect(
        fields.reduce((end, [offset, length]) => (offset === end ? end + length : NaN), 0),
      ).toBe(bytes.length);
    }
  });

  test('the test pattern is the picture of its ILDA file', () => {
    const picture = ({ x, y, colour }) => [x, y, colour.map(lightOf)];
    const file = readAs(ilda, corpusBytes('ilda/ildatest.ild'));
    const { queries, rules } = read('idtfplayer-testpattern');
    expect(picture(queries.moment(0, 0, 500_000).points)).toEqual(
      picture(decodeAll(file.contents).points),
    );
    expect(rules).toEqual([]);
  });

  test('the faults that the dialogue makes on purpose are found', () => {
    const wanted = [
      'not-connected',
      'odd-wavelengths',
      'blanked-by-intensity',
      'empty-frame',
      'unit-complains',
    ];
    expect(read('openidn-dialogue').rules).toEqual(
      expect.arrayContaining(wanted.map((rule) => `idn/${rule}`)),
    );
  });

  test.skipIf(lacks('editcap')).each(['pcapng', 'nsecpcap'])(
    'saved by Wireshark as %s it reads the same',
    (type) => {
      const file = scratch('saved');
      execFileSync('editcap', ['-F', type, corpusPath('idn-captures/openidn-dialogue.pcap'), file]);
      const [saved, original] = [readAs(format, readFileSync(file)), read('openidn-dialogue')];
      expect(saved.summary).toEqual(original.summary);
      expect(saved.queries.rows(0, 0, 200)).toEqual(original.queries.rows(0, 0, 200));
    },
  );
});

test.skipIf(lacks('editcap'))('no damage makes it throw', () => {
  const classic = pcap(
    101,
    ipv4(HEAD, 0x2000),
    ipv4(MIDDLE, 0x2000 | 50),
    ipv4(TAIL, 100),
    ipv6(HEAD, 1),
  );
  const file = scratch('classic');
  writeFileSync(file, classic);
  const newer = new Uint8Array(execFileSync('editcap', ['-F', 'pcapng', file, '-']));
  const property = fc.property(fc.oneof(damaged(classic), damaged(newer)), (bytes) => {
    expect(readAs(format, bytes).summary.packets).toBeLessThan(5);
  });
  fc.assert(property, { numRuns: 500 });
});
