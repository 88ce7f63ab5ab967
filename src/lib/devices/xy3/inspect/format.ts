import type { Format, Pieces, Summary } from '$lib/inspection/format';
import { BULK_TEXT } from '$lib/inspection/text-limits';
import { readCapture, type Capture } from '../capture/capture';
import { FAULT } from '../capture/decode';
import { isSaleae } from '../capture/saleae';
import { isSigrok } from '../capture/sigrok';
import { isVcd } from '../capture/vcd';
import { WIRINGS_ID } from '../capture/wiring';
import { commandValue } from '../forward/commands';
import { generate, vcdOf } from '../forward/generate';
import { BUS_NAMES, xy3Word } from '../forward/words';
import { CaptureQueries, framesAsCsv } from './queries';

const TIMING = FAULT.frameLength | FAULT.unsteadyData | FAULT.clockGlitch | FAULT.framePeriod;

function summarise({ frames, parityErrors, wiring, axes, periodS }: Capture): Summary {
  const faults = frames.faults.subarray(0, frames.count);
  const having = (mask: number): number => faults.filter((each) => each & mask).length;
  const whole = frames.count - having(FAULT.frameLength);
  return {
    frames: whole,
    parityErrors: parityErrors.reduce((sum, count) => sum + count, 0),
    timingFaults: having(TIMING),
    ...(whole > 0 && { protocol: BUS_NAMES[wiring.bus], axes: axes.length }),
    ...(periodS > 0 && { frameRateHz: Math.round(1 / periodS) }),
  };
}

/** A reference run, and then a Lissajous figure. */
function sample(): Pieces {
  const train = generate({
    kind: 'pattern',
    given: { pattern: 'lissajous', axes: 3, frames: 400 },
  });
  for (const words of train.words)
    words[0] = xy3Word(train.bits, 'command', commandValue('reference', [], 0));
  return vcdOf(train);
}

export const format: Format<Capture, CaptureQueries> = {
  kind: 'text',
  limits: BULK_TEXT,
  settingsId: WIRINGS_ID,
  recognise: (file) => isSigrok(file.bytes) || isVcd(file.head) || isSaleae(file),
  read: readCapture,
  summarise,
  queries: (capture) => new CaptureQueries(capture),
  exports: [
    {
      extension: 'csv',
      label: 'Decoded frames',
      write([capture, ...others]) {
        if (others.length > 0)
          throw new Error('Captures have no common clock. Convert one at a time.');
        if (capture.frames.count === 0) throw new Error('The capture holds no frames to write.');
        return framesAsCsv(capture);
      },
    },
  ],
  sample: () => ({ name: 'sample-scanhead.vcd', content: sample() }),
};
