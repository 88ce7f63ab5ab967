// Compass .mak: statements that end in a semicolon, and comments from a slash to the next slash or
// the end of the line. `#FILE.DAT, A1[f, east, north, up], B2;` lists a file with its fixed stations
// and those that link it to the files before.
import type { ReadContext } from '$lib/inspection/format';
import { include } from '$lib/inspection/project';
import { decodeText } from '$lib/text/encoding';
import { RULES, type SurveyBuilder } from '../common/survey-builder';
import { isCompass, readCompass } from './read';

const TOKEN = /\/[^/\n]*\/?|#[^,;\n]*(?:[^;#/]|\/[^/\n]*\/?){0,100000};?|\S[^;\n]*;?/g;
/** Place, datum, zone, convergence, and the folders that the project window shows. */
const OF_THE_PLACE = /^([@$%*][-+\d.,\s]*|&[\w\s.-]*|\[.*|\]);$/;
/** Lower case turns a setting off. These are Compass's defaults, and what is done here. */
const USUAL_SETTINGS = /^![GEIAVvOoTtSsXPLCc]*;$/;

export const isCompassProject = (head: string): boolean =>
  /^[ \t]*#[^,;\n]*\.dat[ \t]*[,;]/im.test(head) && /^[\s\ufeff]*[#@&$/![%*]/.test(head);

export function readCompassProject(
  whole: string,
  builder: SurveyBuilder,
  context: ReadContext,
): void {
  const { findings } = builder;
  const text = whole.replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
  const before = new Set<string | undefined>();
  const filesRead = new Set<string>();
  let [line, counted] = [1, 0];

  function readFile(statement: string): void {
    const [, path, links] = /^#([^,;\n]*)(.*)/s.exec(statement) ?? [];
    const listed = links.replace(/\/[^/\n]*\/?/g, '');
    if (!/^\s*(,\s*[^\s,;[]+\s*(\[[^\]]*\]\s*)?)*;$/.test(listed)) {
      const message = 'A file is followed by its stations, parted by commas, and a semicolon.';
      findings.add(RULES.unknownLine, { line }, message);
    }
    if (listed.includes('[')) {
      const message =
        'Fixed stations are not used: positions count from the first station, and no loop closes between them.';
      findings.add(RULES.unused, { line }, message);
    }
    const firstTrip = builder.trips.length;
    include(context, { path: path.trim(), place: { line } }, (file) => {
      if (filesRead.has(file.name))
        findings.add(RULES.listedTwice, { line: 1 }, 'It is listed twice, and was read once.');
      else if (isCompass(file.head)) readCompass(decodeText(file.text), builder);
      else findings.add(RULES.noShots, { line: 1 }, 'This is no Compass .dat file.');
      filesRead.add(file.name);
    });
    const linked = new Set(
      listed
        .replace(/\[[^\]]*\]/g, '')
        .split(/[\s,;]+/)
        .filter(Boolean),
    );
    const own = builder.trips
      .slice(firstTrip)
      .flatMap(({ readings }) => readings.flatMap(({ notes }) => [notes?.start, notes?.end]));
    const twin =
      linked.size > 0 && own.find((name) => name && before.has(name) && !linked.has(name));
    if (twin) {
      const message = `Station ${twin} is in an earlier file too and is not listed here. Compass keeps the two apart, but they were joined. Rename one.`;
      findings.add(RULES.notObeyed, { line }, message);
    }
    for (const name of own) before.add(name);
  }

  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    if (token.startsWith('#')) readFile(token);
    else if (token.startsWith('/') || OF_THE_PLACE.test(token)) continue;
    else if (!USUAL_SETTINGS.test(token))
      findings.add(RULES.unknownLine, { line }, `"${token.slice(0, 40)}" is not understood.`);
    else if (/[IAO]/.test(token)) {
      const message =
        'Settings for declination and passage sizes are not obeyed: those of each survey are used.';
      findings.add(RULES.notObeyed, { line }, message);
    }
  }
}
