// Light against sound through a whole show, in Chromium with the relay. The music has a click each
// second, and a cue begins on each. Light is timed at a UDP socket in this process. A click is timed
// by finding it in what the page queues, and asking the sound card when it was put out. Halfway, a
// file of 50 MB is dropped on the desk.
//
//   node --import tsx bench/show-sync.bench.ts [seconds = 600]
import { setTimeout as sleep } from 'node:timers/promises';
import { bytesOf } from '$lib/inspection/pieces';
import { isRealtime } from '$lib/show/idn/hello';
import { SimulatedProjector } from '$lib/show/idn/simulator';
import { sampleFrames } from '$lib/show/ilda/sample';
import { writeIlda } from '$lib/show/ilda/write';
import { writeShow } from '$lib/show/show-file/show-file';
import { EMPTY_TIMELINE } from '$lib/show/timeline/timeline';
import { grouped } from '$lib/text/numbers';
import { clickTrack } from '../tests/rigs/clicks';
import { startCompanion } from '../tests/rigs/companion';
import { loopbackSocket } from '../tests/rigs/projector';
import { openBarePage } from './bare-chromium';
import { compare } from './measure';

const [seconds = 600] = process.argv.slice(2).map(Number);
const timesS = Array.from({ length: seconds }, (_, i) => i + 1);
const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

const show = writeShow({
  cues: [{ id: 'a', name: 'Circle', page: 0, kind: 'shape', values: {} }],
  timeline: {
    ...EMPTY_TIMELINE,
    music: { id: 'm', name: 'clicks.wav', durationS: seconds + 1 },
    clips: timesS.map((startS) => {
      return {
        id: `${startS}`,
        cueId: 'a',
        track: 1,
        startS,
        lengthS: 0.4,
        trimS: 0,
        fadeInS: 0,
        fadeOutS: 0,
      };
    }),
  },
  music: { name: 'clicks.wav', bytes: clickTrack(timesS, seconds + 1) },
});

const [unit, socket] = [new SimulatedProjector(), await loopbackSocket()];
const address = `127.0.0.1:${socket.address().port}`;
const flashesMs: number[] = [];
const gapsAtS: string[] = [];
let [litAtUs, endUs] = [-Infinity, 0];
socket.on('message', (packet, from) => {
  const arrivedMs = performance.timeOrigin + performance.now();
  const reply = !isRealtime(packet) && unit.take(packet);
  if (reply) socket.send(reply, from.port, from.address);
  if (packet[0] !== 0x40 || packet[7] !== 1) return;
  const [timeUs, first] = [packet.readUInt32BE(8), packet[6] & 0x40 ? 36 : 16];
  const durationUs = packet.readUIntBE(first - 3, 3);
  if (timeUs !== endUs) gapsAtS.push(grouped(endUs / 1e6, 1));
  endUs = timeUs + durationUs;
  for (let at = first; at < packet.length; at += 8) {
    if (!packet.readUIntBE(at + 4, 3)) continue;
    const intoUs = (durationUs * (at - first)) / (packet.length - first);
    if (timeUs + intoUs - litAtUs > 300_000) flashesMs.push(arrivedMs + intoUs / 1000);
    litAtUs = timeUs + intoUs;
  }
});

const SET_UP = `(async () => {
  globalThis.clicksMs = [];
  const { start, stop } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.stop = function () { stop.call(this); this.isCut = true; };
  AudioBufferSourceNode.prototype.start = function (whenS, offsetS) {
    start.call(this, whenS, offsetS);
    const at = this.buffer.getChannelData(0).findIndex((level) => level > 0.4);
    if (at <= 0) return;
    const clickS = whenS - offsetS + at / this.buffer.sampleRate;
    const look = () => {
      const { contextTime, performanceTime } = this.context.getOutputTimestamp();
      if (contextTime < clickS) return this.isCut || setTimeout(look, Math.max(1000 * (clickS - contextTime), 5));
      clicksMs.push(performance.timeOrigin + performanceTime - 1000 * (contextTime - clickS));
    };
    look();
  };
  const until = async (find) => {
    for (let tries = 0; tries < 2400; tries++) {
      const found = find();
      if (found) return found;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
    throw new Error('The page never came to ' + find + ': ' + document.body.innerText);
  };
  const click = async (name, within = '') => (await until(() => [...document.querySelectorAll(within + ' button:enabled')]
    .find((each) => (each.ariaLabel ?? each.textContent).trim() === name))).click();
  const bytesOf = (text) => Uint8Array.from(atob(text), (sign) => sign.charCodeAt(0));
  globalThis.drop = (file) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(file);
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
  };
  globalThis.large = new File(Array(60).fill(bytesOf('${base64(bytesOf(writeIlda(sampleFrames())).slice(0, -32))}')), 'large.ild');
  await click('Scan this computer');
  await click('Connect Simulated projector');
  drop(new File([bytesOf('${base64(bytesOf(show))}')], 'clicks.fbshow'));
  await click('Timeline');
  await until(() => document.querySelector('path.wave')?.getAttribute('d'));
  await click('Arm');
  await click('Arm', 'dialog');
  await click('Play the timeline');
})()`;

const relay = await startCompanion('--allow', address);
const page = await openBarePage(`${relay.url}/show/`, [
  '--autoplay-policy=no-user-gesture-required',
]);
try {
  await page.run(SET_UP);
  await sleep(500 * seconds);
  await page.run('drop(large)');
  await sleep(500 * seconds + 900);
  const clicksMs = (await page.run('clicksMs')) as number[];
  const trouble = await page.run(
    `[...document.querySelectorAll('main [role=alert]')].map((each) => each.innerText).join()`,
  );
  const apartMs = clicksMs
    .map((clickMs) => Math.min(...flashesMs.map((flashMs) => Math.abs(flashMs - clickMs))))
    .sort((a, b) => a - b);
  const [median, p99, worst] = [0.5, 0.99, 1].map(
    (share) => apartMs[Math.floor(share * (apartMs.length - 1))],
  );
  console.log(
    `${seconds} s: ${clicksMs.length} clicks, ${flashesMs.length} flashes, gaps in the stream at [${gapsAtS.join(', ')}] s. ` +
      `Apart by ${grouped(median, 1)} ms at the median and ${grouped(p99, 1)} ms at 99 %; ` +
      `${apartMs.filter((ms) => ms > 20).length} over 20 ms. ${trouble}`,
  );
  const slipMs = Math.abs(
    clicksMs[clicksMs.length - 1] - clicksMs[0] - 1000 * (clicksMs.length - 1),
  );
  compare('Light against sound, at worst', 'ms', ['measured', worst], ['budget', 20]);
  compare(
    'The same',
    'ms',
    ['measured', worst],
    ["the sound card's slip against the computer's clock", slipMs],
  );
} finally {
  await page.close();
  await relay.stop();
  socket.close();
}
