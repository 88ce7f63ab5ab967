import { integerBytes, unsignedAt } from '$lib/bytes/integers';
import { clockParts, clockText, runningClock, weekdayOf } from '$lib/instrument/clock';
import { Framer } from '$lib/instrument/framer';
import { MISBEHAVIOUR, type MakeSimulator } from '$lib/instrument/simulation';
import { encodeText } from '$lib/text/encoding';
import { ACK, COMMAND, cut, decode, encode, NACKS } from './frames';
import { MACHINES } from './machines';
import { SimulatedWelder } from './simulated-welder';
import { dateIn, EEPROM_BYTES, VARIABLE as V } from './variables';

const words = (...values: number[]): number[] =>
  values.flatMap((value) => integerBytes(value, 2, 'little'));
const mask = (value: number): number[] => integerBytes(value, 4, 'little');
const refusal = (code: number, ...detail: number[]): number[] => [NACKS[0], code, ...detail];

const WRITABLE: Record<string, [number, number[]][]> = {
  sc500: [
    [V.work, words(305, 4555)],
    [V.ramps, words(300, 500)],
    [V.preionisation, words(2, 500)],
    [V.optionalPreionisation, words(4, 1000)],
    [V.flags, words(0)],
    [V.strobes, mask(183_204)],
    [V.missedStrobes, words(0)],
    [V.strobeFilter, words(1500)],
    [V.strobeDelay, words(12_030)],
    [V.pulse, words(4500)],
    [V.strobesPerShot, words(1)],
  ],
  multiHead: [[V.heads, [12]]],
};
const FAULTS: Record<string, Record<string, string>> = {
  welder: { meter: 'No power meter', worn: 'Worn-out diodes' },
  multiHead: { heads: 'Heads 3 and 7 fail' },
};
const PROTECTED: number[] = [V.diodeTime, V.calibratedAt];
const HEAD_ANOMALIES = 0b11 << 9;
const STROBE_MS = 50;
const STATUS_READS: number[] = [V.measured, V.strobes, V.forcing];

export const simulatorOf =
  (machine: string): MakeSimulator =>
  (context) => {
    const { send, hasFault, did } = context;
    const { code = 0, anomalies } = MACHINES[machine];
    const [framer, clock] = [new Framer(cut), runningClock()];
    const writable = new Map([...(WRITABLE[machine] ?? []), [V.analogueOut, words(0)]]);
    const variables = new Map<number, number[]>([
      [V.firmware, machine === 'sc500' ? [1, 1, 0] : [3, 0, 0]],
      [V.machine, words(code)],
      [V.protocol, [2, 2, machine === 'multiHead' ? 7 : 2]],
      [V.analogueIn, words(512, 205, 0, 1023, 77, 0)],
      [V.forcing, [0]],
    ]);
    const welder = machine === 'welder' ? new SimulatedWelder(context, variables) : undefined;
    const eeprom = new Uint8Array(EEPROM_BYTES).fill(0xff);
    eeprom.set(encodeText('GPB-SIM-0042\0'));

    let strobedAtMs = performance.now();

    function countStrobes(): void {
      const due = Math.floor((performance.now() - strobedAtMs) / STROBE_MS);
      const count = writable.get(V.strobes);
      strobedAtMs += due * STROBE_MS;
      if (!count || !hasFault('outside')) return;
      writable.set(V.strobes, mask(unsignedAt(Uint8Array.from(count), 0, 4, 'little') + due));
    }

    /** Returns the anomalies. */
    function advance(): number {
      countStrobes();
      const bitOf = (pattern: RegExp): number =>
        1 << anomalies.findIndex((name) => pattern.test(name));
      const outer =
        (hasFault('emergency') ? bitOf(/emergency/i) : 0) |
        (hasFault('laser') ? bitOf(/has failed|not ready/) : 0);
      welder?.advance(outer !== 0);
      const all = outer | (welder?.anomalies ?? 0) | (hasFault('heads') ? HEAD_ANOMALIES : 0);
      const [year, month, day, ...time] = clockParts(clock.read());
      variables.set(V.anomalies, mask(all));
      variables
        .set(V.time, time)
        .set(V.date, [day, month, weekdayOf(clock.read()) || 7, year - 2000]);
      const leds = all ? 0x20 : 0x11;
      variables.set(V.io, [
        ...mask(hasFault('emergency') ? 0x024 : 0x025),
        ...mask(0x010002),
        ...mask(welder?.isRunning ? 3 : 1),
        ...mask(0x0100),
        leds,
      ]);
      if (machine === 'multiHead') {
        const heads = (head: number): number[] => mask(hasFault('heads') ? 1 << (head - 1) : 0);
        variables
          .set(V.silentHeads, heads(3))
          .set(V.misplacedHeads, heads(7))
          .set(V.garbledHeads, mask(0));
      }
      return all;
    }

    function write(variable: number, value: number[]): number[] {
      const old = writable.get(variable) ?? variables.get(variable);
      if (!old) return refusal(5, ...words(variable));
      if (old.length !== value.length) return refusal(4);
      if (PROTECTED.includes(variable)) return refusal(12);
      if (hasFault('forgetful')) return [ACK, COMMAND.write];
      const now = clockParts(clock.read());
      if (variable === V.time) clock.set(clockText([...now.slice(0, 3), ...value]));
      else if (variable === V.date)
        clock.set(clockText([...dateIn(Uint8Array.from(value)), ...now.slice(3)]));
      else if (!writable.has(variable)) return refusal(6, ...words(variable));
      else writable.set(variable, value);
      if (variable === V.analogueOut) variables.set(V.forcing, [1]);
      if (variable === V.analogueOut && value.some(Boolean)) did?.('emits');
      if (variable === V.strobes || variable === V.missedStrobes) did?.('erases');
      return [ACK, COMMAND.write];
    }

    function answer([command, low, high, ...rest]: Uint8Array): number[] | undefined {
      const hasAnomalies = advance() !== 0;
      const place = low | (high << 8);
      if (command === COMMAND.write && place === V.analogueOut && hasFault('deaf'))
        return undefined;
      if (command === COMMAND.read && STATUS_READS.includes(place) && hasFault('mute'))
        return undefined;
      if (command === COMMAND.write) return write(place, rest);
      if (command === COMMAND.read) {
        const value = writable.get(place) ?? variables.get(place);
        return value ? [ACK, command, low, high, ...value] : refusal(5, low, high);
      }
      if (command === COMMAND.eeprom) {
        if (place >= EEPROM_BYTES) return refusal(7, low, high);
        return rest[0] >= 1 && rest[0] <= 32
          ? [ACK, command, low, high, ...eeprom.subarray(place, place + rest[0])]
          : refusal(4);
      }
      const sequences: number[] = [
        COMMAND.meterDiagnosis,
        COMMAND.photodiodeDiagnosis,
        COMMAND.tuning,
      ];
      if (!welder || !sequences.includes(command)) return refusal(3);
      return welder.isRunning ? refusal(11) : [ACK, command, welder.start(command, hasAnomalies)];
    }

    return {
      faults: {
        emergency: 'Emergency stop',
        laser: 'Laser fails',
        ...FAULTS[machine],
        ...MISBEHAVIOUR,
      },
      truth() {
        advance();
        const isForced = writable.get(V.analogueOut)?.some(Boolean);
        return {
          isActive: hasFault('outside') || welder?.isRunning === true || isForced === true,
          settings: [...writable].filter(([each]) => each !== V.analogueOut && each !== V.strobes),
        };
      },
      receive(bytes) {
        for (const { kind, bytes: frame } of framer.push(bytes)) {
          if (kind === 'noise') continue;
          const reply = kind === 'frame' ? answer(decode(frame)) : refusal(2);
          if (reply) send(encode(reply));
        }
      },
    };
  };
