// Station coordinates and eccentricities in SINEX. The file is blocks, from +NAME to -NAME, whose
// rows begin with a blank.
import { defineRules, type FindingLog } from '$lib/inspection/finding';
import { Lines } from '$lib/text/lines';
import { SECONDS_PER_DAY } from '$lib/text/utc';
import type { Vector } from '../pass/earth';
import { isOnEarth, type Period, type Site, type Sites } from '../pass/sites';

const RULES = defineRules('sinex', {
  badLine: 'error',
  truncated: 'error',
  noStations: 'error',
  badStation: 'error',
  noVelocity: 'warning',
  notRead: 'note',
});

interface Estimate extends Period {
  pad: string;
  line: number;
  epochS: number;
  /** By their types: STAX, VELX and so on. */
  values: Partial<Record<string, number>>;
}

/** These describe the file, and hold no number that is needed. */
const PROSE = [
  'FILE/REFERENCE',
  'FILE/COMMENT',
  'INPUT/HISTORY',
  'INPUT/FILES',
  'INPUT/ACKNOWLEDGEMENTS',
];
const UNITS: Partial<Record<string, string>> = { STA: 'm', VEL: 'm/y' };
const ALWAYS = { fromS: -Infinity, toS: Infinity };

export const isSinex = (head: string): boolean => /^\s*%=SNX /.test(head);

/** As `YY:DDD:SSSSS`. All zeros are an open end. */
function timeOf(text = '', open = NaN): number {
  const [, year, day, seconds] = (/^(\d\d|\d{4}):(\d{3}):(\d{5})$/.exec(text) ?? []).map(Number);
  if (year + day + seconds === 0) return open;
  const fullYear = year > 99 ? year : year + (year <= 50 ? 2000 : 1900);
  return Date.UTC(fullYear, 0, 1) / 1000 + (day - 1) * SECONDS_PER_DAY + seconds;
}

function periodOf(from: string, to: string): Period | undefined {
  const [fromS, toS] = [timeOf(from, -Infinity), timeOf(to, Infinity)];
  return Number.isNaN(fromS) || Number.isNaN(toS) ? undefined : { fromS, toS };
}

const blockOf = (row: string): string => row.slice(1).trim().split(/\s/, 1)[0].toUpperCase();

const numberOf = (text = 'x'): number => Number(text.replace(/d/i, 'e'));

export function readSinex(text: Uint8Array, findings: FindingLog): Sites {
  const sites = new Map<string, Site>();
  const estimates = new Map<string, Estimate>();
  const siteOf = (pad: string): Site => sites.get(pad) ?? (sites.set(pad, {}).get(pad) as Site);

  function estimateOf([pad, point, solution]: string[], line: number): Estimate {
    const key = [pad, point, Number(solution) || solution].join();
    if (!estimates.has(key)) estimates.set(key, { pad, line, epochS: NaN, values: {}, ...ALWAYS });
    return estimates.get(key) as Estimate;
  }

  /** Each returns whether it understood the row. */
  const BLOCKS: Partial<Record<string, (words: string[], line: number, row: string) => boolean>> = {
    'SITE/ID'([pad], _, row) {
      if (!/^\s+\w{4}\s+[\w-]{1,2}\s/.test(row)) return false;
      // Only its columns tell where a name is, and nothing depends on it.
      if (/^ \w{4} [ \w-]{2} .{9} \S /.test(row))
        siteOf(pad).name = row.slice(21, 43).trim().replace(/\s+/g, ' ');
      return true;
    },
    'SOLUTION/EPOCHS'(words, line) {
      const period = periodOf(words[4], words[5]);
      if (period) Object.assign(estimateOf(words, line), period);
      return period !== undefined;
    },
    'SOLUTION/ESTIMATE'([index, type = '', ...words], line) {
      const [epochS, value] = [timeOf(words[3]), numberOf(words[6])];
      if (!/^\d+$/.test(index) || !Number.isFinite(value)) return false;
      // Earth orientation and biases share the block.
      if (!/^(STA|VEL)[XYZ]$/.test(type)) return true;
      if (words[4] !== UNITS[type.slice(0, 3)] || Number.isNaN(epochS) || words.length < 8)
        return false;
      const estimate = estimateOf(words, line);
      estimate.values[type] = value;
      if (type.startsWith('STA')) Object.assign(estimate, { epochS, line });
      return true;
    },
    'SITE/ECCENTRICITY'(words, _, row) {
      const [pad, , , , from, to, axes] = words;
      const period = periodOf(from, to);
      // Wide negative numbers touch the column before them.
      const numbers =
        row.slice(row.search(/\s(UNE|XYZ)/) + 4).match(/-?\d{0,9}\.\d+([de][+-]?\d\d?)?/gi) ?? [];
      if (!period || !['UNE', 'XYZ'].includes(axes) || numbers.length !== 3) return false;
      const offsetM = numbers.map((each) => numberOf(each)) as Vector;
      (siteOf(pad).eccentricities ??= []).push({
        ...period,
        offsetM,
        isEarthFixed: axes === 'XYZ',
      });
      return true;
    },
  };

  const lines = Lines.of(text);
  let [block, hasEnded] = ['', false];
  for (let line = 1; line <= lines.count; line++) {
    const row = lines.at(line).trimEnd();
    const read = Object.hasOwn(BLOCKS, block) ? BLOCKS[block] : undefined;
    if (row === '' || row.startsWith('*') || isSinex(row)) continue;
    if (row.startsWith('%ENDSNX')) hasEnded = true;
    else if (row.startsWith('+')) {
      block = blockOf(row);
      if (!Object.hasOwn(BLOCKS, block) && !PROSE.includes(block))
        findings.add(
          RULES.notRead,
          { line },
          `The block ${block.slice(0, 40)} is not needed, and not read.`,
        );
    } else if (row.startsWith('-') && blockOf(row) === block) block = '';
    else if (
      block === '' ||
      (read ? !read(row.trim().split(/\s+/, 20), line, row) : !/^\s/.test(row))
    )
      findings.add(
        RULES.badLine,
        { line },
        `This is no row of ${block.slice(0, 40) || 'any block'}, so it is left out.`,
      );
  }

  for (const { pad, line, values, ...times } of estimates.values()) {
    if (Object.keys(values).length === 0) continue;
    const [positionM, velocity] = ['STA', 'VEL'].map(
      (kind) => [...'XYZ'].map((axis) => values[kind + axis] ?? NaN) as Vector,
    );
    if (!isOnEarth(positionM)) {
      findings.add(
        RULES.badStation,
        { line },
        `${pad} lacks a coordinate or is not on the ground. It is left out.`,
      );
      continue;
    }
    const isMoving = !velocity.includes(NaN);
    if (!isMoving)
      findings.add(
        RULES.noVelocity,
        { line },
        `${pad} has no velocity, so it may be centimetres off for each year from its epoch.`,
      );
    (siteOf(pad).solutions ??= []).push({
      ...times,
      positionM,
      velocityMPerYear: isMoving ? velocity : [0, 0, 0],
    });
  }
  const useful = [...sites].filter(([, site]) => site.solutions ?? site.eccentricities);
  const last = { line: Math.max(1, lines.count) };
  if (!hasEnded)
    findings.add(RULES.truncated, last, 'There is no %ENDSNX, so the file may be cut short.');
  if (useful.length === 0)
    findings.add(RULES.noStations, last, 'There are no coordinates and no eccentricities.');
  return Object.fromEntries(useful);
}
