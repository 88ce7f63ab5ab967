// What the page shows of a cave, as plain data and no more than fits a screen.
import { fromHex } from '$lib/bytes/hex';
import { reduceToPixels, type PlotView, type Series } from '$lib/columns/reduce';
import { fixed } from '$lib/text/numbers';
import { describeUtc } from '$lib/text/utc';
import { shotFacts, type Fact } from '../cavway/describe';
import { decodeShot } from '../cavway/packet';
import { contradictionOf, endOfReading } from '../model/contradictions';
import { endOf, isLiveLeg, startOf, type Row } from '../model/rows';
import type { Reading, Trip } from '../model/survey';
import { gapBetween, lengthOf, plus, polarTexts } from '../model/vector';
import { suspectsOf, type Suspect } from '../network/blunders';
import type { Cave } from '../network/cave';
import { stepsOf } from '../network/loops';

export interface BookRow {
  /** From, to, length, azimuth, inclination, kind and remarks. */
  cells: string[];
  kind: Row['kind'];
  isExcluded: boolean;
  hasWarning: boolean;
}

export interface RowDetail {
  title: string;
  trip: number;
  start: string;
  end: string;
  comment: string;
  facts: Fact[];
  readings: { text: string; warning?: string; facts: Fact[] }[];
}

export interface LoopDetail {
  stations: string[];
  /** The rows of its legs. */
  rows: number[];
  facts: Fact[];
  isBad: boolean;
  suspects: Suspect[];
}

const MOST_READINGS_SHOWN = 50;

/** How far the worst reading ends from the mean, as a percentage of the length. */
export function spreadOf({ readings }: Row, trip: Trip): number {
  const ends = readings
    .filter(({ isExcluded }) => !isExcluded)
    .slice(0, MOST_READINGS_SHOWN)
    .map((each) => endOfReading(each, trip));
  return Math.max(
    0,
    ...ends.map((end) => (100 * gapBetween(end, ends[0])) / (lengthOf(ends[0]) || 1)),
  );
}

export function warningsOf({ survey }: Cave, row: Row): string[] {
  const { readings, disagreementM = 0 } = row;
  const limitM = (survey.tolerancePercent / 100) * Math.max(row.measured.distanceM, 2);
  const trip = survey.trips[row.trip];
  const contradiction = readings[0].back && isLiveLeg(row) && contradictionOf(row, trip);
  return [
    contradiction && `Its ${contradiction.replace(/^the /, '')}.`,
    disagreementM > limitM && `Differs from its leg by ${fixed(disagreementM, 2)} m.`,
    spreadOf(row, trip) > 2 * survey.tolerancePercent && 'Its shots differ widely.',
    readings.find((each) => each.warning)?.warning,
  ].flatMap((warning) => warning || []);
}

export function bookRow(cave: Cave, row: Row): BookRow {
  const { kind, notes, readings, isExcluded } = row;
  const warning = warningsOf(cave, row);
  const remarks = [
    isExcluded && 'excluded',
    notes.isReversed && kind === 'leg' && 'reversed',
    notes.isInclinationFlipped && 'sign flipped',
    notes.isTie && kind === 'leg' && 'tied in',
    notes.role,
    readings[0].style === 'plumb' && 'plumb',
    readings[0].back && 'with backsight',
    readings.find(({ mark }) => mark)?.mark,
    notes.comment,
    ...warning,
  ];
  const name = kind === 'splay' && readings[0].flag === 'scan' ? 'scan' : kind;
  const counted = readings.length > 1 ? `${name} ×${readings.length}` : name;
  return {
    cells: [
      row.from,
      row.to,
      ...polarTexts(row.measured),
      counted,
      remarks.filter(Boolean).join(' · '),
    ],
    kind,
    isExcluded,
    hasWarning: warning.length > 0,
  };
}

function readingFacts({ packet, localTimeS, sensors, back, source }: Reading): Fact[] {
  if (source) return [['Worked out from', source]];
  if (back) return [['Backsight: length, azimuth, inclination', polarTexts(back).join(', ')]];
  if (packet) return shotFacts(fromHex(packet));
  const facts: Fact[] = localTimeS === undefined ? [] : [['Time', describeUtc(localTimeS)]];
  if (!sensors) return facts;
  return [
    ...facts,
    ['Gravity', `${sensors[0]} g`],
    ['Field', `${sensors[1]} µT`],
    ['Dip', `${fixed(sensors[2], 2)}°`],
  ];
}

export function rowDetail({ survey, graph, positions, origin }: Cave, row: Row): RowDetail {
  const facts: Fact[] = [];
  const station = endOf(row) || row.from;
  const position = positions[graph.numbers.get(station) ?? -1];
  if (position)
    facts.push([
      `${station}: east, north, up`,
      `${plus(origin, position)
        .map((each) => fixed(each, 2))
        .join(', ')} m`,
    ]);
  if (row.readings.length > 1)
    facts.push(['Spread of the shots', `${fixed(spreadOf(row, survey.trips[row.trip]), 1)} %`]);
  if (row.disagreementM !== undefined)
    facts.push(['Off its leg by', `${fixed(row.disagreementM, 2)} m`]);
  [row.notes.passageM, row.notes.endPassageM].forEach((passageM, end) => {
    const sizes = passageM?.map((size) => (size === null ? '–' : fixed(size, 2)));
    if (sizes)
      facts.push([`Left, up, down, right at ${end ? row.to : row.from}`, `${sizes.join(', ')} m`]);
  });
  return {
    title:
      row.kind === 'splay'
        ? `Splay at ${row.from}`
        : `${row.kind === 'leg' ? 'Leg' : 'Backsight'} ${row.from} → ${row.to}`,
    trip: row.trip,
    start: startOf(row),
    end: endOf(row),
    comment: row.notes.comment ?? '',
    facts,
    readings: row.readings.slice(0, MOST_READINGS_SHOWN).map((reading) => {
      const [distance, azimuth, inclination] = polarTexts(reading);
      const text = `${distance} m, ${azimuth}°, ${inclination}°${reading.isExcluded ? ', excluded' : ''}`;
      return { text, warning: reading.warning, facts: readingFacts(reading) };
    }),
  };
}

export function loopCells({ loops }: Cave, first: number, count: number): string[][] {
  return loops
    .slice(first, first + count)
    .map(({ closedBy: { row }, lengthM, misclosureM, deviations, isBad }) => [
      `${row.from} → ${row.to}`,
      fixed(lengthM, 1),
      fixed(misclosureM, 2),
      fixed((100 * misclosureM) / (lengthM || 1), 1),
      fixed(deviations, 1),
      isBad ? 'bad' : 'good',
    ]);
}

export function loopDetail(cave: Cave, index: number): LoopDetail | undefined {
  const loop = cave.loops.at(index);
  if (!loop) return undefined;
  const steps = stepsOf(loop);
  const [east, north, up] = loop.misclosure;
  return {
    stations: steps.map(({ leg: { row }, sign }) => (sign > 0 ? row.from : row.to)),
    rows: steps.flatMap(({ leg }) => (leg.fix ? [] : leg.index)),
    facts: [
      ['Legs', String(steps.filter(({ leg }) => !leg.fix).length)],
      ['Misclosure in plan', `${fixed(Math.hypot(east, north), 2)} m`],
      ['Misclosure in height', `${fixed(Math.abs(up), 2)} m`],
    ],
    isBad: loop.isBad,
    suspects: suspectsOf(cave, loop),
  };
}

/** `quantity` is 0 for gravity, 1 for the field and 2 for the dip. */
export function sensorSeries(
  readings: readonly Reading[],
  quantity: number,
  view: PlotView,
): Series[] {
  const pairs = readings.map(({ packet, sensors }) =>
    packet
      ? decodeShot(fromHex(packet)).sensors.map(({ gravityG, fieldUt, dipDeg }) => [
          gravityG,
          fieldUt,
          dipDeg,
        ])
      : [sensors],
  );
  const shot = readings.map((_, i) => i + 1);
  const values = [0, 1].map((pair) => pairs.map((each) => each[pair]?.[quantity] ?? NaN));
  const known = values[0].filter(Number.isFinite).sort((a, b) => a - b);
  if (known.length === 0) return [];
  const curves = values.map((each, pair) => ({
    label: `Sensor ${pair + 1}`,
    ...reduceToPixels(shot, each, view),
  }));
  // The X1's own limits, 1 % and 1° of dip, give the eye a measure: without them noise fills the plot.
  const median = known[known.length >> 1];
  const margin = quantity === 2 ? 1 : median / 100;
  const { x } = curves[0];
  const limits = [1, -1].map((side) => ({
    label: `Median ${side > 0 ? '+' : '−'} 1${quantity === 2 ? '°' : ' %'}`,
    muted: true,
    x,
    y: x.map(() => median + side * margin),
  }));
  return [...curves.filter((curve) => curve.x.length > 0), ...limits];
}
