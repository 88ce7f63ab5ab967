import { expect, test, vi } from 'vitest';
import { concatBytes, viewOf } from '$lib/bytes/bytes';
import { fromHex } from '$lib/bytes/hex';
import { encodeMessage, messageReader, VERSION } from '$lib/links/relay/messages';
import { PacedSender } from '$lib/show/output/paced-sender';
import { useFakeClock } from '../../../tests/rigs/clock';
import { Access } from './access';
import { Session } from './session';

useFakeClock();

const XYRGBI = '4200 4010 4210 4010 527E 5214 51CC 5C10';
const newAccess = (rules) => new Access({ host: '127.0.0.1', origins: [], allowed: [], ...rules });

function rig(access = newAccess(), owners = new Map()) {
  const [told, packets, close] = [[], [], vi.fn()];
  async function open(_, { halted }) {
    const emitter = new PacedSender((packet) => packet[0] >= 0x40 && packets.push(packet), halted);
    return { emitter, send: (packet) => emitter.send(packet), close: async () => emitter.disarm() };
  }
  const peer = { send: messageReader((message) => told.push(message)), close };
  const session = new Session(peer, access, new Map([['idn', open]]), owners);
  const say = (message) => session.receive(encodeMessage({ channel: 0, ...message }));
  const hello = { type: 'hello', version: VERSION, ticket: access.ticketFor(access.token) };
  return { session, told, packets, close, say, hello };
}

/** A second of white light, in chunks of 10 ms, is queued. */
async function playing(owners?) {
  const parts = rig(newAccess(), owners);
  parts.say(parts.hello);
  parts.say({ type: 'open', kind: 'idn', host: '127.0.0.1', port: 7255 });
  await vi.advanceTimersByTimeAsync(0);
  parts.say({ type: 'arm', halts: 0, key: 'unit/1' });
  parts.say({ type: 'start' });
  let dueUs = 0;
  const queue = () => {
    const bytes = concatBytes([
      fromHex(`40000000 0340 C0 01 00000000 04010101 ${XYRGBI} 00002710`),
      fromHex('04D2 0000 FFFFFF FF'.repeat(100)),
    ]);
    viewOf(bytes).setUint32(8, dueUs);
    parts.say({ type: 'timed', dueUs, bytes });
    dueUs += 10_000;
  };
  for (let i = 0; i < 100; i++) queue();
  return { ...parts, queue };
}

function expectBlackout(packets) {
  const [lit, black, , channelClose, close] = packets.slice(-5);
  expect(viewOf(black).getUint32(8)).toBe(viewOf(lit).getUint32(8) + 10_000);
  expect(black.subarray(36)).toEqual(fromHex('04D2 0000 000000 00'.repeat(40)));
  expect([channelClose[7], channelClose[13] & 0x02, close[0]]).toEqual([0, 0x02, 0x44]);
}

test('sends each message at its time', async () => {
  const { packets } = await playing();
  await vi.advanceTimersByTimeAsync(95);
  expect(packets.map((packet) => packet[3])).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test('tells the page its clock, and how often it ran dry', async () => {
  const { told, say, queue } = await playing();
  for (let beat = 0; beat < 25; beat++) {
    await vi.advanceTimersByTimeAsync(50);
    if (beat === 22) queue();
    say({ type: 'heartbeat' });
  }
  const clocks = told.filter(({ type }) => type === 'clock');
  expect(clocks[0]).toMatchObject({ run: 1, timeUs: 250_000, underruns: 0 });
  expect(clocks.at(-1)).toMatchObject({ timeUs: 1_250_000, underruns: 1 });
});

test('blanks 300 ms after the last heartbeat, and stays dark when the page wakes', async () => {
  const { packets, told, say, queue } = await playing();
  await vi.advanceTimersByTimeAsync(205);
  say({ type: 'heartbeat' });
  await vi.advanceTimersByTimeAsync(299);
  expect(packets.at(-1)[0]).toBe(0x40);
  await vi.advanceTimersByTimeAsync(1);
  expectBlackout(packets);
  expect(told.at(-1).type).toBe('halted');
  const count = packets.length;
  say({ type: 'heartbeat' });
  // As if Arm and Play had been pressed before the page heard of it.
  say({ type: 'arm', halts: 0, key: 'unit/1' });
  say({ type: 'start' });
  say({ type: 'timed', dueUs: 0, bytes: packets[0] });
  queue();
  say({ type: 'data', bytes: packets[0] });
  await vi.advanceTimersByTimeAsync(200);
  expect(packets).toHaveLength(count);
  say({ type: 'arm', halts: 1, key: 'unit/1' });
  say({ type: 'start' });
  say({ type: 'timed', dueUs: 0, bytes: packets[0] });
  await vi.advanceTimersByTimeAsync(10);
  expect(packets).toHaveLength(count + 1);
});

test('a laser that one page has armed is refused to another', async () => {
  const owners = new Map();
  const [first, second] = [await playing(owners), await playing(owners)];
  await vi.advanceTimersByTimeAsync(50);
  expect([first.packets.length > 0, second.packets]).toEqual([true, []]);
  expect(second.told.at(-1)).toMatchObject({ type: 'halted', reason: /Another page/ });
});

test.each([
  ['Stop', ({ say }) => say({ type: 'disarm' })],
  ['Pause', ({ say }) => say({ type: 'stop' })],
  ['closing the channel', ({ say }) => say({ type: 'close' })],
  ['the end of the stream', ({ session }) => session.end()],
  ['a garbled message', ({ session }) => session.receive(Uint8Array.of(0, 0, 0, 1, 9))],
])('%s drops the queue and blanks at once', async (_, act) => {
  const parts = await playing();
  await vi.advanceTimersByTimeAsync(25);
  act(parts);
  expectBlackout(parts.packets);
  await vi.advanceTimersByTimeAsync(2000);
  expect(parts.packets).toHaveLength(3 + 4);
});

test.each([
  [{ ticket: 'guess' }, /not paired/],
  [{ version: VERSION + 1 }, /version/],
  [{ type: 'open', kind: 'idn', host: '127.0.0.1', port: 7255 }, /not paired/],
])('refuses the greeting %j', (change, reason) => {
  const { say, hello, told, close } = rig();
  say({ ...hello, ...change });
  expect(told).toEqual([{ type: 'refused', reason: expect.stringMatching(reason) }]);
  expect(close).toHaveBeenCalledOnce();
});

test('a ticket works once, and not for long', () => {
  const access = newAccess();
  const [first, second] = [1, 2].map(() => access.ticketFor(access.token));
  expect([access.redeem(first), access.redeem(first)]).toEqual([true, false]);
  vi.advanceTimersByTime(30_001);
  expect(access.redeem(second)).toBe(false);
});

// These only ask the rules. No socket is opened.
test.each([
  ['127.0.0.1', 7255, [], true],
  ['172.31.0.9', 7255, [], true],
  ['172.32.0.9', 7255, [], false],
  ['127.0.0.1', 22, [], false],
  ['127.0.0.1', 9000, ['127.0.0.1:9000'], true],
  ['203.0.113.5', 7255, [], false],
  ['203.0.113.5', 7255, ['203.0.113.5'], true],
  ['203.0.113.5', 22, ['203.0.113.5'], false],
])('%s:%i with --allow %j is allowed: %s', (address, port, allowed, isAllowed) => {
  expect(!newAccess({ allowed }).refusalOf(address, address, port, [7255])).toBe(isAllowed);
});

test('a scan leaves this computer only when every network is asked for', () => {
  const interfaces = () => ({
    lo: [{ family: 'IPv4', internal: true, address: '127.0.0.1', netmask: '255.0.0.0' }],
    lan: [{ family: 'IPv4', address: '172.20.5.9', netmask: '255.255.252.0' }],
    wan: [{ family: 'IPv4', address: '203.0.113.5', netmask: '255.255.255.0' }],
  });
  const targets = (host, allowed) =>
    newAccess({ allowed })
      .scanTargets(host, 7255, interfaces)
      .map(({ address, port }) => `${address}:${port}`);
  expect(targets('127.0.0.1', [])).toEqual(['127.0.0.1:7255']);
  expect(targets('127.0.0.1', ['127.0.0.1:9', '203.0.113.7'])).toEqual(['127.0.0.1:9']);
  expect(targets('*', ['203.0.113.7'])).toEqual([
    '127.0.0.1:7255',
    '172.20.7.255:7255',
    '203.0.113.7:7255',
  ]);
});

test('takes only its own names as Host', () => {
  const hosts = [
    'localhost:1',
    '127.0.0.1:1',
    '[::1]:1',
    'localhost.example:1',
    '127.0.0.1.example',
    '',
  ];
  expect(hosts.map((host) => newAccess().acceptsHost(host))).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});
