import { concatBytes } from '$lib/bytes/bytes';
import { integerBytes } from '$lib/bytes/integers';
import type { MakeSimulator } from '$lib/instrument/simulation';
import { encodeText } from '$lib/text/encoding';
import { LAYOUTS, packet, TYPE } from './frames';
import { COMPONENTS } from './settings';
import type { Dialect } from './values';

const TICK_MS = 100;
const TICKS_TO_REPEAT = 10;
const GALVO_X = COMPONENTS.indexOf('Galvo X');
const TEXTS = [
  [TYPE.vendor, 'Fieldbeam'],
  [TYPE.model, 'Simulated five-axis head'],
  [TYPE.firmware, '1.1.0'],
  [TYPE.serialNumber, 'SIM-0001'],
  [TYPE.debug, 'Servo loops closed'],
] as const;

export const simulatorFor =
  ({ order, isMovementSigned }: Dialect): MakeSimulator =>
  ({ send, hasFault }) => {
    let [ticks, frameErrors] = [0, 0];

    function numbers(type: number, values: number[]): Uint8Array {
      const size = LAYOUTS[type]?.itemBytes ?? 1;
      return packet(
        type,
        values.flatMap((value) => integerBytes(Math.round(value), size, order)),
      );
    }

    function reports(): Uint8Array[] {
      const isHot = (i: number): boolean => hasFault('hot') && i === GALVO_X;
      const warming = (i: number): number => (i < GALVO_X ? 0 : 400 * (1 - Math.exp(-ticks / 600)));
      if (hasFault('parity')) frameErrors += 3;
      return [
        numbers(
          TYPE.temperatures,
          COMPONENTS.map((_, i) => (isHot(i) ? 7850 : 3150 + 25 * i + warming(i))),
        ),
        numbers(
          TYPE.errors,
          COMPONENTS.map((_, i) => Number(isHot(i))),
        ),
        numbers(
          TYPE.hours,
          COMPONENTS.map((_, i) => (i < GALVO_X ? 12_040 : 3310)),
        ),
        numbers(TYPE.frameErrors, [0, frameErrors, 0, 0, 0]),
        ...TEXTS.map(([type, words]) => packet(type, encodeText(words))),
      ];
    }

    const timer = setInterval(() => {
      const steps = [Math.sin(ticks / 5), Math.cos(ticks / 5), 0, 0, 0].map((share, axis) => {
        const step = hasFault('stuck') && axis === 1 ? 0 : 9000 * share;
        return isMovementSigned ? step : Math.abs(step);
      });
      const movement = numbers(TYPE.movement, ticks === 0 ? steps.fill(0) : steps);
      const rest = ticks++ % TICKS_TO_REPEAT === 0 ? reports() : [];
      send(concatBytes([packet(TYPE.sync), movement, ...rest, packet(TYPE.sync)]));
    }, TICK_MS);

    return {
      faults: { hot: 'Galvo X overheats', parity: 'Frames on Y are damaged', stuck: 'Y is stuck' },
      lacksChecksum: true,
      receive() {},
      close: () => clearInterval(timer),
    };
  };
