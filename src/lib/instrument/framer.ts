import { concatBytes } from '$lib/bytes/bytes';

/** `echo` is a request that the adapter has given back. No protocol's own cutter returns it. */
export type PieceKind = 'frame' | 'damaged' | 'noise' | 'echo';

export interface Cut {
  kind: PieceKind;
  length: number;
  /** The frame as its document draws it, if it came otherwise. */
  plain?: Uint8Array;
  /** The form of checksum that it came with, if that is not the documented one. */
  form?: string;
}

/**
 * Says what the bytes begin with, and how long that is. Undefined if more are needed to tell.
 * `request` is the one that awaits its reply, if there is one.
 */
export type Cutter = (bytes: Uint8Array, request?: Uint8Array) => Cut | undefined;

export interface Piece extends Omit<Cut, 'length'> {
  bytes: Uint8Array;
}

/** Cuts a stream into frames. Every byte comes out again, in a frame or as noise. */
export class Framer {
  readonly #cut: Cutter;
  #held: Uint8Array = new Uint8Array(0);

  constructor(cut: Cutter) {
    this.#cut = cut;
  }

  get isWithinFrame(): boolean {
    return this.#held.length > 0;
  }

  get heldBytes(): number {
    return this.#held.length;
  }

  push(bytes: Uint8Array): Piece[] {
    this.#held = this.#held.length > 0 ? concatBytes([this.#held, bytes]) : bytes;
    return this.#take(false);
  }

  /** Gives up on the frame that has begun, and looks for whole ones among its bytes. */
  flush(): Piece[] {
    return this.#take(true);
  }

  #take(isFinal: boolean): Piece[] {
    const held = this.#held;
    const pieces: Piece[] = [];
    let at = 0;
    while (at < held.length) {
      const cut = this.#cut(held.subarray(at));
      if (!cut && !isFinal) break;
      const { kind, length } = cut ?? { kind: 'noise', length: 1 };
      const joinsLast = kind === 'noise' && pieces.at(-1)?.kind === 'noise';
      const from = at - (joinsLast ? (pieces.pop()?.bytes.length ?? 0) : 0);
      at += length;
      const piece = { kind, bytes: held.subarray(from, at) };
      pieces.push(cut?.plain ? { ...piece, plain: cut.plain, form: cut.form } : piece);
    }
    this.#held = held.subarray(at);
    return pieces;
  }
}
