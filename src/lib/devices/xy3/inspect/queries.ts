import { hex } from '$lib/bytes/hex';
import { handOver } from '$lib/columns/hand-over';
import { reduceToPixels, type PlotView, type Series } from '$lib/columns/reduce';
import type { Place } from '$lib/inspection/finding';
import { csvTable, type Cell } from '$lib/text/csv';
import { describeFault, faultsOf, timeOf, type Capture } from '../capture/capture';
import type { Wiring } from '../capture/wiring';
import { describeCommand } from '../forward/commands';
import { showWord } from '../forward/generate';
import { pathOf, percentOf, type ScanPath } from '../forward/path';
import type { Word } from '../forward/words';

export type Filter = 'all' | 'faults' | 'commands';

export interface Overview extends Pick<Capture, 'key' | 'isAssigned' | 'axes' | 'parityErrors'> {
  channels: string[];
  wiring: Wiring;
  counts: Record<Filter, number>;
}

export interface FrameRow {
  cells: string[];
  place: Place;
}

function valueOf({ value, width }: Word, { isSigned }: Wiring): number {
  return isSigned && value >= 2 ** (width - 1) ? value - 2 ** width : value;
}

/** What the sound command words of a frame say, each once. */
function commandsIn({ frames, axes, wiring }: Capture, frame: number): string[] {
  const words = axes.map((_, column) => frames.word(frame, column));
  const values = words.flatMap((word) =>
    word?.kind === 'command' && word.isSound ? [word.value] : [],
  );
  return [...new Set(values)].map((value) =>
    wiring.bus === 'xy2' ? `Command ${hex(value, 4)}` : describeCommand(value),
  );
}

const faultsIn = (capture: Capture, frame: number): string[] =>
  faultsOf(capture.frames, frame).map((fault) => describeFault(capture, frame, fault));

/** A word with wrong parity gives no position. */
export function framesAsCsv(capture: Capture): Iterable<string> {
  const { frames, axes, wiring } = capture;
  function* rows(): Generator<Cell[]> {
    for (let frame = 0; frame < frames.count; frame++) {
      const words = axes.map((_, column) => frames.word(frame, column));
      const bits = frames.bits[frame];
      yield [
        frame + 1,
        timeOf(capture, frame).toFixed(9),
        bits,
        ...words.map((word) =>
          word?.isSound && word.kind === 'position' ? valueOf(word, wiring) : undefined,
        ),
        ...words.map((word, column) => word && showWord(frames.words[column][frame], bits)),
        commandsIn(capture, frame).join('; '),
        faultsIn(capture, frame).join('; '),
      ];
    }
  }
  const names = axes.map((axis) => axis.toLowerCase());
  return csvTable(
    [
      'frame',
      'time_s',
      'bits',
      ...names,
      ...names.map((name) => `${name}_word`),
      'command',
      'faults',
    ],
    rows(),
  );
}

export class CaptureQueries {
  readonly #capture: Capture;
  readonly #timesMs: Float64Array;
  /** For each axis, in per cent. NaN where a frame gives no position. */
  readonly #percents: Float64Array[];
  readonly #lists: Record<Filter, Uint32Array>;

  constructor(capture: Capture) {
    const { frames, axes, wiring } = capture;
    const all = new Uint32Array(frames.count).map((_, frame) => frame);
    const hasCommand = new Uint8Array(frames.count);
    this.#capture = capture;
    this.#timesMs = new Float64Array(frames.count).map((_, frame) => timeOf(capture, frame) * 1000);
    this.#percents = axes.map((_, column) =>
      new Float64Array(frames.count).map((_, frame) => {
        const word = frames.word(frame, column);
        if (word?.isSound && word.kind === 'command') hasCommand[frame] = 1;
        return word?.isSound && word.kind === 'position'
          ? percentOf(word.value, word.width, wiring.isSigned)
          : NaN;
      }),
    );
    this.#lists = {
      all,
      faults: all.filter((frame) => frames.faults[frame]),
      commands: all.filter((frame) => hasCommand[frame]),
    };
  }

  overview(): Overview {
    const { key, isAssigned, axes, parityErrors, signals, wiring } = this.#capture;
    const { all, faults, commands } = this.#lists;
    const counts = { all: all.length, faults: faults.length, commands: commands.length };
    return { key, isAssigned, axes, parityErrors, channels: signals.names, wiring, counts };
  }

  /** Of the first two axes. With only one, the other is taken to be at the centre. */
  path(isWholeField: boolean): ScanPath {
    const centre = new Float64Array(this.#timesMs.length);
    const [x = centre, y = centre] = this.#percents;
    return pathOf(x, y, isWholeField);
  }

  /** Against milliseconds, with a dot on the centre line for each faulty frame. */
  positions(view: PlotView): Series[] {
    const series: Series[] = this.#capture.axes.map((label, column) => ({
      label,
      ...reduceToPixels(this.#timesMs, this.#percents[column], view),
    }));
    const faultsMs = Float64Array.from(this.#lists.faults, (frame) => this.#timesMs[frame]);
    const faults = reduceToPixels(faultsMs, new Float64Array(faultsMs.length), view);
    if (faults.x.length > 0) series.push({ label: 'Faults', style: 'points', ...faults });
    return handOver(series);
  }

  rows(filter: Filter, first: number, count: number): FrameRow[] {
    const capture = this.#capture;
    const { frames, axes, signals, wiring } = capture;
    return Array.from(this.#lists[filter].subarray(first, first + count), (frame) => {
      const values = axes.map((_, column) => {
        const word = frames.word(frame, column);
        if (!word) return '';
        const isPosition = word.isSound && word.kind === 'position';
        return isPosition
          ? `${valueOf(word, wiring)} (${hex(word.value, Math.ceil(word.width / 4))})`
          : showWord(frames.words[column][frame], frames.bits[frame]);
      });
      const notes = [...faultsIn(capture, frame), ...commandsIn(capture, frame)].join('; ');
      return {
        cells: [
          String(frame + 1),
          this.#timesMs[frame].toFixed(4),
          String(frames.bits[frame]),
          ...values,
          notes,
        ],
        place: signals.placeOf(frames.changes[frame]),
      };
    });
  }
}
