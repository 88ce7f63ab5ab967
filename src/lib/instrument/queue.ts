import { concatBytes } from '$lib/bytes/bytes';
import { attach, type Attached, type Link } from '$lib/links/link';
import { Framer, type Piece } from './framer';
import { Overdue } from './overdue';
import { pause } from './pause';
import type { Protocol } from './protocol';
import { mayRepeat, NoAnswer, rankOf, Stopped } from './request';
import type { Ask, AskOptions, Job } from './request';
import { TrafficLog } from './traffic';

export { NoAnswer, Stopped, type Ask, type AskOptions };

const UNKNOWN = 'Its outcome is unknown: check the device before you go on.';
const CANCELLED = 'Stop cancelled the command.';

/** Sends one request at a time. Pacing, timeouts, retries and arming are all enforced here. */
export class RequestQueue {
  readonly traffic: TrafficLog;
  /** Settles when the link has ended, with the cause if it was lost. */
  readonly ended: Promise<Error | undefined>;
  /** Gets every good frame that answers no request. The log keeps the same bytes: do not change them. */
  onUnprompted: (frame: Uint8Array) => void = () => {};

  /** How many frames have come damaged. One of them may have been a report. */
  damagedFrames = 0;

  readonly #protocol: Protocol;
  readonly #framer: Framer;
  readonly #overdue: Overdue;
  readonly #link: Attached;
  readonly #waiting: Job[] = [];
  #current?: Job;
  #turn?: symbol;
  #turns: Promise<unknown> = Promise.resolve();
  #halts = 0;
  #timer?: ReturnType<typeof setTimeout>;
  #idleTimer?: ReturnType<typeof setTimeout>;
  #releasedAtMs = -Infinity;
  /** Gives a reply that is only a little late the time to come before the next request goes. */
  #quietUntilMs = 0;
  #isArmed = false;
  #endCause?: Error;

  constructor(link: Link, protocol: Protocol, traffic = new TrafficLog(protocol)) {
    this.#protocol = protocol;
    this.#framer = new Framer((bytes) => protocol.cut(bytes, this.#current?.request));
    this.#overdue = new Overdue(protocol);
    this.traffic = traffic;
    let onEnded: (cause?: Error) => void;
    this.ended = new Promise((resolve) => (onEnded = resolve));
    this.#link = attach(link, {
      onBytes: (bytes) => this.#receive(bytes),
      onEnd: (cause) => {
        onEnded(cause ?? this.#endCause);
        this.#end(cause ?? new Error('The device is not connected.'));
      },
    });
  }

  get isArmed(): boolean {
    return this.#isArmed;
  }

  get isOpen(): boolean {
    return !this.#endCause;
  }

  arm(): void {
    if (this.#endCause) throw this.#endCause;
    this.#isArmed = true;
  }

  /** Disarms, and drops every request but those of an earlier Stop. */
  halt(): void {
    this.#isArmed = false;
    this.#halts++;
    this.#drop((job) => !job.isUrgent, new Stopped(CANCELLED));
    this.#next();
  }

  /** Resolves with the reply, which is empty for a request that has none. */
  ask(request: Uint8Array, options: AskOptions = {}): Promise<Uint8Array> {
    return this.#ask(request, options);
  }

  /** Holds a conversation, such as a file transfer, that nothing but Stop may come between. */
  alone<T>(converse: (ask: Ask) => Promise<T>): Promise<T> {
    const [turn, halts] = [Symbol(), this.#halts];
    const ask: Ask = (request, options = {}) =>
      halts === this.#halts || options.isUrgent
        ? this.#ask(request, options, turn)
        : Promise.reject(new Stopped(CANCELLED));
    const result = this.#turns.then(async () => {
      this.#turn = turn;
      try {
        return await converse(ask);
      } finally {
        this.#turn = undefined;
        this.#next();
      }
    });
    this.#turns = result.catch(() => {});
    return result;
  }

  close(): Promise<void> {
    return this.#link.close();
  }

  #ask(request: Uint8Array, options: AskOptions, turn?: symbol): Promise<Uint8Array> {
    const { signal } = options;
    let withdraw = (): void => {};
    const reply = new Promise<Uint8Array>((resolve, reject) => {
      if (this.#endCause) throw this.#endCause;
      if (signal?.aborted) throw new Stopped('Cancelled.');
      const effect = options.isData ? 'erases' : this.#protocol.effect(request);
      // Only `halt` and `#end` disarm, and both empty the queue, so this holds until it is sent.
      if ((effect === 'emits' || effect === 'moves') && !this.#isArmed) {
        throw new Error(`Arm the device first: this command ${effect}.`);
      }
      if (effect === 'erases' && !options.isConfirmed) {
        throw new Error('This command erases or overwrites data, and has not been confirmed.');
      }
      const job: Job = {
        ...options,
        request,
        effect,
        turn,
        sends: 0,
        sawDamage: false,
        resolve,
        reject,
      };
      withdraw = () => {
        this.#drop((each) => each === job, new Stopped('Cancelled.'));
        this.#next();
      };
      signal?.addEventListener('abort', withdraw);
      this.#enqueue(job, rankOf(job));
      this.#next();
    });
    return signal ? reply.finally(() => signal.removeEventListener('abort', withdraw)) : reply;
  }

  #enqueue(job: Job, behindRank: number): void {
    const place = this.#waiting.findIndex((each) => rankOf(each) > behindRank);
    this.#waiting.splice(place < 0 ? Infinity : place, 0, job);
  }

  #next(): void {
    if (this.#current) return;
    clearTimeout(this.#timer);
    const job = this.#waiting.find((each) => each.isUrgent || each.turn === this.#turn);
    if (!job) return;
    const { gapMs, urgentGapMs = gapMs } = this.#protocol;
    const pausedUntilMs = this.#releasedAtMs + (job.isUrgent ? urgentGapMs : gapMs);
    const quietUntilMs = job.isUrgent || job.sends > 0 ? 0 : this.#quietUntilMs;
    const waitMs = Math.max(pausedUntilMs, quietUntilMs) - performance.now();
    if (waitMs > 0) this.#timer = setTimeout(() => this.#next(), Math.ceil(waitMs));
    else this.#send(job).catch((cause: Error) => this.#end(cause, true));
  }

  async #send(job: Job): Promise<void> {
    const { request, effect } = job;
    const { timeoutMs, burst = { bytes: request.length, gapMs: 0 } } = this.#protocol;
    this.#current = this.#waiting.splice(this.#waiting.indexOf(job), 1)[0];
    const send = ++job.sends;
    const isStillDue = (): boolean => job === this.#current && job.sends === send;
    this.traffic.add(
      { kind: job.isData ? 'data' : 'frame', bytes: request },
      'sent',
      effect === 'read',
    );
    const sendingMs = (Math.ceil(request.length / burst.bytes) - 1) * burst.gapMs;
    this.#timer = setTimeout(() => this.#timeOut(job), sendingMs + (job.timeoutMs ?? timeoutMs));
    for (let at = 0; at < request.length && isStillDue(); at += burst.bytes) {
      await this.#link.send(request.slice(at, at + burst.bytes));
      if (at + burst.bytes < request.length) await pause(burst.gapMs);
    }
    if (job.isUnanswered || this.#protocol.expectsReply?.(request) === false) {
      this.#answer(job, new Uint8Array(0));
    }
  }

  #receive(bytes: Uint8Array): void {
    const job = this.#current;
    if (job?.dataBytes) {
      const { dataBytes, data = [] } = job;
      job.data = concatBytes([data, bytes.subarray(0, dataBytes - data.length)]);
      if (job.data.length < dataBytes) return;
      this.traffic.add({ kind: 'data', bytes: job.data }, 'received', true);
      this.#answer(job, job.data);
      bytes = bytes.subarray(dataBytes - data.length);
    }
    this.#take(this.#framer.push(bytes));
    clearTimeout(this.#idleTimer);
    if (!this.#framer.isWithinFrame) return;
    // Noise can look like the start of a long frame, and hide the real ones that follow it.
    const flush = (): void => this.#take(this.#framer.flush());
    this.#idleTimer = setTimeout(flush, this.#protocol.timeoutMs / 2);
  }

  #take(pieces: Piece[]): void {
    // A request that is sent during this loop cannot be answered by bytes that came before it.
    const asked = this.#current;
    for (const piece of pieces) {
      const job = asked === this.#current ? asked : undefined;
      const isFrame = piece.kind === 'frame';
      if (piece.kind === 'damaged') this.damagedFrames++;
      const isAnswer =
        isFrame && (job?.isData || this.#overdue.isAnswer(piece.bytes, job?.request));
      const isRoutine = isAnswer
        ? job?.effect === 'read'
        : isFrame && this.#protocol.isRoutine?.(piece.bytes) === true;
      const kept = this.traffic.add(
        piece,
        'received',
        isRoutine,
        isAnswer ? job?.request : undefined,
      );
      if (isAnswer && job) this.#answer(job, kept.slice());
      else if (isFrame) this.onUnprompted(kept);
      else if (job) job.sawDamage = true;
    }
  }

  #answer(job: Job, reply: Uint8Array): void {
    if (job !== this.#current) return;
    this.#release(job.sends > 1);
    job.resolve(reply);
    this.#next();
  }

  #timeOut(job: Job): void {
    if (!job.isData && !job.dataBytes) this.#overdue.add(job.request);
    this.#release(true);
    // Of several stop commands, each gets its first try before any gets its second.
    if (mayRepeat(job)) this.#enqueue(job, 0);
    else {
      const cause = job.sawDamage
        ? 'The reply was damaged. Check the baud rate and the cable.'
        : 'The device did not answer. Check its power, the cable and the port.';
      job.reject(new NoAnswer(job.effect === 'read' ? cause : `${cause} ${this.#unknown(job)}`));
    }
    this.#next();
  }

  #unknown({ request, isData }: Job): string {
    const what = isData
      ? 'Part of a file'
      : `"${this.#protocol.describe(request, 'sent').summary}"`;
    return `${what} was sent. ${UNKNOWN}`;
  }

  #release(mayBeAnsweredLate: boolean): void {
    clearTimeout(this.#timer);
    this.#current = undefined;
    this.#releasedAtMs = performance.now();
    if (mayBeAnsweredLate) this.#quietUntilMs = performance.now() + this.#protocol.timeoutMs;
  }

  #drop(isDropped: (job: Job) => boolean, cause: Error): void {
    const jobs = this.#waiting.splice(0);
    this.#waiting.push(...jobs.filter((job) => !isDropped(job)));
    const dropped = jobs.filter(isDropped);
    if (this.#current && isDropped(this.#current)) {
      dropped.push(this.#current);
      if (!this.#current.isData) this.#overdue.add(this.#current.request);
      this.#release(true);
    }
    for (const job of dropped) {
      const isUnknown = job.sends > 0 && job.effect !== 'read';
      job.reject(isUnknown ? new NoAnswer(`${cause.message} ${this.#unknown(job)}`) : cause);
    }
  }

  #end(cause: Error, mustClose = false): void {
    this.#endCause ??= cause;
    this.#isArmed = false;
    this.#drop(() => true, this.#endCause);
    clearTimeout(this.#timer);
    clearTimeout(this.#idleTimer);
    if (mustClose) this.#link.close().catch(() => {});
  }
}
