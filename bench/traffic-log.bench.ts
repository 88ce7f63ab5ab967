// What the traffic log adds to cutting a fast stream into frames, and that its memory is bounded.
import { concatBytes } from '$lib/bytes/bytes';
import { device } from '$lib/devices/tube-welder/device';
import { BOARD, encode } from '$lib/devices/tube-welder/frames';
import { Framer } from '$lib/instrument/framer';
import { TrafficLog } from '$lib/instrument/traffic';
import { compare, measure } from './measure';

const FRAMES_A_CHUNK = 100;
const { protocol } = device;
const frame = encode('board', 'received', [BOARD.all, ...new Uint8Array(33)]);
const chunk = concatBytes(Array.from({ length: FRAMES_A_CHUNK }, () => frame));

function stream(frames: number, log?: TrafficLog): unknown {
  const framer = new Framer(protocol.cut);
  for (let done = 0; done < frames; done += FRAMES_A_CHUNK) {
    for (const piece of framer.push(chunk)) log?.add(piece, 'received', true);
  }
  return log;
}

const [short, long] = [50_000, 500_000].map((frames) =>
  measure(() => stream(frames, new TrafficLog(protocol))),
);
compare(
  '500,000 frames',
  'ms',
  ['cut and logged', long.ms],
  ['only cut', measure(() => stream(500_000)).ms],
);
compare(
  'Memory of the log',
  'MB',
  ['after 500,000 frames', long.bytes / 1e6],
  ['after 50,000', short.bytes / 1e6],
);
