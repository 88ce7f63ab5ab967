// What is wrong with a cave that has been read, each at the line that it comes from.
import type { Place } from '$lib/inspection/finding';
import { counted, fixed } from '$lib/text/numbers';
import { contradictionOf } from '../model/contradictions';
import { isLiveLeg } from '../model/rows';
import { suspectsOf } from '../network/blunders';
import { looseRootsOf, type Cave } from '../network/cave';
import type { Leg } from '../network/graph';
import { coarsenessOf } from '../network/loops';
import { northFacts } from '../place/site';
import { RULES, type SurveyBuilder } from './common/survey-builder';

const placeOfLeg = ({ fix, row }: Leg, builder: SurveyBuilder): Place =>
  (fix && builder.placesOfFacts.get(fix)) ?? builder.placeOf(row);

function checkLoops(cave: Cave, builder: SurveyBuilder): void {
  const { findings } = builder;
  const factor = coarsenessOf(cave.loops);
  if (factor > 1) {
    const message = `The loops miss by about ${fixed(factor, 1)} times as much as the accuracy of their trips allows. That is a coarser survey, and no blunder, so each loop is judged against the others.`;
    findings.add(RULES.coarse, builder.placeOf({ trip: 0, first: 0 }), message);
  }
  for (const loop of cave.loops.filter(({ isBad }) => isBad)) {
    const { closedBy, lengthM, misclosureM } = loop;
    findings.add(RULES.badLoop, placeOfLeg(closedBy, builder), () =>
      [
        closedBy.fix
          ? `The ${fixed(lengthM, 1)} m from another fixed station miss this fix by ${fixed(misclosureM, 2)} m.`
          : `This leg closes a loop of ${fixed(lengthM, 1)} m that misses by ${fixed(misclosureM, 2)} m.`,
        suspectsOf(cave, loop)[0]?.text ??
          (closedBy.fix
            ? 'Check the fixes, their accuracy and the declination.'
            : 'No single blunder explains it.'),
      ].join(' '),
    );
  }
}

/** `*solve` holds the stations so far. That changes nothing unless a later loop runs through them. */
function checkSolves({ loops }: Cave, { solvesBefore, findings }: SurveyBuilder): void {
  if (solvesBefore.size === 0) return;
  const crossed = new Set<Place>();
  for (const { parts } of loops) {
    const legs = parts.flatMap(({ traverse }) => traverse.steps).filter(({ leg }) => !leg.fix);
    const solves = new Set(legs.map(({ leg }) => solvesBefore.get(leg.row.readings[0])));
    if (solves.size > 1) for (const place of solves) if (place) crossed.add(place);
  }
  const message =
    '*solve is not obeyed. A loop has legs from before and after it, and is closed as a whole, so older stations may move.';
  for (const place of crossed) findings.add(RULES.notObeyed, place, message);
}

function checkPieces(cave: Cave, builder: SurveyBuilder): void {
  const { graph, survey, site, anchors, rows } = cave;
  const { roots, names, legsAt, numbers } = graph;
  const { findings, placesOfFacts } = builder;
  const start = builder.placeAt(1);
  for (const root of looseRootsOf(cave)) {
    const rest = anchors.length > 0 ? 'a fixed station' : names[0];
    const row = legsAt[root][0]?.row;
    findings.add(
      RULES.notConnected,
      row ? builder.placeOf(row) : start,
      () =>
        `No leg joins station ${names[root]} to ${rest}: the survey is in ${counted(roots.length, 'piece')}. Check the names.${survey.countsJoinedOnly ? ' As in Survex, this piece counts towards the length once it is joined.' : ''}`,
    );
  }
  if (rows.length === 0) return;
  for (const fix of site.unused) {
    const message = `The fix of ${fix.station} is not used. It has no coordinate system, or one far from that of the others.`;
    findings.add(RULES.badFix, placesOfFacts.get(fix) ?? start, message);
  }
  // A list of benchmarks may well have some to spare, so long as one is reached.
  const rule = anchors.length > 0 ? RULES.notShown : RULES.notConnected;
  for (const { fix } of site.points.filter((point) => !numbers.has(point.fix.station)))
    findings.add(
      rule,
      placesOfFacts.get(fix) ?? start,
      `No shot reaches the fixed station ${fix.station}.`,
    );

  // A name that no shot has is a slip, unless it is there to be fixed or to pass a join on.
  const uses = new Map<string, number>();
  const noted = [...survey.fixes, ...survey.stationNotes].map(({ station }) => station);
  for (const name of [...survey.equates.flat(), ...noted])
    uses.set(name, (uses.get(name) ?? 0) + 1);
  const inner = new Set(survey.trips.map(({ section }) => section));
  for (const equate of survey.equates) {
    const slip = equate.find(
      (name) =>
        !builder.isShot(name) &&
        uses.get(name) === 1 &&
        inner.has(name.slice(0, name.lastIndexOf('.'))),
    );
    if (
      slip &&
      equate.filter((name) => builder.isShot(name)).length < 2 &&
      (roots.length > 1 || /\d$/.test(slip))
    )
      findings.add(
        RULES.notConnected,
        placesOfFacts.get(equate) ?? start,
        `No shot has the station ${slip}, so this joins nothing. Check the name.`,
      );
  }
}

function checkNorths({ survey, norths, site }: Cave, builder: SurveyBuilder): void {
  norths.forEach((north, index) => {
    const trip = survey.trips[index];
    if (north.source !== 'unknown' || !north.at || trip.readings.length === 0) return;
    const [[, why]] = northFacts(north, trip, site);
    const message = `The cave has a place on the map, but nothing corrects the bearings of this trip. Its declination is ${why[0].toLowerCase()}${why.slice(1)}.`;
    builder.findings.add(RULES.declination, builder.placeOf({ trip: index, first: 0 }), message);
  });
}

export function checkCave(cave: Cave, builder: SurveyBuilder): void {
  for (const row of cave.rows) {
    const why = isLiveLeg(row) && contradictionOf(row, cave.survey.trips[row.trip]);
    if (why)
      builder.findings.add(
        RULES.disagreement,
        builder.placeOf(row),
        `From ${row.from} to ${row.to}, ${why}. Their mean is used. Check them.`,
      );
  }
  checkLoops(cave, builder);
  checkSolves(cave, builder);
  checkPieces(cave, builder);
  checkNorths(cave, builder);
}
