// A protocol's own cutter knows only the documented frame. This takes it with any line ending, in
// either letter case, and with the form of checksum that the user has chosen.
import { concatBytes } from '$lib/bytes/bytes';
import { encodeText, latin1 } from '$lib/text/encoding';
import { ABSENT, DOCUMENTED, formsOf, guessedSeal, REQUESTS, valueIn } from './checksum-forms';
import type { Seal, Sealed } from './checksum-forms';
import type { Cut } from './framer';
import type { Protocol } from './protocol';

export interface LenientCut extends Cut {
  /** For a frame that has the right shape and does not verify. */
  suspect?: { seal: Seal; sealed: Sealed };
}

const [CR, LF] = [0x0d, 0x0a];
const ENDINGS = [[CR], [LF], [CR, LF]];
const LONGEST_LINE = 8192;
const CASES: ((text: string) => string)[] = [
  (text) => text,
  (text) => text.toUpperCase(),
  (text) => text.toLowerCase(),
  (text) => text.charAt(0).toLowerCase() + text.slice(1).toUpperCase(),
];

const isEnding = (byte: number): boolean => byte === CR || byte === LF;
export const isLineEnd = (bytes: Uint8Array): boolean => bytes.every(isEnding);

export const sealsOf = ({ seals, cut }: Protocol): readonly Seal[] => seals ?? [guessedSeal(cut)];

const formFor = ({ forms }: Protocol, { id }: Seal): string => String(forms?.[id] ?? DOCUMENTED);

function verified(
  protocol: Protocol,
  bytes: Uint8Array,
  request?: Uint8Array,
): LenientCut | undefined {
  const own = protocol.cut(bytes, request);
  if (!own || own.kind === 'noise' || (own.kind === 'frame' && !protocol.forms)) return own;
  for (const seal of sealsOf(protocol)) {
    const form = formFor(protocol, seal);
    const sealed =
      own.kind === 'frame' && form === DOCUMENTED ? undefined : seal.open(bytes, false);
    if (!sealed) continue;
    const plain = sealed.with(sealed.due);
    const isRight = form === ABSENT && sealed.stated === sealed.due;
    const fits =
      (isRight || valueIn(seal, form, sealed) === sealed.stated) &&
      protocol.cut(plain, request)?.kind === 'frame';
    return fits
      ? { kind: 'frame', length: sealed.length, plain, form: formsOf(seal)[form]?.label }
      : { kind: 'damaged', length: own.length, suspect: { seal, sealed } };
  }
  return own;
}

function cutLine(
  protocol: Protocol,
  bytes: Uint8Array,
  request?: Uint8Array,
): LenientCut | undefined {
  // What is left of the ending of the frame before.
  if (bytes[0] === LF) return { kind: 'noise', length: 1 };
  const own = verified(protocol, bytes, request);
  const inCase = (text: string): Uint8Array[] =>
    [...new Set(CASES.map((change) => change(text)))].map(encodeText);
  const mayBegin = (text: string): boolean =>
    inCase(text).some((each) => protocol.cut(each, request)?.kind !== 'noise');
  if (own?.kind === 'frame' || !mayBegin(latin1(bytes.subarray(0, 1)))) return own;
  const end = bytes.subarray(0, LONGEST_LINE).findIndex(isEnding);
  const text = latin1(bytes.subarray(0, end < 0 ? LONGEST_LINE : end));
  if (!/^[ -~]+$/.test(text)) return own;
  if (end < 0) return own?.kind === 'noise' && mayBegin(text) ? undefined : own;
  let damaged: LenientCut | undefined;
  for (const body of inCase(text)) {
    for (const ending of ENDINGS) {
      const line = concatBytes([body, ending]);
      const cut = verified(protocol, line, request);
      if (cut?.length !== line.length || cut.kind === 'noise') continue;
      if (cut.kind === 'frame') return { ...cut, length: end + 1, plain: cut.plain ?? line };
      damaged ??= { ...cut, length: end + 1 };
    }
  }
  return damaged ?? own;
}

/** A protocol that does not say so is still text if its requests are lines of it. */
export function isTextual({ isText }: Protocol, request?: Uint8Array): boolean {
  if (isText !== undefined || !request) return isText === true;
  return isEnding(request[request.length - 1]) && /^[ -~]+[\r\n]+$/.test(latin1(request));
}

export function cutLeniently(
  protocol: Protocol,
  bytes: Uint8Array,
  request?: Uint8Array,
  isText = isTextual(protocol, request),
): LenientCut | undefined {
  return (isText ? cutLine : verified)(protocol, bytes, request);
}

function resealed(
  protocol: Protocol,
  request: Uint8Array,
  value: (seal: Seal, sealed: Sealed) => number | undefined,
): Uint8Array {
  if (protocol.forms?.[REQUESTS] !== 'same') return request;
  for (const seal of sealsOf(protocol)) {
    const sealed = seal.open(request, true);
    if (sealed) return sealed.with(value(seal, sealed));
  }
  return request;
}

/** A request as it goes out. */
export const onWire = (protocol: Protocol, request: Uint8Array): Uint8Array =>
  resealed(protocol, request, (seal, sealed) => valueIn(seal, formFor(protocol, seal), sealed));

/** A request that went out, as the driver made it. */
export const offWire = (protocol: Protocol, request: Uint8Array): Uint8Array =>
  resealed(protocol, request, (_, { due }) => due);
