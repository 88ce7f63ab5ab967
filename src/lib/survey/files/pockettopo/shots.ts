// What PocketTopo's own file and its text export have in common.
import { faultOf, type Notes, type Trip, type TripFacts } from '../../model/survey';
import type { Polar } from '../../model/vector';
import { fromTheWall } from '../common/reading';
import { RULES, type SurveyBuilder } from '../common/survey-builder';

export interface Shot extends Polar {
  /** Empty where there is none. */
  from: string;
  to: string;
  /** The number of its trip, if it has one. */
  trip?: number;
  isFlipped: boolean;
  comment: string;
}

export class ShotSink {
  readonly facts = new Map<number | undefined, Partial<TripFacts>>();
  readonly #trips = new Map<number | undefined, Trip>();
  readonly #notes: Notes[] = [];
  #leg?: { from: string; to: string; trip: Trip };

  constructor(private readonly builder: SurveyBuilder) {}

  /** PocketTopo has 0 for a declination that nobody has set. */
  addTrip(number: number, date: string, declinationDeg: number, notes: string): void {
    this.facts.set(number, {
      date,
      notes: notes.trim(),
      ...(declinationDeg && { declinationDeg }),
    });
  }

  add(shot: Shot, line: number): void {
    const { builder } = this;
    const { from, to, distanceM, azimuthDeg, inclinationDeg } = shot;
    const comment = shot.comment.trim();
    // A line without a length names the first station, joins two names or holds a comment.
    if (distanceM === 0) {
      if (from && to) builder.equate([from, to], line);
      if ((from || to) && comment) builder.note({ station: from || to, comment }, line);
      return;
    }
    const polar = { distanceM, azimuthDeg, inclinationDeg };
    const fault = faultOf(polar);
    if (fault) return void builder.refuse(line, fault);
    if (!from && !to)
      return builder.report(RULES.unused, line, 'This shot has no station, so it is left out.');
    if (shot.trip !== undefined && !this.facts.has(shot.trip))
      builder.report(
        RULES.badDate,
        line,
        'Its trip is not listed, so date and declination are unknown.',
      );
    const trip = this.#trips.get(shot.trip) ?? builder.newTrip(this.facts.get(shot.trip) ?? {});
    this.#trips.set(shot.trip, trip);
    const notes: Notes = { start: from || to, ...(comment && { comment }) };
    const leg = this.#leg;
    if (from && to) {
      notes.end = to;
      // Shots between two stations are one leg as long as they follow each other, either way round.
      if (leg?.trip === trip && leg.from === to && leg.to === from) notes.isBacksight = true;
      else this.#leg = { from, to, trip };
      notes.extend = shot.isFlipped ? 'left' : 'right';
    } else this.#leg = undefined;
    this.#notes.push(notes);
    builder.add(
      trip,
      { ...(from ? polar : fromTheWall(polar)), kind: notes.end ? 'leg' : 'splay', notes },
      line,
    );
  }

  /**
   * PocketTopo unrolls the cave from its origin, and Fieldbeam from the first shot. The legs between
   * the two are walked the other way, so they must say the opposite to lie where they were sketched.
   */
  unrollFrom(origin: string): void {
    const root = this.#notes[0]?.start ?? origin;
    const towardsRoot = new Map([[root, root]]);
    for (const { start = '', end } of this.#notes) {
      if (!end || towardsRoot.has(start) === towardsRoot.has(end)) continue;
      if (towardsRoot.has(start)) towardsRoot.set(end, start);
      else towardsRoot.set(start, end);
    }
    const way = new Map<string | undefined, string>();
    for (let at = origin, next; at !== root && (next = towardsRoot.get(at)); at = next)
      way.set(at, next);
    for (const notes of this.#notes) {
      const { start, end, extend } = notes;
      if (end && (way.get(start) === end || way.get(end) === start))
        notes.extend = extend === 'left' ? 'right' : 'left';
    }
  }
}
