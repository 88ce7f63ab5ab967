// The guided search, for a device that did not answer as its document says.
//
//   listen ─► each baud rate ─► likely options ─► each parity and stop bits
//                  └── frames or text come: the line is right ─► the switches that could explain them
import { showLine } from '$lib/links/line-settings';
import { DOCUMENTED, REQUESTS, UNCHECKED } from '../checksum-forms';
import { configured, type Device } from '../device';
import type { Given } from '../inputs';
import { checksumsOf, switchesOf, thrown } from '../switches';
import type { Heard } from './diagnosis';
import type { Trial } from './probe';

export interface Step {
  /** What was tried, in words. */
  tried: string;
  heard: Heard;
}

export interface SearchState {
  steps: Step[];
  fraction: number;
  /** What is being tried now. Undefined once it has ended. */
  doing?: string;
  /** The most telling thing that has been heard. */
  finding?: Step & Pick<Trial, 'line'>;
  /** What made the device answer. */
  proposal?: Proposal;
}

export interface Proposal extends Trial {
  /** How it differs from what the user had, in words. */
  changes: string[];
  heard: Heard;
  /** The check that it gives up. */
  relaxed?: string;
}

const USUAL_RATES = [9600, 115_200, 19_200, 38_400, 57_600, 4800, 2400, 1200, 230_400];
const PLAIN = { dataBits: 8, parity: 'none', stopBits: 1 } as const;
const FRAMINGS: Partial<SerialOptions>[] = [{ parity: 'even' }, { parity: 'odd' }, { stopBits: 2 }];
const OF_TEXT: Partial<SerialOptions>[] = [
  { dataBits: 7, parity: 'even' },
  { dataBits: 7, parity: 'odd' },
];
/** The most telling first. */
const RANKS = ['stranger', 'frames', 'checksum', 'text', 'garbage', 'echo', 'silence'];
const isRightLine = ({ kind }: Heard): boolean => RANKS.indexOf(kind) < RANKS.indexOf('garbage');

/** Options under which a device that is silent, or refuses, might answer. */
function guessesFor(device: Device, options: Given): Given[] {
  const likely = checksumsOf(device).flatMap(({ id, likely: forms = [] }) =>
    forms.map((form) => ({ [id]: form, [REQUESTS]: 'same' })),
  );
  const assumed = thrown(device, options).map(([id, { initial }]) => [id, initial]);
  return [Object.fromEntries(assumed), ...likely, ...(device.search?.guesses ?? [])];
}

function remediesFor(device: Device, options: Given, { kind, remedies = [] }: Heard): Given[] {
  const [first] = checksumsOf(device);
  if (kind === 'checksum') return [...remedies, ...(first ? [{ [first.id]: UNCHECKED }] : [])];
  const hasForm = first && (options[first.id] ?? DOCUMENTED) !== DOCUMENTED;
  const own = Object.entries(device.switches ?? {}).flatMap(([id, { choices, isSearched }]) =>
    isSearched ? Object.keys(choices).map((choice) => ({ [id]: choice })) : [],
  );
  return [...(hasForm ? [{ [REQUESTS]: 'same' }] : []), ...own, ...guessesFor(device, options)];
}

/** Never rejects for what it hears. `attempt` opens the port for one trial, and `signal` ends it early. */
export async function search(
  base: Device,
  start: Trial,
  attempt: (trial: Trial, words: string) => Promise<Heard>,
  show: (state: SearchState) => void = () => {},
  signal?: AbortSignal,
): Promise<SearchState> {
  const device = configured(base, start.options);
  const inputs = { ...device.options, ...switchesOf(device) };
  const state: SearchState = { steps: [], fraction: 0 };
  const seen = new Set<string>();

  function changesIn(options: Given): string[] {
    return Object.entries(inputs).flatMap(([id, { label, choices, initial }]) => {
      const value = options[id] ?? initial;
      return value === (start.options[id] ?? initial)
        ? []
        : `${label}: ${choices?.[value] ?? value}`;
    });
  }

  const rates = [start.line.baudRate, device.serial.baudRate, ...(device.search?.baudRates ?? [])];
  const lines = (framing: Partial<SerialOptions>): Trial[] =>
    [...new Set([...rates, ...USUAL_RATES])].map((baudRate) => ({
      line: { ...start.line, ...PLAIN, ...framing, baudRate },
      options: start.options,
    }));
  const framings = [...FRAMINGS, ...(device.protocol.isText ? OF_TEXT : [])];
  const plan = [
    start,
    ...lines({}),
    ...guessesFor(device, start.options).map((guess) => ({
      line: start.line,
      options: { ...start.options, ...guess },
    })),
    // The likeliest rate gets each framing before the others get any.
    ...framings.map((framing) => lines(framing)[0]),
    ...framings.flatMap(lines),
  ];

  async function run(trial: Trial): Promise<Heard | undefined> {
    const changes = changesIn(trial.options);
    const tried = `${trial.isListening ? 'Listening at ' : ''}${[showLine(trial.line), ...changes].join('; ')}`;
    if (seen.has(tried) || signal?.aborted) return undefined;
    seen.add(tried);
    show({ ...state, doing: tried });
    const heard = await attempt(trial, tried);
    if (signal?.aborted) return undefined;
    state.steps = [...state.steps, { tried, heard }];
    if (heard.kind === 'identified') {
      const isMoved = showLine(trial.line) !== showLine(start.line);
      const { relaxed } = configured(base, trial.options);
      const all = [...(isMoved ? [showLine(trial.line)] : []), ...changes];
      state.proposal = { ...trial, changes: all, heard, relaxed };
      return heard;
    }
    const rank = RANKS.indexOf(heard.kind);
    const best = RANKS.indexOf(state.finding?.heard.kind ?? '');
    const addsWhy = rank === best && state.steps.length === 2;
    if (best < 0 || rank < best || addsWhy) state.finding = { tried, heard, line: trial.line };
    return heard;
  }

  /** A device can differ in several ways, so a switch that gets further is built on. */
  async function explain({ line, options }: Trial, heard: Heard, depth: number): Promise<void> {
    for (const remedy of remediesFor(device, options, heard)) {
      const trial = { line, options: { ...options, ...remedy } };
      const next = await run(trial);
      const isFurther = next?.kind === 'frames' && next.text !== heard.text;
      if (isFurther && depth > 0) await explain(trial, next, depth - 1);
      if (state.proposal) return;
    }
  }

  if ((await run({ ...start, isListening: true }))?.kind !== 'stranger') {
    for (const [index, trial] of plan.entries()) {
      state.fraction = (index + 1) / (plan.length + 1);
      const heard = await run(trial);
      if (!heard || !isRightLine(heard)) continue;
      if (!state.proposal && heard.kind !== 'stranger') await explain(trial, heard, 2);
      // Garbage can pass for a damaged frame, so only what is certain ends the search.
      const isCertain = heard.kind !== 'checksum' || heard.remedies?.length;
      if (state.proposal || isCertain) break;
    }
  }
  const result = { ...state, fraction: 1 };
  show(result);
  return result;
}
