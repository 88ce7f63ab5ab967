// Value change dump (IEEE 1364): declarations, then times and the values that change at them.
import type { FindingLog } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import { decodeText } from '$lib/text/encoding';
import { CR, LF } from '$lib/text/lines';
import { MOST_CHANNELS, RULES, type Signals } from './signals';
import { roleOf } from './wiring';

const UNITS_S: Record<string, number> = { s: 1, ms: 1e3, us: 1e6, ns: 1e9, ps: 1e12, fs: 1e15 };
const LONGEST_TOKEN = 4096;
const MOST_VARIABLES = 100_000;

export const isVcd = (head: string): boolean =>
  /^(META .*[\r\n])?\s*\$(date|version|timescale|comment|scope|var)\s/.test(head) &&
  /\$var\s/.test(head);

class Tokens {
  line = 1;
  at = 0;

  constructor(readonly text: Uint8Array) {}

  /** Empty at the end. */
  next(): string {
    const { text } = this;
    for (; text[this.at] <= 32; this.at++) {
      if (text[this.at] === LF || (text[this.at] === CR && text[this.at + 1] !== LF)) this.line++;
    }
    const from = this.at;
    let [token, bits] = ['', 0];
    for (; text[this.at] > 32; this.at++) {
      if (token.length < LONGEST_TOKEN) token += String.fromCharCode(text[this.at]);
      bits |= text[this.at];
    }
    return bits < 128 ? token : decodeText(text.subarray(from, from + token.length));
  }

  /** The first few words of a section, which is read to its end. */
  section(): string[] {
    const words: string[] = [];
    for (let word = this.next(); word && word !== '$end'; word = this.next()) {
      if (words.length < 16) words.push(word);
    }
    return words;
  }
}

interface Channel {
  id: string;
  name: string;
  bit: number;
  /** Lower is kept first, when a simulator has dumped more than can be read. */
  rank: number;
}

function declarations(
  tokens: Tokens,
  findings: FindingLog,
): {
  channels: Channel[];
  /** The id of every variable, read or not. */
  known: Set<string>;
  tick?: [count: number, perS: number];
} {
  const channels: Channel[] = [];
  const [ids, known] = [new Set<string>(), new Set<string>()];
  let tick: [number, number] | undefined;
  let skipped = 0;
  for (let token = tokens.next(); token; token = tokens.next()) {
    const place = { line: tokens.line };
    if (!token.startsWith('$')) {
      // sigrok-cli puts its sample rate before the declarations.
      if (token === 'META') skipped = place.line;
      if (skipped !== place.line)
        findings.add(RULES.badLine, place, 'This is no declaration. It is left out.');
      skipped = place.line;
      continue;
    }
    const words = tokens.section();
    if (token === '$enddefinitions') break;
    if (token === '$timescale') {
      const [, count, unit] = /^([1-9]\d{0,8})([munpf]?s)$/i.exec(words.join('')) ?? [];
      if (unit) tick = [Number(count), UNITS_S[unit.toLowerCase()]];
    }
    const [type, size, id, ...name] = words;
    if (token === '$var') known.add(id);
    if (
      token !== '$var' ||
      type === 'real' ||
      !id ||
      ids.has(id) ||
      channels.length > MOST_VARIABLES
    )
      continue;
    ids.add(id);
    if (!(Number(size) >= 1))
      findings.add(RULES.badLine, place, 'This $var has no width. It is left out.');
    const width = Math.min(Number(size), MOST_CHANNELS);
    for (let bit = 0; bit < width; bit++) {
      const label = width === 1 ? name.join(' ') : `${name[0]}[${bit}]`;
      channels.push({ id, name: label, bit, rank: width > 1 ? 2 : roleOf(label) ? 0 : 1 });
    }
  }
  if (channels.length > MOST_CHANNELS) channels.sort((a, b) => a.rank - b.rank);
  return { channels, known, tick };
}

/** An unknown or floating level reads as low. */
export function readVcd(
  text: Uint8Array,
  signals: Signals,
  { findings, progress }: ReadContext,
): void {
  const tokens = new Tokens(text);
  const declared = declarations(tokens, findings);
  if (!declared.tick) {
    findings.add(
      RULES.badLine,
      { line: 1 },
      'There is no usable $timescale, so times are taken as nanoseconds.',
    );
  }
  const [count, perS] = declared.tick ?? [1, UNITS_S.ns];
  const channels = signals.limited(declared.channels, { line: 1 });
  signals.names = channels.map(({ name }) => name);
  const byId = new Map<string, { mask: number; bit: number }[]>();
  for (const [place, { id, bit }] of channels.entries()) {
    byId.set(id, [...(byId.get(id) ?? []), { mask: 1 << place, bit }]);
  }

  let [timeS, levels, line, isStarted] = [0, 0, tokens.line, false];
  const refuse = (what: string): void =>
    findings.add(RULES.badLine, { line: tokens.line }, `${what} It is left out.`);
  function set(id: string, digits: string): void {
    if (!declared.known.has(id)) return refuse('This is no value of a declared variable.');
    isStarted = true;
    for (const { mask, bit } of byId.get(id) ?? []) {
      levels = digits[digits.length - 1 - bit] === '1' ? levels | mask : levels & ~mask;
    }
  }

  for (let token = tokens.next(); token && !signals.isFull; token = tokens.next()) {
    const kind = token[0];
    if (kind === '#') {
      const nextS = (Number(token.slice(1)) * count) / perS;
      if (!(nextS >= timeS && nextS < Infinity))
        refuse('This time is no number, or runs backwards.');
      else {
        if (isStarted) signals.add(timeS, levels, line);
        timeS = nextS;
        line = tokens.line;
        if (signals.count % 65_536 === 0) progress(tokens.at / text.length / 2);
      }
    } else if ('01xzXZuU'.includes(kind)) set(token.slice(1), kind);
    else if ('bB'.includes(kind)) set(tokens.next(), token.slice(1));
    else if ('rRsS'.includes(kind)) set(tokens.next(), '');
    else if (token === '$comment') tokens.section();
    else if (!/^\$(end|dump(vars|all|on|off))$/.test(token))
      refuse('This is neither a time nor a value.');
  }
  signals.add(timeS, levels, line);
}
