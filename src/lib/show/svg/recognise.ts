// Apart from the reader, so that telling a file's format need not load its libraries.
import type { InputFile } from '$lib/inspection/input-file';

/** The first element is `svg`. Only declarations and comments may come before it. */
export function isSvg({ head }: InputFile): boolean {
  if (!/^\s*</.test(head)) return false;
  const pastComments = head.split('<!--').map((part, i) => (i ? part.split('-->')[1] : part));
  return /^([\w-]+:)?svg$/.test(/<([\w:-]+)[\s>/]/.exec(pastComments.join(''))?.[1] ?? '');
}
