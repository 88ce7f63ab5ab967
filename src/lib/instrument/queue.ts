import { attach, type Attached, type Link } from '$lib/links/link';
import { Framer, type Piece } from './framer';
import type { Effect, Protocol } from './protocol';
import { TrafficLog } from './traffic';

export interface AskOptions {
  /** For Stop: it goes before everything that waits. */
  isUrgent?: boolean;
  /** The user has been told what this erases, and has agreed. */
  isConfirmed?: boolean;
  timeoutMs?: number;
}

interface Job extends AskOptions {
  request: Uint8Array;
  effect: Effect;
  sends: number;
  sawDamage: boolean;
  resolve(reply: Uint8Array): void;
  reject(cause: Error): void;
}

export class NoAnswer extends Error {}
export class Stopped extends Error {}

const ATTEMPTS = 3;
const UNKNOWN = 'Its outcome is unknown: check the device before you go on.';
const isRepeatable = (effect: Effect): boolean => effect === 'read' || effect === 'write';

/** Sends one request at a time. Pacing, timeouts, retries and arming are all enforced here. */
export class RequestQueue {
  readonly traffic: TrafficLog;
  /** Settles when the link has ended, with the cause if it was lost. */
  readonly ended: Promise<Error | undefined>;
  /** Gets every good frame that answers no request. */
  onUnprompted: (frame: Uint8Array) => void = () => {};

  readonly #protocol: Protocol;
  readonly #framer: Framer;
  readonly #link: Attached;
  readonly #waiting: Job[] = [];
  #current?: Job;
  #timer?: ReturnType<typeof setTimeout>;
  #idleTimer?: ReturnType<typeof setTimeout>;
  #pausedUntilMs = 0;
  /** A reply that came too late must not pass for the answer to the next request. */
  #quietUntilMs = 0;
  #isArmed = false;
  #endCause?: Error;

  constructor(link: Link, protocol: Protocol, traffic = new TrafficLog(protocol)) {
    this.#protocol = protocol;
    this.#framer = new Framer(protocol.cut);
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
    this.#drop((job) => !job.isUrgent, new Stopped('Stop cancelled the command.'));
    this.#next();
  }

  /** Resolves with the reply, which is empty for a request that has none. */
  ask(request: Uint8Array, options: AskOptions = {}): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      if (this.#endCause) throw this.#endCause;
      const effect = this.#protocol.effect(request);
      // Only `halt` and `#end` disarm, and both empty the queue, so this holds until it is sent.
      if ((effect === 'emits' || effect === 'moves') && !this.#isArmed) {
        throw new Error(`Arm the device first: this command ${effect}.`);
      }
      if (effect === 'erases' && !options.isConfirmed) {
        throw new Error('This command erases or overwrites data, and has not been confirmed.');
      }
      const job = { ...options, request, effect, sends: 0, sawDamage: false, resolve, reject };
      const firstPlain = this.#waiting.findIndex((each) => !each.isUrgent);
      this.#waiting.splice(options.isUrgent && firstPlain >= 0 ? firstPlain : Infinity, 0, job);
      this.#next();
    });
  }

  close(): Promise<void> {
    return this.#link.close();
  }

  #next(): void {
    if (this.#current) return;
    clearTimeout(this.#timer);
    const job = this.#waiting[0];
    if (!job) return;
    const quietUntilMs = job.isUrgent || job.sends > 0 ? 0 : this.#quietUntilMs;
    const waitMs = Math.max(this.#pausedUntilMs, quietUntilMs) - performance.now();
    if (waitMs > 0) this.#timer = setTimeout(() => this.#next(), Math.ceil(waitMs));
    else this.#send(job);
  }

  #send(job: Job): void {
    this.#current = this.#waiting.shift();
    job.sends++;
    this.traffic.add({ kind: 'frame', bytes: job.request }, 'sent', job.effect === 'read');
    this.#timer = setTimeout(() => this.#timeOut(job), job.timeoutMs ?? this.#protocol.timeoutMs);
    this.#link.send(job.request).then(
      () => {
        if (this.#protocol.expectsReply?.(job.request) === false) {
          this.#answer(job, new Uint8Array(0));
        }
      },
      (cause: Error) => this.#end(cause, true),
    );
  }

  #receive(bytes: Uint8Array): void {
    this.#take(this.#framer.push(bytes));
    clearTimeout(this.#idleTimer);
    // Noise can look like the start of a long frame, and hide the real ones that follow it.
    const flush = (): void => this.#take(this.#framer.flush());
    this.#idleTimer = setTimeout(flush, this.#protocol.timeoutMs / 2);
  }

  #take(pieces: Piece[]): void {
    // A request that is sent during this loop cannot be answered by bytes that came before it.
    const job = this.#current;
    for (const piece of pieces) {
      const isFrame = piece.kind === 'frame';
      const isAnswer =
        isFrame && job && job === this.#current && this.#protocol.answers(piece.bytes, job.request);
      this.traffic.add(piece, 'received', Boolean(isAnswer) && job?.effect === 'read');
      if (isAnswer) this.#answer(job, piece.bytes.slice());
      else if (isFrame) this.onUnprompted(piece.bytes.slice());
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
    this.#release(true);
    if (isRepeatable(job.effect) && job.sends < ATTEMPTS) {
      const afterUrgent = job.isUrgent ? 0 : this.#waiting.filter((each) => each.isUrgent).length;
      this.#waiting.splice(afterUrgent, 0, job);
    } else {
      const cause = job.sawDamage
        ? 'The reply was damaged. Check the baud rate and the cable.'
        : 'The device did not answer. Check its power, the cable and the port.';
      job.reject(new NoAnswer(job.effect === 'read' ? cause : `${cause} ${this.#unknown(job)}`));
    }
    this.#next();
  }

  #unknown({ request }: Job): string {
    return `"${this.#protocol.describe(request, 'sent').summary}" was sent. ${UNKNOWN}`;
  }

  #release(mayBeAnsweredLate: boolean): void {
    clearTimeout(this.#timer);
    this.#current = undefined;
    this.#pausedUntilMs = performance.now() + this.#protocol.gapMs;
    if (mayBeAnsweredLate) this.#quietUntilMs = performance.now() + this.#protocol.timeoutMs;
  }

  #drop(isDropped: (job: Job) => boolean, cause: Error): void {
    const jobs = this.#waiting.splice(0);
    this.#waiting.push(...jobs.filter((job) => !isDropped(job)));
    const dropped = jobs.filter(isDropped);
    if (this.#current && isDropped(this.#current)) {
      dropped.push(this.#current);
      this.#release(true);
    }
    for (const job of dropped) {
      const isUnknown = job.sends > 0 && job.effect !== 'read';
      job.reject(isUnknown ? new Error(`${cause.message} ${this.#unknown(job)}`) : cause);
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
