import { Framer } from '$lib/instrument/framer';
import { MISBEHAVIOUR, type MakeSimulator, type Truth } from '$lib/instrument/simulation';
import { cut, decode, encode, GET, HEADER } from './frames';
import * as table from './settings';

const AT_POWER_ON = [
  [table.emission, 0],
  [table.diodeVoltage, 0],
  [table.current, 1.7],
  [table.nominalVoltage, 20],
  [table.mode, 0],
  [table.frequency, 100_000],
  [table.pulseWidth, 68.1],
  [table.gatedPulses, 10],
  [table.blockedPulses, 15],
  [table.tec, 1],
  [table.temperature, 25.2],
  [table.thermistorBeta, 3984],
  [table.thermistorResistance, 10_000],
  [table.maxCurrent, 2],
  [table.minCurrent, 0.1],
  [table.maxTemperature, 50.5],
  [table.minTemperature, 20],
  [table.gainP, 10_000],
  [table.gainI, 1000],
  [table.gainD, 2000],
  [table.deviceType, table.PLD_NS_TYPE],
  [table.canId, 1],
  [table.save, 0],
] as const;

const ROOM_TENTHS_C = 220;
const SETTLING_MS = 4000;

export const simulator: MakeSimulator = ({ send, hasFault, did }) => {
  const framer = new Framer(cut);
  const stored = new Map<number, number>(
    AT_POWER_ON.map(([{ wire }, value]) => [
      wire.command,
      Math.round(value * ((wire as table.Wire).scale ?? 1)),
    ]),
  );
  const valueOf = ({ wire }: { wire: table.Wire }): number => stored.get(wire.command) ?? 0;
  let tenthsC = ROOM_TENTHS_C;
  let lastMs = performance.now();

  let wasStarted = false;
  const isActive = (): boolean => valueOf(table.emission) + valueOf(table.diodeVoltage) > 0;
  const isSwitch = (address: number): boolean =>
    address === table.emission.wire.command || address === table.diodeVoltage.wire.command;

  function advance(): void {
    if (hasFault('outside') && !wasStarted) {
      for (const { wire } of [table.emission, table.diodeVoltage]) stored.set(wire.command, 1);
    }
    wasStarted = hasFault('outside');
    const isLit = valueOf(table.emission) && valueOf(table.diodeVoltage);
    const isCooled = valueOf(table.tec) && !hasFault('cooler');
    const uncooled = ROOM_TENTHS_C + (isLit ? valueOf(table.current) : 0);
    const target = isCooled ? valueOf(table.temperature) : uncooled;
    tenthsC = target + (tenthsC - target) * Math.exp((lastMs - performance.now()) / SETTLING_MS);
    lastMs = performance.now();
  }

  function answer(frame: Uint8Array): void {
    const { command, value } = decode(frame);
    const address = command & ~GET;
    if (!stored.has(address)) return;
    if (isSwitch(address) && hasFault(command === address ? 'deaf' : 'mute')) return;
    advance();
    if (command === address && !hasFault('forgetful')) stored.set(address, value);
    if (isActive()) did?.('emits');
    if (command === table.save.wire.command) did?.('erases');
    const isMeasured = address === table.temperature.wire.command;
    const read = isMeasured ? Math.round(tenthsC) : (stored.get(address) ?? 0);
    send(encode(HEADER.received, { command, id: 1, value: command & GET ? read : 0 }));
  }

  function truth(): Truth {
    advance();
    const rises = (...rows: { wire: table.Wire }[]): boolean =>
      rows.every((row, i) => i === 0 || valueOf(rows[i - 1]) <= valueOf(row));
    const kept = {
      'duty cycle':
        valueOf(table.mode) !== 0 || valueOf(table.pulseWidth) * valueOf(table.frequency) <= 2e8,
      current: rises(table.minCurrent, table.current, table.maxCurrent),
    };
    return {
      isActive: isActive(),
      settings: [...stored].filter(([address]) => !isSwitch(address)),
      brokenLimit: Object.entries(kept).find(([, isKept]) => !isKept)?.[0],
    };
  }

  return {
    faults: { cooler: 'Cooler has failed', ...MISBEHAVIOUR },
    truth,
    receive(bytes) {
      for (const piece of framer.push(bytes)) if (piece.kind === 'frame') answer(piece.bytes);
    },
  };
};
