import { complaintsOf, PIPELINE, RESULT, type Acknowledgement } from '../idn/acknowledgement';
import { flagsInWords } from '../idn/fields';
import { UNIT_TROUBLE } from '../idn/hello';

export interface Health {
  roundTripMs?: number;
  /** The share of the recent questions that got no answer. */
  loss: number;
  /** Times that packets left too late, or that the projector said it ran dry. */
  underruns: number;
  /** What the projector says of itself now, and what it has complained of since Play. */
  flags: string[];
  /** Only the answer to a scan holds its emergency stop and its faults, and none has come of late. */
  isStatusUnknown: boolean;
  /** Missing until the projector has acknowledged anything; small ones never do. */
  acknowledged?: Pick<Acknowledgement, 'linkQuality' | 'latencyUs'>;
}

const REMEMBERED = 40;
/** Questions, not time: a worker that was held up has not heard a silence. */
const SILENT_AFTER = 8;
const STATUS_UNKNOWN_AFTER = 4;

/** Keeps count of how a projector answers. */
export class LinkHealth {
  relayUnderruns = 0;
  #status = 0;
  #scansUnanswered = 0;
  #questions: { sequence: number; askedMs: number; roundTripMs?: number }[] = [];
  #complaints = new Map<string, number>();
  #deviceErrors = 0;
  #acknowledged?: Acknowledgement;
  #unanswered = 0;

  get status(): number {
    return this.#status;
  }

  get isSilent(): boolean {
    return this.#unanswered >= SILENT_AFTER;
  }

  askedForStatus(): void {
    this.#scansUnanswered++;
  }

  toldStatus(status: number): void {
    this.#status = status;
    this.#scansUnanswered = 0;
  }

  asked(sequence: number): void {
    this.#questions = [
      ...this.#questions.slice(1 - REMEMBERED),
      { sequence, askedMs: performance.now() },
    ];
    this.#unanswered++;
  }

  answered(sequence: number): void {
    const question = this.#questions.find((each) => each.sequence === sequence);
    if (question) question.roundTripMs ??= performance.now() - question.askedMs;
    this.#unanswered = 0;
  }

  /** Returns the reason if the projector is refusing the stream. */
  acknowledge(acknowledgement: Acknowledgement): string | undefined {
    // OpenIDN says that the first chunk of a connection does not join the last one's.
    if (!this.#acknowledged) acknowledgement.pipeline &= ~PIPELINE.continuity;
    this.#acknowledged = acknowledgement;
    this.#unanswered = 0;
    const { result, pipeline } = acknowledgement;
    const complaints = complaintsOf(acknowledgement);
    for (const words of complaints)
      this.#complaints.set(words, (this.#complaints.get(words) ?? 0) + 1);
    if (pipeline & PIPELINE.device) this.#deviceErrors++;
    const isRefused =
      result === RESULT.occupied ||
      result === RESULT.excluded ||
      pipeline & (PIPELINE.busy | PIPELINE.service);
    return isRefused ? complaints.join('. ') : undefined;
  }

  startStream(): void {
    this.#complaints.clear();
    this.#acknowledged = undefined;
    this.#deviceErrors = this.relayUnderruns = 0;
  }

  report(): Health {
    // The newest question may still be on its way.
    const settled = this.#questions.slice(0, -1);
    const tripsMs = this.#questions.flatMap(({ roundTripMs }) => roundTripMs ?? []).slice(-5);
    return {
      roundTripMs: tripsMs.sort((a, b) => a - b).at(tripsMs.length >> 1),
      loss:
        settled.filter(({ roundTripMs }) => roundTripMs === undefined).length /
        (settled.length || 1),
      underruns: this.relayUnderruns + this.#deviceErrors,
      flags: [
        ...flagsInWords(this.#status, UNIT_TROUBLE),
        ...Array.from(this.#complaints, ([words, times]) =>
          times > 1 ? `${words} (${times} times)` : words,
        ),
      ],
      isStatusUnknown: this.#scansUnanswered >= STATUS_UNKNOWN_AFTER,
      acknowledged: this.#acknowledged,
    };
  }
}
