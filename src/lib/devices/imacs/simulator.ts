import { concatBytes, viewOf } from '$lib/bytes/bytes';
import { integerBytes, unsignedAt } from '$lib/bytes/integers';
import { Framer } from '$lib/instrument/framer';
import { MISBEHAVIOUR, type MakeSimulator } from '$lib/instrument/simulation';
import { encodeText } from '$lib/text/encoding';
import {
  ACK,
  AREA_IDS,
  AREAS,
  areaWrittenBy,
  BLOCK_BYTES,
  COMMAND,
  cutRequest,
  decode,
  encode,
  HOST,
  type Area,
  type Block,
} from './frames';
import { SAMPLE_VERSIONS } from './sample';

const SIZES: Record<Area, number> = { io: 64, flag: 120, process: 100, parameter: 300, system: 40 };
const SETTLING_MS = 6000;
const shorts = (values: number[]): number[] =>
  values.flatMap((value) => integerBytes(value, 2, 'little'));

/** A chiller, laid out as in the sample memory map. */
export const simulatorAt =
  (address: number): MakeSimulator =>
  ({ send, hasFault, did }) => {
    const framer = new Framer(cutRequest);
    const memory = Object.fromEntries(
      AREA_IDS.map((area) => [area, new Uint8Array(SIZES[area])]),
    ) as Record<Area, Uint8Array>;
    memory.parameter.set([...shorts([SIZES.parameter, 180, 15, -25]), 0b11]);
    memory.parameter.set(shorts([8000]), 280);
    memory.process.set(shorts([5210]), 96);
    memory.system.set([1, 0, 0, 0, 0, 0, 0, 0, ...encodeText('Chiller, hall 2')]);
    let [returnC, lastMs] = [24, performance.now()];
    /** The controller takes a copy at block 0, and hands the rest out only in order. */
    let reading: { command: number; next: number; bytes: Uint8Array } | undefined;

    function advance(): void {
      const isFlowing = !hasFault('pump');
      const targetC = isFlowing ? viewOf(memory.parameter).getInt16(2, true) / 10 : 35;
      returnC =
        targetC + (returnC - targetC) * Math.exp((lastMs - performance.now()) / SETTLING_MS);
      lastMs = performance.now();
      memory.io.set([Number(isFlowing), isFlowing || memory.flag[5] & 1 ? 0b100 : 0]);
      memory.io.set(shorts([1584, Math.round(returnC * 100), isFlowing ? 32 : 0]), 32);
      memory.flag[4] = isFlowing ? 1 : 2;
    }

    function answer({ command, detail, data }: Block): Iterable<number> | undefined {
      if (command === COMMAND.versions) return shorts(SAMPLE_VERSIONS);
      if (command === COMMAND.part) {
        const [area, offset] = [
          AREA_IDS.find((id) => AREAS[id].code === detail),
          data[0] | (data[1] << 8),
        ];
        return area && memory[area].subarray(offset, offset + Math.min(data[2], BLOCK_BYTES));
      }
      if (command === COMMAND.status || command === COMMAND.parameters) {
        const none = new Uint8Array();
        const parts =
          command === COMMAND.status
            ? [memory.io, memory.flag, none, memory.process]
            : [none, none, memory.parameter, memory.system];
        if (detail === 0)
          reading = {
            command,
            next: 0,
            bytes: concatBytes([
              [0, 1],
              shorts([...parts.map(({ length }) => length), 0]),
              ...parts,
            ]),
          };
        if (reading?.command !== command || reading.next++ !== detail) return undefined;
        return hasFault('blocks') && detail > 0
          ? undefined
          : reading.bytes.subarray(detail * BLOCK_BYTES, (detail + 1) * BLOCK_BYTES);
      }
      const area = areaWrittenBy(command);
      if (!area || data.length < 12 || hasFault('forgetful')) return undefined;
      const [offset, length] = [0, 8].map((at) => unsignedAt(data, at, 4, 'little'));
      if (length <= 4 && offset + length <= SIZES[area])
        memory[area].set(data.subarray(4, 4 + length), offset);
      if (area === 'flag' || area === 'process') did?.('moves');
      return undefined;
    }

    return {
      faults: {
        pump: 'Pump fails',
        blocks: 'Later blocks get lost',
        forgetful: MISBEHAVIOUR.forgetful,
      },
      // Its program runs for as long as it has power.
      truth: () => ({
        isActive: true,
        settings: [memory.parameter, memory.system, memory.process, memory.flag[5]],
      }),
      receive(bytes) {
        for (const piece of framer.push(bytes)) {
          if (piece.kind !== 'frame' || piece.bytes[1] !== address) continue;
          const asked = decode(piece.bytes);
          advance();
          const data = answer(asked);
          send(
            concatBytes([
              [ACK],
              data ? encode(HOST, address, asked.command, asked.detail, data) : [],
            ]),
          );
        }
      },
    };
  };
