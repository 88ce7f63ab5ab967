import { integerBytes } from '$lib/bytes/integers';
import { clockParts, runningClock } from '$lib/instrument/clock';
import { Framer } from '$lib/instrument/framer';
import { MISBEHAVIOUR, type MakeSimulator, type Truth } from '$lib/instrument/simulation';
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
/** A jog is slow. A turn by an angle takes 10 ms a step. */
const STEPS_A_TICK = { jog: 2, turn: 10 };

export const simulatorOf =
  (revision: string): MakeSimulator =>
  ({ send, hasFault, did }) => {
    const [framer, clock] = [new Framer(cutter('sent')), runningClock()];
    const board = [20, 20, 0, 0, 250, 300, 100, 128_450, 0, 0, 144];
    /** For each motor, the steps that it still has to go, with their sign. A jog has no end. */
    const toGo = [0, 0];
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
      if (hasFault('motor')) toGo[BOARD.x] = 0;
      for (const [motor, left] of toGo.entries()) {
        const most = Number.isFinite(left) ? STEPS_A_TICK.turn : STEPS_A_TICK.jog;
        const steps = Math.sign(left) * Math.min(Math.abs(left), most);
        toGo[motor] -= steps;
        change(motor, board[motor] + steps);
      }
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
      const isOrder = isMotor('board', command) ? access !== MOTOR.read : access === ACCESS.write;
      if (isOrder && hasFault('deaf') && (access === MOTOR.stop || command === BOARD.weld)) return;
      if (!isOrder || hasFault('forgetful')) return report(command);
      if (isMotor('board', command)) {
        if (access !== MOTOR.stop) did?.('moves');
        const orders: Record<number, number> = {
          [MOTOR.stepForwards]: data[0],
          [MOTOR.stepBackwards]: -data[0],
          [MOTOR.runForwards]: Infinity,
          [MOTOR.runBackwards]: -Infinity,
        };
        toGo[command] = orders[access ?? MOTOR.stop] ?? 0;
      } else if (command === BOARD.weld || command === BOARD.tracking) {
        board[command] = data[0];
        if (data[0]) did?.(command === BOARD.weld ? 'emits' : 'moves');
      }
      report(command);
    }

    const isOn = (each: number): boolean => laser[each] === SWITCH.on;
    const isInternal = (): boolean => isOn(LASER.mode) && !hasFault('outside');
    const isEmitting = (): boolean =>
      isInternal() ? isOn(LASER.enable) && isOn(LASER.start) : hasFault('outside');

    function truth(): Truth {
      const isSwitchedOn = [LASER.start, LASER.enable, LASER.guide].some(isOn);
      const isMoving = [...toGo, board[BOARD.weld], board[BOARD.tracking]].some(Boolean);
      return {
        isActive: isSwitchedOn || isMoving || !isInternal(),
        settings: [laser[LASER.power], laser[LASER.mode]],
      };
    }

    function answerLaser({ access, command, data }: Message): number[] | undefined {
      const refusal = (flag: number): number[] | undefined =>
        revision === '5.9' ? [LASER.error, flag] : undefined;
      const alarms = hasFault('water') ? 1 << 2 : 0;
      if (alarms || hasFault('interlock')) laser[LASER.start] = SWITCH.off;
      if (hasFault('mute') && command === LASER.status) return undefined;
      if (access === ACCESS.write && !hasFault('forgetful')) {
        if (!(command in laser)) return refusal(2);
        laser[command] = data[0];
        if (command !== LASER.power && data[0] === SWITCH.on) did?.('emits');
      }
      const values: Record<number, number[]> = {
        [LASER.emission]: [laser[LASER.start]],
        [LASER.alarms]: integerBytes(alarms, 4, 'little'),
        [LASER.status]: [Number(isInternal()) | (Number(isEmitting()) << 1) | 0b100, 0],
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
        ...MISBEHAVIOUR,
      },
      truth,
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
