// The cave and its sketch as a picture. A new one is painted out of sight, a few milliseconds in each
// frame, while the last one is shifted and scaled to stand in for it. So no frame waits for a big cave.
import { clamp } from '$lib/maths/clamp';
import type { Ink } from '../sketch/ink';
import {
  drawCave,
  drawRows,
  finish,
  freshRowsOf,
  type Camera,
  type Colours,
  type Scene,
  type Sheet,
  type Steps,
} from './draw-cave';
import { drawInk } from './draw-sketch';

export interface Subject {
  scene: Scene;
  ink?: Ink;
  camera: Camera;
  colours: Colours;
  width: number;
  height: number;
}

const SLICE_MS = 4;
/** Steps in one slice. A graphics card hides what they cost, so there is a most. */
const STEPS = { least: 3, most: 60 };

/** More new lines and words than this are painted in slices, like a new picture. */
const MOST_ADDED = 100;

/** Clears the canvas, and sizes it to the screen's pixels. */
export function sheetOn(
  canvas: HTMLCanvasElement,
  { width, height, camera, colours }: Subject,
): Sheet | undefined {
  const [columns, rows] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== columns || canvas.height !== rows)
    Object.assign(canvas, { width: columns, height: rows });
  const pen = canvas.getContext('2d');
  if (!pen) return undefined;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.globalAlpha = 1;
  return { pen, width, height, camera, colours };
}

function* paint(sheet: Sheet | undefined, { scene, ink }: Subject): Steps {
  if (sheet) yield* drawCave(sheet, scene, false);
  if (sheet && ink) yield* drawInk(sheet, ink);
}

export class Picture {
  /** What the finished picture is of. */
  shown?: Subject;
  #front = document.createElement('canvas');
  #back = document.createElement('canvas');
  readonly #probe = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
  #painting?: { subject: Subject; steps: Steps };
  #seen?: Scene;
  #steps = STEPS.most / 3;

  isOf(wanted: Subject): boolean {
    return this.#hasCaveOf(wanted) && this.shown?.ink === wanted.ink;
  }

  #hasCaveOf(wanted: Subject): boolean {
    const keys = ['scene', 'camera', 'colours', 'width', 'height'] as const;
    return !this.#painting && keys.every((key) => this.shown?.[key] === wanted[key]);
  }

  /** New strokes go onto the finished picture, so that one costs the same however many there are. */
  #addStrokes(wanted: Subject): void {
    const [ink, drawn] = [wanted.ink, this.shown?.ink];
    if (!ink?.run || ink === drawn || ink.run !== drawn?.run || !this.#hasCaveOf(wanted)) return;
    const added = ink.pens.length + ink.words.length - drawn.pens.length - drawn.words.length;
    const pen = this.#front.getContext('2d');
    if (!pen || added < 0 || added > MOST_ADDED) return;
    finish(drawInk({ ...wanted, pen }, ink, drawn));
    this.shown = wanted;
  }

  /** Paints one slice. A picture that is begun is finished, or a moving map would never get one. */
  advance(wanted: Subject): void {
    this.#addStrokes(wanted);
    if (this.isOf(wanted)) return;
    // The frame that first shows a new shot has nothing else to do.
    const isNews = wanted.scene !== this.#seen && this.shown?.scene.kind === wanted.scene.kind;
    this.#seen = wanted.scene;
    if (isNews && wanted.scene.kind !== '3d') return;
    if (this.#painting?.subject.scene.kind !== wanted.scene.kind)
      this.#painting = { subject: wanted, steps: paint(sheetOn(this.#back, wanted), wanted) };
    const { subject, steps } = this.#painting;
    const startMs = performance.now();
    for (let step = 0; step < this.#steps; step++) {
      if (!steps.next().done) continue;
      [this.#front, this.#back, this.shown, this.#painting] = [
        this.#back,
        this.#front,
        subject,
        undefined,
      ];
      return;
    }
    // A canvas only records what it is told, until something needs its pixels.
    this.#probe.getContext('2d')?.drawImage(this.#back, 0, 0);
    const share = clamp(SLICE_MS / (performance.now() - startMs), 0.3, 1.3);
    this.#steps = clamp(this.#steps * share, STEPS.least, STEPS.most);
  }

  /** Until there is a picture of this view, what there is of it so far. New shots do not wait for one. */
  drawOn(sheet: Sheet, scene: Scene): void {
    const { pen, width, height, camera } = sheet;
    const isFinished = this.shown?.scene.kind === scene.kind;
    const subject = isFinished ? this.shown : this.#painting?.subject;
    if (!subject) return;
    const growth = camera.pxPerM / subject.camera.pxPerM;
    const left =
      (width - subject.width * growth) / 2 + (subject.camera.x - camera.x) * camera.pxPerM;
    const top =
      (height - subject.height * growth) / 2 + (subject.camera.y - camera.y) * camera.pxPerM;
    const snap = (px: number): number => Math.round(px * devicePixelRatio) / devicePixelRatio;
    const canvas = isFinished ? this.#front : this.#back;
    const [wide, high] = [canvas.width, canvas.height].map(
      (size) => (size * growth) / devicePixelRatio,
    );
    pen.drawImage(canvas, snap(left), snap(top), wide, high);
    if (scene.kind !== '3d') drawRows(sheet, scene, freshRowsOf(subject.scene, scene));
  }
}
