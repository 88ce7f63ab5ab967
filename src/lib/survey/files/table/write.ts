import { csvTable, type Cell } from '$lib/text/csv';
import { fixed } from '$lib/text/numbers';
import { waysOf } from '../../drawing/extended';
import type { Row } from '../../model/rows';
import { NO_CORRECTIONS } from '../../model/sights';
import type { Passage } from '../../model/survey';
import { isPlaced, type Cave } from '../../network/cave';
import { sizesByRow, statedTurnDeg } from '../common/books';
import {
  figuresOf,
  oneNameOf,
  rawReadingsOf,
  remarkOf,
  shortest,
  sizeTexts,
} from '../common/lines';

const COLUMNS =
  'from to length_m azimuth_deg inclination_deg kind trip date team declination_deg comment raw_readings';
/** These follow only where the survey has something to put in them. */
const MORE_COLUMNS =
  'left_m right_m up_m down_m extend declination_to east_m north_m height_m deviations_m system';
const WAYS = ['left', 'vertical', 'right'];

type Cells = Record<string, Cell>;

function sizeCells(passageM?: Passage): Cells {
  const [left, right, up, down] = passageM ? sizeTexts(passageM, '') : [];
  return { left_m: left, right_m: right, up_m: up, down_m: down };
}

function figureCells(polar: Row['used']): Cells {
  const [length, azimuth, inclination] = figuresOf(polar);
  return { length_m: length, azimuth_deg: azimuth, inclination_deg: inclination };
}

function kindOf({ isExcluded, kind, notes: { role } }: Row): string {
  if (isExcluded) return 'excluded';
  return kind === 'leg' && role ? role.replace('splay', 'named splay') : kind;
}

/** A table that Fieldbeam reads back. Each shot is its corrected mean, and its azimuth is magnetic. */
export function surveyAsCsv(cave: Cave): Iterable<string> {
  const { survey, norths, site, graph } = cave;
  const [nameOf, { at, after }, ways] = [oneNameOf(cave), sizesByRow(cave), waysOf(cave)];
  const isExtended = [...ways.values()].some((way) => way < 1);
  const table = cave.rows.flatMap((row): Cells[] => {
    if (row.kind === 'backsight') return [];
    const [trip, degrees] = [survey.trips[row.trip], statedTurnDeg(norths[row.trip])];
    const ofTrip = {
      trip: trip.name || `Trip ${row.trip + 1}`,
      date: trip.date,
      team: trip.team,
      declination_deg:
        degrees === trip.declinationDeg || degrees === undefined ? degrees : fixed(degrees, 4),
      declination_to: isPlaced(cave) ? 'grid' : undefined,
    };
    const [from, to] = [nameOf(row.from), nameOf(row.to)];
    const shot = {
      ...{
        from,
        to,
        kind: kindOf(row),
        comment: remarkOf(row),
        raw_readings: rawReadingsOf(row, trip).join('; '),
      },
      ...{ ...figureCells(row.used), ...sizeCells(at.get(row)), ...ofTrip },
      extend: isExtended ? WAYS[(ways.get(row) ?? NaN) + 1] : undefined,
    };
    if (!after.has(row)) return [shot];
    return [
      shot,
      {
        from: to,
        to,
        kind: 'leg',
        ...figureCells(NO_CORRECTIONS),
        ...sizeCells(after.get(row)),
        ...ofTrip,
      },
    ];
  });
  for (const { fix, at: place } of site.points.filter((point) =>
    graph.numbers.has(point.fix.station),
  )) {
    const [east, north, height] = place.map((each) => fixed(each, 3));
    const deviations = fix.deviationsM?.map(shortest).join(' ');
    table.push({
      from: nameOf(fix.station),
      kind: 'fix',
      east_m: east,
      north_m: north,
      height_m: height,
      deviations_m: deviations,
      system: site.grid?.name,
    });
  }
  const more = MORE_COLUMNS.split(' ').filter((column) =>
    table.some((cells) => cells[column] !== undefined),
  );
  const columns = [...COLUMNS.split(' '), ...more];
  return csvTable(
    columns,
    table.map((cells) => columns.map((column) => cells[column])),
  );
}
