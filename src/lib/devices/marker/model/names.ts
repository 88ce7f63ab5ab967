import { encodeText } from '$lib/text/encoding';

export const MESSAGE_EXTENSIONS = ['msf', 'xml'];

export const extensionOf = (name: string): string => /\.([^.]+)$/.exec(name)?.[1] ?? '';

/** A message without an extension is an .msf, and old firmware takes no other spelling. */
export const messageName = (name: string): string => name.trim().replace(/\.msf$/, '');
export const messageFile = (name: string): string =>
  extensionOf(name) ? name.trim() : `${name.trim()}.msf`;

export function nameBytes(name: string, longest: number): number[] {
  if (!/^[ -~]*$/.test(name) || /[/\\]/.test(name)) {
    throw new Error(`The marker takes only ASCII names with no slash, which "${name}" is not.`);
  }
  if (name.length > longest)
    throw new Error(`"${name}" is too long: this line takes names of up to ${longest} characters.`);
  return [...encodeText(name)];
}

/** The marker takes a file without an extension for a program of its own. */
export function fileNameBytes(name: string, longest: number): number[] {
  if (!/^[^.].*\.\w+$/.test(name)) {
    throw new Error(
      `"${name}" needs a name and an extension: without one it could replace a system file.`,
    );
  }
  return nameBytes(name, longest);
}

export function padded(bytes: readonly number[], length: number): number[] {
  return Array.from({ length }, (_, i) => bytes[i] ?? 0);
}

export function textBytes(
  text: string,
  longest: { ascii: number; utf8: number },
): { bytes: Uint8Array; isAscii: boolean } {
  // A zero byte would begin another field.
  if (text.includes('\0')) throw new Error('The text holds a zero character.');
  const bytes = encodeText(text);
  const isAscii = bytes.length === text.length;
  const most = isAscii ? longest.ascii : longest.utf8;
  if (bytes.length > most)
    throw new Error(`A field holds ${most} bytes, and this text has ${bytes.length}.`);
  return { bytes, isAscii };
}
