import type { ByteOrder } from '$lib/bytes/integers';
import type { Driver, DriverHost } from '$lib/instrument/device';
import { pause } from '$lib/instrument/pause';
import {
  AT_ONCE,
  NoAnswer,
  Stopped,
  type AskOptions,
  type RequestQueue,
} from '$lib/instrument/queue';
import { showValue, type Setting, type Value } from '$lib/instrument/settings';
import { messageOf } from '$lib/text/errors';
import { explainRefusal } from './alarms';
import {
  ACCESS,
  BOARD,
  decode,
  LASER,
  MOTOR,
  readRequest,
  request,
  STEP_DEGREES,
  SWITCH,
  type Unit,
} from './frames';
import { Jog } from './jog';
import { LinkHealth, SILENCE_MS } from './link-health';
import * as table from './settings';

export interface WelderTasks {
  /** Runs a motor until `release`, or until `hold` is no longer called. Resolves once it stands. */
  jog(motor: number, isForwards: boolean): Promise<void>;
  hold(): void;
  release(): void;
}

/** Why each link counts as lost, if it does. */
export type WelderState = Record<Unit, string | undefined>;

type Row = Setting<Value, table.Wire>;

const LASER_POLLS = [LASER.alarms, LASER.status, LASER.machine];
/** The laser never reports these, and its status need not change with them. */
const LASER_SIGNS = [LASER.guide, LASER.enable, LASER.emission];
const LASER_SWITCHES = [LASER.mode, ...LASER_SIGNS, LASER.power];
const NO_VALUE = 'The reply holds no value that the document gives.';
const URGENT = { isUrgent: true };
const STOP_TRIES = 4;
const LONGEST_TURN_MS = 30_000;

export function driver(
  queue: RequestQueue,
  host: DriverHost<table.Wire>,
  revision: string,
  order: ByteOrder = 'little',
): Driver<table.Wire> {
  const health = new LinkHealth();
  const ended = new AbortController();
  void queue.ended.then(() => ended.abort());
  /** Whether the laser's switches may have changed unseen since they were read. */
  let areSwitchesDue = true;
  /** By command: why the laser's last answer to it gave no value. */
  const failures = new Map<number, string>();
  let hasClock = false;
  let status: string | undefined;
  let isJogging = false;

  function take(frame: Uint8Array): void {
    const message = decode(frame);
    const { unit, command, data } = message;
    const isClock = unit === 'board' && command === BOARD.clock;
    if (unit === 'laser' && health.doubtOf(unit)) areSwitchesDue = true;
    health.heard(unit, isClock);
    hasClock ||= isClock;
    if (unit === 'laser' && command === LASER.status) {
      areSwitchesDue ||= status !== undefined && status !== data.join();
      status = data.join();
    }
    host.share(({ wire }) => {
      const value = table.valueIn(message, wire, order);
      if (unit !== 'laser' || wire.unit !== unit || wire.command !== command) return value;
      if (value === undefined) failures.set(command, NO_VALUE);
      else failures.delete(command);
      return value;
    });
  }
  queue.onUnprompted = take;

  async function ask(frame: Uint8Array, options?: AskOptions): Promise<Uint8Array> {
    const reply = await queue.ask(frame, options).catch((thrown: unknown) => {
      const { unit, command } = decode(frame);
      const isWithdrawn = unit === 'board' && command === BOARD.weld;
      if (thrown instanceof NoAnswer && !options?.signal?.aborted && !isWithdrawn)
        health.unanswered(unit);
      throw thrown;
    });
    take(reply);
    const { unit, command, data } = decode(reply);
    if (unit === 'board' || command !== LASER.error) return reply;
    throw new Error(`The laser refused it. ${explainRefusal(data[0]).join('. ')}.`);
  }

  async function read(row: Row, options?: AskOptions): Promise<Value> {
    const { wire } = row;
    const command = row === table.weld ? BOARD.all : wire.command;
    const value = table.valueIn(
      decode(await ask(readRequest(wire.unit, command), options)),
      wire,
      order,
    );
    if (value === undefined) throw new Error(NO_VALUE);
    return value;
  }

  async function write({ wire }: Row, value: Value, options: AskOptions): Promise<void> {
    const byte =
      typeof value === 'boolean' && wire.unit === 'laser'
        ? SWITCH[value ? 'on' : 'off']
        : Number(value);
    await ask(request(wire.unit, ACCESS.write, wire.writeCommand ?? wire.command, byte), options);
  }

  /** Where the motor is, if it stands. */
  async function restingPlace(row: Row, options?: AskOptions): Promise<Value | undefined> {
    const before = await read(row, options);
    await pause(table.STILL_MS);
    return before === (await read(row, options)) ? before : undefined;
  }

  /** A report of the position looks just like the answer to "stop", so only standing still counts. */
  async function halt(motor: number): Promise<void> {
    for (let tries = 0; tries < STOP_TRIES; tries++) {
      await ask(request('board', MOTOR.stop, motor, 0), URGENT);
      if ((await restingPlace(table.motors[motor], URGENT)) !== undefined) return;
    }
    throw new Error(`${table.motors[motor].label} is still moving.`);
  }

  const jog = new Jog({
    ask,
    halt,
    untilStop: host.untilStop,
    isLost: () => health.lossOf('board') !== undefined,
  });
  const tasks: WelderTasks = {
    async jog(motor, isForwards) {
      if (!queue.isArmed) throw new Error('Arm the device first: a jog moves.');
      isJogging = true;
      await jog.press(motor, isForwards).finally(() => (isJogging = false));
      host.note(`${table.motors[motor].label} jogged ${isForwards ? 'forwards' : 'backwards'}`);
    },
    hold: () => jog.hold(),
    release: () => jog.release(),
  };

  /** Resolves with whether it was answered. */
  async function poll(unit: Unit, command: number): Promise<boolean> {
    try {
      await ask(readRequest(unit, command), { isPoll: true, isOnce: true });
      return true;
    } catch (thrown) {
      if (unit === 'laser' && !(thrown instanceof Stopped))
        failures.set(command, messageOf(thrown));
      return false;
    }
  }

  /** Resolves with how many were answered. */
  async function pollLaser(commands: number[]): Promise<number> {
    let answered = 0;
    for (const command of commands) answered += Number(await poll('laser', command));
    return answered;
  }

  return {
    tasks,
    state: (): WelderState => ({ board: health.lossOf('board'), laser: health.lossOf('laser') }),
    doubt: ({ wire: { unit, command } }) =>
      health.doubtOf(unit) ?? (unit === 'laser' ? failures.get(command) : undefined),
    // Section 4: nothing is sent until the board has reported its time.
    async identify() {
      const untilMs = performance.now() + SILENCE_MS + 500;
      while (!hasClock && queue.isOpen && performance.now() < untilMs) await pause(20);
      if (!hasClock)
        throw new Error(
          'The control board did not report its time within 3 s. Check its power, the cable, the port and the baud rate.',
        );
      await ask(readRequest('board', BOARD.all));
      return [['Protocol revision', revision]];
    },
    async watch() {
      for (let round = 0; queue.isOpen; round++, await pause(0, ended.signal)) {
        const answered = await pollLaser(LASER_POLLS);
        await poll('board', BOARD.all);
        if (answered === LASER_POLLS.length && areSwitchesDue) {
          areSwitchesDue = false;
          await pollLaser(LASER_SWITCHES);
        } else if (answered > 0) await poll('laser', LASER_SIGNS[round % LASER_SIGNS.length]);
      }
    },
    read,
    write,
    async run(_, options, { motor, angle }) {
      const [row, steps] = [table.motors[Number(motor)], Math.round(Number(angle) / STEP_DEGREES)];
      if (steps === 0) throw new Error('An angle of zero turns nothing.');
      const [stopped, from] = [host.untilStop(), Number(await read(row))];
      await ask(
        request(
          'board',
          steps > 0 ? MOTOR.stepForwards : MOTOR.stepBackwards,
          Number(motor),
          Math.abs(steps),
        ),
        options,
      );
      const untilMs = performance.now() + LONGEST_TURN_MS;
      while (!stopped.aborted && performance.now() < untilMs) {
        const place = await restingPlace(row);
        if (place === undefined) continue;
        const [at, due] = [place, from + steps * STEP_DEGREES].map((each) => showValue(row, each));
        if (at === due) return `${row.label} is now at ${at}`;
        throw new Error(`${row.label} stands at ${at}, and not at ${due}.`);
      }
      throw new Error(
        stopped.aborted ? 'Stop cut the turn short.' : `${row.label} is still moving.`,
      );
    },
    async stop() {
      const off = (rows: Row[]): Promise<void>[] => rows.map((row) => write(row, false, AT_ONCE));
      const light = (): Promise<void>[] => off([table.start, table.enable]);
      const motion = (): Promise<unknown>[] =>
        [BOARD.x, BOARD.y].map((motor) => ask(request('board', MOTOR.stop, motor, 0), AT_ONCE));
      const first = isJogging ? [...motion(), ...light()] : [...light(), ...motion()];
      await Promise.allSettled([...first, ...off([table.tracking, table.guide, table.weld])]);
    },
  };
}
