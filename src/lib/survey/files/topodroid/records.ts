// Shots as TopoDroid's database has them, which the archive and the raw table both list.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { areAlike } from '../../model/grouping';
import type { Trip } from '../../model/survey';
import { vectorOf, type Polar } from '../../model/vector';
import { refuse, RULES, type SurveyBuilder } from '../common/survey-builder';
import { addShot, type Shot } from './shots';

export interface ShotRecord extends Polar, Pick<Shot, 'from' | 'to' | 'extend' | 'comment'> {
  id: string;
  flag: number;
  kind: number;
  status: number;
  line: number;
}

const FLAG = { surface: 1, duplicate: 2, commented: 4 };
const KIND = { repeat: 1, backsight: 3 };
/** TopoDroid's own bound for shots that repeat a leg. */
const REPEAT_PERCENT = 5;

/** In a dive, a leg has the depth of its first station where the inclination would be. */
function depthsOf(records: readonly ShotRecord[]): Map<string, number> {
  const legs = records.filter(({ from, to, status }) => from && to && status === 0);
  return new Map(legs.reverse().map(({ from, inclinationDeg }) => [from, inclinationDeg]));
}

function divedSlopeDeg(record: ShotRecord, depths: Map<string, number>): number {
  const endM = depths.get(record.to);
  if (!record.from || endM === undefined)
    refuse('In a dive, the depth of its end is known only from a leg that starts there.');
  const riseM = record.inclinationDeg - endM;
  if (Math.abs(riseM) > record.distanceM + 1e-9)
    refuse('The length is less than the change of depth.');
  return (
    Math.atan2(riseM, Math.sqrt(Math.max(0, record.distanceM ** 2 - riseM ** 2))) / RAD_PER_DEG
  );
}

export function addRecords(
  builder: SurveyBuilder,
  trip: Trip,
  records: readonly ShotRecord[],
  isDiving = false,
): void {
  const depths = isDiving ? depthsOf(records) : undefined;
  let leg: Shot | undefined;

  function add(record: ShotRecord): void {
    const { id, from, to, distanceM, azimuthDeg, extend, flag, kind, comment, line } = record;
    if (record.status !== 0) {
      const message = 'A shot that was deleted or only checked the calibration is left out.';
      return builder.report(RULES.notShown, line, message);
    }
    const inclinationDeg = depths ? divedSlopeDeg(record, depths) : record.inclinationDeg;
    const polar = { distanceM, azimuthDeg, inclinationDeg };
    const isExcluded = Boolean(flag & FLAG.commented);
    if (!from && !to) {
      if (
        leg &&
        (kind === KIND.repeat || areAlike(vectorOf(leg), vectorOf(polar), REPEAT_PERCENT))
      ) {
        const repeat = { ...leg, ...polar, comment, isExcluded: leg.isExcluded || isExcluded };
        return addShot(builder, trip, repeat, line);
      }
      const message = `Shot ${id} has no station and repeats no leg, so it is left out.`;
      return builder.report(RULES.unused, line, message);
    }
    const isBacksight = kind === KIND.backsight && leg?.from === to && leg.to === from;
    const shot = {
      ...polar,
      from,
      to,
      extend,
      comment,
      isSurface: Boolean(flag & FLAG.surface),
      isDuplicate: Boolean(flag & FLAG.duplicate) || (kind === KIND.backsight && !isBacksight),
      isExcluded,
      isBacksight,
    };
    addShot(builder, trip, shot, line);
    leg = from && to ? shot : undefined;
  }

  for (const record of records) {
    try {
      add(record);
    } catch (thrown) {
      builder.caught(thrown, record.line);
    }
  }
}
