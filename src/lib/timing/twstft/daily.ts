// A daily file: header lines that begin with an asterisk, then one line for each track.
import type { FindingLog } from '$lib/inspection/finding';
import {
  isComputable,
  isUnverified,
  NUMBER,
  RULES,
  timeOf,
  valueOf,
  type SatelliteLink,
  type Track,
  type TwstftFile,
} from './file';

const COLUMNS = 20;
/** The weather, which comes last, is not needed for a clock difference. */
const NEEDED = { individual: 17, combined: 14 };

function angleAfter(key: string, text: string): number {
  const [, side, ...parts] =
    RegExp(`${key}:\\s*([NSEW])\\s*(\\d+)\\s+(\\d+)\\s+([\\d.]+)`, 'i').exec(text) ?? [];
  const [degrees, minutes, seconds] = parts.map(Number);
  return (/[SW]/i.test(side) ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

const wordAfter = (key: string, text: string): string =>
  RegExp(`${key}\\d*:\\s*([+-]?[\\d.]+)`, 'i').exec(text)?.[1] ?? '';

export class DailyReader {
  readonly #file: TwstftFile;
  readonly #findings: FindingLog;
  readonly #seen = new Map<string, number>();
  #link?: SatelliteLink;
  #isCombined?: boolean;

  constructor(file: TwstftFile, findings: FindingLog) {
    this.#file = file;
    this.#findings = findings;
  }

  /** @param text without its asterisk */
  header(text: string, line: number): void {
    const file = this.#file;
    const [, key = '', id = ''] = /^(LAB|ES\d*|LINK|CALR?)\s+(\S+?)(?=\s|LA:|$)/i.exec(text) ?? [];
    const unreadable = (what: string): void =>
      this.#findings.add(
        RULES.badHeader,
        { line },
        `${what} cannot be read, so the Sagnac term cannot be computed. Write angles as in "N 52 17 49.787".`,
      );
    if (/^EARTH-STAT/i.test(text)) this.#isCombined = /ESm\s*-\s*ESn/i.test(text);
    else if (/^LAB/i.test(key)) file.laboratory = id;
    else if (/^ES/i.test(key)) {
      const station = {
        latitudeDeg: angleAfter('LA', text),
        longitudeDeg: angleAfter('LO', text),
        heightM: Number(wordAfter('HT', text)),
      };
      if (Number.isNaN(station.latitudeDeg + station.longitudeDeg))
        unreadable(`The position of ${id}`);
      file.stations.set(id.toUpperCase(), station);
    } else if (/^LINK/i.test(key)) {
      this.#link = {
        satellite: /SAT:(.*?)NLO/i.exec(text)?.[1].trim() ?? '',
        longitudeDeg: angleAfter('NLO', text),
        transponderNs: valueOf(wordAfter('XPNDR', text), 5),
        downMhz: NaN,
        upMhz: NaN,
      };
      if (Number.isNaN(this.#link.longitudeDeg)) unreadable(`The longitude of link ${id}`);
      file.links.set(Number(id), this.#link);
    } else if (/^CAL/i.test(key)) {
      file.calibrations.set(Number(id), text.replace(/^\S+\s+\S+\s*/, '').replace(/\s+/g, ' '));
    } else if (this.#link && /^SAT-NTX/i.test(text) && Number.isNaN(this.#link.downMhz)) {
      this.#link.downMhz = valueOf(wordAfter('SAT-NTX', text), 5);
      this.#link.upMhz = valueOf(wordAfter('SAT-NRX', text), 5);
    }
  }

  data(text: string, line: number): void {
    // A wide negative number can touch the column before it.
    const words = text
      .replace(/(?<=\d)-(?=[\d.])/g, ' -')
      .replace(/- +(?=\d)/g, '-')
      .split(/\s+/);
    const isCombined = this.#isCombined ?? !/\.\d{9}|^\+?9{9}/.test(words[6] ?? '');
    const needed = isCombined ? NEEDED.combined : NEEDED.individual;
    const refuse = (why: string): void =>
      this.#findings.add(RULES.badLine, { line }, `${why}, so the line was skipped.`);
    if (words.length < needed || words.length > COLUMNS) {
      return refuse(`This line has ${words.length} columns and a track has ${COLUMNS}`);
    }
    const bad = words.findIndex((word, i) => i >= 2 && !NUMBER.test(word));
    if (bad >= 0) return refuse(`Column ${bad + 1} is "${words[bad]}", which is no number`);
    const startS = timeOf(words[3], words[4]);
    if (Number.isNaN(startS)) return refuse(`"${words[3]} ${words[4]}" is no MJD and time`);

    const at = (column: number, fewestNines: number): number =>
      valueOf(words[column - 1], fewestNines);
    const [local, remote] = words.map((word) => word.toUpperCase());
    const shared = {
      line,
      local,
      remote,
      startS,
      link: Number(words[2]),
      nominalLengthS: at(6, 3),
      rmsNs: at(8, 4),
    };
    const track: Track = isCombined
      ? {
          ...shared,
          measuredNs: at(7, 5),
          samples: NaN,
          actualLengthS: NaN,
          referenceDelayNs: at(10, 5),
          calibration: at(12, 3),
          calibrationSwitch: Number(words[12]),
          calibrationNs: at(14, 5),
          delayVariationNs: NaN,
          combined: { sagnacNs: at(9, 5), remoteReferenceDelayNs: at(11, 5) },
        }
      : {
          ...shared,
          measuredNs: at(7, 5) * 1e9,
          samples: at(9, 3),
          actualLengthS: at(10, 3),
          referenceDelayNs: at(11, 5) * 1e9,
          calibration: at(13, 3),
          calibrationSwitch: Number(words[13]),
          calibrationNs: at(15, 5),
          delayVariationNs: at(16, 5),
        };
    this.#file.tracks.push(track);
    this.#check(track);
  }

  #check(track: Track): void {
    const { line, local, link, calibration, calibrationSwitch: s } = track;
    const { links, calibrations, stations } = this.#file;
    const add = (rule: keyof typeof RULES, message: string): void =>
      this.#findings.add(RULES[rule], { line }, message);
    if (!links.has(link))
      add('danglingLink', `LI is ${link}, but the header has no such LINK line. Add it.`);
    if (!Number.isNaN(calibration) && !calibrations.has(calibration)) {
      add(
        'danglingCalibration',
        `CI is ${calibration}, but the header has no such CAL line. Add it, or write 999.`,
      );
    }
    if (!stations.has(local))
      add('unknownStation', `The header has no ES line for ${local}, so its position is unknown.`);
    if (Number.isNaN(track.measuredNs + track.referenceDelayNs)) {
      add(
        'missingResult',
        'The measurement or the reference delay is missing, so this track gives no difference.',
      );
    }
    if (track.actualLengthS > track.nominalLengthS || track.samples > track.actualLengthS + 1) {
      add(
        'inconsistentTrack',
        `SMP ${track.samples}, ATL ${track.actualLengthS} and NTL ${track.nominalLengthS} do not fit one sample a second.`,
      );
    }
    if (isUnverified(track))
      add('unverified', `S is ${s}. Its equation is recalled, so its difference is unverified.`);
    if (!isComputable(track))
      add('otherSwitch', `S is ${s}. The track is shown, but no equation for it is known.`);
    else if (s === 9 || Number.isNaN(track.calibrationNs)) {
      add(
        'uncalibrated',
        `The track to ${track.remote} is uncalibrated: its difference holds an unknown constant.`,
      );
    }
    const key = [local, track.remote, link, track.startS, calibration].join();
    const earlier = this.#seen.get(key);
    if (earlier) add('duplicateTrack', `This track is also on line ${earlier}. The first is used.`);
    else this.#seen.set(key, line);
  }
}
