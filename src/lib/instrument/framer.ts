import { concatBytes } from '$lib/bytes/bytes';

export type PieceKind = 'frame' | 'damaged' | 'noise';

/**
 * Says what the bytes begin with, and how long that is. Undefined if more are needed to tell.
 * `request` is the one that awaits its reply, if there is one.
 */
export type Cutter = (
  bytes: Uint8Array,
  request?: Uint8Array,
) => { kind: PieceKind; length: number } | undefined;

export interface Piece {
  kind: PieceKind;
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
      pieces.push({ kind, bytes: held.subarray(from, at) });
    }
    this.#held = held.subarray(at);
    return pieces;
  }
}
