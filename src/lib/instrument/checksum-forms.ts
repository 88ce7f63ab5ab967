// A real device may work its checksum out in another way than its document says. A driver always
// sees the documented form: frames are checked and sealed again on their way in and out.
import type { Cutter } from './framer';

/** A frame of the right shape, taken apart. */
export interface Sealed {
  /** Of the whole frame. */
  length: number;
  covered: Uint8Array;
  /** Undefined if the frame has none. */
  stated?: number;
  /** By the document. */
  due: number;
  /** The same frame with another checksum. */
  with(value: number | undefined): Uint8Array;
}

export interface Form {
  label: string;
  of(sealed: Sealed, mask: number): number | undefined;
}

/** Where a protocol keeps a checksum. */
export interface Seal {
  /** Of its switch. */
  id: string;
  label: string;
  bits: 8 | 16;
  /** Undefined unless the bytes begin with a whole frame that has this checksum. */
  open(bytes: Uint8Array, isRequest: boolean): Sealed | undefined;
  /** Beside those that any checksum could have. */
  forms?: Record<string, Form>;
  /** The forms that the search also asks in, because a device that wants them would stay silent. */
  likely?: readonly string[];
}

export const [DOCUMENTED, UNCHECKED, ABSENT] = ['documented', 'unchecked', 'absent'];
/** The switch that says whether requests carry the chosen form too. */
export const REQUESTS = 'checksumOfRequests';
const LONGEST_GUESSED = 256;

const swapped = (word: number): number => ((word & 0xff) << 8) | (word >> 8);
export const sumOf = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum + byte, 0);

const OF_ANY: Record<string, Form> = {
  [DOCUMENTED]: { label: 'As documented', of: ({ due }) => due },
  inverted: { label: 'Every bit inverted (XOR FF…)', of: ({ due }, mask) => due ^ mask },
  sum: { label: 'A plain sum', of: ({ covered }, mask) => sumOf(covered) & mask },
};
const BY_BITS: Record<Seal['bits'], Record<string, Form>> = {
  8: {
    negated: { label: 'Negated (two’s complement)', of: ({ due }) => -due & 0xff },
    xor: { label: 'An XOR of the bytes', of: ({ covered }) => covered.reduce((a, b) => a ^ b, 0) },
  },
  16: {
    swapped: { label: 'Its two bytes swapped', of: ({ due }) => swapped(due) },
    invertedSwapped: { label: 'Inverted and swapped', of: ({ due }) => swapped(due ^ 0xffff) },
  },
};

export function formsOf({ bits, forms }: Seal): Record<string, Form> {
  const unchecked: Form = { label: 'Not checked', of: ({ stated }) => stated };
  return { ...OF_ANY, ...BY_BITS[bits], ...forms, [UNCHECKED]: unchecked };
}

export function valueIn(seal: Seal, form: string, sealed: Sealed): number | undefined {
  const forms = formsOf(seal);
  return forms[Object.hasOwn(forms, form) ? form : DOCUMENTED].of(sealed, 2 ** seal.bits - 1);
}

/** The forms under which a frame verifies, the likeliest first. */
export function formsThatFit(seal: Seal, sealed: Sealed): string[] {
  return Object.keys(formsOf(seal)).filter(
    (form) => form !== UNCHECKED && valueIn(seal, form, sealed) === sealed.stated,
  );
}

/** For a frame that ends in a checksum of one byte, which covers all from `from` on. */
export function endingIn(frame: Uint8Array, due: number, from = 0): Sealed {
  return {
    length: frame.length,
    covered: frame.subarray(from, -1),
    stated: frame[frame.length - 1],
    due,
    with: (value = 0) => Uint8Array.of(...frame.subarray(0, -1), value),
  };
}

/** For a protocol that does not say: its last byte, whose due value is the one that its cutter takes. */
export function guessedSeal(cut: Cutter): Seal {
  const open: Seal['open'] = (bytes, isRequest) => {
    if (isRequest) return endingIn(bytes, bytes[bytes.length - 1]);
    const { length = Infinity } = cut(bytes) ?? {};
    if (length > LONGEST_GUESSED) return undefined;
    const frame = bytes.slice(0, length);
    for (let due = 0; due <= 0xff; due++) {
      frame[length - 1] = due;
      if (cut(frame)?.kind === 'frame') return endingIn(bytes.subarray(0, length), due);
    }
    return undefined;
  };
  const fromSecond: Form = {
    label: 'A sum without the first byte',
    of: ({ covered }) => sumOf(covered.subarray(1)) & 0xff,
  };
  return { id: 'checksum', label: 'Checksum', bits: 8, open, forms: { fromSecond } };
}
