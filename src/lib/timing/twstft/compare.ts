// Pairs the tracks of several laboratories.
import { FindingLog, type Finding } from '$lib/inspection/finding';
import type { Pieces } from '$lib/inspection/format';
import { csvTable } from '$lib/text/csv';
import { counted, fixed } from '$lib/text/numbers';
import { describeUtc, SECONDS_PER_DAY } from '$lib/text/utc';
import { differenceOf, type Difference, type ElectronContent, type End } from './difference';
import { mjdOf, RULES, type Track, type TwstftFile } from './file';

export interface Comparison {
  /** In time order. Station 1 is the one whose file came first. */
  differences: Difference[];
  /** Each has its file's name as its scope. */
  findings: Finding[];
}

export interface Closure {
  stations: string[];
  timeS: number;
  /** From the first of its three tracks to the last. The clocks drift meanwhile. */
  spanS: number;
  isCalibrated: boolean;
  ns: number;
}

const keyOf = (local: string, remote: string, { startS }: Track): string =>
  [local, remote, startS].join();

export function compare(files: readonly TwstftFile[], content: ElectronContent = {}): Comparison {
  const log = new FindingLog();
  const report = (rule: keyof typeof RULES, { file, track }: End, message: string): void =>
    log.add(RULES[rule], { line: track.line }, message, file.name);
  const isSame = (a: Track, b: Track): boolean =>
    a.link === b.link && Object.is(a.calibration, b.calibration);

  const sessions = new Map<string, End[]>();
  for (const file of files) {
    // A station that receives its own signal measures the range, and no clock.
    for (const track of file.tracks.filter(({ local, remote }) => local !== remote)) {
      const key = keyOf(track.local, track.remote, track);
      const ends = sessions.get(key) ?? [];
      if (!ends.some((end) => isSame(end.track, track)))
        sessions.set(key, [...ends, { file, track }]);
    }
  }
  const order = [...new Set(files.flatMap(({ tracks }) => tracks.map(({ local }) => local)))];
  const differences: Difference[] = [];
  const absent = new Map<string, End[]>();
  for (const one of [...sessions.values()].flat()) {
    const { local, remote, startS, calibrationSwitch, calibrationNs, combined } = one.track;
    const partners = combined ? [one] : (sessions.get(keyOf(remote, local, one.track)) ?? []);
    const two = partners.find(({ track }) => isSame(track, one.track)) ?? partners[0];
    if (!two && !order.includes(remote))
      (absent.get(remote) ?? absent.set(remote, []).get(remote))?.push(one);
    else if (!two)
      report(
        'unpairedTrack',
        one,
        `${remote} has no track to ${local} that starts at ${describeUtc(startS)}.`,
      );
    if (!two || (!combined && order.indexOf(local) > order.indexOf(remote))) continue;
    if (two.track.calibrationSwitch !== calibrationSwitch) {
      report(
        'switchesDiffer',
        one,
        `S is ${calibrationSwitch} here and ${two.track.calibrationSwitch} at ${remote}, so the pair was left out.`,
      );
      continue;
    }
    if (
      !combined &&
      calibrationSwitch === 1 &&
      Math.abs(calibrationNs + two.track.calibrationNs) > 0.002
    ) {
      report(
        'calibrationsDiffer',
        one,
        `CALR is ${calibrationNs} here and ${two.track.calibrationNs} at ${remote}. They should be opposite; half their difference is used.`,
      );
    }
    differences.push(differenceOf(one, two, content));
  }
  for (const [remote, ends] of absent) {
    report(
      'noPartnerFile',
      ends[0],
      `No file from ${remote} is given, which leaves ${counted(ends.length, 'track')} unpaired.`,
    );
  }
  return { differences: differences.sort((a, b) => a.timeS - b.timeS), findings: log.list() };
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
      const isCalibrated = legs.every(({ status }) => status === 'calibrated');
      return spanS <= SECONDS_PER_DAY / 2 ? [{ stations, timeS, spanS, isCalibrated, ns }] : [];
    });
  });
}

export function differencesAsCsv({ differences }: Comparison): Pieces {
  const computed = differences.filter(({ ns }) => !Number.isNaN(ns));
  if (computed.length === 0) {
    throw new Error(
      'No tracks pair up. A clock difference needs the files of both laboratories for the same day.',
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
