// Tells a stylus, fingers, a palm and the mouse apart, and what each of them means.
export interface Hands {
  /** Whether this pointer would draw if it came down now. */
  draws(event: PointerEvent): boolean;
  /** Places are in pixels from the canvas's corner. */
  drawTo(xPx: number, yPx: number, isErasing: boolean): void;
  endStroke(isKept: boolean, isTap: boolean): void;
  /** Returns the way to take back the moves that follow. */
  beginMove(): () => void;
  drag(xPx: number, yPx: number, isShifted: boolean): void;
  pinch(factor: number, atPx: number[], shiftPx: number[]): void;
  tap(atPx: number[], isFinger: boolean): void;
}

/** A wet or gloved finger slides while it taps. */
const TAP_PX = { touch: 12, other: 4 };
/** A palm lands just before the stylus, and lifts just after it. */
const PALM_MS = 400;
const PALM_PX = 70;
/** A second finger that comes this soon was meant with the first. */
const PINCH_MS = 350;
/** A stylus's other end, and the button on its barrel. */
const ERASER_BUTTONS = 32 | 2;

export class Pointers {
  #moving: PointerEvent[] = [];
  #drawing?: PointerEvent;
  #first?: PointerEvent;
  #isTap = false;
  #takeBack = (): void => {};
  #stylusLiftedMs = -Infinity;
  #corner = { left: 0, top: 0 };

  constructor(private readonly hands: Hands) {}

  readonly down = (event: PointerEvent): void => {
    const canvas = event.currentTarget as HTMLElement;
    const sinceMs = event.timeStamp - (this.#first?.timeStamp ?? -Infinity);
    const isStylusDown = this.#drawing?.pointerType === 'pen';
    if (event.pointerType === 'touch') {
      const isBroad = this.#stylusLiftedMs > 0 && Math.max(event.width, event.height) > PALM_PX;
      if (isStylusDown || isBroad || event.timeStamp - this.#stylusLiftedMs < PALM_MS) return;
    }
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    this.#corner = canvas.getBoundingClientRect();
    const draws = this.hands.draws(event);
    if (event.pointerType === 'pen') {
      if (this.#moving.length > 0 && sinceMs < PALM_MS) this.#takeBack();
      if (this.#drawing) this.hands.endStroke(false, false);
      [this.#moving, this.#drawing] = [[], undefined];
    } else if (this.#drawing) {
      // A drop of water in the middle of a stroke is no pinch.
      if (sinceMs > PINCH_MS && !this.#isTap) return;
      this.hands.endStroke(false, false);
      [this.#moving, this.#drawing] = [[this.#drawing], undefined];
    }
    this.#isTap = this.#moving.length === 0;
    if (this.#isTap) [this.#first, this.#takeBack] = [event, this.hands.beginMove()];
    if (this.#isTap && draws) this.#draw(event);
    else this.#moving.push(event);
  };

  readonly move = (event: PointerEvent): void => {
    const at = this.#moving.findIndex(({ pointerId }) => pointerId === event.pointerId);
    const isDrawing = event.pointerId === this.#drawing?.pointerId;
    if (at < 0 && !isDrawing) return;
    const slackPx = TAP_PX[event.pointerType === 'touch' ? 'touch' : 'other'];
    if (this.#first && gapPx(event, this.#first) > slackPx) this.#isTap = false;
    if (isDrawing) {
      const between = event.getCoalescedEvents?.() ?? [];
      return (between.length > 0 ? between : [event]).forEach((each) => this.#draw(each, event));
    }
    if (this.#isTap) return;
    const [before, other] = [this.#moving[at], this.#moving[1 - at]];
    const [x, y] = [event.clientX - before.clientX, event.clientY - before.clientY];
    this.#moving[at] = event;
    if (other) {
      const middle = this.#placeOf(event).map((px, axis) => (px + this.#placeOf(other)[axis]) / 2);
      this.hands.pinch((gapPx(event, other) || 1) / (gapPx(before, other) || 1), middle, [
        x / 2,
        y / 2,
      ]);
    } else if (at === 0) this.hands.drag(x, y, event.shiftKey);
  };

  /** The system cancels a touch that it takes for a palm. What a stylus has drawn is kept all the same. */
  readonly up = (event: PointerEvent): void => {
    const isLifted = event.type === 'pointerup';
    const wasMoving = this.#moving.some(({ pointerId }) => pointerId === event.pointerId);
    this.#moving = this.#moving.filter(({ pointerId }) => pointerId !== event.pointerId);
    if (event.pointerType === 'pen') this.#stylusLiftedMs = event.timeStamp;
    if (event.pointerId === this.#drawing?.pointerId) {
      this.#drawing = undefined;
      this.hands.endStroke(isLifted || event.pointerType === 'pen', this.#isTap);
    } else if (wasMoving && isLifted && this.#isTap)
      this.hands.tap(this.#placeOf(this.#first ?? event), event.pointerType === 'touch');
  };

  #placeOf({ clientX, clientY }: PointerEvent): number[] {
    return [clientX - this.#corner.left, clientY - this.#corner.top];
  }

  #draw(sample: PointerEvent, event = sample): void {
    const [x, y] = this.#placeOf(sample);
    this.#drawing = event;
    this.hands.drawTo(x, y, event.pointerType === 'pen' && (event.buttons & ERASER_BUTTONS) > 0);
  }
}

const gapPx = (a: PointerEvent, b: PointerEvent): number =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
