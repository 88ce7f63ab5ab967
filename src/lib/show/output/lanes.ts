// A lane makes the chunks of one channel, each when its time has come.
import { addTravel } from '../generators/plan';
import type { Place } from '../generators/strokes';
import { COMMON_RATE_HZ, encodeSound } from '../idn/audio';
import {
  codingOf,
  dmxChunk,
  laserChunk,
  laserCoding,
  STEREO,
  XYRGBI,
  type Chunk,
} from '../idn/chunk';
import { HEADER_BYTES } from '../idn/hello';
import { CHUNK, CHUNK_HEAD_BYTES, FEWEST_SAMPLES, LONGEST_CHUNK_US } from '../idn/message';
import { MESSAGE_HEAD_BYTES, MODE } from '../idn/message';
import { darkPoints, FIELD_WIDTH, joinPoints, lightOf, PointList } from '../picture/points';
import { slicePoints, type Points } from '../picture/points';
import { FRAME_US } from '../picture/timing';
import { gathered, speedOf } from '../sources/position';
import type { Scan } from '../sources/source';
import { Chain, type Faded } from './chain';
import type { Playhead } from './playback';

export interface Lane {
  /** Of its next chunk. */
  readonly timeUs: number;
  /** Nothing if it has nothing to send this time. */
  next(): Chunk | undefined;
}

export interface LaserLane extends Lane {
  /** How long one pass over the picture takes. */
  readonly scanUs: number;
  readonly chain: Chain;
}

const WAVE = laserCoding(MODE.wave, XYRGBI);
const FRAME = laserCoding(MODE.frame, XYRGBI);

/** Small projectors take no longer datagram. */
const LARGEST_DATAGRAM = 1454;
const HEAD_BYTES = HEADER_BYTES + MESSAGE_HEAD_BYTES + 4 + WAVE.words.length + CHUNK_HEAD_BYTES;
const MOST_SAMPLES = Math.floor((LARGEST_DATAGRAM - HEAD_BYTES) / WAVE.layout.sampleBytes);
const WAVE_CHUNK_US = 10_000;
const TRAVEL_DWELL = 8;
/** A lit step to a frame's start may be this much longer than the frame's own way back to it. */
const LONGEST_LEAP = 0.02 * FIELD_WIDTH;
/** Short, so that light can begin on time. */
const DARK_FRAME_US = 10_000;
/** A full DMX512 packet takes 22.7 ms. */
const DMX_US = 25_000;
const SOUND_US = 5000;
/** The sound runs on without a click until it is this far from its clock. */
const SOUND_SLIP_US = 4000;

interface Run {
  points: Points;
  periodUs: number;
  clip?: Scan['clip'];
}

/** The points as the chain takes them. */
export const fadedOf = ({ points, clip }: Run): Faded => ({ ...points, level: clip?.level });

const distance = (a: Place, b: Place): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** An unbroken stream of samples, in chunks that join to the microsecond. */
export class WaveLane implements LaserLane {
  scanUs = 0;
  readonly chain = new Chain();
  readonly #run: Playhead;
  /** Not rounded, so that rounding never adds up. */
  #exactUs = 0;
  /** What is left of the source's scan, and of what the chain has made of a piece of it. */
  #scanned?: Run;
  #shaped?: Run;
  #clipId?: string;
  #here: Place = [0, 0];

  constructor(run: Playhead) {
    this.#run = run;
  }

  get timeUs(): number {
    return Math.round(this.#exactUs);
  }

  next(): Chunk {
    const { timeUs } = this;
    const parts: Points[] = [];
    for (let count = 0; count < MOST_SAMPLES;) {
      const { points, periodUs } = (this.#shaped ??= this.#shape());
      const inTime = Math.round((timeUs + WAVE_CHUNK_US - this.#exactUs) / periodUs);
      const taken = Math.min(
        points.x.length,
        MOST_SAMPLES - count,
        Math.max(inTime, FEWEST_SAMPLES - count),
      );
      if (taken <= 0) break;
      parts.push(slicePoints(points, 0, taken));
      this.#shaped =
        taken < points.x.length ? { points: slicePoints(points, taken), periodUs } : undefined;
      this.#exactUs += taken * periodUs;
      count += taken;
    }
    return laserChunk(
      WAVE,
      parts.length === 1 ? parts[0] : joinPoints(parts),
      timeUs,
      this.timeUs - timeUs,
    );
  }

  /** A little at a time, so that a new zone or setting takes hold inside a long frame. */
  #shape(): Run {
    if (!this.#scanned || this.#run.isOvertaken) this.#scanned = this.#scan();
    const { points, periodUs, clip } = this.#scanned;
    const count = Math.min(points.x.length, Math.ceil(WAVE_CHUNK_US / periodUs));
    this.#scanned =
      count < points.x.length ? { points: slicePoints(points, count), periodUs, clip } : undefined;
    this.#here = [points.x[count - 1], points.y[count - 1]];
    const piece = fadedOf({ points: slicePoints(points, 0, count), periodUs, clip });
    return { points: this.chain.run(piece, periodUs, this.#run.playback), periodUs };
  }

  #scan(): Run {
    const { settings } = this.#run.playback;
    const isNew = this.#run.isOvertaken;
    const scan = this.#run.scan(this.#exactUs);
    if (!scan) {
      const count = Math.ceil(settings.pointsPerS / 1000);
      return { points: darkPoints(count, ...this.#here), periodUs: 1e6 / settings.pointsPerS };
    }
    const { points, periodUs, shape, clip } = scan;
    this.scanUs = shape === 'wave' ? 0 : points.x.length * periodUs;
    const last = points.x.length - 1;
    const [start, end] = [0, last].map((i): Place => [points.x[i], points.y[i]]);
    const way = distance(this.#here, start);
    // A frame that was skipped to, or moved by an effect, does not begin where the last one ended.
    const leaps = lightOf(points.colour[0]) && way > distance(end, start) + LONGEST_LEAP;
    const isJoined =
      { wave: true, frame: way === 0, loop: !leaps }[shape] && clip?.id === this.#clipId;
    this.#clipId = clip?.id;
    if (!isNew && isJoined) return scan;
    const travel = new PointList();
    addTravel(travel, this.#here, start, TRAVEL_DWELL);
    if (isNew) this.#run.wait(travel.length * periodUs);
    return { points: joinPoints([travel.points, points]), periodUs, clip };
  }
}

/** The frame that is due, and how long it stays: whole scans, until the next is due. A wave is gathered into one. */
export function nextFrame(run: Playhead, timeUs: number): Scan & { lastsUs: number; isGap?: true } {
  const first = run.scan(timeUs);
  if (!first) {
    const periodUs = 1e6 / run.playback.settings.pointsPerS;
    const lastsUs = Math.max(DARK_FRAME_US, FEWEST_SAMPLES * periodUs);
    return { points: darkPoints(FEWEST_SAMPLES), periodUs, shape: 'frame', lastsUs, isGap: true };
  }
  const scan = gathered(first, (us) => run.scan(timeUs + us));
  const scanUs = scan.points.x.length * scan.periodUs;
  const scans = Math.ceil((Math.min(scan.holdsUs ?? Infinity, FRAME_US) - 0.25) / scanUs);
  return { ...scan, lastsUs: scanUs * Math.max(scans, 1) };
}

/** Whole frames, which the projector repeats until the next one comes. */
export class FrameLane implements LaserLane {
  readonly scanUs = 0;
  readonly chain = new Chain();
  readonly #run: Playhead;
  #exactUs = 0;

  constructor(run: Playhead) {
    this.#run = run;
  }

  get timeUs(): number {
    return Math.round(this.#exactUs);
  }

  next(): Chunk {
    const { timeUs } = this;
    const due = nextFrame(this.#run, this.#exactUs);
    const { periodUs, lastsUs } = due;
    this.#exactUs += lastsUs;
    // OpenIDN refuses a chunk of under 200 µs, and goes on with the frame before.
    const frame = this.chain.runFrame(
      fadedOf(due),
      periodUs,
      this.#run.playback,
      lastsUs,
      FEWEST_SAMPLES + 1,
    );
    const durationUs = Math.min(Math.round((frame.x.length - 1) * periodUs), LONGEST_CHUNK_US);
    return laserChunk(FRAME, frame, timeUs, durationUs);
  }
}

/** Its channel is opened only once a level is up, so a unit that gets no DMX never sees one. */
export function dmxLane(run: Playhead, mode: number): Lane {
  const coding = codingOf(mode);
  let [steps, sent] = [0, 0];
  return {
    get timeUs() {
      return steps * DMX_US;
    },
    next() {
      const timeUs = steps++ * DMX_US;
      const levels = run.levels(timeUs);
      return sent > 0 || levels.some(Boolean)
        ? dmxChunk(coding, levels, timeUs, sent++)
        : undefined;
    },
  };
}

/** Stereo at 48 kHz, which every audio service must take. Once begun, silence fills any gap. */
export function soundLane(run: Playhead): Lane {
  const count = (COMMON_RATE_HZ * SOUND_US) / 1e6;
  const silence = new Float32Array(count);
  let [steps, hasBegun, fromUs] = [0, false, -Infinity];
  return {
    get timeUs() {
      return steps * SOUND_US;
    },
    next() {
      const timeUs = steps++ * SOUND_US;
      const dueUs = run.heardUs(timeUs);
      fromUs += SOUND_US * speedOf(run.playback.values);
      if (Math.abs(dueUs - fromUs) > SOUND_SLIP_US) fromUs = dueUs;
      const stereo = run.sound(fromUs, count);
      if (!(hasBegun ||= stereo !== undefined)) return undefined;
      const data = encodeSound(STEREO.layout, stereo ?? [silence, silence]);
      return { coding: STEREO, type: CHUNK.audio, timeUs, durationUs: SOUND_US, flags: 0, data };
    },
  };
}
