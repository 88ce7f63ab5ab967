// The welder's diagnosis and auto-tuning. The board runs them by itself; the driver follows.
import { pause } from '$lib/instrument/pause';
import { bits, type Read } from '$lib/instrument/settings';
import { messageOf } from '$lib/text/errors';
import { COMMAND } from './frames';
import { diagnosis, DIAGNOSIS, levels, tuning, TUNING } from './welder';

export const SEQUENCES = {
  meter: { label: 'Diagnose by power meter', command: COMMAND.meterDiagnosis },
  photodiode: { label: 'Diagnose by photodiode', command: COMMAND.photodiodeDiagnosis },
  tuning: { label: 'Auto-tune', command: COMMAND.tuning },
} as const;

export type SequenceKind = keyof typeof SEQUENCES;

export interface SequenceState {
  kind: SequenceKind;
  isRunning: boolean;
  /** How many of the four power levels are done. */
  levels: number;
  tone: 'note' | 'ok' | 'warning' | 'error';
  text: string;
}

export const STARTED = 1;
export const startFlags = bits(
  [
    'Started',
    'No power meter is connected',
    'The power meter is too hot: let it cool',
    'There are anomalies',
    'A weld is in progress',
    'Tuning needs a diagnosis by power meter that found a loss of 10 to 30 %',
    'The current is already at its end-of-life limit',
  ],
  1,
);

const POLL_MS = 400;
/** Until the board says that it runs, its state may be that of the run before. */
const START_WITHIN_MS = 5000;

type Ending = Pick<SequenceState, 'tone' | 'text'>;

function endingOf(kind: SequenceKind, state: number): Ending {
  if (state & (kind === 'tuning' ? TUNING : DIAGNOSIS).interrupted) {
    return { tone: 'error', text: 'An anomaly cut it short.' };
  }
  if (kind === 'tuning') {
    return state & TUNING.limited
      ? { tone: 'warning', text: "Tuned, but the source's hours limit the current." }
      : { tone: 'ok', text: 'Tuned to the nominal power.' };
  }
  if ((state & DIAGNOSIS.steps) < levels.length)
    return { tone: 'error', text: 'It ended before the last level.' };
  return state & DIAGNOSIS.powerLost
    ? {
        tone: 'warning',
        text: `More than 10 % of the power is lost.${kind === 'meter' ? ' Auto-tuning is advised.' : ''}`,
      }
    : { tone: 'ok', text: 'The power is within 10 % at all four levels.' };
}

/** Only reads, so it goes on through Stop and silence, until the sequence or the link ends. */
export async function follow(
  kind: SequenceKind,
  read: Read,
  isOpen: () => boolean,
  show: (state: SequenceState) => void,
): Promise<Ending> {
  const [row, { running }] = kind === 'tuning' ? [tuning, TUNING] : [diagnosis, DIAGNOSIS];
  const startMs = performance.now();
  let [done, hasRun] = [0, false];
  const end = (ending: Ending): Ending => (
    show({ kind, isRunning: false, levels: done, ...ending }),
    ending
  );
  show({ kind, isRunning: true, levels: 0, tone: 'note', text: 'Starting' });
  for (; isOpen(); await pause(POLL_MS)) {
    try {
      const state = await read(row);
      hasRun ||= (state & running) !== 0;
      const steps =
        hasRun && kind !== 'tuning' ? Math.min(state & DIAGNOSIS.steps, levels.length) : 0;
      for (; done < steps; done++) await read(levels[done]);
      if (state & running)
        show({ kind, isRunning: true, levels: done, tone: 'note', text: 'The laser is emitting' });
      else if (hasRun) return end(endingOf(kind, state));
      else if (performance.now() - startMs > START_WITHIN_MS) {
        return end({
          tone: 'error',
          text: 'The board never reported it as running. Look at the anomalies.',
        });
      }
    } catch (thrown) {
      show({
        kind,
        isRunning: true,
        levels: done,
        tone: 'warning',
        text: `It may still be running. ${messageOf(thrown)}`,
      });
    }
  }
  return end({
    tone: 'error',
    text: 'The link ended, so its outcome is unknown. The laser may still be emitting.',
  });
}
