// One set of stations for two copies of a survey. Two teams that go on from one copy both count 10, 11,
// 12, so a name proves nothing: a station is known by the leg that made it.
import { endOf, isLiveLeg, rowsOf, startOf, type Row } from '../model/rows';
import type { Survey } from '../model/survey';
import { keyOfField, keyOfReading, keysOf, type Aspect } from './keys';

export class Copy {
  readonly rows: Row[];
  /** By the key of each reading. */
  readonly rowOf = new Map<string, Row>();
  /** The leg that made each station, by its name. */
  readonly makers = new Map<string, Row>();
  readonly names: Set<string>;

  constructor(readonly survey: Survey) {
    this.rows = rowsOf(survey);
    for (const row of this.rows) {
      for (const reading of row.readings) this.rowOf.set(keyOfReading(reading), row);
      if (isLiveLeg(row) && !row.notes.isTie && !this.makers.has(endOf(row)))
        this.makers.set(endOf(row), row);
    }
    // An excluded leg that has kept the name of its station may still have branches on it.
    for (const row of this.rows) {
      const { end, isTie } = row.notes;
      if (row.kind === 'leg' && row.isExcluded && end && !isTie && !this.makers.has(end))
        this.makers.set(end, row);
    }
    this.names = new Set([
      ...this.rows.flatMap(({ from, to }) => [from, to]),
      ...survey.equates.flat(),
    ]);
    this.names.delete('');
  }

  stampOf(key: string): number {
    return this.survey.changedAt?.[key] ?? 0;
  }

  /** When it last changed that of a row, or else anything of it. */
  stampOfRow(row: Row, aspect?: Aspect): number {
    const keys = keysOf(row).map((key) => (aspect ? keyOfField(key, aspect) : key));
    return keys.reduce((most, key) => Math.max(most, this.stampOf(key)), 0);
  }

  /** What a station is known by under any name. One that no leg made has only its name. */
  identityOf(station: string): string {
    const maker = this.makers.get(station);
    return maker ? keyOfReading(maker.readings[0]) : station;
  }

  /** Its row with any of the readings of another copy's row. */
  twinOf({ readings }: Row): Row | undefined {
    return readings.map((reading) => this.rowOf.get(keyOfReading(reading))).find(Boolean);
  }
}

export interface Naming {
  /** For each copy, from its own name for a station to the one in the merged survey. */
  nameIn(copy: Copy, name: string): string;
  /** A kept row as the copy has it that last said where it starts. */
  starterOf(row: Row, copy: Copy): [Row, Copy];
  /** The legs whose stations had to make way for that of `holder`, with the old name and the new. */
  renamed: { row: Row; holder: Row; was: string; is: string }[];
}

/** @param kept the rows of the merged survey, each from the copy that has the last word on it */
export function namingOf(mine: Copy, theirs: Copy, kept: ReadonlyMap<Row, Copy>): Naming {
  const otherOf = (copy: Copy): Copy => (copy === mine ? theirs : mine);
  const made = new Map<Row, string>();
  const renamed: Naming['renamed'] = [];
  /** For a station that no leg made, such as the first. */
  const roots = new Map<Copy, Map<string, string>>([
    [mine, new Map()],
    [theirs, new Map()],
  ]);
  function starterOf(row: Row, copy: Copy): [Row, Copy] {
    const other = otherOf(copy);
    const twin = other.twinOf(row);
    const isLater = twin && other.stampOfRow(twin, 'start') > copy.stampOfRow(row, 'start');
    return isLater && twin.kind !== 'backsight' ? [twin, other] : [row, copy];
  }
  // Of the rows that start at such a station, the one that was told so last names it.
  const starters = [...kept]
    .map((each) => starterOf(...each))
    .filter(([row, copy]) => !copy.makers.has(startOf(row)))
    .sort(([a, ofA], [b, ofB]) => ofB.stampOfRow(b, 'start') - ofA.stampOfRow(a, 'start'));
  for (const [row, copy] of starters) {
    const other = otherOf(copy);
    const twin = other.twinOf(row);
    if (!twin || twin.kind !== row.kind) continue;
    const [is, was] = [startOf(row), startOf(twin)];
    if (
      !roots.get(copy)?.has(is) &&
      !other.makers.has(was) &&
      !copy.names.has(was) &&
      !other.names.has(is)
    )
      roots.get(other)?.set(was, is);
  }

  // A station that both know keeps its name before one that only I know, and that before theirs.
  const rankOf = ([row, copy]: [Row, Copy]): number =>
    otherOf(copy).twinOf(row) ? 0 : copy === mine ? 1 : 2;
  const makers = [...kept].filter(([row, copy]) => copy.makers.get(endOf(row)) === row);
  const taken = new Map<string, Row>();
  for (const [row] of makers.sort((a, b) => rankOf(a) - rankOf(b))) {
    const was = endOf(row);
    let is = was;
    const isFree = (): boolean =>
      !taken.has(is) && (is === was || !(mine.names.has(is) || theirs.names.has(is)));
    for (let count = 1; !isFree(); count++)
      is = was + (count < 26 ? (count + 10).toString(36) : `_${count}`);
    const holder = taken.get(was);
    taken.set(is, row);
    made.set(row, is);
    if (holder) renamed.push({ row, holder, was, is });
  }

  function nameIn(copy: Copy, name: string, seen = new Set<Row>()): string {
    const maker = copy.makers.get(name);
    if (!maker || seen.has(maker)) return roots.get(copy)?.get(name) ?? name;
    const twin = kept.has(maker) ? maker : otherOf(copy).twinOf(maker);
    const owner = twin && kept.get(twin);
    if (!twin || !owner) return name;
    // The other copy has tied this leg in, or left it out.
    const meant = isLiveLeg(twin) ? endOf(twin) : twin.notes.end ? undefined : startOf(twin);
    return made.get(twin) ?? (meant === undefined ? name : nameIn(owner, meant, seen.add(maker)));
  }
  return { nameIn: (copy, name) => nameIn(copy, name), starterOf, renamed };
}
