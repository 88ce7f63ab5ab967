// The tool in hand, and the strokes that are on their way to the disk.
import { messageOf } from '$lib/text/errors';
import type { Pen, SketchView } from '../model/strokes';
import { simplified } from '../sketch/geometry';
import type { Drawn } from '../sketch/hold';
import type { Gesture } from '../sketch/sketch';
import type { SurveyClient } from './survey-client.svelte';

export type Tool = 'pen' | 'eraser' | 'text' | 'symbol' | 'section';

/** Where a pointer has gone, in metres on the map. */
export interface Trace {
  view: SketchView;
  hidden: string[];
  points: number[];
  pxPerM: number;
  /** It is the other end of a stylus, or its button is held. */
  isErasing: boolean;
  /** The one nearest to where it began. */
  station?: string;
}

/** The map shows it from here until its own picture has it. */
export interface Wet {
  surveyId: string;
  gesture: Gesture;
  /** The survey's count of changes once it is stored. */
  storedAt?: number;
}

const SIZES_PX = { tolerance: 0.3, eraser: 12, text: 16, symbol: 14, drag: 12 };

export class Sketching {
  /** The one switch: whether a finger or the mouse draws, or moves the map. */
  isOn = $state(false);
  /** While there is one, fingers only move the map. */
  hasStylus = $state(false);
  tool = $state<Tool>('pen');
  pen = $state<Pen>('black');
  symbol = $state('blocks');
  /** The station whose cross-section the next tap places. */
  sectionAt = $state<string>();
  /** Where the text that is being asked for goes. */
  textAt = $state.raw<Trace>();
  wet = $state.raw<Wet[]>([]);
  /** Why strokes could not be stored. They wait. */
  problem = $state<string>();
  #storing = Promise.resolve();

  constructor(private readonly client: SurveyClient) {}

  choose(tool: Tool, sectionAt?: string): void {
    [this.isOn, this.tool, this.sectionAt] = [true, tool, sectionAt];
  }

  /** Undefined for text, which has yet to be typed. */
  gestureOf({ view, hidden, points, pxPerM, isErasing, station }: Trace): Gesture | undefined {
    const { pen, symbol } = this;
    const inMetres = (size: keyof typeof SIZES_PX): number => SIZES_PX[size] / pxPerM;
    const [[x, y], last] = [points, points.slice(-2)];
    const isDrag = Math.hypot(last[0] - x, last[1] - y) > inMetres('drag');
    const of = (drawn: Drawn): Gesture => ({ view, hidden, drawn });
    switch (isErasing ? 'eraser' : this.tool) {
      case 'pen':
        return of({ kind: 'line', pen, points: simplified(points, inMetres('tolerance')) });
      case 'eraser':
        return {
          view,
          hidden,
          erased: simplified(points, 1 / pxPerM),
          radiusM: inMetres('eraser'),
        };
      case 'symbol':
        return of({
          kind: 'symbol',
          pen,
          symbol,
          points: [x, y, ...(isDrag ? last : [x, y - inMetres('symbol')])],
        });
      case 'section':
        return of({
          kind: 'section',
          pen: 'grey',
          points: last,
          station: this.sectionAt ?? station,
        });
      default:
        return undefined;
    }
  }

  finish(trace: Trace): void {
    const gesture = this.gestureOf(trace);
    if (!gesture) this.textAt = trace;
    else this.#add(gesture);
    if (this.tool === 'section' && !trace.isErasing) this.choose('pen');
  }

  write({ view, hidden, points, pxPerM }: Trace, text: string): void {
    const heightM = SIZES_PX.text / pxPerM;
    if (text)
      this.#add({
        view,
        hidden,
        drawn: { kind: 'text', pen: this.pen, text, heightM, points: points.slice(0, 2) },
      });
  }

  /** The map's picture now shows the survey after so many changes. */
  dry(changes: number): void {
    const wet = this.wet.filter(({ storedAt = Infinity }) => storedAt > changes);
    if (wet.length < this.wet.length) this.wet = wet;
  }

  discard(): void {
    [this.wet, this.problem] = [[], undefined];
  }

  /** Resolves when all that has been drawn is on disk, or has failed to get there. */
  store(): Promise<void> {
    return (this.#storing = this.#storing.then(async () => {
      const waiting = this.wet.filter(({ storedAt }) => storedAt === undefined);
      const batch = waiting.filter(({ surveyId }) => surveyId === this.client.overview?.id);
      if (batch.length === 0) return;
      try {
        const gestures = batch.map(({ gesture }) => gesture);
        const storedAt = await this.client.call((worker) =>
          worker.draw(batch[0].surveyId, gestures),
        );
        this.wet = this.wet.map((each) => (batch.includes(each) ? { ...each, storedAt } : each));
        this.problem = undefined;
      } catch (thrown) {
        this.problem = messageOf(thrown);
      }
    }));
  }

  #add(gesture: Gesture): void {
    this.wet = [...this.wet, { surveyId: this.client.overview?.id ?? '', gesture }];
    void this.store();
  }
}
