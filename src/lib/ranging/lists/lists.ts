import { parseTyped } from '$lib/text/numbers';
import { headingKey, readTable, type Table } from '$lib/text/table';
import { BUILT_IN_DATE, BUILT_IN_STATIONS, BUILT_IN_TARGETS } from './built-in';

/** A number is undefined where the list does not give it. */
export interface Target {
  name: string;
  ilrsId?: number;
  sic?: number;
  norad?: number;
  binS?: number;
  /** As in a version 1 H3 record. */
  type?: number;
}

export interface Occupancy {
  /** Empty if the pad has none. */
  code: string;
  pad: number;
  system?: number;
  /** The first and the last of a run of occupancy numbers. */
  first?: number;
  last?: number;
}

export interface Lists {
  targets: Target[];
  stations: Occupancy[];
}

/** What the user has loaded. */
export interface StoredLists extends Lists {
  id: string;
}

export const LISTS_ID = 'ranging/lists';
export { BUILT_IN_DATE };

const TARGET_COLUMNS = ['name', 'ilrsid'];
/** A sentence that happens to hold both words has more. */
const MOST_COLUMNS = 20;
const STATION_COLUMNS = ['code', 'pad'];

/** A spreadsheet may save 9999901 as `9999901.0`, `9.999901E+06` or `9,999,901`. */
function numberIn(cell = ''): number | undefined {
  const number = parseTyped(
    /^[1-9]\d{0,2}(,\d{3})+$|^[1-9]\d{0,2}(\.\d{3}){2}$/.test(cell)
      ? cell.replace(/\D/g, '')
      : cell,
  );
  return Number.isSafeInteger(number) && Number(number) >= 0 ? number : undefined;
}

const NOT_GIVEN = /^(|-|-0*1([.,]0+)?|n\/?a|nan)$/i;
const NUMBER_COLUMNS = {
  targets: ['ilrsid', 'sic', 'norad', 'bins', 'v1type'],
  stations: ['pad', 'system'],
};

const has = (cells: string[], names: string[]): boolean =>
  cells.length <= MOST_COLUMNS && names.every((name) => cells.map(headingKey).includes(name));

export const findList = (text: string): Table | undefined =>
  readTable(text, (cells) => has(cells, TARGET_COLUMNS) || has(cells, STATION_COLUMNS));

function throwAt(line: number, why: string): never {
  throw new Error(`Line ${line} of the list: ${why}`);
}

/** Reads a table of targets or of stations. `refuse` hears of each line that is left out. */
export function readList(
  text: string,
  refuse: (line: number, why: string) => void = throwAt,
): Lists {
  const table = findList(text);
  if (!table) {
    refuse(1, 'A list needs a header row with the columns name and ilrs_id, or code and pad.');
    return { targets: [], stations: [] };
  }
  const keys = table.header.cells.map(headingKey);
  const isTargets = has(keys, TARGET_COLUMNS);
  const lists: Lists = { targets: [], stations: [] };
  for (const { line, cells } of table.rows) {
    const row: Partial<Record<string, string>> = Object.fromEntries(
      keys.map((key, i) => [key, cells[i]?.trim()]),
    );
    const id = numberIn(isTargets ? row.ilrsid : row.pad);
    const unread = NUMBER_COLUMNS[isTargets ? 'targets' : 'stations'].find(
      (key) => !NOT_GIVEN.test(row[key] ?? '') && numberIn(row[key]) === undefined,
    );
    const run = NOT_GIVEN.test(row.occupancy ?? '')
      ? []
      : (row.occupancy ?? '').split(/[-–]/).map((cell) => numberIn(cell));
    if (unread)
      refuse(
        line,
        `"${row[unread]?.slice(0, 40)}" under ${table.header.cells[keys.indexOf(unread)]} is not a whole number.`,
      );
    else if (!isTargets && (run.length > 2 || run.includes(undefined)))
      refuse(
        line,
        `The occupancy "${row.occupancy?.slice(0, 40)}" is not a number, or a run such as 1-19.`,
      );
    else if (id === undefined) refuse(line, `It has no ${isTargets ? 'ILRS id' : 'pad'}.`);
    else if (isTargets) {
      const [sic, norad, binS, type] = [row.sic, row.norad, row.bins, row.v1type].map((cell) =>
        numberIn(cell),
      );
      lists.targets.push({
        name: (row.name ?? '').toLowerCase(),
        ilrsId: id,
        sic,
        norad,
        binS,
        type,
      });
    } else {
      const [first, last = first] = run;
      const code = (row.code ?? '').replace(/^-$/, '').toUpperCase();
      lists.stations.push({ code, pad: id, system: numberIn(row.system), first, last });
    }
  }
  return lists;
}

/** The newer lists replace what the older say of the same target or pad. */
export function mergeLists(older: Lists, newer: Lists): Lists {
  const names = new Set(newer.targets.flatMap(({ name, ilrsId }) => [name, ilrsId]));
  const pads = new Set(newer.stations.map(({ pad }) => pad));
  return {
    targets: [
      ...newer.targets,
      ...older.targets.filter(({ name, ilrsId }) => !names.has(name) && !names.has(ilrsId)),
    ],
    stations: [...newer.stations, ...older.stations.filter(({ pad }) => !pads.has(pad))],
  };
}

export const BUILT_IN = mergeLists(readList(BUILT_IN_TARGETS), readList(BUILT_IN_STATIONS));
