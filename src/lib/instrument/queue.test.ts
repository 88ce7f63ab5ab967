import { expect, test, vi } from 'vitest';
import { createLink } from '$lib/links/link';
import { encodeText, latin1 } from '$lib/text/encoding';
import { settled, useFakeClock } from '../../../tests/rigs/clock';
import { RequestQueue } from './queue';

useFakeClock();

// A request is one letter that names its effect. A reply is any one digit.
const EFFECTS = { r: 'read', w: 'write', o: 'once', e: 'emits', m: 'moves', x: 'erases' };
const protocol = {
  gapMs: 100,
  timeoutMs: 500,
  cut: (bytes) => ({ kind: /\d/.test(latin1(bytes)[0]) ? 'frame' : 'noise', length: 1 }),
  effect: (request) => EFFECTS[latin1(request)],
  answers: () => true,
  describe: (frame) => ({ summary: latin1(frame), fields: [] }),
};

function rig(onSend = (reply) => reply('1')) {
  const sent = [];
  const reply = (text) => receive(encodeText(text));
  const { link, receive, end } = createLink({
    send(bytes) {
      sent.push({ letter: latin1(bytes), atMs: performance.now() });
      onSend(reply, sent.length);
    },
    close() {},
  });
  const queue = new RequestQueue(link, protocol);
  const ask = (letter, options) => queue.ask(encodeText(letter), options).then(latin1);
  return { queue, ask, sent, end, letters: () => sent.map(({ letter }) => letter).join('') };
}

test('leaves the gap between requests', async () => {
  const { ask, sent } = rig();
  await settled(Promise.all([ask('r'), ask('w'), ask('r')]));
  expect(sent.map(({ atMs }) => atMs - sent[0].atMs)).toEqual([0, 100, 200]);
});

test.each(['r', 'w'])('retries %s, and then names the cause', async (letter) => {
  const { ask, letters } = rig(() => {});
  await expect(settled(ask(letter))).rejects.toThrow(/did not answer/);
  expect(letters()).toBe(letter.repeat(3));
});

test.each(['o', 'e', 'm', 'x'])(
  'sends %s once, and says the outcome is unknown',
  async (letter) => {
    const { ask, queue, letters } = rig(() => {});
    queue.arm();
    await expect(settled(ask(letter, { isConfirmed: true }))).rejects.toThrow(/outcome is unknown/);
    expect(letters()).toBe(letter);
  },
);

test('tells a damaged reply from silence', async () => {
  await expect(settled(rig((reply) => reply('?')).ask('r'))).rejects.toThrow(/damaged/);
});

test('sends no hazard while disarmed, and erases nothing unconfirmed', async () => {
  const { ask, letters } = rig();
  await expect(ask('e')).rejects.toThrow(/Arm/);
  await expect(ask('m')).rejects.toThrow(/Arm/);
  await expect(ask('x')).rejects.toThrow(/confirmed/);
  expect(letters()).toBe('');
});

test('Stop drops what waits, does not wait for a reply, and disarms', async () => {
  const { ask, queue, sent, letters } = rig((reply, count) =>
    setTimeout(reply, count > 1 ? 100 : 150, '1'),
  );
  queue.arm();
  const dropped = Promise.allSettled([ask('r'), ask('e')]);
  await vi.advanceTimersByTimeAsync(1);
  queue.halt();
  await settled(Promise.all([ask('r'), ask('w', { isUrgent: true })]));
  expect((await dropped).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect(letters()).toBe('rwr');
  expect(sent[1].atMs - sent[0].atMs).toBe(101);
  expect(queue.isArmed).toBe(false);
});

test('a late reply does not answer the next request', async () => {
  const { ask } = rig((reply, count) => setTimeout(reply, count === 1 ? 700 : 200, String(count)));
  const [, second] = await settled(Promise.allSettled([ask('o'), ask('r')]));
  expect(second.value).toBe('2');
});

test('a lost link fails every request and ends arming', async () => {
  const { ask, queue, end } = rig(() => {});
  queue.arm();
  const asked = Promise.allSettled([ask('e'), ask('r')]);
  end(new Error('Unplugged.'));
  const [first, second] = await settled(asked);
  expect(first.reason.message).toMatch(/Unplugged.*outcome is unknown/);
  expect(second.reason.message).toBe('Unplugged.');
  expect(queue.isArmed).toBe(false);
  expect(() => queue.arm()).toThrow('Unplugged.');
});
