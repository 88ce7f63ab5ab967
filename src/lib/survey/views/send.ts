// A survey's file on its way out of the page.
import { download } from '$lib/ui/download';

/** A browser lets the share sheet send only a few kinds of file, and plain text is one. */
export const SURVEY_FILE_ENDING = 'fieldbeam.txt';

const dataOf = (name: string, text: string): ShareData => ({
  files: [new File([text], name, { type: 'text/plain' })],
});

export const canShare = (): boolean => navigator.canShare?.(dataOf('a.txt', '')) ?? false;

/** If the browser refuses, the file is saved instead. */
export async function share(name: string, text: string): Promise<void> {
  try {
    await navigator.share(dataOf(name, text));
  } catch (thrown) {
    if (!(thrown instanceof DOMException && thrown.name === 'AbortError')) download(name, text);
  }
}
