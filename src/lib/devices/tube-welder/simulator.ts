import { integerBytes } from '$lib/bytes/integers';
import { clockParts, runningClock } from '$lib/instrument/clock';
import { Framer } from '$lib/instrument/framer';
import type { MakeSimulator } from '$lib/instrument/simulation';
import {
  ACCESS,
  BOARD,
  BOARD_BYTES,
  cutter,
  decode,
  encode,
  isMotor,
  LASER,
  MOTOR,
  SWITCH,
  type Message,
} from './frames';

const TICK_MS = 100;
const TICKS_A_REPORT = 10;
const STEPS_A_TICK = 2;

export const simulatorOf =
  (revision: string): MakeSimulator =>
  ({ send, hasFault, did }) => {
    const [framer, clock] = [new Framer(cutter('sent')), runningClock()];
    const board = [20, 20, 0, 0, 250, 300, 100, 128_450, 0, 0, 144];
    const speeds = [0, 0];
    const laser: Record<number, number> = {
      [LASER.power]: 10,
      [LASER.mode]: SWITCH.on,
      [LASER.guide]: SWITCH.off,
      [LASER.start]: SWITCH.off,
      [LASER.enable]: SWITCH.off,
    };
    let ticks = 0;

    function boardValue(command: number): number[] {
      if (command === BOARD.all) return BOARD_BYTES.flatMap((_, each) => boardValue(each));
      if (command !== BOARD.clock)
        return integerBytes(board[command], BOARD_BYTES[command], 'little');
      const [year, ...rest] = clockParts(clock.read());
      return [...integerBytes(year, 2, 'little'), ...rest];
    }
    const report = (command: number): void =>
      send(encode('board', 'received', [command, ...boardValue(command)]));

    function change(command: number, value: number): void {
      if (board[command] === value) return;
      board[command] = value;
      report(command);
    }

    const timer = setInterval(() => {
      if (hasFault('motor')) speeds[BOARD.x] = 0;
      speeds.forEach((speed, motor) => change(motor, board[motor] + speed));
      change(BOARD.alarms, hasFault('motor') ? 1 : 0);
      if (++ticks % TICKS_A_REPORT !== 0) return;
      if (!hasFault('clock')) report(BOARD.clock);
      change(
        BOARD.temperature,
        board[BOARD.temperature] +
          Math.sign((board[BOARD.weld] ? 310 : 250) - board[BOARD.temperature]),
      );
      if (board[BOARD.weld])
        for (const each of [BOARD.length, BOARD.totalLength]) change(each, board[each] + 8);
      if (board[BOARD.tracking]) change(BOARD.seam, 144 + Math.round(3 * Math.sin(ticks / 25)));
    }, TICK_MS);

    function answerBoard({ access, command, data }: Message): void {
      if (command !== BOARD.all && command >= BOARD_BYTES.length) return;
      if (isMotor('board', command) && access !== MOTOR.read) {
        if (access !== MOTOR.stop) did?.('moves');
        if (access === MOTOR.stepForwards || access === MOTOR.stepBackwards)
          board[command] += access === MOTOR.stepForwards ? data[0] : -data[0];
        else
          speeds[command] =
            access === MOTOR.runForwards
              ? STEPS_A_TICK
              : access === MOTOR.runBackwards
                ? -STEPS_A_TICK
                : 0;
      } else if (
        access === ACCESS.write &&
        (command === BOARD.weld || command === BOARD.tracking)
      ) {
        board[command] = data[0];
        if (data[0]) did?.(command === BOARD.weld ? 'emits' : 'moves');
      }
      report(command);
    }

    function answerLaser({ access, command, data }: Message): number[] | undefined {
      const refusal = (flag: number): number[] | undefined =>
        revision === '5.9' ? [LASER.error, flag] : undefined;
      const alarms = hasFault('water') ? 1 << 2 : 0;
      if (alarms || hasFault('interlock')) laser[LASER.start] = SWITCH.off;
      if (access === ACCESS.write) {
        if (!(command in laser)) return refusal(2);
        laser[command] = data[0];
        if (command !== LASER.power && data[0] === SWITCH.on) did?.('emits');
      }
      const isOn = (each: number): number => Number(laser[each] === SWITCH.on);
      const isEmitting = isOn(LASER.mode) & isOn(LASER.enable) & isOn(LASER.start);
      const values: Record<number, number[]> = {
        [LASER.emission]: [laser[LASER.start]],
        [LASER.alarms]: integerBytes(alarms, 4, 'little'),
        [LASER.status]: [isOn(LASER.mode) | (isEmitting << 1) | 0b100, 0],
        [LASER.machine]: [hasFault('interlock') ? 0x22 : 0x32, 0],
      };
      const value = command in laser ? [laser[command]] : values[command];
      return value ? [command, ...value] : refusal(4);
    }

    return {
      faults: {
        water: 'No water flow',
        interlock: 'Interlock open',
        motor: 'Motor X fails',
        laser: 'Laser is silent',
        clock: 'No time reports',
      },
      receive(bytes) {
        for (const piece of framer.push(bytes)) {
          if (piece.kind !== 'frame') continue;
          const message = decode(piece.bytes);
          if (message.unit === 'board') answerBoard(message);
          else if (!hasFault('laser')) {
            const reply = answerLaser(message);
            if (reply) send(encode('laser', 'received', reply));
          }
        }
      },
      close: () => clearInterval(timer),
    };
  };
