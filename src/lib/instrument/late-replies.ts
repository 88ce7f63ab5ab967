import { equalBytes } from '$lib/bytes/bytes';
import type { Protocol } from './protocol';

/** After this many timeouts, a reply is taken to be lost. */
const PATIENCE = 10;

/**
 * The requests that were sent and never answered. Many replies do not say what they answer, so one
 * that comes late could pass for the answer to a later request. Devices answer in order.
 */
export class LateReplies {
  readonly #protocol: Protocol;
  #owed: { request: Uint8Array; untilMs: number }[] = [];

  constructor(protocol: Protocol) {
    this.#protocol = protocol;
  }

  add(request: Uint8Array): void {
    this.#forgetOld();
    this.#owed.push({ request, untilMs: performance.now() + PATIENCE * this.#protocol.timeoutMs });
  }

  /** Whether a frame answers `request`, and cannot be the late reply to a different one. */
  isAnswer(frame: Uint8Array, request: Uint8Array | undefined): boolean {
    const fits = request !== undefined && this.#protocol.answers(frame, request);
    if (this.#owed.length === 0) return fits;
    this.#forgetOld();
    const late = this.#owed.findIndex((each) => this.#protocol.answers(frame, each.request));
    if (late < 0) {
      if (fits) this.#owed = [];
      return fits;
    }
    const isSame = fits && equalBytes(this.#owed[late].request, request);
    this.#owed.splice(0, late + 1);
    // The reply to the repeat is now the one that may still come.
    if (isSame) this.add(request);
    return isSame;
  }

  #forgetOld(): void {
    this.#owed = this.#owed.filter(({ untilMs }) => untilMs > performance.now());
  }
}
