// A made-up cave of any size, for the survey's benchmarks.
import { randomFrom } from '$lib/maths/random';
import { inPieces } from '$lib/survey/files/common/lines';
import { compassLines } from '$lib/survey/files/compass/write';
import { newSurvey, newTrip, type Reading, type Survey } from '$lib/survey/model/survey';
import { plus, polarOf, type Vector } from '$lib/survey/model/vector';
import { caveOf } from '$lib/survey/network/cave';
import { saved } from './first-runs';

const LEGS_PER_PASSAGE = 48;
const JUNCTIONS_APART_M = 150;

const random = randomFrom(1064);
const noise = (size: number): number => (random() - 0.5) * size;

/** A maze of winding passages on a grid, and then one long dead end to make up the count. */
export function maze(legs: number, across: number, down: number): Survey {
  const readings: Reading[] = [];
  const shoot = (start: string, end: string, vector: Vector): void => {
    const polar = polarOf(plus(vector, [noise(0.1), noise(0.1), noise(0.1)]));
    readings.push({ ...polar, kind: 'leg', notes: { start, end } });
  };
  function passage(from: string, to: string, way: Vector, count: number): void {
    let [name, aside]: [string, Vector] = [from, [0, 0, 0]];
    for (let i = 1; i <= count; i++) {
      const next: Vector = i < count ? [noise(8), noise(8), noise(5)] : [0, 0, 0];
      const end = i < count ? `s${readings.length}` : to;
      shoot(name, end, plus(plus(next, aside, -1), way, JUNCTIONS_APART_M / count));
      [name, aside] = [end, next];
    }
  }
  const each = Math.min(LEGS_PER_PASSAGE, Math.floor(legs / (2 * across * down + across + down)));
  for (let y = 0; y <= down; y++) {
    for (let x = 0; x <= across; x++) {
      if (x > 0) passage(`j${x - 1}_${y}`, `j${x}_${y}`, [1, 0, 0], each);
      if (y > 0) passage(`j${x}_${y - 1}`, `j${x}_${y}`, [0, 1, 0], each);
    }
  }
  passage('j0_0', 'end', [-1, 0, -1], legs - readings.length);
  return newSurvey('Maze', [newTrip({ readings, declinationDeg: 0 })]);
}

export function savedForCompass(name: string, survey: Survey): string {
  const lines = compassLines(caveOf(survey), () => {});
  return saved(name, [...inPieces(lines, '\r\n')]);
}
