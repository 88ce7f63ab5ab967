import { equalBytes } from '$lib/bytes/bytes';
import { toHex } from '$lib/bytes/hex';
import { encodeText, latin1 } from '$lib/text/encoding';
import { createLink, type Link } from './link';

type Data = string | Uint8Array;

/** What must be sent next, and the pieces of the reply. No pieces is silence. */
export type Exchange = readonly [expected: RegExp | Data, ...reply: Data[]];

const bytesOf = (data: Data): Uint8Array => (typeof data === 'string' ? encodeText(data) : data);

/** A device that follows a script, for tests. It breaks the link on anything unexpected. */
export function scripted(script: readonly Exchange[]): Link & { sent: Uint8Array[] } {
  const sent: Uint8Array[] = [];
  const { link, receive, end } = createLink({
    send(bytes) {
      const [expected, ...reply] = script[sent.length] ?? [/(?!)/];
      sent.push(bytes);
      const isExpected =
        expected instanceof RegExp
          ? expected.test(latin1(bytes))
          : equalBytes(bytes, bytesOf(expected));
      if (isExpected) reply.map(bytesOf).forEach(receive);
      else end(new Error(`Message ${sent.length} is not in the script: ${toHex(bytes)}`));
    },
    close() {},
  });
  return { ...link, sent };
}
