// What `cs` and `fix` mean in both programs.
import type { Fix } from '../../model/survey';
import type { Vector } from '../../model/vector';
import { LONG_LAT, SYSTEM_ADVICE, systemOf } from '../../place/systems';
import { numberOf } from '../common/reading';
import { quotedStart, refuse } from '../common/survey-builder';

export interface Input {
  /** Empty for a local grid. */
  system: string;
  /** From the order and signs of the file to east and north. */
  arrange(first: number, second: number): [number, number];
}

export const LOCAL_INPUT: Input = { system: '', arrange: (x, y) => [x, y] };

export function inputOf(name: string): Input {
  if (/^local$/i.test(name)) return LOCAL_INPUT;
  if (/^lat-long$/i.test(name)) return { system: LONG_LAT, arrange: (y, x) => [x, y] };
  // JTSK counts west and south, and all of its land is further south than west.
  if (/^jtsk(03)?$/i.test(name))
    return {
      system: `i${name.toUpperCase()}`,
      arrange: (a, b) => [-Math.min(a, b), -Math.max(a, b)],
    };
  const system = systemOf(name);
  if (!system)
    refuse(
      `The system ${quotedStart(name)} is not known, so its fixes count as local. ${SYSTEM_ADVICE}`,
    );
  return { ...LOCAL_INPUT, system: system.name };
}

/** One standard deviation is for all three axes, and two are for the plan and the height. */
export function fixOf(
  station: string,
  input: Input,
  [x, y, z]: number[],
  errors: readonly string[],
): Fix {
  const fix: Fix = { station, system: input.system, at: [...input.arrange(x, y), z] };
  if (errors.length === 0) return fix;
  const [a, b = a, c] = errors.map(numberOf);
  const deviationsM: Vector = c === undefined ? [a, a, b] : [a, b, c];
  return { ...fix, deviationsM };
}
