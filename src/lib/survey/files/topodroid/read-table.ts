// TopoDroid's CSV. Comments give the trip and the units, and each kind of table has a comment above it.
import Papa from 'papaparse';
import { parseTyped } from '$lib/text/numbers';
import { spanOf } from '../common/dates';
import { isTooLong, linesOf } from '../common/reading';
import {
  METRES_PER_FOOT,
  quotedStart,
  refuse,
  RULES,
  type SurveyBuilder,
} from '../common/survey-builder';
import { isDirective } from '../common/titles';
import { addRecords, type ShotRecord } from './records';
import { addFix, addShot, stationOf } from './shots';

/** Excel's line that names the separator. */
const SEPARATOR_LINE = /^sep=.(?=[\r\n])/i;

export const isTopoDroidTable = (head: string): boolean =>
  /^"?#.{0,60}created by TopoDroid/.test(head.replace(SEPARATOR_LINE, '').trimStart()) &&
  !/^[ \t]*(cent(re|er)line|survey|scrap|encoding)\b/m.test(head);

const RAW_HEADINGS = /^id,from,to,dist,azi,clino,(\w+,){7}extend,flag,leg-type,status,.*comment$/;
const DELIMITERS = [',', ';', '\t', '|'];

function cellsOf(text: string): string[] {
  const data = text.replace(/".*/s, '');
  const counts = DELIMITERS.map((each) => data.split(each).length);
  // With decimal commas, the other sign is the one that parts the cells.
  const best = counts.findLastIndex((count) => count >= 4);
  const delimiter = DELIMITERS[best] ?? DELIMITERS[counts.indexOf(Math.max(...counts))];
  if (Math.max(...counts) === 1 && !text.startsWith('"')) return text.split(/\s+/);
  const [cells = []] = Papa.parse<string[]>(text, text.startsWith('"') ? {} : { delimiter }).data;
  return cells.map((cell) => cell.trim());
}

const figureOf = (cell = ''): number =>
  parseTyped(cell) ?? refuse(`${quotedStart(cell)} is no number.`);

function rawRecordOf(
  cells: string[],
  headings: string[],
  station: (word?: string) => string,
  line: number,
): ShotRecord {
  if (!RAW_HEADINGS.test(headings.join()))
    refuse(
      'This table does not say which shots were deleted. Export the usual CSV, or the ZIP archive.',
    );
  const figure = (heading: string): number => figureOf(cells[headings.indexOf(heading)]);
  return {
    id: cells[0],
    from: station(cells[1]),
    to: station(cells[2]),
    distanceM: figure('dist'),
    azimuthDeg: figure('azi'),
    inclinationDeg: figure('clino'),
    extend: figure('extend'),
    flag: figure('flag'),
    kind: figure('leg-type'),
    status: figure('status'),
    comment: cells.slice(headings.indexOf('comment')).join(' ').replaceAll('\\', '').trim(),
    line,
  };
}

export function readTopoDroidTable(text: string, builder: SurveyBuilder): void {
  const trip = builder.newTrip({});
  const records: ShotRecord[] = [];
  let [metres, degrees, comments] = [1, 1, 0];
  let table: { kind: 'shots' | 'stations' | 'fixes' | 'raw'; headings: string[] } | undefined;

  function readComment(comment: string, line: number): void {
    const [, key = '', value = ''] =
      /^(name|date|team|comment|declination|units)\b:?\s*(.*)/is.exec(comment) ?? [];
    const words = comment
      .toLowerCase()
      .split(/[^a-z_]+/)
      .filter(Boolean);
    const declination =
      key === 'declination' ? value : /\(declination ([^()]*)\)/.exec(comment)?.[1];
    if (declination && !/^undefined/.test(declination)) {
      trip.declinationDeg = figureOf(declination);
      if (Math.abs(trip.declinationDeg) > 360) trip.declinationDeg = undefined;
    }
    if (comments++ === 0 || key === 'declination') return;
    if (key === 'name' || (comments === 2 && !key && words[0] !== 'from')) {
      builder.name = trip.name = key ? value : comment;
      trip.section = builder.section(trip.name);
    } else if (key === 'team') trip.team = value;
    else if (key === 'comment') trip.notes = value;
    else if (key === 'date') {
      trip.date = spanOf([value])?.date ?? '';
      if (!trip.date)
        builder.report(RULES.badDate, line, 'The date is left unknown. Write it as 2026.01.31.');
    } else if (key === 'units') {
      const [, length, angle] =
        /^tape (met|feet|foot|ft)\w* compass clino (deg|grad)\w*$/.exec(value) ?? [];
      if (!length) refuse('The units must be meters or feet, and degrees or grads.');
      [metres, degrees] = [length === 'met' ? 1 : METRES_PER_FOOT, angle === 'deg' ? 1 : 0.9];
    } else if (words.slice(0, 5).join() === 'from,to,tape,compass,clino')
      table = { kind: 'shots', headings: words };
    else if (words.includes('from'))
      table = { kind: 'raw', headings: comment.toLowerCase().match(/[\w-]+/g) ?? [] };
    else if (words.some((word) => /^(lon|lng)/.test(word)))
      table = {
        kind: 'fixes',
        headings: comment
          .toLowerCase()
          .split(comment.includes(',') ? ',' : /\s+/)
          .map((each) => each.trim()),
      };
    else if (/^(station|name)/.test(words[0] ?? '')) table = { kind: 'stations', headings: words };
    else isDirective({ line, cells: [comment] }, true, builder);
  }

  function readRow(cells: string[], line: number): void {
    const station = (word = ''): string => stationOf(builder, trip.section ?? '', word);
    if (!table) refuse('No comment that names the columns comes before it.');
    if (table.kind === 'raw') {
      if (metres !== 1 || degrees !== 1) refuse('A raw table is read only in metres and degrees.');
      return void records.push(rawRecordOf(cells, table.headings, station, line));
    }
    if (table.kind === 'fixes') {
      const { headings } = table;
      const columns = [/^(lon|lng)/, /^lat/, /geo|asl|^(alt|h|elev)/].map((name) =>
        headings.findIndex((each) => name.test(each)),
      );
      return addFix(
        builder,
        station(cells[0]),
        columns.map((i) => figureOf(cells[i])),
        line,
      );
    }
    if (table.kind === 'stations') {
      const comment = cells
        .slice(1)
        .filter((cell) => parseTyped(cell) === undefined)
        .join(' ')
        .trim();
      return builder.note({ station: station(cells[0]), comment }, line);
    }
    // Early versions have no column for the extend.
    const [extend = '', flags = '', ...rest] = table.headings.includes('extend')
      ? cells.slice(5)
      : ['', ...cells.slice(5)];
    if (!/^(-?\d(\.\d+)?)?$/.test(extend) || !/^[LSCB]*$/.test(flags))
      refuse(`${quotedStart(`${extend} ${flags}`)} is no extend with its flags.`);
    const [length, azimuth, inclination] = [2, 3, 4].map((i) => figureOf(cells[i]));
    const shot = {
      from: station(cells[0]),
      to: station(cells[1]),
      distanceM: length * metres,
      azimuthDeg: azimuth * degrees,
      inclinationDeg: inclination * degrees,
      extend: extend ? Math.round(+extend) : NaN,
      isDuplicate: flags.includes('L'),
      isSurface: flags.includes('S'),
      isExcluded: flags.includes('C'),
      comment: rest.join(' ').trim(),
    };
    addShot(builder, trip, shot, line);
  }

  linesOf(text.replace(SEPARATOR_LINE, '')).forEach((whole, i) => {
    if (isTooLong(whole, i + 1, builder) || !/[^\s,;]/.test(whole)) return;
    const content = whole.trim();
    // A spreadsheet pads a comment with empty cells, and may put it in quotes.
    const comment = /^"?#/.test(content)
      ? content
          .replace(/"/g, '')
          .replace(/(?<![\s,;])[\s,;]+$/, '')
          .slice(1)
          .trim()
      : undefined;
    try {
      if (comment === undefined) readRow(cellsOf(content), i + 1);
      else readComment(comment, i + 1);
    } catch (thrown) {
      builder.caught(thrown, i + 1, comment);
    }
  });
  addRecords(builder, trip, records);
}
