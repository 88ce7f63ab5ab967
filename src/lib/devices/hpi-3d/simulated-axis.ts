// A machine axis for the simulator: a screw with a pitch error and backlash, under a control that
// runs G-code and takes each kind of compensation table by that control's own rule.
import { clamp } from '$lib/maths/clamp';
import { noiseFrom, randomFrom } from '$lib/maths/random';

export interface MachineTasks {
  /** Takes the axis to the program's first stop at once. */
  loadProgram(gcode: string): void;
  cycleStart(): void;
  /** Without a table, compensation is off. */
  loadCompensation(kind?: 'linuxcnc0' | 'linuxcnc1' | 'siemens', text?: string): void;
}

/** What the control adds to a command, by position. */
type Curve = [mm: number, addedMm: number][];

const PITCH_ERROR = 25e-6;
const WAVE = { amplitudeMm: 0.004, lengthMm: 420 };
const BACKLASH_MM = 0.006;
const SCATTER_MM = 0.0002;
const STEEL_PER_K = 11.7e-6;
/** Far faster than any feed, so that trying the job takes little more than its dwells. */
const MM_PER_S = 1000;
const SHORTEST_MOVE_S = 0.12;

function valueAt(curve: Curve, mm: number): number {
  if (curve.length < 2) return 0;
  const next = curve.findIndex(([at]) => at >= mm);
  const at = clamp(next < 0 ? curve.length : next, 1, curve.length - 1);
  const [[fromMm, from], [toMm, to]] = [curve[at - 1], curve[at]];
  return from + (to - from) * clamp((mm - fromMm) / (toMm - fromMm), 0, 1);
}

/** For moves forwards, and for moves backwards. */
function curvesOf(kind: string | undefined, text: string): Curve[] {
  if (kind === 'siemens') {
    const setting = (name: string): number =>
      Number(new RegExp(`_${name}\\[.*\\]=(.*)`).exec(text)?.[1]);
    const curve: Curve = [...text.matchAll(/_COMP\[\d+,(\d+),\w+\]=(.*)/g)].map(([, k, value]) => [
      setting('MIN') + Number(k) * setting('STEP'),
      -Number(value),
    ]);
    return [curve, curve];
  }
  const lines = text.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const end = lines.findIndex((line) => line.length !== 3 || line.some(Number.isNaN));
  const rows = lines.slice(0, end < 0 ? undefined : end);
  return [1, 2].map((i) =>
    rows.map((row) => [row[0], kind === 'linuxcnc0' ? row[0] - row[i] : row[i]]),
  );
}

export function simulatedAxis(
  nowS: () => number,
  temperatureC: number,
): { tasks: MachineTasks; positionMm(timeS: number): number | undefined } {
  const random = randomFrom(230);
  let curves: Curve[] = [[], []];
  let blocks: string[] = [];
  let commandedMm = 0;
  /** Where the table really is, by time. */
  let path: Curve = [];

  function reached(mm: number, way: number): number {
    const screwMm = mm + valueAt(curves[way > 0 ? 0 : 1], mm);
    const waveMm = WAVE.amplitudeMm * Math.sin((2 * Math.PI * screwMm) / WAVE.lengthMm);
    const coldMm = screwMm * (1 + PITCH_ERROR) + waveMm - (way * BACKLASH_MM) / 2;
    return coldMm * (1 + STEEL_PER_K * (temperatureC - 20)) + SCATTER_MM * noiseFrom(random);
  }

  function runToStop(): void {
    let [timeS, tableMm] = [nowS(), path.at(-1)?.[1] ?? 0];
    path = [[timeS, tableMm]];
    for (let block = blocks.shift(); block !== undefined; block = blocks.shift()) {
      if (block === 'M0') break;
      const [, moveMm, dwellS] = /^(?:G53 G1 [A-Z](\S+)|G4 [PF](\S+))/.exec(block) ?? [];
      const stepMm = moveMm === undefined ? 0 : Number(moveMm) - commandedMm;
      if (stepMm !== 0) tableMm = reached((commandedMm = Number(moveMm)), Math.sign(stepMm));
      else if (dwellS === undefined) continue;
      timeS += stepMm ? Math.max(SHORTEST_MOVE_S, Math.abs(stepMm) / MM_PER_S) : Number(dwellS);
      path.push([timeS, tableMm]);
    }
  }

  return {
    positionMm: (timeS) => (path.length > 1 ? valueAt(path, timeS) : path[0]?.[1]),
    tasks: {
      loadProgram(gcode) {
        blocks = gcode.split('\n');
        runToStop();
        path = path.slice(-1);
      },
      cycleStart: runToStop,
      loadCompensation: (kind, text = '') => void (curves = curvesOf(kind, text)),
    },
  };
}
