import { handPortOver, type LinkSource } from '$lib/links/opening/source';
import { messageOf } from '$lib/text/errors';
import type { Heard } from '../contact/diagnosis';
import type { Trial } from '../contact/probe';
import { search, type SearchState } from '../contact/search';
import type { Device } from '../device';

export interface SearchView extends SearchState {
  /** Why it ended early. */
  ending?: string;
}

interface Prober {
  probe(source: LinkSource, trial: Trial, words: string): Promise<Heard>;
  cancel(): Promise<void>;
}

/** An adapter may lack a rate or a parity. This many failures in a row mean that it has gone. */
const MOST_FAILURES = 12;

/** The page's side of the search: it opens the port for each trial, and the worker does the rest. */
export class Searching {
  view = $state.raw<SearchView>();
  readonly #prober: Prober;
  #running?: { cancelled: AbortController; ended: Promise<void> };

  constructor(prober: Prober) {
    this.#prober = prober;
  }

  start(device: Device, port: SerialPort, start: Trial): void {
    const cancelled = new AbortController();
    let [failures, ending] = [0, 'The search was cancelled.'];
    const attempt = async (trial: Trial, words: string): Promise<Heard> => {
      try {
        const heard = await handPortOver(port, trial.line, (source) =>
          this.#prober.probe(source, trial, words),
        );
        failures = 0;
        return heard;
      } catch (thrown) {
        if (trial.isListening || ++failures === MOST_FAILURES) {
          ending = `The search has ended. ${messageOf(thrown)}`;
          cancelled.abort();
        }
        return { kind: 'silence', text: messageOf(thrown) };
      }
    };
    const ended = search(
      device,
      start,
      attempt,
      (state) => (this.view = state),
      cancelled.signal,
    ).then((state) => {
      this.view = cancelled.signal.aborted ? { ...state, ending } : state;
    });
    this.#running = { cancelled, ended };
  }

  /** Resolves once the port is free. */
  async cancel(): Promise<void> {
    if (!this.view?.doing) return;
    this.#running?.cancelled.abort();
    await this.#prober.cancel();
    await this.#running?.ended;
  }
}
