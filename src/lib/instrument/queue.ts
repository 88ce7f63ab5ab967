import { concatBytes, equalBytes } from '$lib/bytes/bytes';
import { attach, type Attached, type Link } from '$lib/links/link';
import type { Piece } from './framer';
import { isGated, refusalOf, refuseUnlessSafe, type Condition } from './gate';
import { LateReplies } from './late-replies';
import { isLineEnd } from './lenient';
import { pause } from './pause';
import type { Effect, Protocol } from './protocol';
import { Reception } from './reception';
import { AT_ONCE, mayRepeat, NoAnswer, rankOf, Stopped } from './request';
import type { Ask, AskOptions, Job } from './request';
import { TrafficLog } from './traffic';
import { Turns } from './turns';

export { AT_ONCE, NoAnswer, Stopped, type Ask, type AskOptions };

export const SILENT = 'The device did not answer';
const UNKNOWN = 'Its outcome is unknown: check the device before you go on.';
const CANCELLED = 'Stop cancelled the command.';
const isRead = ({ effect }: Job): boolean => effect === 'read' || effect === 'readOnce';

const URGENT_WAIT_MS = 150;
/** Stop's frames are short, so one that gets no answer is soon sent again. */
const URGENT_RETRY_MS = 500;
/** How long a device is taken to be as safe as it was just read to be. */
const SAFE_FOR_MS = 5000;

/** Sends one request at a time. Pacing, timeouts, retries and arming are all enforced here. */
export class RequestQueue {
  readonly traffic: TrafficLog;
  /** Settles when the link has ended, with the cause if it was lost. */
  readonly ended: Promise<Error | undefined>;
  /** Gets every good frame that answers no request. The log keeps the same bytes: do not change them. */
  onUnprompted: (frame: Uint8Array) => void = () => {};
  /** Reads the device's condition afresh. Without it, the device is one that needs no arming. */
  assess?: () => Promise<Condition>;

  /** How many frames have come damaged. One of them may have been a report. */
  damagedFrames = 0;
  /** How long a byte takes on the line. Zero where that does not count. */
  byteMs = 0;
  /** For the search: nothing but reads can be sent. */
  isReadOnly = false;
  /** For the search: until a sound frame has come, a request gets one try of at most this long. */
  briefMs?: number;
  readonly reception: Reception;

  readonly #protocol: Protocol;
  readonly #lateReplies: LateReplies;
  readonly #link: Attached;
  readonly #waiting: Job[] = [];
  #current?: Job;
  /** Sent, and still waiting for their replies, though an urgent request has gone after them. */
  #overtaken: Job[] = [];
  readonly #turns = new Turns(() => this.#next());
  #halts = 0;
  #timer?: ReturnType<typeof setTimeout>;
  #idleTimer?: ReturnType<typeof setTimeout>;
  #releasedAtMs = -Infinity;
  /** Gives a reply that is only a little late the time to come before the next request goes. */
  #quiet?: { untilMs: number; request: Uint8Array };
  #isArmed = false;
  #endCause?: Error;

  constructor(link: Link, protocol: Protocol, traffic = new TrafficLog(protocol)) {
    this.#protocol = protocol;
    this.reception = new Reception(protocol, () => this.#current?.request);
    this.#lateReplies = new LateReplies(protocol);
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
    if (!this.#needsSafety(request, options)) return this.#ask(request, options);
    return this.#proveSafe().then((untilMs) => this.#ask(request, options, undefined, untilMs));
  }

  /** Holds a conversation, such as a file transfer, that nothing but Stop may come between. */
  alone<T>(converse: (ask: Ask) => Promise<T>): Promise<T> {
    const [turn, halts] = [Symbol(), this.#halts];
    let isProven = false;
    const ask: Ask = async (request, options = {}) => {
      if (halts !== this.#halts && !options.isUrgent) throw new Stopped(CANCELLED);
      // Once, before its first change: a read in the middle would spoil a transfer.
      if (!isProven && this.#needsSafety(request, options)) {
        await this.#turns.lend(() => this.#proveSafe());
        if (halts !== this.#halts) throw new Stopped(CANCELLED);
        isProven = true;
      }
      return this.#ask(request, options, turn);
    };
    return this.#turns.take(turn, () => converse(ask));
  }

  /** Gives up on the frame that has begun, so that the log holds every byte. */
  flush(): void {
    this.#take(this.reception.flush());
  }

  close(): Promise<void> {
    return this.#link.close();
  }

  #effectOf(request: Uint8Array, { isData }: AskOptions): Effect {
    return isData ? 'erases' : this.#protocol.effect(request);
  }

  #needsSafety(request: Uint8Array, options: AskOptions): boolean {
    if (this.#isArmed || !this.assess || this.#endCause) return false;
    const effect = this.#effectOf(request, options);
    return isGated(effect, options) && !refusalOf(effect, options, false);
  }

  /** Resolves with the time until which that holds. */
  async #proveSafe(): Promise<number> {
    const halts = this.#halts;
    const condition = await this.assess?.();
    if (this.#endCause) throw this.#endCause;
    if (halts !== this.#halts) throw new Stopped(CANCELLED);
    if (condition) refuseUnlessSafe(condition);
    return performance.now() + SAFE_FOR_MS;
  }

  #ask(
    request: Uint8Array,
    options: AskOptions,
    turn?: symbol,
    goodUntilMs?: number,
  ): Promise<Uint8Array> {
    const { signal } = options;
    let withdraw = (): void => {};
    const reply = new Promise<Uint8Array>((resolve, reject) => {
      if (this.#endCause) throw this.#endCause;
      if (signal?.aborted) throw new Stopped('Cancelled.');
      const effect = this.#effectOf(request, options);
      if (this.isReadOnly && effect !== 'read') throw new Error('The search sends only reads.');
      // Only `halt` and `#end` disarm, and both empty the queue, so this holds until it is sent.
      const refusal = refusalOf(effect, options, this.#isArmed);
      if (refusal) throw new Error(refusal);
      const job: Job = {
        ...options,
        request,
        effect,
        turn,
        goodUntilMs,
        sends: 0,
        sentAtMs: 0,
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
    clearTimeout(this.#timer);
    const job = this.#waiting.find((each) => each.isUrgent || each.turn === this.#turns.current);
    const waitMs = job ? this.#dueMs(job) - performance.now() : Infinity;
    if (!job || waitMs === Infinity) return;
    if (waitMs > 0) return void (this.#timer = setTimeout(() => this.#next(), Math.ceil(waitMs)));
    if (job.sends === 0 && performance.now() > (job.goodUntilMs ?? Infinity)) {
      this.#drop(
        (each) => each === job,
        new Error('The line was busy. Nothing was sent: try again.'),
      );
      return this.#next();
    }
    if (this.#current) this.#overtaken.push(this.#current);
    this.#send(job).catch((cause: Error) => this.#end(cause, true));
  }

  #dueMs(job: Job): number {
    const { gapMs, urgentGapMs = gapMs, urgentWaitMs = URGENT_WAIT_MS } = this.#protocol;
    const current = this.#current;
    if (current) {
      const mayOvertake = job.isUrgent && !current.isData && !current.dataBytes;
      return mayOvertake ? current.sentAtMs + Math.max(urgentWaitMs, urgentGapMs) : Infinity;
    }
    if (job.isUrgent) return this.#releasedAtMs + urgentGapMs;
    if (this.#overtaken.length > 0) return Infinity;
    const { untilMs = 0, request = [] } = this.#quiet ?? {};
    // A late reply to the same request does as well as the one that is asked for.
    const isRepeat = job.sends > 0 || (job.turn !== undefined && equalBytes(request, job.request));
    return Math.max(this.#releasedAtMs + gapMs, isRepeat ? 0 : untilMs);
  }

  async #send(job: Job): Promise<void> {
    const { request, effect } = job;
    const wire = job.isData ? request : this.reception.sending(request);
    const { burst = { bytes: wire.length, gapMs: 0 } } = this.#protocol;
    this.#current = this.#waiting.splice(this.#waiting.indexOf(job), 1)[0];
    [job.wire, job.copy, job.overdue] = [wire, undefined, undefined];
    const send = ++job.sends;
    const isStillDue = (): boolean => job === this.#current && job.sends === send;
    this.traffic.add(
      {
        kind: job.isData ? 'data' : 'frame',
        bytes: wire,
        ...(wire !== request && { plain: request }),
      },
      'sent',
      effect === 'read',
    );
    const sendingMs =
      (Math.ceil(wire.length / burst.bytes) - 1) * burst.gapMs + wire.length * this.byteMs;
    const soonMs = job.isUrgent && effect !== 'read' && mayRepeat(job) ? URGENT_RETRY_MS : Infinity;
    const timeoutMs =
      job.timeoutMs ?? Math.min(this.#protocol.timeoutMs, soonMs, this.briefMs ?? Infinity);
    job.sentAtMs = performance.now() + sendingMs;
    job.timer = setTimeout(() => this.#timeOut(job), sendingMs + timeoutMs);
    this.#next();
    for (let at = 0; at < wire.length && isStillDue(); at += burst.bytes) {
      await this.#link.send(wire.slice(at, at + burst.bytes));
      if (at + burst.bytes < wire.length) await pause(burst.gapMs + burst.bytes * this.byteMs);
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
    this.#take(this.reception.push(bytes));
    clearTimeout(this.#idleTimer);
    if (this.reception.heldBytes === 0) return;
    // Noise can look like the start of a long frame, and hide the real ones that follow it.
    this.#idleTimer = setTimeout(() => this.flush(), this.#protocol.timeoutMs / 2);
  }

  #take(pieces: Piece[]): void {
    // A request that is sent during this loop cannot be answered by bytes that came before it.
    const asked = this.#inFlight();
    for (const piece of pieces) {
      const [isFrame, frame] = [piece.kind === 'frame', piece.plain ?? piece.bytes];
      const open = asked.filter((each) => this.#inFlight().includes(each));
      if (piece.kind === 'echo') {
        const echoed = open.findLast(({ wire = [] }) => equalBytes(wire, frame));
        const copy = this.traffic.add(piece, 'received', true);
        if (echoed) [echoed.copy, echoed.bytesAfterCopy] = [copy, 0];
        continue;
      }
      const fits = ({ request }: Job): boolean => this.#protocol.answers(frame, request);
      const job = (isFrame && open.length > 1 && open.find(fits)) || open.at(-1);
      if (piece.kind === 'damaged') this.damagedFrames++;
      if (isFrame) this.briefMs = undefined;
      const isAnswer = isFrame && (job?.isData || this.#lateReplies.isAnswer(frame, job?.request));
      const isHarmless = piece.kind === 'noise' && isLineEnd(frame);
      const isRoutine = isAnswer
        ? job?.effect === 'read'
        : isHarmless || (isFrame && this.#protocol.isRoutine?.(frame) === true);
      const logged = this.traffic.add(
        piece,
        'received',
        isRoutine,
        isAnswer ? job?.request : undefined,
      );
      const kept = piece.plain ?? logged;
      if (isAnswer && job) {
        if (job.sends === 1) this.reception.echo.noteReply(job.copy !== undefined, !job.sawDamage);
        this.#answer(job, kept.slice());
      } else if (isFrame) this.onUnprompted(kept);
      else if (job && !isHarmless) {
        job.sawDamage = true;
        job.bytesAfterCopy = (job.bytesAfterCopy ?? 0) + frame.length;
      }
    }
  }

  /** In the order that they were sent in. */
  #inFlight(): Job[] {
    return this.#current ? [...this.#overtaken, this.#current] : this.#overtaken;
  }

  #answer(job: Job, reply: Uint8Array): void {
    if (!this.#inFlight().includes(job)) return;
    this.#release(job, job.sends > 1);
    job.resolve(reply);
    this.#next();
  }

  /** Whether one frame has kept on coming since the time ran out, as a long one does on a slow line. */
  #isStillComing(job: Job): boolean {
    const [before, { heldBytes }] = [job.overdue, this.reception];
    job.overdue = { heldBytes, logged: this.traffic.counts().ever };
    if (!before) return heldBytes > 0;
    return heldBytes > before.heldBytes && job.overdue.logged === before.logged;
  }

  #causeOfSilence({ sawDamage, copy }: Job): string {
    if (sawDamage)
      return (
        this.reception.misfit()?.text ?? 'The reply was damaged. Check the baud rate and the cable.'
      );
    return `${SILENT}${copy ? ': only the echo of the request came' : ''}. Check its power, the cable and the port.`;
  }

  #timeOut(job: Job): void {
    if (this.#isStillComing(job)) {
      job.timer = setTimeout(() => this.#timeOut(job), this.#protocol.timeoutMs / 2);
      return;
    }
    const { copy, bytesAfterCopy = 0 } = job;
    if (copy && bytesAfterCopy < copy.length / 2 && this.reception.echo.useCopy()) {
      this.traffic.takeAsReply(copy, job.request);
      return this.#answer(job, job.request.slice());
    }
    if (!job.isData && !job.dataBytes) this.#lateReplies.add(job.request);
    this.#release(job, !this.briefMs);
    // Of several stop commands, each gets its first try before any gets its second.
    if (mayRepeat(job) && !this.briefMs) this.#enqueue(job, 0);
    else {
      const cause = this.#causeOfSilence(job);
      job.reject(new NoAnswer(isRead(job) ? cause : `${cause} ${this.#unknown(job)}`));
    }
    this.#next();
  }

  #unknown({ request, isData }: Job): string {
    const what = isData
      ? 'Part of a file'
      : `"${this.#protocol.describe(request, 'sent').summary}"`;
    return `${what} was sent. ${UNKNOWN}`;
  }

  #release(job: Job, mayBeAnsweredLate: boolean): void {
    const nowMs = performance.now();
    clearTimeout(job.timer);
    this.#overtaken = this.#overtaken.filter((each) => each !== job);
    if (job === this.#current) [this.#current, this.#releasedAtMs] = [undefined, nowMs];
    // A Stop that goes unanswered is repeated, and would keep the line quiet for good.
    if (!mayBeAnsweredLate || job.isUrgent) return;
    this.#quiet = { untilMs: nowMs + this.#protocol.timeoutMs, request: job.request };
  }

  #drop(isDropped: (job: Job) => boolean, cause: Error): void {
    const jobs = this.#waiting.splice(0);
    this.#waiting.push(...jobs.filter((job) => !isDropped(job)));
    const dropped = jobs.filter(isDropped);
    for (const job of this.#inFlight().filter(isDropped)) {
      dropped.push(job);
      if (!job.isData) this.#lateReplies.add(job.request);
      this.#release(job, true);
    }
    for (const job of dropped) {
      const isUnknown = job.sends > 0 && !isRead(job);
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
