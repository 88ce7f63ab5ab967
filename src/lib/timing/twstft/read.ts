import type { FindingLog } from '$lib/inspection/finding';
import type { InputFile } from '$lib/inspection/input-file';
import { Lines } from '$lib/text/lines';
import { DailyReader } from './daily';
import { RULES, type TwstftFile } from './file';
import { OneSecondReader, SAMPLE_LINE } from './one-second';

const DAILY_HEADER = /^[ \t]*\*[ \t]*(EARTH-STAT|ES\d*[ \t].*LA:|LINK[ \t].*SAT:)/im;
const ONE_SECOND_HEADER = /^[ \t]*\*[ \t]*DATA[ \t]*=[ \t]*1PPS/im;
/** A few times a data line. The header's patterns take the square of a line's length. */
const LONGEST_LINE = 500;

export function isTwstft({ head }: InputFile): boolean {
  return [DAILY_HEADER, ONE_SECOND_HEADER, SAMPLE_LINE].some((pattern) => pattern.test(head));
}

export function readTwstft({ name, text, head }: InputFile, findings: FindingLog): TwstftFile {
  const file: TwstftFile = {
    name,
    laboratory: '',
    stations: new Map(),
    links: new Map(),
    calibrations: new Map(),
    tracks: [],
  };
  const reader = DAILY_HEADER.test(head)
    ? new DailyReader(file, findings)
    : new OneSecondReader(file, findings);
  const lines = Lines.of(text);
  for (let line = 1; line <= lines.count; line++) {
    const content = lines.at(line).trim();
    if (content.length > LONGEST_LINE) {
      const message = `A line may have ${LONGEST_LINE} letters. This one is left out.`;
      findings.add(RULES.badLine, { line }, message);
    } else if (content.startsWith('*')) reader.header(content.slice(1).trim(), line);
    else if (content !== '') reader.data(content, line);
  }
  if (reader instanceof OneSecondReader) reader.finish();
  if (file.tracks.length === 0) {
    findings.add(
      RULES.noData,
      { line: Math.max(lines.count, 1) },
      'The file has no data line that can be read. It may be cut short.',
    );
  }
  return file;
}
