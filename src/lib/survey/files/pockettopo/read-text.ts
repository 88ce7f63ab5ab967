// PocketTopo's text export: a title with the units, then trips, references and shots, a blank line apart.
import { parseTyped } from '$lib/text/numbers';
import { datesOfColumn } from '../common/dates';
import { isTooLong, linesOf } from '../common/reading';
import {
  METRES_PER_FOOT,
  quotedStart,
  refuse,
  RULES,
  type SurveyBuilder,
} from '../common/survey-builder';
import { ShotSink } from './shots';

const TITLE = /^(.{0,200})\((m|feet|ft), (360|400)\)[ \t]*$/m;
const TRIP = /^\[(\d+)\]:\s+(\S+)\s+(\S+)$/;

export const isPocketTopoText = (head: string): boolean =>
  TITLE.test(head.trimStart().split(/[\r\n]/, 1)[0]);

const figureOf = (word: string): number =>
  parseTyped(word) ?? refuse(`${quotedStart(word)} is no number.`);

export function readPocketTopoText(text: string, builder: SurveyBuilder): void {
  const lines = linesOf(text);
  const start = lines.findIndex((line) => line.trim());
  const [, name, length, circle] = TITLE.exec(lines[start].trim()) ?? [];
  const [metres, degrees] = [length === 'm' ? 1 : METRES_PER_FOOT, 360 / +circle];
  builder.name = name?.trim();
  const sink = new ShotSink(builder);
  const last = lines.findLastIndex((line) => line.trim());
  const shotsBegin = lines.findLastIndex((line, i) => i < last && !line.trim());
  let hasShots = false;

  function read(data: string, comment: string, index: number): void {
    const [, number, day, declination] = TRIP.exec(data) ?? [];
    if (number) {
      const date = datesOfColumn([day])(day);
      if (!date)
        builder.report(
          RULES.badDate,
          index + 1,
          'The date is left unknown. Write it as 2026/01/31.',
        );
      return sink.addTrip(+number, date, figureOf(declination) * degrees, comment);
    }
    const trip = /\[(\d+)\]/.exec(data)?.[1];
    const words = data
      .replace(/\[\d+\]|[<>]/g, ' ')
      .trim()
      .split(/\s+/);
    if (words.length < 3 || words.length > 5)
      refuse('It must be its stations, a length, an azimuth and an inclination.');
    const [a, b, c] = words.splice(-3).map(figureOf);
    const [from = '', to = ''] = words;
    const isBeyondShot = Math.abs(b) > 400 || Math.abs(c) > 100;
    if (!hasShots && !trip && words.length === 1 && (index < shotsBegin || isBeyondShot)) {
      builder.fix(
        { station: from, system: '', at: [a * metres, b * metres, c * metres] },
        index + 1,
      );
      return void (comment && builder.note({ station: from, comment }, index + 1));
    }
    hasShots = true;
    const polar = { distanceM: a * metres, azimuthDeg: b * degrees, inclinationDeg: c * degrees };
    sink.add(
      {
        from,
        to,
        ...polar,
        trip: trip ? +trip : undefined,
        isFlipped: data.includes('<'),
        comment,
      },
      index + 1,
    );
  }

  lines.forEach((whole, index) => {
    if (index <= start || !whole.trim() || isTooLong(whole, index + 1, builder)) return;
    const quote = whole.indexOf('"');
    const comment =
      quote < 0
        ? ''
        : whole
            .slice(quote + 1)
            .trim()
            .replace(/"$/, '')
            .replace(/\\r|\\n/g, ' ');
    try {
      read((quote < 0 ? whole : whole.slice(0, quote)).trim(), comment, index);
    } catch (thrown) {
      builder.caught(thrown, index + 1);
    }
  });
}
