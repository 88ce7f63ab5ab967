import { concatBytes, viewOf } from '$lib/bytes/bytes';
import type { MakeSimulator } from '$lib/instrument/simulation';
import { noiseFrom, randomFrom } from '$lib/maths/random';
import { layoutAt, RATE_UNIT_HZ, RATES_HZ } from './dynamic/rates';
import { REPORT_MS } from './reports';
import { simulatedAxis } from './simulated-axis';
import { FLAG, FLAG2_OVERFLOW } from './wire/conditions';
import { COUNTS_PER_MM } from './wire/counts';
import { COMMAND, crc8, reply, REPORT, START, type Status } from './wire/frames';
import { pack } from './wire/pack';

/** Until it is put on the machine, the target sways and rings. A tone is left out at a rate too low to show it. */
const TONES = [
  { frequencyHz: 0.1, amplitudeMm: 0.05 },
  { frequencyHz: 2, amplitudeMm: 0.004 },
  { frequencyHz: 47, amplitudeMm: 0.02 },
  { frequencyHz: 440, amplitudeMm: 0.003 },
  { frequencyHz: 3200, amplitudeMm: 0.0001 },
];
const TEMPERATURES_C = [20.5, 20.12, 20.2, 19.98];
/** A real laser takes minutes. */
const WARM_UP_MS = 3000;
const COMMAND_BYTES = 8;
const SWITCHES: Record<number, number | undefined> = {
  [COMMAND.distanceOn]: COMMAND.distanceOff,
  [COMMAND.velocityOn]: COMMAND.velocityOff,
  [COMMAND.dynamicOn]: COMMAND.dynamicOff,
  [COMMAND.xyOn]: COMMAND.xyOff,
  [COMMAND.xyzOn]: COMMAND.xyzOff,
};

function swayMm(timeS: number, rateHz: number): number {
  let mm = 250;
  for (const { frequencyHz, amplitudeMm } of TONES) {
    if (frequencyHz < rateHz / 2) mm += amplitudeMm * Math.sin(2 * Math.PI * frequencyHz * timeS);
  }
  return mm;
}

export const simulator: MakeSimulator = ({ send, hasFault }) => {
  const random = randomFrom(633);
  const startMs = performance.now();
  const nowS = (): number => (performance.now() - startMs) / 1000;
  let held: Uint8Array = new Uint8Array(0);
  /** The command that turned on what is being reported. */
  let reporting: number | undefined;
  let [rateHz, sample, zeroMm, ticks] = [1, 0, 0, 0];
  let [hasWeather, isWeak, hasOverflowed, isLit] = [false, false, false, true];
  let [readyAtMs, weatherAtMs] = [0, 0];

  const axis = simulatedAxis(
    () => (ticks * REPORT_MS) / 1000,
    (TEMPERATURES_C[1] + TEMPERATURES_C[2] + TEMPERATURES_C[3]) / 3,
  );
  const positionMm = (timeS: number, atHz: number): number =>
    axis.positionMm(timeS) ?? swayMm(timeS, atHz);
  const countsAt = (timeS: number): number =>
    Math.round((positionMm(timeS, rateHz) - zeroMm) * COUNTS_PER_MM + noiseFrom(random));

  function status(): Status {
    const isDark = hasFault('blocked') || !isLit;
    isWeak ||= isDark;
    hasOverflowed ||= hasFault('overspeed');
    const isReady = isLit && performance.now() >= readyAtMs && !hasFault('cold');
    return {
      level: isDark ? 3 : 200 + Math.round(2 * Math.sin(nowS())),
      flag:
        (isReady ? FLAG.ready : 0) |
        (hasFault('hot') ? FLAG.overheated : 0) |
        (isWeak ? FLAG.weakSignal : 0),
      flag2: hasOverflowed ? FLAG2_OVERFLOW : 0,
    };
  }

  function report(code: number, fill: (data: DataView) => void): void {
    const { level, flag, flag2 } = status();
    const data = new Uint8Array(12);
    fill(viewOf(data));
    if (code !== REPORT.weather) data.set([flag2, flag, level], 9);
    send(reply(code, data));
  }

  function sendSamples(): void {
    const counts = new Float64Array(layoutAt(rateHz).samples);
    const [frames, flags, due]: [Uint8Array[], Status, number] = [[], status(), nowS() * rateHz];
    // After a long sleep, the laser's own queue has overflowed too.
    sample = Math.max(sample, Math.floor(due) - 5 * rateHz);
    while (sample + counts.length <= due) {
      for (let i = 0; i < counts.length; i++) counts[i] = countsAt(sample++ / rateHz);
      frames.push(pack(counts, flags));
    }
    const isCut = hasFault('lossy') && ticks % 10 === 0;
    if (frames.length > 0) send(concatBytes(frames).subarray(0, isCut ? -9 : undefined));
  }

  function sendWeather(): void {
    weatherAtMs = performance.now() + 1000;
    for (const [sensor, celsius] of TEMPERATURES_C.entries()) {
      report(REPORT.weather, (data) => {
        data.setUint8(0, sensor);
        data.setInt16(1, Math.round(celsius * 100));
        data.setUint8(3, sensor === 0 ? 45 : 0);
        data.setUint8(4, 90 - sensor);
        data.setUint8(5, 1);
        data.setUint16(6, 10_132);
      });
    }
  }

  const timer = setInterval(() => {
    const timeS = (++ticks * REPORT_MS) / 1000;
    if (reporting === COMMAND.dynamicOn) sendSamples();
    else if (reporting === COMMAND.distanceOn) {
      report(REPORT.distance, (data) => data.setBigInt64(0, BigInt(countsAt(timeS)) << 8n));
    } else if (reporting === COMMAND.velocityOn) {
      const mmPerS = (positionMm(timeS + 0.001, rateHz) - positionMm(timeS, rateHz)) * 1000;
      report(REPORT.velocity, (data) => data.setInt32(0, Math.round(mmPerS * 1e4)));
    } else if (reporting) {
      // No document gives these replies, so their code and their content are made up.
      report(0x18, (data) => data.setUint32(0, ticks));
    }
    if (hasWeather && performance.now() >= weatherAtMs) sendWeather();
  }, REPORT_MS);

  function obey(command: number, word: number): void {
    if (!Object.values<number>(COMMAND).includes(command)) return;
    const isDynamic = command === COMMAND.dynamicOn;
    if (isDynamic && !RATES_HZ.includes(word * RATE_UNIT_HZ)) return;
    if (command in SWITCHES) {
      [reporting, rateHz] = [command, isDynamic ? word * RATE_UNIT_HZ : 1];
      sample = Math.floor(nowS() * rateHz);
    }
    if (command === COMMAND.allOff || command === SWITCHES[reporting ?? 0]) reporting = undefined;
    if (command === COMMAND.allOff || command === COMMAND.weatherOff) hasWeather = false;
    if (command === COMMAND.weatherOn) hasWeather = true;
    if (command === COMMAND.clearWeakSignal) isWeak = false;
    if (command === COMMAND.clearOverflow) hasOverflowed = false;
    if (command === COMMAND.zero) {
      zeroMm = positionMm(rateHz > 1 ? nowS() : (ticks * REPORT_MS) / 1000, rateHz);
    }
    if (command === COMMAND.laserOff) isLit = false;
    if (command === COMMAND.laserOn && !isLit) {
      [isLit, readyAtMs] = [true, performance.now() + WARM_UP_MS];
    }
    send(reply(command));
  }

  return {
    tasks: axis.tasks,
    faults: {
      cold: 'Still warming up',
      hot: 'Overheated',
      blocked: 'Beam is blocked',
      overspeed: 'Target moves too fast',
      lossy: 'Samples are lost',
    },
    receive(bytes) {
      held = concatBytes([held, bytes]);
      while (held.length >= COMMAND_BYTES) {
        const isSound = held[0] === START && crc8(held.subarray(0, COMMAND_BYTES)) === 0;
        if (isSound) obey(held[2], viewOf(held).getUint16(3));
        held = held.subarray(isSound ? COMMAND_BYTES : 1);
      }
    },
    close: () => clearInterval(timer),
  };
};
