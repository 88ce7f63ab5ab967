import { DOCUMENTED, formsOf, formsThatFit, type Seal } from './checksum-forms';
import { Echo } from './echo';
import { Framer, type Piece } from './framer';
import type { Given } from './inputs';
import { cutLeniently, isTextual, onWire, type LenientCut } from './lenient';
import type { Protocol } from './protocol';

/** Frames keep coming in the right shape, and one other form of checksum makes them all verify. */
export interface Misfit {
  text: string;
  /** Each sets the switch to a form that fits, the likeliest first. */
  remedies: Given[];
}

/** A single frame can fit another form by chance. */
const FRAMES_TO_BE_SURE = 3;
const FORGOTTEN_MS = 5000;

/** Cuts what a device sends into frames, whatever harmless thing the line has done to them. */
export class Reception {
  readonly echo = new Echo();
  readonly #protocol: Protocol;
  readonly #request: () => Uint8Array | undefined;
  readonly #framer = new Framer((bytes) => this.#cut(bytes));
  #suspects?: { seal: Seal; forms: string[]; count: number; atMs: number };
  #isText: boolean;
  #isFlushing = false;

  /** `request` gives the one that awaits its reply. */
  constructor(protocol: Protocol, request: () => Uint8Array | undefined) {
    this.#protocol = protocol;
    this.#request = request;
    this.#isText = isTextual(protocol);
  }

  get heldBytes(): number {
    return this.#framer.heldBytes;
  }

  /** Returns the request as it goes out. */
  sending(request: Uint8Array): Uint8Array {
    const protocol = this.#protocol;
    const wire = onWire(protocol, request);
    this.#isText ||= isTextual(protocol, request);
    if (!protocol.cannotEcho) this.echo.expect(wire, this.#answerIn(wire, request) === wire.length);
    return wire;
  }

  push(bytes: Uint8Array): Piece[] {
    return this.#framer.push(bytes);
  }

  flush(): Piece[] {
    this.#isFlushing = true;
    const pieces = this.#framer.flush();
    this.#isFlushing = false;
    return pieces;
  }

  misfit(least = FRAMES_TO_BE_SURE): Misfit | undefined {
    if (!this.#suspects) return undefined;
    const { seal, forms, count, atMs } = this.#suspects;
    if (count < least || forms.length === 0 || performance.now() - atMs > FORGOTTEN_MS)
      return undefined;
    const form = formsOf(seal)[forms[0]].label;
    const what =
      forms[0] === DOCUMENTED ? 'not the checksum that is switched on' : 'another checksum';
    return {
      text: `Frames of the right shape come, but with ${what}. They verify with the switch "${seal.label}" at "${form}".`,
      remedies: forms.map((each) => ({ [seal.id]: each })),
    };
  }

  /** The length of the reply that the bytes begin with, or 0. Undefined if more are needed. */
  #answerIn(bytes: Uint8Array, request: Uint8Array): number | undefined {
    try {
      const cut = cutLeniently(this.#protocol, bytes, request, this.#isText);
      if (cut?.kind !== 'frame') return cut && 0;
      const frame = cut.plain ?? bytes.subarray(0, cut.length);
      return this.#protocol.answers(frame, request) ? cut.length : 0;
    } catch {
      // A protocol need not expect its own requests.
      return 0;
    }
  }

  #cut(bytes: Uint8Array): LenientCut | undefined {
    const request = this.#request();
    const own = cutLeniently(this.#protocol, bytes, request, this.#isText);
    const echoed = this.echo.lengthIn(bytes);
    const isFrame = own?.kind === 'frame';
    if (echoed && !(isFrame && own.length > echoed)) {
      this.echo.take(bytes.subarray(0, echoed));
      return { kind: 'echo', length: echoed };
    }
    const mayWait = !this.#isFlushing;
    if (echoed === undefined && mayWait && (!isFrame || this.echo.state === 'echoes'))
      return undefined;
    if (own?.kind !== 'damaged') return own;
    // A stray byte that looks like a start must not take the reply with it.
    for (let at = 1; request && at < own.length; at++) {
      const rest = bytes.subarray(at);
      const found = this.echo.lengthIn(rest) || this.#answerIn(rest, request);
      if (found === undefined && mayWait) return undefined;
      if (found && at + found > own.length) return { kind: 'noise', length: at };
    }
    if (own.suspect) this.#noteSuspect(own.suspect);
    return own;
  }

  #noteSuspect({ seal, sealed }: Required<LenientCut>['suspect']): void {
    const [fitting, before] = [formsThatFit(seal, sealed), this.#suspects];
    const shared =
      before?.seal.id === seal.id ? before.forms.filter((f) => fitting.includes(f)) : [];
    const [forms, count] = before && shared.length > 0 ? [shared, before.count + 1] : [fitting, 1];
    this.#suspects = { seal, forms, count, atMs: performance.now() };
  }
}
