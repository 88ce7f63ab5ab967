import { viewOf } from '$lib/bytes/bytes';
import { integerBytes, unsignedAt } from '$lib/bytes/integers';
import { partsOfDate } from '$lib/instrument/clock';
import { Framer } from '$lib/instrument/framer';
import { MISBEHAVIOUR, type MakeSimulator } from '$lib/instrument/simulation';
import { encodeText } from '$lib/text/encoding';
import { ANY_ADDRESS, COMMAND, cut, decode, encode, REPLY } from './frames';
import { CLEAR_HOURS, idsIn, TYPE } from './parameters';

const FAULT_WORDS = { interlock: 0x0006_0040, hot: 0x2104_0000, supply: 0x0000_0052 };
const STATE_IDS = [
  0x90, 0x91, 0x92, 0x93, 0x94, 0x95, 0x96, 0x97, 0x0f, 0x80, 0x82, 0x83, 0x84, 0x85, 0x86,
];
const WARMING_MS = 8000;
/** The output takes this long to die away. */
const FALL_MS = 60;

const long = (value: number): number[] => integerBytes(value, 4, 'big');

function record(word: number, [year, ...time]: number[]): number[] {
  return [
    ...integerBytes(word, 2, 'big'),
    ...integerBytes(word >>> 16, 2, 'big'),
    year - 2000,
    ...time.slice(0, 4),
  ];
}

export const simulatorAt =
  (address: number): MakeSimulator =>
  ({ send, hasFault, did }) => {
    const framer = new Framer(cut);
    const history = Array.from({ length: 12 }, (_, i) =>
      record([0x40, 0x2104_0000, 0x0007_0000, 0x13][i % 4], [2025, i + 1, 3 + i, 8 + i, 5 * i]),
    );
    let [isOpen, power, duty, fault] = [false, 0, 100, 0];
    let [hoursOn, hoursEmitting, warmthC, lastMs] = [4312, 1875, 31, performance.now()];

    let darkAtMs = 0;
    const isLit = (): boolean => isOpen || hasFault('outside') || performance.now() < darkAtMs;

    function advance(): void {
      const now = Object.entries(FAULT_WORDS).find(([id]) => hasFault(id))?.[1] ?? 0;
      if (now && now !== fault) history.push(record(now, partsOfDate(new Date())));
      fault = now;
      if (fault || hasFault('water')) isOpen = false;
      const passedMs = performance.now() - lastMs;
      const targetC = hasFault('hot') ? 68 : 31 + (isOpen ? (power * duty) / 800 : 0);
      warmthC = targetC + (warmthC - targetC) * Math.exp(-passedMs / WARMING_MS);
      hoursOn += passedMs / 3.6e6;
      if (isOpen) hoursEmitting += passedMs / 3.6e6;
      lastMs += passedMs;
    }

    function parameter(id: number): number[] {
      if (id === CLEAR_HOURS && !hasFault('forgetful')) {
        did?.('erases');
        hoursOn = hoursEmitting = 0;
      }
      const state =
        0b11 |
        (fault ? 1 << 4 : 0) |
        (isLit() ? 0b11 << 7 : 0) |
        (hasFault('interlock') ? 0 : 1 << 12);
      const floats: Record<number, number> = {
        0x02: 45,
        0x03: 10,
        0x82: 24.1,
        0x83: warmthC,
        0x84: 0,
      };
      const longs: Record<number, number> = {
        0: 1000,
        4: 600,
        0x0f: 0,
        0x80: 0,
        0x81: state,
        0x85: fault,
        0x9c: hoursOn,
        0x9d: hoursEmitting,
        0x9e: 0,
        0x9f: 0xf,
        0xf6: 1,
      };
      const entry = (type: number, value: number[]): number[] => [
        type,
        0x20,
        ...integerBytes(id, 2, 'big'),
        ...value,
      ];
      if (id in longs) return entry(TYPE.u32, long(longs[id]));
      if (id === 0x01 || id === 0x86)
        return entry(TYPE.u8, long(id === 0x01 ? 100 : Math.round(power)));
      if (id === 0x9b) return entry(TYPE.bits, long(hasFault('water') ? 1 << 20 : 0));
      if (id >= 0xf0 && id <= 0xf5) return entry(TYPE.u32, long(0x0100 + (id & 0xf)));
      const float = id >= 0x90 && id <= 0x97 ? warmthC - 6 + (id & 7) / 4 : floats[id];
      if (float === undefined) return entry(TYPE.unknown, long(0));
      const bytes = new Uint8Array(4);
      viewOf(bytes).setFloat32(0, float);
      return entry(TYPE.float, [...bytes]);
    }

    function answer(command: number, data: Uint8Array): Iterable<number> | undefined {
      switch (command) {
        case COMMAND.state:
          return STATE_IDS.flatMap(parameter);
        case COMMAND.parameters:
          if (hasFault('mute') && idsIn(data).includes(0x81)) return undefined;
          return idsIn(data).flatMap(parameter);
        case COMMAND.system:
          return encodeText('RFL-C1000 simulator');
        case COMMAND.lockTime:
          return [35, 12, 31, 0];
        case COMMAND.modulation:
          if (data.length !== 12) return undefined;
          if (!hasFault('forgetful'))
            [duty, power] = [4, 8].map((at) => viewOf(data).getFloat32(at));
          return [];
        case COMMAND.openShutter:
        case COMMAND.closeShutter:
          if (command === COMMAND.closeShutter && hasFault('deaf')) return undefined;
          if (hasFault('forgetful')) return [];
          if (isOpen) darkAtMs = performance.now() + FALL_MS;
          isOpen = command === COMMAND.openShutter;
          if (isOpen) did?.('emits');
          return [];
        case COMMAND.faults: {
          if (data.length !== 8) return undefined;
          const [first, count] = [0, 4].map((at) => unsignedAt(data, at, 4, 'big'));
          const records = history.map((each, i) => [i + 1, ...each]).slice(first, first + count);
          return [...long(history.length), ...long(records.length), ...records.flat()];
        }
        default:
          return undefined;
      }
    }

    return {
      faults: {
        interlock: 'Interlock open',
        hot: 'Overheating',
        supply: 'Power supply fails',
        water: 'No water flow',
        ...MISBEHAVIOUR,
      },
      truth: () => (advance(), { isActive: isLit(), settings: [power, duty, hoursOn > 1] }),
      receive(bytes) {
        for (const piece of framer.push(bytes)) {
          if (piece.kind !== 'frame') continue;
          const asked = decode(piece.bytes);
          if (asked.address !== address && asked.address !== ANY_ADDRESS) continue;
          advance();
          const data = answer(asked.command, asked.data);
          if (data) send(encode(address, asked.command | REPLY, data));
        }
      },
    };
  };
