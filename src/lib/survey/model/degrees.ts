import { parseTyped } from '$lib/text/numbers';

/** `46.25`, `-46 15`, `46°15'00" S` or `S46:15`. `sides` has the positive letter, then the negative. */
export function parseDegrees(text: string, sides: 'NS' | 'EW'): number | undefined {
  const letters = text.toUpperCase().match(/[A-Z]/g) ?? [];
  const isSigned = /^\s*[-−]/.test(text);
  const words = text
    .replace(/^\s*[-−+]/, '')
    .split(/[\sA-Za-z°º'′’"″”:]+/)
    .filter(Boolean);
  const parts = words.map((word) => parseTyped(word) ?? NaN);
  const isValid =
    parts.length >= 1 &&
    parts.length <= 3 &&
    parts.every(
      (part, i) =>
        part >= 0 && (i === 0 || part < 60) && (i === parts.length - 1 || Number.isInteger(part)),
    ) &&
    letters.length <= (isSigned ? 0 : 1) &&
    letters.every((letter) => sides.includes(letter));
  if (!isValid) return undefined;
  const size = parts.reduce((sum, part, i) => sum + part / 60 ** i, 0);
  return isSigned || letters[0] === sides[1] ? -size : size;
}
