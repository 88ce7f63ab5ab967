/** How far a show has got, at any reading of a clock. Loops are not taken off here. */
export class Transport {
  /** Where it was last put. */
  startUs = 0;
  speed = 1;
  /** Counts the times that it was put somewhere. */
  jumps = 0;
  /** When it leaves `startUs`. Undefined while it is held. */
  #clockUs?: number;

  get isRunning(): boolean {
    return this.#clockUs !== undefined;
  }

  /** Less than `startUs` while it waits to leave. */
  at(clockUs: number): number {
    return this.startUs + (clockUs - (this.#clockUs ?? clockUs)) * this.speed;
  }

  hold(positionUs: number): void {
    [this.startUs, this.#clockUs] = [positionUs, undefined];
    this.jumps++;
  }

  run(positionUs: number, clockUs: number, speed: number): void {
    this.hold(positionUs);
    [this.#clockUs, this.speed] = [clockUs, speed];
  }

  /** Makes it later on the clock, or earlier, without a jump. */
  delay(byUs: number): void {
    if (this.#clockUs !== undefined) this.#clockUs += byUs;
  }
}
