// The whole path, measured at UDP sockets in this process: the page in Chromium, its worker,
// WebTransport and the relay. Each projector gets a moving figure of its own at 100,000 points a
// second, while the page's main thread is blocked for a second at a time, and then while it is not.
//
//   node --import tsx bench/idn-output.bench.ts [seconds = 60] [most projectors to try = 64]
import { setTimeout as sleep } from 'node:timers/promises';
import { COMMAND, isRealtime } from '$lib/show/idn/hello';
import { localUnitId, SimulatedProjector } from '$lib/show/idn/simulator';
import { counted, grouped } from '$lib/text/numbers';
import { startCompanion } from '../tests/rigs/companion';
import { loopbackSocket } from '../tests/rigs/projector';
import { openBarePage } from './bare-chromium';

const [seconds = 60, mostTried = 64] = process.argv.slice(2).map(Number);
const POINTS_PER_S = 100_000;
const LATE_MS = 20;
const COUNTS = [8, 12, 16, 20, 24, 32, 48, 64];

interface Sink {
  address: string;
  /** Of the chunks that begin within the measured time. */
  samples: number;
  /** Arrival less timestamp. */
  offsetsMs: number[];
  endUs: number;
  /** When each gap began. */
  gapsUs: number[];
  close(): void;
}

async function startSink(number: number): Promise<Sink> {
  const unit = new SimulatedProjector({ name: `Sink ${number}`, unitId: localUnitId(number) });
  const socket = await loopbackSocket();
  const address = `127.0.0.1:${socket.address().port}`;
  const sink: Sink = {
    address,
    samples: 0,
    offsetsMs: [],
    endUs: 0,
    gapsUs: [],
    close: () => socket.close(),
  };
  socket.on('message', (packet, from) => {
    const reply = !isRealtime(packet) && unit.take(packet);
    if (reply) socket.send(reply, from.port, from.address);
    if (packet[0] !== COMMAND.message || packet[7] !== 1) return;
    const [timestampUs, chunkAt] = [packet.readUInt32BE(8), packet[6] & 0x40 ? 32 : 12];
    if (timestampUs >= seconds * 1e6) return;
    if (timestampUs !== sink.endUs) sink.gapsUs.push(sink.endUs);
    sink.endUs = timestampUs + packet.readUInt32BE(chunkAt);
    sink.samples += (packet.length - chunkAt - 4) / 8;
    sink.offsetsMs.push(performance.now() - timestampUs / 1000);
  });
  return sink;
}

/** What a user would click, as a script for the page. */
const setUp = (addresses: string[]): string => `(async () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const until = async (find) => {
    for (let tries = 0; tries < 2400; tries++) {
      const found = find();
      if (found) return found;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
    throw new Error('The page never came to ' + find + ': ' + document.body.innerText);
  };
  const click = async (name) => (await until(() =>
    all('button:enabled').findLast((each) => (each.ariaLabel ?? each.textContent).trim() === name))).click();
  const set = async (selector, value) => {
    const control = await until(() => all(selector)[0]);
    control.value = value;
    for (const type of ['input', 'change']) control.dispatchEvent(new Event(type, { bubbles: true }));
  };
  const has = (selector, text) => all(selector).some((each) => each.textContent.trim() === text);
  const addresses = ${JSON.stringify(addresses)};
  for (const [i, address] of addresses.entries()) {
    if (i > 0) await click('Add a projector');
    await set('[aria-label="Projector address"]', address);
    await click('Find');
    // Only now is it the one that the settings are for.
    await until(() => has('dd', address) && !all('[aria-label="Projector address"]').length);
    await click('Picture');
    await set('select[aria-label=Source]', 'figure');
    await set('input[inputmode][aria-label="Scan rate"]', ${POINTS_PER_S});
    await until(() => has('h2', 'Figure') && all('[type=range][aria-label="Scan rate"]')[0].value == ${POINTS_PER_S});
  }
  await click(addresses.length > 1 ? 'Arm all' : 'Arm');
  (await until(() => all('dialog button').find((each) => each.textContent.trim() === 'Arm'))).click();
  await click(addresses.length > 1 ? 'Play all' : 'Play');
  await until(() => has('button', 'Pause') || !has('button:disabled', 'Arm'));
  return all('dt').find((each) => each.textContent === 'Through').nextElementSibling.textContent;
})()`;

/** Why a projector was blanked, if one was. */
const TROUBLE = `document.querySelector('main [role=alert]')?.innerText ?? ''`;
const BLOCK = 'for (const endMs = performance.now() + 1000; performance.now() < endMs; );';

/** Returns whether the output held. */
async function run(count: number, { isHidden = false, isBlocked = true } = {}): Promise<boolean> {
  const sinks = await Promise.all(Array.from({ length: count }, (_, i) => startSink(i + 1)));
  const relay = await startCompanion(...sinks.flatMap(({ address }) => ['--allow', address]));
  const page = await openBarePage(`${relay.url}/show/`);
  let door: unknown;
  let tab: unknown;
  let trouble: unknown;
  try {
    door = await page.run(setUp(sinks.map(({ address }) => address)));
    if (isHidden) await page.hide();
    for (const endMs = performance.now() + 1000 * seconds + 500; performance.now() < endMs;) {
      if (isBlocked) await page.run(BLOCK);
      await sleep(250);
    }
    tab = await page.run('document.visibilityState');
    trouble = await page.run(TROUBLE);
  } finally {
    await page.close();
    await relay.stop();
    for (const sink of sinks) sink.close();
  }

  if (trouble) console.log(`The page says: ${trouble}`);
  if (sinks.every(({ samples }) => samples === 0)) {
    console.log(`${counted(count, 'projector')}: no packet came. Fails.`);
    return false;
  }

  // The packet that came earliest for its timestamp is taken to be on time.
  const latesMs = Float64Array.from(
    sinks.flatMap(({ offsetsMs }) => {
      const earliestMs = offsetsMs.reduce((a, b) => Math.min(a, b), Infinity);
      return offsetsMs.map((offsetMs) => offsetMs - earliestMs);
    }),
  ).sort();
  const [median, p99, worst] = [0.5, 0.99, 1].map(
    (share) => latesMs[Math.floor(share * (latesMs.length - 1))],
  );
  const lost = sinks.reduce(
    (sum, { samples }) => sum + Math.max(0, seconds * POINTS_PER_S - samples),
    0,
  );
  const gapsUs = sinks.flatMap((sink) => sink.gapsUs);
  const laterGaps = gapsUs.filter((timeUs) => timeUs > 1e6).length;
  // The relay drops what is too late, so a lost sample counts as a late one.
  const arrived = 1 - lost / (count * seconds * POINTS_PER_S);
  const inTime = (arrived * latesMs.filter((ms) => ms < LATE_MS).length) / latesMs.length;
  const holds = inTime >= 0.99;
  console.log(
    `${counted(count, 'projector')} for ${seconds} s over ${door}, tab ${tab} and ${isBlocked ? 'blocked' : 'drawing'}: ${counted(latesMs.length, 'packet')}, ` +
      `${counted(lost, 'sample')} lost, ${counted(gapsUs.length, 'gap')}, ${laterGaps} after the first second; ` +
      `${grouped(100 * inTime, 2)} % within ${LATE_MS} ms; late by ${grouped(median, 1)} ms at the median, ` +
      `${grouped(p99, 1)} ms at 99 %, ${grouped(worst, 1)} ms at worst. ${holds ? 'Holds' : 'Fails'}.`,
  );
  return holds;
}

// One projector is the baseline: its lateness is this machine's own.
await run(1);
await run(8, { isHidden: true });
for (const isBlocked of [true, false])
  for (const count of COUNTS.filter((each) => each <= mostTried))
    if (!(await run(count, { isBlocked }))) break;
