// Lines of data, in any style and order, as readings.
import { completed, meanOfSights, sightsOf } from '../../model/sights';
import type { Notes, Reading, Trip, Tube } from '../../model/survey';
import { fromTheWall } from '../common/reading';
import { refuse, RULES, type SurveyBuilder } from '../common/survey-builder';
import { reduce } from './reduce';
import { tripFactsOf, type Settings } from './settings';
import { valuesOf, type Values } from './values';

/** The whole name of a station, or nothing for the nameless end of a splay. */
export type StationOf = (word: string) => string;

const isUpright = (degrees: number): boolean => !(Math.abs(Math.abs(degrees) - 90) > 1e-9);

function tapedReading(values: Values, settings: Settings, notes: Notes): Reading {
  const { compass, clino, backlength, backcompass, backclino } = values;
  const countedM = Math.abs(values.tocount - values.fromcount);
  const hasBack = !(
    Number.isNaN(backlength) &&
    Number.isNaN(backcompass) &&
    Number.isNaN(backclino)
  );
  const mayBePlumb = settings.infers.plumbs || (Number.isNaN(compass) && Number.isNaN(backcompass));
  const isPlumb =
    mayBePlumb && isUpright(clino) && isUpright(backclino) && Boolean(clino || backclino);
  const style = values.style ?? (isPlumb ? 'plumb' : undefined);
  if (style === 'plumb' && Math.abs(clino + backclino) > 1e-6)
    refuse('A plumb is up from one end and down from the other.');
  const reading: Reading = {
    distanceM: Number.isNaN(countedM) ? values.length : countedM,
    azimuthDeg: compass,
    inclinationDeg: clino,
    kind: notes.end ? 'leg' : 'splay',
    joins: false,
    notes,
  };
  if (!style && !hasBack) return reading;
  const back = { distanceM: backlength, azimuthDeg: backcompass, inclinationDeg: backclino };
  return { ...reading, ...(style && { style }), ...(hasBack && { back }) };
}

export class DataReader {
  /** In interleaved data: the station before, and the leg that is waiting for its end. */
  #station?: Values;
  #leg?: { values: Values; line: number; comment: string; words: readonly string[] };
  #tube?: Tube;

  constructor(
    private readonly builder: SurveyBuilder,
    private readonly stationOf: StationOf,
  ) {}

  /** Ends a traverse or a tube. */
  break(): void {
    if (this.#leg) this.builder.refuse(this.#leg.line, 'No station follows it.');
    this.#station = this.#leg = this.#tube = undefined;
  }

  /** A blank line ends interleaved data in Survex, but no tube. */
  blank(): void {
    if (!this.#leg) this.#station = undefined;
  }

  read(words: readonly string[], line: number, comment: string, settings: Settings): void {
    const { style, fields } = settings;
    if (style === 'ignore') return;
    try {
      if (fields.length === 0) refuse('The order of its columns is not known.');
      const split = fields.indexOf('newline');
      if (split >= 0) return this.#interleaved(words, line, comment, settings, split);
      const values = valuesOf(words, fields, settings);
      if (style === 'passage') this.#passage(values, line);
      else this.#shot(values, words, line, comment, settings);
    } catch (thrown) {
      this.builder.caught(thrown, line);
      this.#station = this.#leg = undefined;
    }
  }

  #passage(values: Values, line: number): void {
    const [station, passageM] = [this.stationOf(values.to), values.passageAt(1)];
    if (!station) refuse('Passage sizes need a station with a name.');
    if (passageM) this.#tube = this.builder.extend(this.#tube, { station, passageM }, line);
    if (values.remark) this.builder.note({ station, comment: values.remark }, line);
  }

  #interleaved(
    words: readonly string[],
    line: number,
    comment: string,
    settings: Settings,
    split: number,
  ): void {
    const [before, leg] = [this.#station, this.#leg];
    const legFields = settings.fields.slice(split + 1);
    if (before && !leg && legFields.length > 0) {
      this.#leg = { values: valuesOf(words, legFields, settings), line, comment, words };
      return;
    }
    const station = valuesOf(words, settings.fields.slice(0, split), settings);
    [this.#station, this.#leg] = [station, undefined];
    if (!before || !leg) return;
    const { values } = leg;
    const [from, to] = values.isBackwards ? [station, before] : [before, station];
    [values.from, values.to] = [from.to, to.to];
    if (!Number.isNaN(to.todepth)) [values.fromdepth, values.todepth] = [from.todepth, to.todepth];
    if (!Number.isNaN(to.tocount)) [values.fromcount, values.tocount] = [from.tocount, to.tocount];
    if (from.sizes && to.sizes) values.sizes = [...from.sizes.slice(4), ...to.sizes.slice(4)];
    this.#shot(values, leg.words, leg.line, leg.comment || comment, settings);
  }

  #shot(
    values: Values,
    words: readonly string[],
    line: number,
    comment: string,
    settings: Settings,
  ): void {
    const { builder } = this;
    if (settings.style === 'nosurvey')
      return builder.report(RULES.notShown, line, 'A link that was not surveyed is not drawn.');
    const from = this.stationOf(values.from);
    const to = this.stationOf(values.to);
    if (from === to)
      refuse(from ? 'It has the same station at both ends.' : 'Neither end has a name.');
    const notes: Notes = from && to ? { start: from, end: to } : { start: from || to };
    if (notes.end) {
      const { splay, surface, duplicate } = settings.flags;
      if (splay || surface || duplicate)
        notes.role = splay ? 'splay' : surface ? 'surface' : 'duplicate';
      if (settings.extend) notes.extend = settings.extend;
    }
    if (comment || values.remark) notes.comment = `${values.remark} ${comment}`.trim();
    if (values.sizes)
      [notes.passageM, notes.endPassageM] = [values.passageAt(0), values.passageAt(1)];

    let reading = tapedReading(values, settings, notes);
    if (
      settings.infers.equates &&
      notes.end &&
      reading.distanceM === 0 &&
      settings.style === 'normal'
    )
      return builder.equate([from, to], line);
    const trip = this.#tripOf(settings);
    if (settings.style !== 'normal') {
      const { polar, covariance, doubt } = reduce(values, settings);
      if (doubt) builder.report(RULES.suspicious, line, `${doubt} The leg is taken as a plumb.`);
      notes.covariance = covariance;
      reading = {
        ...polar,
        kind: reading.kind,
        style: 'reduced',
        source: `${settings.style} ${words.join(' ')}`,
        notes,
      };
    }
    if (!from) {
      const mean = meanOfSights(sightsOf(reading, trip));
      if (Number.isNaN(mean.azimuthDeg) && reading.style !== 'plumb')
        refuse('Only a plumb may have no azimuth.');
      reading = { ...fromTheWall(completed(mean)), kind: 'splay', notes };
    }
    builder.add(trip, reading, line, true);
  }

  /** A trip has one date and one calibration, so a change of either begins another. */
  #tripOf(settings: Settings): Trip {
    const { open, facts, instruments, fields, north } = settings;
    const old = open?.madeFrom;
    if (
      open &&
      old?.[0] === facts &&
      old[1] === instruments &&
      old[2] === fields &&
      old[3] === north
    )
      return open.trip;
    const wanted = tripFactsOf(settings);
    const key = JSON.stringify(wanted);
    const trip = open?.key === key ? open.trip : this.builder.newTrip(wanted);
    settings.open = { trip, key, madeFrom: [facts, instruments, fields, north] };
    return trip;
  }
}
