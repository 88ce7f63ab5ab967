// The simulated marker itself. Each of its two protocols is a thin layer over it.
import { integerBytes, type ByteOrder } from '$lib/bytes/integers';
import { runningClock } from '$lib/instrument/clock';
import { MISBEHAVIOUR, type SimulatorContext, type Truth } from '$lib/instrument/simulation';
import { encodeText } from '$lib/text/encoding';
import { ALARM_STATE, EMPTY_MESSAGE, MASK_CODES } from './alarms';
import type { Tunable } from './dialect';
import { extensionOf, messageFile, messageName, padded } from './names';
import { ACTIVITY } from './status';

export const FAULTS = {
  interlock: 'Interlock open',
  hot: 'Overheating',
  noParts: 'No parts come',
  lostReply: 'Replies to text get lost',
  lostText: 'Text gets lost',
  diskFull: 'Disk full',
  ...MISBEHAVIOUR,
};

const FAULT_CODES = { interlock: 0x02, hot: 0x16 };
const PART_MS = 700;
const NO_MESSAGE = 0x0c0c;
const MARKS_KEPT = 1000;
const FILES = [
  'serial.msf',
  'logo.msf',
  'batch.xml',
  'simplex.mfs',
  'arial.unx',
  'table.cnf',
  'sysvars.cnf',
  'oemvars.cnf',
];

export class SimulatedMarker {
  readonly clock = runningClock();
  readonly disk = new Map<string, Uint8Array>(
    FILES.map((name) => [name, encodeText(`${name}, simulated\n`.repeat(200))]),
  );
  readonly ram = new Map(this.disk);
  readonly texts = new Map([
    [0, 'LOT 2041'],
    [1, 'Größe 42'],
  ]);
  readonly counters = new Map([[0, 1000n]]);
  readonly tuned: Record<Tunable, number> = {
    pixelTime: 1000,
    pixelPower: 1000,
    speed: 1000,
    power: 900,
    motion: 0,
    distance: 50_000,
    velocity: 6000,
    selection: 0,
  };
  readonly counts = { good: 0, all: 0, total: 184_230 };
  /** The texts of the latest marks. */
  readonly marked: string[][] = [];
  message = 'serial.msf';
  eventHandler = '';
  sequential = '1';
  offsetUm = [0, 0];
  angle = 0;
  isInSession = false;
  isPointing = false;
  isBurning = false;
  #wasStarted = false;
  fifoSize = 0;
  fifos: string[][] = [];
  /** How many fields its firmware can buffer. */
  mostFifos = 36;
  readonly context: Omit<SimulatorContext, 'send'>;
  #isPrinting = false;
  #isStarved = false;
  #copies = 0;
  #lastCode = 0x0e;
  #nextPartMs = 0;
  /** The fields that have been fed since the FIFO was set. With those that hold text, they stand for the message's. */
  readonly #fed = new Set<number>();

  constructor(context: Omit<SimulatorContext, 'send'>) {
    this.context = context;
  }

  get isPrinting(): boolean {
    return this.#isPrinting;
  }

  get alarms(): number[] {
    const codes = Object.entries(FAULT_CODES).flatMap(([id, code]) =>
      this.context.hasFault(id) ? [code] : [],
    );
    return this.#isStarved ? [...codes, EMPTY_MESSAGE] : codes;
  }

  /** `more` is what only one of the two lines can change. */
  truth(more?: unknown): Truth {
    this.advance();
    const { tuned, message, offsetUm, angle, sequential, fifoSize } = this;
    const files = [...this.ram.keys()].filter((name) => !/dump/.test(name));
    return {
      isActive: this.#isPrinting || this.isInSession || this.isPointing || this.isBurning,
      settings: [
        [tuned, message, offsetUm, angle, sequential, fifoSize, files, this.counts, more],
        [[...this.texts], this.fifos, [...this.counters].map(String)],
      ],
    };
  }

  /** Lets the parts pass that have come since the last call. */
  advance(): void {
    if (this.context.hasFault('outside') && !this.#wasStarted) this.start('', 0);
    this.#wasStarted = this.context.hasFault('outside');
    for (; this.#isPrinting && this.#nextPartMs <= performance.now(); this.#nextPartMs += PART_MS) {
      if (!this.context.hasFault('noParts')) this.trigger();
    }
    if (this.alarms.length > 0) [this.#isPrinting, this.#lastCode] = [false, this.alarms[0]];
  }

  /** Returns zero, or why not. */
  start(name: string, copies: number): number {
    if (name && !this.select(name)) return NO_MESSAGE;
    if (this.alarms.length > 0) return ALARM_STATE.active;
    this.context.did?.('emits');
    [this.#isPrinting, this.#copies, this.counts.good, this.counts.all, this.angle] = [
      true,
      copies,
      0,
      0,
      0,
    ];
    this.#nextPartMs = performance.now() + PART_MS;
    if (copies === 1) this.trigger();
    return 0;
  }

  stop(): void {
    this.#isPrinting = this.#isStarved = this.isBurning = false;
  }

  trigger(): boolean {
    const isInMessage = (field: number): boolean => this.#fed.has(field) || this.texts.has(field);
    const queues = this.fifoSize > 0 ? [...this.fifos.keys()].filter(isInMessage) : [];
    if (this.#isPrinting && queues.some((field) => this.fifos[field].length === 0))
      this.#isStarved = true;
    if (!this.#isPrinting || this.alarms.length > 0) return (this.#isPrinting = false);
    for (const field of queues) this.texts.set(field, this.fifos[field].shift() ?? '');
    if (
      this.marked.push(
        (queues.length > 0 ? queues : [0, 1]).map((field) => this.texts.get(field) ?? ''),
      ) > MARKS_KEPT
    )
      this.marked.shift();
    this.counters.set(0, (this.counters.get(0) ?? 0n) + 1n);
    for (const count of ['good', 'all', 'total'] as const) this.counts[count]++;
    if (this.counts.all === Math.abs(this.#copies)) this.#isPrinting = false;
    return true;
  }

  select(name: string): boolean {
    const isThere = this.ram.has(messageFile(name));
    if (isThere) this.message = messageFile(name);
    return isThere;
  }

  writeText(field: number, text: string): boolean {
    const fifo = this.fifoSize > 0 ? this.fifos[field] : undefined;
    if (!fifo) return Boolean(this.texts.set(field, text));
    if (fifo.length >= this.fifoSize) return false;
    fifo.push(text);
    this.#fed.add(field);
    this.#isStarved = false;
    return true;
  }

  resizeFifo(size: number, fields: number): void {
    this.context.did?.('erases');
    this.fifoSize = size;
    this.fifos = Array.from({ length: Math.min(fields, this.mostFifos) }, () => []);
    this.#fed.clear();
    this.#isStarved = false;
  }

  clearCounts(): void {
    this.context.did?.('erases');
    Object.assign(this.counts, { good: 0, all: 0, total: 0 });
  }

  shift(isRelative: number, ...byUm: number[]): number[] {
    return (this.offsetUm = byUm.map(
      (each, axis) => each + (isRelative ? this.offsetUm[axis] : 0),
    ));
  }

  transform(orders: string): void {
    this.angle += Number(/p=(-?[\d.]+)/.exec(orders)?.[1] ?? 0);
  }

  list(...extensions: string[]): string[] {
    return [...this.ram.keys()].filter((name) => extensions.includes(extensionOf(name)));
  }

  store(name: string, bytes: Uint8Array, isVolatile: boolean): boolean {
    if (this.context.hasFault('diskFull')) return false;
    if (this.ram.has(name)) this.context.did?.('erases');
    for (const place of isVolatile ? [this.ram] : [this.ram, this.disk]) place.set(name, bytes);
    return true;
  }

  remove(name: string): boolean {
    if (this.ram.has(name)) this.context.did?.('erases');
    this.disk.delete(name);
    return this.ram.delete(name);
  }

  draw(): void {
    const lines = [
      this.message,
      this.texts.get(0),
      this.texts.get(1),
      `No. ${this.counters.get(0)}`,
    ].map(
      (line = '', i) =>
        `<text x="50" y="${16 + i * 11}">${line.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</text>`,
    );
    const [x, y] = this.offsetUm.map((um) => um / 1000);
    const placed = `transform="translate(${x} ${-y}) rotate(${-this.angle} 50 30)" font-family="sans-serif" font-size="7" text-anchor="middle"`;
    this.ram.set(
      'dump.svg',
      encodeText(
        `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 60"><g ${placed}>${lines.join('')}</g></svg>`,
      ),
    );
  }

  status(order: ByteOrder, length: number): number[] {
    const { alarms, counts } = this;
    const words = (...values: number[]): number[] =>
      values.flatMap((value) => integerBytes(value, 4, order));
    const name = (text: string, bytes: number): number[] => padded([...encodeText(text)], bytes);
    const activity =
      (this.#isPrinting ? ACTIVITY.printingMode : 0) | (this.isInSession ? ACTIVITY.session : 0);
    const alarmWord = (this.#lastCode << 16) | (alarms.length > 0 ? ALARM_STATE.active : 0);
    const mask = alarms.reduce((sum, code) => sum | (1 << MASK_CODES.indexOf(code)), 0);
    const head = words(
      counts.good,
      counts.all,
      0,
      (activity << 24) | this.tuned.selection,
      counts.total,
      this.#copies,
      alarmWord,
      142,
    );
    const tail =
      length < 72
        ? [...name(messageName(this.message), 8), ...words(mask, 0)]
        : [
            ...words(mask, 0),
            ...name(this.message, 16),
            ...name(this.eventHandler, 16),
            ...words(0, 412),
          ];
    return [...head, ...tail].slice(0, length);
  }
}
