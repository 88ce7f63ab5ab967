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
import { darkPoints, joinPoints, PointList, slicePoints, type Points } from '../picture/points';
import { FRAMES_PER_S, scansPerFrame } from '../picture/timing';
import type { Scan, Source } from '../sources/source';
import { Chain } from './chain';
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
const FRAME_US = 1e6 / FRAMES_PER_S;
/** A full DMX512 packet takes 22.7 ms. */
const DMX_US = 25_000;
const SOUND_US = 5000;

interface Run {
  points: Points;
  periodUs: number;
}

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
  #source?: Source;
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
    const { playback } = this.#run;
    if (!this.#scanned || this.#source !== playback.source) this.#scanned = this.#scan();
    const { points, periodUs } = this.#scanned;
    const count = Math.min(points.x.length, Math.ceil(WAVE_CHUNK_US / periodUs));
    this.#scanned =
      count < points.x.length ? { points: slicePoints(points, count), periodUs } : undefined;
    this.#here = [points.x[count - 1], points.y[count - 1]];
    return { points: this.chain.run(slicePoints(points, 0, count), periodUs, playback), periodUs };
  }

  #scan(): Run {
    const { source, settings } = this.#run.playback;
    const scan = this.#run.scan(this.#exactUs);
    const isNew = this.#source !== source;
    this.#source = source;
    if (!scan) {
      const count = Math.ceil(settings.pointsPerS / 1000);
      return { points: darkPoints(count, ...this.#here), periodUs: 1e6 / settings.pointsPerS };
    }
    const { points, periodUs, shape } = scan;
    this.scanUs = shape === 'wave' ? 0 : points.x.length * periodUs;
    const start: Place = [points.x[0], points.y[0]];
    const isThere = start[0] === this.#here[0] && start[1] === this.#here[1];
    if (!isNew && (shape !== 'frame' || isThere)) return scan;
    const travel = new PointList();
    addTravel(travel, this.#here, start, TRAVEL_DWELL);
    if (isNew) this.#run.wait(travel.length * periodUs);
    return { points: joinPoints([travel.points, points]), periodUs };
  }
}

/** The source's next frame, and how long it stays. A wave is gathered into one. */
export function nextFrame(run: Playhead, timeUs: number): Scan & { lastsUs: number } {
  const first = run.scan(timeUs);
  if (!first) {
    const periodUs = 1e6 / run.playback.settings.pointsPerS;
    return { points: darkPoints(FEWEST_SAMPLES), periodUs, shape: 'frame', lastsUs: FRAME_US };
  }
  const { points, periodUs, shape } = first;
  let lastsUs = points.x.length * periodUs;
  if (shape !== 'wave')
    return { ...first, lastsUs: lastsUs * scansPerFrame(points.x.length, 1e6 / periodUs) };
  const parts = [points];
  while (lastsUs < FRAME_US) {
    const scan = run.scan(timeUs + lastsUs);
    if (scan?.shape !== 'wave') break;
    parts.push(scan.points);
    lastsUs += scan.points.x.length * scan.periodUs;
  }
  const joined = joinPoints(parts);
  return { points: joined, periodUs: lastsUs / joined.x.length, shape, lastsUs };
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
    const { points, periodUs, lastsUs } = nextFrame(this.#run, this.#exactUs);
    this.#exactUs += lastsUs;
    // OpenIDN refuses a chunk of under 200 µs, and goes on with the frame before.
    const frame = this.chain.runFrame(
      points,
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
  let [steps, hasBegun] = [0, false];
  return {
    get timeUs() {
      return steps * SOUND_US;
    },
    next() {
      const timeUs = steps++ * SOUND_US;
      const stereo = run.playback.source.sound?.(run.sourceUs(timeUs), count, run.playback.values);
      if (!(hasBegun ||= stereo !== undefined)) return undefined;
      const data = encodeSound(STEREO.layout, stereo ?? [silence, silence]);
      return { coding: STEREO, type: CHUNK.audio, timeUs, durationUs: SOUND_US, flags: 0, data };
    },
  };
}
