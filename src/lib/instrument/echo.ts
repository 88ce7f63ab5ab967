// Some adapters give back all that is sent. Mostly a copy of a request cannot be its reply, and is
// simply dropped. Where it could be ("register 1 is 0"), the line itself must show which it is:
//
//   a copy, then a reply       it echoes: the first copy of each request is dropped
//   a reply with no copy       it does not: a copy is a reply
//   only ever one copy         in doubt: the copy is used, but nothing is known to be safe
import { equalBytes, hasBytesAt } from '$lib/bytes/bytes';

interface Sent {
  wire: Uint8Array;
  couldBeReply: boolean;
}

const KEPT = 8;
/** One echo can be lost to noise. */
const MISSES_TO_BE_SURE = 3;

export class Echo {
  state: 'unknown' | 'echoes' | 'none' = 'unknown';
  #hasUsedCopy = false;
  #misses = 0;
  #due: Sent[] = [];

  get isInDoubt(): boolean {
    return this.state === 'unknown' && this.#hasUsedCopy;
  }

  expect(wire: Uint8Array, couldBeReply: boolean): void {
    this.#due = this.#due.filter((each) => !equalBytes(each.wire, wire)).slice(-KEPT);
    if (!couldBeReply || this.state !== 'none') this.#due.push({ wire, couldBeReply });
  }

  /** The length of the copy that the bytes begin with, or 0. Undefined if one may be on its way. */
  lengthIn(bytes: Uint8Array): number | undefined {
    const begun = this.#due.filter(({ wire }) =>
      hasBytesAt(bytes, 0, wire.subarray(0, bytes.length)),
    );
    if (begun.length === 0) return 0;
    return begun.find(({ wire }) => wire.length <= bytes.length)?.wire.length;
  }

  take(copy: Uint8Array): void {
    const sent = this.#due.find(({ wire }) => equalBytes(wire, copy));
    if (sent?.couldBeReply) this.#due.splice(this.#due.indexOf(sent), 1);
    else [this.state, this.#misses] = ['echoes', 0];
  }

  /** A request was answered at its first try. `isClean` says that nothing unreadable came first. */
  noteReply(hadCopy: boolean, isClean: boolean): void {
    this.#misses = hadCopy ? 0 : this.#misses + 1;
    if (hadCopy) this.state = 'echoes';
    else if (this.#misses >= MISSES_TO_BE_SURE || (isClean && this.state === 'unknown'))
      this.state = 'none';
  }

  /** Nothing followed a copy. Returns whether it may serve as the reply. */
  useCopy(): boolean {
    this.#hasUsedCopy ||= this.state === 'unknown';
    return this.state === 'unknown';
  }
}
