// Pairs the tracks of several laboratories.
import type { Finding } from '$lib/inspection/finding';
import type { Pieces } from '$lib/inspection/format';
import { csvTable } from '$lib/text/csv';
import { fixed } from '$lib/text/numbers';
import { describeUtc, SECONDS_PER_DAY } from '$lib/text/utc';
import {
  differenceOf,
  statusOf,
  type Difference,
  type ElectronContent,
  type End,
  type Status,
} from './difference';
import { isComputable, isWholePair, mjdOf, RULES, type Track, type TwstftFile } from './file';

export interface Comparison {
  /** In time order. Station 1 is the one whose file came first. */
  differences: Difference[];
  /** Each has its file's name as its scope. Every track that gives no difference has one. */
  findings: Finding[];
}

export interface Closure {
  stations: string[];
  timeS: number;
  /** From the first of its three tracks to the last. The clocks drift meanwhile. */
  spanS: number;
  status: Status;
  ns: number;
}

const keyOf = (local: string, remote: string, { startS }: Track): string =>
  [local, remote, startS].join();

const isSame = (a: Track, b: Track): boolean =>
  a.link === b.link && Object.is(a.calibration, b.calibration);

type Report = (rule: keyof typeof RULES, end: End, why: string) => void;

/** Those on the same link and calibration first, and then what is left. Station 1 is in `ones`. */
function pairsAmong(ones: readonly End[], twos: readonly End[]): [End, End][] {
  const pairs = new Map<End, End>();
  for (const fits of [isSame, (): boolean => true]) {
    for (const one of ones.filter((end) => !pairs.has(end))) {
      const taken = [...pairs.values()];
      const two = twos.find((end) => !taken.includes(end) && fits(one.track, end.track));
      if (two) pairs.set(one, two);
    }
  }
  return [...pairs];
}

function sessionsIn(files: readonly TwstftFile[], leaveOut: Report): Map<string, End[]> {
  const sessions = new Map<string, End[]>();
  for (const file of files) {
    for (const track of file.tracks) {
      const key = keyOf(track.local, track.remote, track);
      const ends = sessions.get(key) ?? [];
      const twin = ends.find(
        (end) => isSame(end.track, track) && isWholePair(end.track) === isWholePair(track),
      );
      if (track.local === track.remote)
        leaveOut('ownSignal', { file, track }, 'Its own signal gives a range, and no clock.');
      else if (twin)
        leaveOut(
          'duplicateTrack',
          { file, track },
          `It is on line ${twin.track.line} of ${twin.file.name} already.`,
        );
      else sessions.set(key, [...ends, { file, track }]);
    }
  }
  return sessions;
}

export function compare(files: readonly TwstftFile[], content: ElectronContent = {}): Comparison {
  const findings: Finding[] = [];
  const report: Report = (name, { file, track }, message) => {
    const { id: rule, severity } = RULES[name];
    findings.push({ severity, rule, line: track.line, message, scope: file.name });
  };
  const leaveOut: Report = (rule, end, why) => {
    const { local, remote, startS } = end.track;
    report(rule, end, `${local} to ${remote} at ${describeUtc(startS)} is left out. ${why}`);
  };
  const sessions = sessionsIn(files, leaveOut);
  const order = [...new Set(files.flatMap(({ tracks }) => tracks.map(({ local }) => local)))];
  const halves = (ends: End[] = []): End[] => ends.filter(({ track }) => !isWholePair(track));
  const pairs = [...sessions.values()].flatMap((ends): [End, End][] => {
    const { local, remote } = ends[0].track;
    const isFirst = order.indexOf(local) < order.indexOf(remote);
    return [
      ...ends.flatMap((end): [End, End][] => (isWholePair(end.track) ? [[end, end]] : [])),
      ...(isFirst
        ? pairsAmong(halves(ends), halves(sessions.get(keyOf(remote, local, ends[0].track))))
        : []),
    ];
  });

  const paired = new Set(pairs.flat());
  for (const end of [...sessions.values()].flat().filter((each) => !paired.has(each))) {
    const { local, remote } = end.track;
    if (order.includes(remote))
      leaveOut('unpairedTrack', end, `${remote} has no track to ${local} for it.`);
    else leaveOut('noPartnerFile', end, `No file from ${remote} is given.`);
  }
  const differences = pairs.flatMap(([one, two]) => {
    const { remote, calibrationSwitch: s, calibrationNs } = one.track;
    const ends = [...new Set([one, two])];
    if (two.track.calibrationSwitch !== s) {
      for (const end of ends)
        leaveOut(
          'switchesDiffer',
          end,
          `S is ${s} at one end and ${two.track.calibrationSwitch} at the other.`,
        );
      return [];
    }
    if (
      one !== two &&
      [1, 5].includes(s) &&
      Math.abs(calibrationNs + two.track.calibrationNs) > 0.002
    ) {
      const message = `CALR is ${calibrationNs} here and ${two.track.calibrationNs} at ${remote}. They should be opposite; half their difference is used.`;
      report('calibrationsDiffer', one, message);
    }
    const difference = differenceOf(one, two, content);
    const why = isComputable(one.track)
      ? 'A measurement or a reference delay is missing.'
      : `No equation is known for S = ${s}.`;
    for (const end of Number.isNaN(difference.ns) ? ends : []) leaveOut('notComputed', end, why);
    return [difference];
  });
  return { differences: differences.sort((a, b) => a.timeS - b.timeS), findings };
}

/** (A − B) + (B − C) + (C − A) for every three stations, from the tracks nearest in time. */
export function closuresOf(differences: readonly Difference[]): Closure[] {
  const byPair = new Map<string, Difference[]>();
  for (const each of differences.filter(({ ns }) => !Number.isNaN(ns))) {
    const key = each.stations.toSorted().join();
    (byPair.get(key) ?? byPair.set(key, []).get(key))?.push(each);
  }
  const between = (...stations: string[]): Difference[] => byPair.get(stations.sort().join()) ?? [];
  const names = [...new Set(differences.flatMap(({ stations }) => stations))];
  const triangles = names.flatMap((a, i) =>
    names.slice(i + 1).flatMap((b, j) => names.slice(i + j + 2).map((c) => [a, b, c])),
  );
  return triangles.flatMap((stations) => {
    const sides = stations.map((station, i) => between(station, stations[(i + 1) % 3]));
    const cursors = [0, 0, 0];
    if (sides.some(({ length }) => length === 0)) return [];
    return sides[0].flatMap(({ timeS }): Closure[] => {
      const legs = sides.map((side, i) => {
        const away = (at: number): number => Math.abs(side[at]?.timeS - timeS);
        while (away(cursors[i] + 1) <= away(cursors[i])) cursors[i]++;
        return side[cursors[i]];
      });
      const times = legs.map((leg) => leg.timeS);
      const spanS = Math.max(...times) - Math.min(...times);
      const ns = legs.reduce(
        (sum, leg, i) => sum + (leg.stations[0] === stations[i] ? leg.ns : -leg.ns),
        0,
      );
      const isFreeOf = (word: string): boolean => !legs.some((leg) => leg.status.includes(word));
      const status = statusOf(isFreeOf('uncalibrated'), isFreeOf('unverified'));
      return spanS <= SECONDS_PER_DAY / 2 ? [{ stations, timeS, spanS, status, ns }] : [];
    });
  });
}

export function differencesAsCsv({ differences }: Comparison): Pieces {
  const computed = differences.filter(({ ns }) => !Number.isNaN(ns));
  if (computed.length === 0) {
    throw new Error(
      differences.length > 0
        ? 'The tracks that pair up cannot be computed.'
        : 'No tracks pair up. A clock difference needs the files of both laboratories for the same day.',
    );
  }
  return csvTable(
    ['station_1', 'station_2', 'mjd', 'time', 'difference_ns', 'switch', 'status'],
    computed.map(({ stations, timeS, ns, calibrationSwitch, status }) => [
      ...stations,
      mjdOf(timeS),
      describeUtc(timeS).slice(11),
      fixed(ns, 3),
      calibrationSwitch,
      status,
    ]),
  );
}
