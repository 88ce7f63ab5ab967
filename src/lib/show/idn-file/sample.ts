import { encodeSound } from '../idn/audio';
import { codingOf, dmxChunk, STEREO } from '../idn/chunk';
import { SERVICE_TYPE } from '../idn/hello';
import { CHUNK, MODE } from '../idn/message';
import { sampleFrames } from '../ilda/sample';
import { recordingOfFrames } from '../recording/pictures';
import type { Piece, Recording } from '../recording/recording';

const DMX_US = 40_000;
const SOUND = { rateHz: 16_000, chunkUs: 10_000, noteS: 0.35 };
const NOTES_HZ = [220, 277.2, 329.6, 440];

function chase(durationUs: number): Piece[] {
  const coding = codingOf(MODE.discreteDmx);
  return Array.from({ length: durationUs / DMX_US }, (_, step) => {
    const levels = Uint8Array.from(
      { length: 48 },
      (_, i) =>
        255 * Math.max(0, Math.sin((i - step) / 4)) * (1 - (step * DMX_US) / durationUs / 2),
    );
    return { ...dmxChunk(coding, levels, step * DMX_US), channel: 0 };
  });
}

function chimes(durationUs: number): Piece[] {
  const { rateHz, chunkUs, noteS } = SOUND;
  return Array.from({ length: durationUs / chunkUs }, (_, step) => {
    const column = Float32Array.from({ length: (rateHz * chunkUs) / 1e6 }, (_, i) => {
      const timeS = (step * chunkUs) / 1e6 + i / rateHz;
      const [noteHz, sinceS] = [
        NOTES_HZ[Math.floor(timeS / noteS) % NOTES_HZ.length],
        timeS % noteS,
      ];
      return 0.3 * Math.exp(-9 * sinceS) * Math.sin(2 * Math.PI * noteHz * sinceS);
    });
    const data = encodeSound(STEREO.layout, [column, column]);
    const timing = { timeUs: step * chunkUs, durationUs: chunkUs };
    return { coding: STEREO, type: CHUNK.audio, ...timing, flags: 0, data, channel: 0 };
  });
}

/** The turning knot, with a chase of lamps and chimes. */
export function sampleRecording(): Recording {
  const recording = recordingOfFrames('Knot', sampleFrames());
  const { tracks, durationUs } = recording;
  tracks.push(
    { kind: 'dmx', name: 'Lamps', serviceType: SERVICE_TYPE.dmx, pieces: chase(durationUs) },
    { kind: 'audio', name: 'Chimes', serviceType: SERVICE_TYPE.audio, pieces: chimes(durationUs) },
  );
  return recording;
}
