// UTC(1) − UTC(2) from the two ends of a track (TF.1153, Annex 2, 3.3.5).
import { ionosphereNs, sagnacNs } from './corrections';
import {
  isComputable,
  isUnverified,
  isWholePair,
  middleOf,
  type Track,
  type TwstftFile,
} from './file';

export interface End {
  file: TwstftFile;
  track: Track;
}

/** In TEC units, by station. */
export type ElectronContent = Partial<Record<string, number>>;

/** Its value is NaN where the files do not give it. */
export type Term = [label: string, ns: number];

export type Status = 'calibrated' | 'uncalibrated' | 'unverified' | 'uncalibrated and unverified';

export function statusOf(isCalibrated: boolean, isVerified: boolean): Status {
  if (isVerified) return isCalibrated ? 'calibrated' : 'uncalibrated';
  return isCalibrated ? 'unverified' : 'uncalibrated and unverified';
}

export interface Difference {
  stations: [string, string];
  timeS: number;
  calibrationSwitch: number;
  status: Status | 'not computed';
  /** NaN if it is not computed. */
  ns: number;
  terms: Term[];
}

function linkSagnacNs({ file, track }: End): number {
  const station = file.stations.get(track.local);
  return station ? sagnacNs(station, file.links.get(track.link)?.longitudeDeg ?? NaN) : NaN;
}

function ionosphereTerm(one: End, two: End, content: ElectronContent): Term {
  const [first, second] = [one, two].map(({ file, track }) => file.links.get(track.link));
  const { local, remote } = one.track;
  return [
    'Ionosphere',
    (ionosphereNs(first, content[local] ?? 0) - ionosphereNs(second, content[remote] ?? 0)) / 2,
  ];
}

/** The recommendation prints a plus before REFDELAY 2 for S = 0; its own example has the minus. */
function measuredTerms({ track: one }: End, { track: two }: End): Term[] {
  if (one.combined) {
    return [
      ['ESm − ESn', one.measuredNs],
      ['UTCm − ESm', one.referenceDelayNs],
      ['−(UTCn − ESn)', -one.combined.remoteReferenceDelayNs],
    ];
  }
  if (isWholePair(one)) {
    return [
      ['TW', one.measuredNs],
      ['½ ESDVAR', (one.delayVariationNs || 0) / 2],
      ['REFDELAY', one.referenceDelayNs],
    ];
  }
  return [
    ['½ (TW 1 − TW 2)', (one.measuredNs - two.measuredNs) / 2],
    ['½ (ESDVAR 1 − ESDVAR 2)', ((one.delayVariationNs || 0) - (two.delayVariationNs || 0)) / 2],
    ['REFDELAY 1', one.referenceDelayNs],
    ['−REFDELAY 2', -two.referenceDelayNs],
  ];
}

function calibrationTerms(one: End, two: End, content: ElectronContent): Term[] {
  const { combined, calibrationSwitch, calibrationNs, link } = one.track;
  const halved: Term = ['½ (CALR 1 − CALR 2)', (calibrationNs - two.track.calibrationNs) / 2];
  if (calibrationSwitch === 1 || isUnverified(one.track)) {
    if (!isWholePair(one.track) && !Number.isNaN(halved[1])) return [halved];
    return [['CALR', Number.isNaN(calibrationNs) ? -two.track.calibrationNs : calibrationNs]];
  }
  if (calibrationSwitch !== 0) return [];
  if (combined)
    return [
      ['Sagnac', combined.sagnacNs],
      ionosphereTerm(one, two, content),
      ['CALR', calibrationNs],
    ];
  return [
    ['Sagnac', linkSagnacNs(two) - linkSagnacNs(one)],
    ionosphereTerm(one, two, content),
    halved,
    ['½ XPNDR', (one.file.links.get(link)?.transponderNs ?? NaN) / 2],
  ];
}

/** A track that is a whole pair is both of its own ends. */
export function differenceOf(one: End, two: End, content: ElectronContent): Difference {
  const { local, remote, calibrationSwitch } = one.track;
  const measured = measuredTerms(one, two);
  const corrections = calibrationTerms(one, two, content);
  const isComputed = isComputable(one.track) && measured.every(([, ns]) => !Number.isNaN(ns));
  const isCalibrated = corrections.length > 0 && corrections.every(([, ns]) => !Number.isNaN(ns));
  const terms = [...measured, ...corrections];
  return {
    stations: [local, remote],
    timeS: middleOf(one.track),
    calibrationSwitch,
    status: isComputed ? statusOf(isCalibrated, !isUnverified(one.track)) : 'not computed',
    ns: isComputed ? terms.reduce((sum, [, ns]) => sum + (ns || 0), 0) : NaN,
    terms,
  };
}
