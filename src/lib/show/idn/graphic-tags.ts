// The dictionary that says what each byte of a laser sample means (IDN-Stream 3.4).
import { hex } from '$lib/bytes/hex';
import { tagsOfWords, wordsOfTags } from './fields';

/** Each signal's tag, and the bits of it that are a parameter. */
const SIGNAL_TAGS = {
  ignored: [0x4000, 0],
  hint: [0x4100, 0x1],
  x: [0x4200, 0xf],
  y: [0x4210, 0xf],
  z: [0x4220, 0xf],
  colour: [0x5000, 0x3ff],
  wavelength: [0x5c00, 0],
  intensity: [0x5c10, 0],
  brush: [0x5c20, 0],
} as const;
const TAG = { break: 0x1000, space: 0x1100, precision: 0x4010 } as const;

/** A tag in one of these groups may be passed over if it is unknown. Any other ends decoding. */
const MODIFIER_GROUPS = [0x00, 0x10];
const DESCRIPTOR_GROUPS = [0x40, 0x41, 0x42, 0x5c];

export type SignalKind = keyof typeof SIGNAL_TAGS;

export interface Signal {
  kind: SignalKind;
  /** A coordinate's scanner, a hint's format, or a colour's wavelength in nm (0 after a prefix). */
  parameter: number;
  head: number;
  /** Its first byte in the sample. */
  at: number;
  bytes: number;
}

export interface GraphicLayout {
  signals: Signal[];
  sampleBytes: number;
  /** Each head's space modifier, if it has one. */
  heads: { space?: number }[];
  unknownTags: number[];
}

export interface HeadDescription {
  space?: number;
  signals: readonly (readonly [kind: SignalKind, bytes?: number, parameter?: number])[];
}

/** Some projectors know no other wavelengths than these. */
export const PRIMARIES_NM = [638, 532, 460];
/** The space modifier that ILDA files call for (3.4.11). */
export const VISUALLY_LINEAR = 0x20;

const SPACE_WORDS = [
  ['geometry', 'corrected, 1:1', 'reserved'],
  ['colour', 'power linear', 'visually linear'],
  ['balance', 'white', 'reserved'],
  ['timing', 'correlated', 'reserved'],
];

export function encodeDictionary(heads: readonly HeadDescription[]): Uint8Array {
  return wordsOfTags(
    heads.flatMap(({ space, signals }, head) => [
      ...(head > 0 ? [TAG.break] : []),
      ...(space === undefined ? [] : [TAG.space | space]),
      ...signals.flatMap(([kind, bytes = 1, parameter = 0]) => [
        SIGNAL_TAGS[kind][0] | parameter,
        ...Array<number>(bytes - 1).fill(TAG.precision),
      ]),
    ]),
  );
}

function signalOf(tag: number): Pick<Signal, 'kind' | 'parameter'> | undefined {
  for (const [kind, [code, mask]] of Object.entries(SIGNAL_TAGS)) {
    if ((tag & ~mask) === code) return { kind: kind as SignalKind, parameter: tag & mask };
  }
  return undefined;
}

function checkSignals({ signals, heads }: GraphicLayout): void {
  heads.forEach((_, head) => {
    const kinds = signals.filter((signal) => signal.head === head).map(({ kind }) => kind);
    const lacking = (['x', 'y', 'colour'] as const).filter((kind) => !kinds.includes(kind));
    if (lacking.length > 0) throw new Error(`Head ${head + 1} lacks ${lacking.join(' and ')}.`);
  });
  signals.forEach(({ kind, parameter }, i) => {
    if (kind === 'colour' && parameter === 0 && signals[i - 1]?.kind !== 'wavelength') {
      throw new Error('A colour has neither a wavelength nor a wavelength prefix.');
    }
  });
}

/** Throws if no decoder can be built. */
export function decodeDictionary(words: Uint8Array): GraphicLayout {
  const layout: GraphicLayout = { signals: [], sampleBytes: 0, heads: [{}], unknownTags: [] };
  const { signals, heads, unknownTags } = layout;
  for (const [tag] of tagsOfWords(words)) {
    const group = tag >> 8;
    const head = heads.length - 1;
    const signal = signalOf(tag);
    if (tag >> 4 === TAG.break >> 4) heads.push({});
    else if (group === TAG.space >> 8) heads[head].space = tag & 0xff;
    else if (MODIFIER_GROUPS.includes(group)) {
      if (tag > 0xf) unknownTags.push(tag);
    } else if (tag === TAG.precision) {
      const last = signals.at(-1);
      if (!last) throw new Error('A precision tag has no signal before it.');
      last.bytes++;
      layout.sampleBytes++;
    } else if (signal || DESCRIPTOR_GROUPS.includes(group)) {
      if (!signal) unknownTags.push(tag);
      const at = layout.sampleBytes++;
      signals.push({ kind: 'ignored', parameter: 0, ...signal, head, at, bytes: 1 });
    } else throw new Error(`Tag 0x${hex(tag, 4)} is of no known category.`);
  }
  checkSignals(layout);
  return layout;
}

export function describeSignal({ kind, parameter }: Pick<Signal, 'kind' | 'parameter'>): string {
  if (kind === 'colour') return parameter ? `${parameter} nm` : 'colour';
  if (kind === 'hint') return parameter ? 'scales and shutter' : 'scales';
  return kind.length === 1 ? `${kind.toUpperCase()}${parameter ? parameter + 1 : ''}` : kind;
}

export function describeGraphicTag(tag: number): string {
  const signal = signalOf(tag);
  if (signal) return describeSignal(signal);
  if (tag === TAG.precision) return 'one more byte of precision';
  if (tag <= 0xf) return 'void';
  if (tag >> 4 === TAG.break >> 4) return 'next head';
  if (tag >> 8 !== TAG.space >> 8) return 'unknown';
  return SPACE_WORDS.map(([name, ...choices], i) => {
    const words = ["projector's own", ...choices, 'untransformed'];
    return `${name} ${words[(tag >> (6 - 2 * i)) & 3]}`;
  }).join('; ');
}
