import { viewOf } from '$lib/bytes/bytes';
import { hex, toHex } from '$lib/bytes/hex';
import { checksumVerdict, inOrder } from '$lib/instrument/fields';
import type { Description, Direction, Effect, Protocol } from '$lib/instrument/protocol';
import { RATE_UNIT_HZ, showRate } from './dynamic/rates';
import { marksOf, namesOf } from './wire/conditions';
import { millimetres } from './wire/counts';
import { COMMAND, crc8, cut, distanceIn, kindOf, REPLY_BYTES, slowSum, START } from './wire/frames';
import { request, statusIn, velocityMmPerS, weatherIn, type Kind } from './wire/frames';
import { FAST, SLOW, unpackFast, unpackSlow } from './wire/packing';
import { seals } from './wire/seals';

type Part = Parameters<typeof inOrder>[0][number];

/** Choosing what is reported changes nothing in the laser, so it counts as reading. */
const COMMANDS: Record<number, [name: string, effect: Effect, brings?: Kind[]] | undefined> = {
  [COMMAND.distanceOn]: ['Distance on', 'read', ['distance']],
  [COMMAND.distanceOff]: ['Distance off', 'read'],
  [COMMAND.velocityOn]: ['Velocity on', 'read', ['velocity']],
  [COMMAND.velocityOff]: ['Velocity off', 'read'],
  [COMMAND.dynamicOn]: ['Dynamic on', 'read', ['slow', 'fast']],
  [COMMAND.dynamicOff]: ['Dynamic off', 'read'],
  [COMMAND.xyOn]: ['XY on', 'read'],
  [COMMAND.xyOff]: ['XY off', 'read'],
  [COMMAND.xyzOn]: ['XYZ on', 'read'],
  [COMMAND.xyzOff]: ['XYZ off', 'read'],
  [COMMAND.weatherOn]: ['Weather on', 'read'],
  [COMMAND.weatherOff]: ['Weather off', 'read'],
  [COMMAND.allOff]: ['All reports off', 'read'],
  [COMMAND.clearWeakSignal]: ['Clear the weak-signal flag', 'write'],
  [COMMAND.clearOverflow]: ['Clear the overflow flag', 'write'],
  [COMMAND.clearCapture]: ['Clear the capture flag', 'once'],
  [COMMAND.zero]: ['Zero', 'once'],
  // A measuring instrument needs a click, but no arming.
  [COMMAND.laserOn]: ['Laser on', 'once'],
  [COMMAND.laserOff]: ['Laser off', 'write'],
};

const nameOf = (code: number): string => COMMANDS[code]?.[0] ?? `Code ${hex(code)}`;

function statusParts(frame: Uint8Array): { level: Part; flags: Part; suffix: string } {
  const status = statusIn(frame);
  const names = namesOf(marksOf(status)).join(', ');
  return {
    level: ['Beam strength', 1, status.level],
    flags: ['FLAG2 and FLAG', 2, names || 'Ready'],
    suffix: names && ` (${names})`,
  };
}

function describeDynamic(frame: Uint8Array): Description {
  const isFast = frame[0] === FAST.start;
  const counts = new Float64Array((isFast ? FAST : SLOW).samples);
  (isFast ? unpackFast : unpackSlow)(frame, counts);
  const { level, flags, suffix } = statusParts(frame);
  const span = `${millimetres(counts[0])} to ${millimetres(counts[counts.length - 1])} mm`;
  const parts: Part[] = isFast
    ? [['Start', 1], level, ['Code', 1, 'fast dynamic data'], flags, ['Samples', 112, span]]
    : [
        ['Header', 3, 'dynamic data'],
        level,
        flags,
        ['Samples', 18, span],
        ['Checksum', 2, checksumVerdict(viewOf(frame).getUint16(24), slowSum(frame), 4)],
      ];
  return { summary: `${counts.length} samples, ${span}${suffix}`, fields: inOrder(parts) };
}

function contentOf(frame: Uint8Array): [summary: string, parts: Part[]] {
  const kind = kindOf(frame);
  const { level, flags, suffix } = statusParts(frame);
  if (kind === 'distance') {
    const value = `${millimetres(distanceIn(frame))} mm`;
    return [`Distance: ${value}${suffix}`, [['Distance', 7, value], ['Unused', 2], flags, level]];
  }
  if (kind === 'velocity') {
    const value = `${velocityMmPerS(frame)} mm/s`;
    return [`Velocity: ${value}${suffix}`, [['Velocity', 4, value], ['Unused', 5], flags, level]];
  }
  if (kind === 'weather') {
    const { sensor, temperatureC, humidityPercent, battery, radio, pressureHpa } = weatherIn(frame);
    return [
      `Sensor ${sensor}: ${temperatureC} °C`,
      [
        ['Sensor', 1, sensor],
        ['Temperature', 2, `${temperatureC} °C`],
        ['Humidity', 1, `${humidityPercent} %`],
        ['Battery', 1, battery],
        ['Link', 1, radio],
        ['Air pressure', 2, `${pressureHpa} hPa`],
        ['Unused', 4],
      ],
    ];
  }
  if (kind === 'acknowledgement') return [`${nameOf(frame[2])} acknowledged`, [['Unused', 12]]];
  return [`Undocumented reply ${hex(frame[2])}`, [['Data', 12, toHex(frame.subarray(3, -1))]]];
}

function commandIn(frame: Uint8Array): [summary: string, parts: Part[]] {
  if (frame[2] !== COMMAND.dynamicOn) return [nameOf(frame[2]), [['Unused', 4]]];
  const rate = showRate((frame[3] * 256 + frame[4]) * RATE_UNIT_HZ);
  return [
    `${nameOf(frame[2])} at ${rate}`,
    [
      ['Sample rate', 2, rate],
      ['Unused', 2],
    ],
  ];
}

function describe(frame: Uint8Array, direction: Direction): Description {
  const layout = [FAST, SLOW].find(({ start }) => start === frame[0]);
  if (direction === 'received' && frame.length < (layout?.bytes ?? REPLY_BYTES)) {
    return { summary: 'The start of a frame', fields: [] };
  }
  if (direction === 'received' && layout) return describeDynamic(frame);
  const [summary, parts] = direction === 'sent' ? commandIn(frame) : contentOf(frame);
  const verdict = checksumVerdict(frame[frame.length - 1], crc8(frame.subarray(0, -1)));
  return {
    summary,
    fields: inOrder([
      ['Header', 2],
      ['Code', 1, hex(frame[2])],
      ...parts,
      ['Checksum', 1, verdict],
    ]),
  };
}

export const protocol: Protocol = {
  gapMs: 0,
  timeoutMs: 1000,
  cut,
  seals,
  // What the document does not give could do anything.
  effect: (asked) => COMMANDS[asked[2]]?.[1] ?? 'emits',
  // The data that was asked for is as good as an acknowledgement.
  answers: (reply, asked) =>
    (reply[0] === START && reply[2] === asked[2]) ||
    COMMANDS[asked[2]]?.[2]?.includes(kindOf(reply)) === true,
  raw: {
    hint: 'The command, then up to two bytes',
    example: '32',
    frame([command, high = 0, low = 0, ...more]) {
      if (more.length > 0) throw new Error('A command takes at most two bytes.');
      return request(command, high * 256 + low);
    },
  },
  isRoutine: (frame) => kindOf(frame) !== 'acknowledgement',
  describe,
};
