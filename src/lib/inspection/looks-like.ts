import { toHex } from '$lib/bytes/hex';
import { latin1 } from '$lib/text/encoding';
import type { InputFile } from './input-file';

const SIGNATURES: readonly (readonly [start: string, what: string])[] = [
  ['PK\x03\x04', 'an office document (save a spreadsheet as CSV)'],
  ['7z\xbc\xaf', 'a 7-Zip archive'],
  ['Rar!', 'a RAR archive'],
  ['BZh', 'a bzip2 archive'],
  ['\xfd7zXZ', 'an xz archive'],
  ['\xd0\xcf\x11\xe0', 'an old Excel or Word document (save a spreadsheet as CSV)'],
  ['%PDF', 'a PDF document'],
  ['\x89PNG', 'a PNG picture'],
  ['\xff\xd8\xff', 'a JPEG picture'],
  ['GIF8', 'a GIF picture'],
  ['RIFF', 'a sound or video file'],
  ['\x7fELF', 'a program'],
  ['MZ', 'a Windows program'],
];

const TEXTS: readonly (readonly [pattern: RegExp, what: string])[] = [
  [/^\s*$/, 'nothing but blank space'],
  [/^\{"format":"fieldbeam-archive"/, 'a Fieldbeam archive (restore it on the page "Your data")'],
  [/^\s*(\{\s*["}]|\[\s*["[{\d\]])/, 'JSON text'],
  [/^\s*<(!doctype html|html)/i, 'a web page (perhaps a download that ended at a login page)'],
  [/^\s*(<\?xml[^>]*>\s*)?<svg/i, 'an SVG drawing'],
  [/^\s*(999\s.*\s+)?0\s+SECTION\s/, 'a DXF drawing'],
  [/^\s*<[?\w]/, 'XML text'],
  [/^%_N_\w+_INI/, 'a Siemens compensation table'],
  [/^((-?\d+\.\d{6,8} ){2}-?\d+\.\d{6,8}\n){2}/, 'a LinuxCNC compensation table'],
];

/** A guess at what an unrecognised file is, to finish "It looks like …". */
export function looksLike(file: InputFile): string {
  const start = latin1(file.bytes.subarray(0, 8));
  if (/^RIFF.{4}WAVE/s.test(latin1(file.bytes.subarray(0, 12)))) return 'a WAV sound file';
  const signed = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (signed) return signed[1];
  const head = file.head.slice(0, 4096);
  if (/[^\P{Cc}\t\n\r\f]/u.test(head)) {
    return `binary data that begins ${toHex(file.bytes.subarray(0, 8))}`;
  }
  const known = TEXTS.find(([pattern]) => pattern.test(head));
  if (known) return known[1];
  const [firstLine] = head.trim().split(/[\r\n]/);
  const headings = firstLine.split(/[,;\t]/);
  return headings.length > 2 && headings.every((each) => /^"?\p{L}.{0,40}$/u.test(each))
    ? `a CSV table with the columns ${headings.slice(0, 6).join(', ')}${headings.length > 6 ? '…' : ''}`
    : `text that begins "${firstLine.slice(0, 40)}"`;
}
