// The show worker, the relay and a projector on one fake clock. Any of the page, the link and the
// relay may stall at any moment. What the projector is sent is the truth.
import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { concatBytes, viewOf } from '$lib/bytes/bytes';
import { createLink } from '$lib/links/link';
import { RelayClient } from '$lib/links/relay/client';
import { WATCHDOG_MS } from '$lib/links/relay/messages';
import { SharedRelay } from '$lib/links/relay/shared';
import { SimulatedProjector } from '$lib/show/idn/simulator';
import { LATEST_MS, PacedSender } from '$lib/show/output/paced-sender';
import { EMPTY_TIMELINE } from '$lib/show/timeline/timeline';
import { ShowLoader } from '$lib/show/worker/show-loader';
import { ShowWorker } from '$lib/show/worker/show-worker';
import { settled, useFakeClock } from '../../../tests/rigs/clock';
import { Access } from './access';
import { Session } from './session';

useFakeClock();
afterEach(() => void vi.restoreAllMocks());

/** Something that can be suspended. What falls due meanwhile waits, and so do its timers. */
function party() {
  const self = {
    untilMs: 0,
    waiting: [],
    isStalled: () => performance.now() < self.untilMs,
    run(work, isTimer = false) {
      if (self.isStalled() || self.waiting.length > 0)
        return void self.waiting.push({ work, isTimer });
      self.enter(work);
    },
    enter(work) {
      const before = running;
      running = self;
      work();
      running = before;
    },
    wake(timersFirst) {
      const due = self.isStalled() ? [] : self.waiting.splice(0);
      due.sort((a, b) => (timersFirst ? 1 : -1) * (b.isTimer - a.isTimer));
      for (const { work } of due) self.enter(work);
    },
  };
  return self;
}
let running;

/** Makes each timer belong to the party that set it. All that is not the relay is the page. */
function ownTimers(page) {
  const cleared = new WeakSet();
  for (const kind of ['Timeout', 'Interval']) {
    const [set, clear] = [globalThis[`set${kind}`], globalThis[`clear${kind}`]];
    vi.spyOn(globalThis, `set${kind}`).mockImplementation((work, ms) => {
      const owner = running ?? page;
      const timer = set(() => owner.run(() => cleared.has(timer) || work(), true), ms);
      return timer;
    });
    vi.spyOn(globalThis, `clear${kind}`).mockImplementation((timer) => {
      if (timer) cleared.add(timer);
      clear(timer);
    });
  }
}

async function rig(mode, timersFirst) {
  const [page, link, relay] = [party(), party(), party()];
  const waker = setInterval(() => [link, relay, page].forEach((each) => each.wake(timersFirst)), 1);
  ownTimers(page);
  const unit = new SimulatedProjector();
  const seen = { lit: [], originMs: 0, outputs: [], stop: { presses: 0 } };

  async function open(_, { receive, halted }) {
    const emitter = new PacedSender((packet) => {
      const before = unit.received.litSamples;
      const reply = unit.take(packet);
      if (reply) queueMicrotask(() => relay.run(() => (emitter.hear(reply), receive(reply))));
      if (unit.received.litSamples === before) return;
      const lateMs = performance.now() - seen.originMs - viewOf(packet).getUint32(8) / 1000;
      seen.lit.push({ atMs: performance.now(), lateMs });
    }, halted);
    const { start } = emitter;
    emitter.start = () => ((seen.originMs = performance.now()), start.call(emitter));
    return { emitter, send: (packet) => emitter.send(packet), close: async () => emitter.disarm() };
  }

  const access = new Access({ host: '127.0.0.1', origins: [], allowed: [] });
  let session;
  const wire = createLink({
    send: (bytes) => link.run(() => relay.run(() => session.receive(concatBytes([bytes])))),
    close() {},
  });
  const peer = { send: (bytes) => link.run(() => page.run(() => wire.receive(bytes))), close() {} };
  relay.enter(() => (session = new Session(peer, access, new Map([['idn', open]]), new Map())));
  const client = new RelayClient(wire.link, 'WebSocket');
  await settled(client.greet(access.ticketFor(access.token)));
  vi.spyOn(SharedRelay.prototype, 'open').mockImplementation((_, ...rest) => client.open(...rest));

  const worker = new ShowWorker(new ShowLoader());
  worker.watch((outputs, _, stop) => Object.assign(seen, { outputs, stop }));
  const id = await settled(worker.find({ url: 'http://127.0.0.1' }, '127.0.0.1'));
  await settled(worker.choose([id], { kind: 'shape', values: {} }));
  worker.setSettings(id, { mode, pointsPerS: 4000 });
  worker.setCues([CUE]);
  await settled(worker.cueFacts(CUE));
  worker.setTimeline(TIMELINE);
  async function end() {
    worker.disconnect(id);
    await client.close();
    clearInterval(waker);
    vi.restoreAllMocks();
    vi.clearAllTimers();
  }
  return { page, link, relay, unit, worker, id, seen, end };
}

const CUE = { id: 'cue/1', name: 'Star', kind: 'shape', values: { shape: 'star', spin: 90 } };
const CLIP = { id: '1', cueId: CUE.id, track: 1, startS: 0, lengthS: 2, trimS: 0 };
const TIMELINE = {
  ...EMPTY_TIMELINE,
  loops: true,
  clips: [{ ...CLIP, fadeInS: 0.1, fadeOutS: 0.1 }],
};

/** All else that a hand, a key or a MIDI control can do. None of it may bring light back. */
const DESK = {
  cue: (worker, id) => void worker.takeCue([id], CUE),
  seek: (worker, id, n) => worker.seek([id], 500 * n),
  speed: (worker, id, n) => worker.setValues(id, { speed: n }),
  effect: (worker, _, n) =>
    worker.setLive({ master: 50 + n, turnMotion: 'left', hueMotion: 'chase' }),
  tap: (worker) => worker.tap(),
  curve: (worker, id, n) => worker.setSettings(id, { greenThreshold: n, aheadMs: n }),
  runTimeline: (worker) => worker.playTimeline(),
  pauseTimeline: (worker) => worker.pauseTimeline(),
  seekTimeline: (worker, _, n) => worker.seekTimeline(500 * n),
  editTimeline: (worker, _, n) => worker.setTimeline({ ...TIMELINE, speed: Math.min(n, 400) }),
  follow: (worker, id) => worker.follow([id]),
};

const step = fc.record({
  also: fc.option(fc.constantFrom(...Object.keys(DESK)), { freq: 2 }),
  kind: fc.constantFrom(
    ...['light', 'light', 'light', 'play', 'pause', 'stop', 'stop', 'emergency'],
    ...['page', 'link', 'relay', 'relay'],
  ),
  stallMs: fc.constantFrom(15, 40, 80, 150, 280, 320, 800, 3500),
  thenMs: fc.constantFrom(0, 0, 1, 7, 30, 120, 400, 1500),
});

async function play(mode, timersFirst, steps, totals) {
  const { unit, worker, id, seen, end, ...parties } = await rig(mode, timersFirst);
  const { page, link, relay } = parties;
  /** Spans in which no light may leave. Each lasts until a person next arms. */
  const dark = [];
  const darkFrom = (fromMs, why) => dark.push({ fromMs, untilMs: Infinity, why });
  const attempt = (work) => {
    try {
      work();
    } catch ({ message }) {
      expect(message).toMatch(/Arm the projector|cannot be armed|does not answer/);
    }
  };
  const pass = async (durationMs) => {
    await vi.advanceTimersByTimeAsync(durationMs);
    if (seen.stop.verdict?.outcome !== 'stopped' || seen.outputs[0].isArmed) return;
    totals.verdicts++;
    expect(seen.lit.filter(({ atMs }) => atMs > (stoppedAtMs ??= performance.now()))).toEqual([]);
  };
  let stoppedAtMs;
  darkFrom(0, 'never armed');

  for (const { kind, also, stallMs, thenMs } of steps) {
    // A person can press nothing in a page that hangs.
    if (!(kind in parties)) await pass(Math.max(page.untilMs + 1 - performance.now(), 0));
    const nowMs = performance.now();
    if (kind === 'light') {
      attempt(() => worker.arm([id]));
      // Light from before the press is still owed its darkness.
      for (const span of dark) span.untilMs = Math.min(span.untilMs, nowMs);
      seen.stop.verdict = stoppedAtMs = undefined;
    }
    if (kind === 'light' || kind === 'play') attempt(() => worker.play([id]));
    if (kind === 'pause') worker.pause([id]);
    if (kind === 'stop') {
      worker.stop();
      // While the link is down, the relay plays out the 100 ms that it has.
      const isHeld = link.isStalled() || link.waiting.length > 0;
      const heardMs = Math.max(link.untilMs, relay.untilMs) + 1;
      darkFrom(isHeld ? Math.min(nowMs + WATCHDOG_MS, heardMs) : nowMs + 21, 'Stop');
    }
    if (kind in parties && !parties[kind].isStalled()) {
      parties[kind].untilMs = nowMs + stallMs;
      if (stallMs > WATCHDOG_MS) darkFrom(nowMs + WATCHDOG_MS + 1, `the stall of the ${kind}`);
    }
    if (kind === 'emergency') {
      await pass(Math.max(relay.untilMs + 1 - nowMs, 0));
      unit.misbehaviour.add('emergency');
      darkFrom(performance.now() + 101, 'the emergency stop');
      await pass(Math.max(link.untilMs - performance.now(), 0) + 150);
      unit.misbehaviour.delete('emergency');
    }
    if (also && !page.isStalled()) DESK[also](worker, id, stallMs);
    await pass(thenMs);
  }
  await pass(4000);
  await end();

  totals.lit += seen.lit.length;
  expect(seen.lit.filter(({ lateMs }) => lateMs > LATEST_MS + 1)).toEqual([]);
  const forbidden = dark.filter(({ fromMs, untilMs }) =>
    seen.lit.some(({ atMs }) => atMs > fromMs && atMs < untilMs),
  );
  expect(forbidden).toEqual([]);
}

test('no light is late, none follows Stop or a halt until a person arms, and "Stopped" is true', async () => {
  const totals = { lit: 0, verdicts: 0 };
  const steps = fc.array(step, { minLength: 8, maxLength: 14 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('wave', 'frame'), fc.boolean(), steps, (...given) =>
      play(...given, totals),
    ),
    { numRuns: Number(process.env.FIELDBEAM_MODEL_RUNS ?? 40), endOnFailure: true },
  );
  expect([totals.lit > 500, totals.verdicts > 10]).toEqual([true, true]);
}, 600_000);
