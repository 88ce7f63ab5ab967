// The rows that the marker has on both lines.
import { settingsOf, Unavailable, type Group } from '$lib/instrument/device';
import { whole, type Range } from '$lib/instrument/inputs';
import {
  alarms,
  choice,
  clock,
  limit,
  reading,
  setting,
  status,
  text,
  toggle,
  type Limit,
  type Setting,
  type Value,
} from '$lib/instrument/settings';
import { sign, type Sign } from '$lib/instrument/signs';
import { explainAlarmWord, explainCode, explainMask, explainSecondMask } from './alarms';
import type { Tunable } from './dialect';
import { extensionOf, messageFile, messageName } from './names';
import { placing } from './placing';
import { ACTIVITY, explainActivity, MODE, type Status } from './status';
import { command, number, words, type Wire } from './wire';

const SHOWN_FIELDS = 16;
const FIFO_IS_ON =
  'The FIFO is on, so this text would join the queue and be marked. Switch it off under Batch first.';

export const printing = toggle({
  label: 'Printing mode',
  wire: {
    status: ({ activity }: Status) => (activity & (ACTIVITY.printingMode | ACTIVITY.marking)) !== 0,
  },
  hazard: 'emits',
  isReadOnly: true,
  isLive: true,
});

const activity = status<Wire>({
  label: 'Activity',
  explain: explainActivity,
  wire: { status: (now) => now.activity },
});

export const signs: Sign[] = [
  sign([activity], (word) => {
    if (word & (ACTIVITY.printingMode | ACTIVITY.marking)) return 'Printing mode is on.';
    return word ? `${explainActivity(word).join('. ')}.` : undefined;
  }),
];

const count = (label: string, of: Required<Wire>['status'], unit?: string): Setting<number, Wire> =>
  reading({ label, unit, isLive: true, wire: { status: of } });

export const fifoSize = reading<Wire>({
  label: 'FIFO size',
  isState: true,
  help: 'Zero is off.',
  wire: { read: ({ fifo }) => fifo.size() },
});

const message = text<Wire>({
  label: 'Message',
  isLive: true,
  isState: true,
  isSame: (asked, kept) => messageName(asked) === messageName(kept),
  wire: {
    status: (now) => now.message,
    // Over TCP, the marker acknowledges any name.
    async write(marker, name) {
      const file = messageFile(String(name));
      if (!(await marker.files.list(extensionOf(file))).includes(file))
        throw new Error(`The marker has no file "${file}".`);
      await marker.select(String(name));
    },
  },
});

const tunable = (what: Tunable, scale = 1): Wire => ({
  read: async (marker) => (await marker.get(what)) / scale,
  write: (marker, value) => marker.set(what, Math.round(Number(value) * scale)),
});
const tuned = (
  label: string,
  what: Tunable,
  unit: string | undefined,
  range: Range,
): Setting<number, Wire> =>
  setting({
    label,
    unit,
    range,
    wire: tunable(what, Math.round(1 / range.step)),
  });
const scaling = (label: string, what: Tunable): Setting<number, Wire> =>
  tuned(label, what, '%', { min: 0.1, max: 1000, step: 0.1 });

function problemWithCount(digits: Value): string | undefined {
  const fits = /^\d{1,20}$/.test(String(digits)) && BigInt(digits) < 2n ** 64n;
  return fits ? undefined : 'A counter takes a whole number of up to 64 bits.';
}

export function limitsOf(groups: readonly Group<Wire>[]): Limit[] {
  return settingsOf({ groups }).flatMap(([id, row]) => {
    if (/^counter\d/.test(id)) return [limit([row], problemWithCount)];
    if (!/^text\d/.test(id)) return [];
    return [limit([row, fifoSize], (_, size) => (size > 0 ? FIFO_IS_ON : undefined))];
  });
}

function sizeOfNoFifo(thrown: unknown): number {
  if (thrown instanceof Unavailable) return 0;
  throw thrown;
}

const textField = (field: number): Setting<string, Wire> =>
  text<Wire>({
    label: `Field ${field}`,
    wire: {
      read: (marker) => marker.readText(field),
      async write(marker, value) {
        if (!(await marker.writeText(field, String(value))))
          throw new Error('The marker did not take the text.');
      },
    },
  });

/** Text, because 64 bits are more than a number holds. */
const counter = (field: number): Setting<string, Wire> =>
  text<Wire>({
    label: `Counter ${field}`,
    isState: true,
    isSame: (asked, kept) => kept !== '' && BigInt(asked) === BigInt(kept),
    wire: {
      read: (marker) => marker.readCounter(field),
      write: (marker, value) => marker.writeCounter(field, BigInt(value)),
    },
  });

function fieldGroups(
  title: string,
  id: string,
  rowOf: (field: number) => Setting<string, Wire>,
): Group<Wire>[] {
  return [0, SHOWN_FIELDS / 2].map((first) => ({
    title: `${title} ${first} to ${first + SHOWN_FIELDS / 2 - 1}`,
    tab: 'Fields',
    rows: Object.fromEntries(
      Array.from({ length: SHOWN_FIELDS / 2 }, (_, i) => [`${id}${first + i}`, rowOf(first + i)]),
    ),
  }));
}

export const start = command(
  'Start marking',
  {
    hazard: 'emits',
    help: 'One mark at each trigger. Zero marks is without end.',
    inputs: { copies: number('Marks', 0, 0xfffe) },
  },
  (marker, { copies }) => marker.start(copies === 1 ? -1 : Number(copies)),
);
const trigger = command('Trigger', { hazard: 'emits' }, (marker) => marker.trigger());
const testMark = command('Mark once, now', { hazard: 'emits' }, (marker) => marker.start(1));
/** The commands that make parts, and so take rows of a batch. */
export const MARKING = [start, trigger, testMark];
export const stop = command('Stop marking', {}, (marker) => marker.stop());

export const fifoOff = command(
  'Switch the FIFO off',
  { confirm: 'Rows that wait in the FIFO are lost without being marked.' },
  ({ fifo }, _, options) => fifo.resize(0, 0, options),
);

const anyField = number('Field', 0, 255);

export function sharedGroups(velocityUnit?: string): Group<Wire>[] {
  return [
    {
      title: 'Marking',
      rows: {
        message,
        start,
        stop,
        trigger,
        testMark,
        pointerOn: command('Pointer on', { hazard: 'emits' }, (marker) => marker.point(true)),
        pointerOff: command('Pointer off', {}, (marker) => marker.point(false)),
      },
    },
    {
      title: 'Status',
      rows: {
        printing,
        activity,
        marks: count('Marks since start', (now) => now.marks),
        goodMarks: count('Good marks since start', (now) => now.goodMarks),
        copies: count('Marks asked for', (now) => Math.abs(now.copies | 0)),
        totalMarks: count('Marks in all', (now) => now.totalMarks),
        markTime: count('Time of the last mark', (now) => now.markMs, 'ms'),
        messagePort: count('External selection', (now) => now.messagePort),
        fieldUse: {
          ...count('Field in use', (now) => now.fieldUsePermille && now.fieldUsePermille / 10, '%'),
          range: { min: 0, max: 100, step: 0.1 },
        },
        eventHandler: text<Wire>({
          label: 'Event handler',
          isReadOnly: true,
          isLive: true,
          wire: { status: (now) => now.eventHandler },
        }),
      },
    },
    {
      title: 'Alarms',
      rows: {
        alarm: alarms<Wire>({
          label: 'Stopped by',
          explain: explainAlarmWord,
          wire: { status: (now) => now.alarmWord },
        }),
        alarms: alarms<Wire>({
          label: 'Active',
          explain: explainMask,
          wire: { status: (now) => now.mask },
        }),
        moreAlarms: alarms<Wire>({
          label: 'Extended',
          explain: explainSecondMask,
          wire: { status: (now) => now.secondMask },
        }),
        lastAlarm: status<Wire>({
          label: 'Last event',
          explain: explainCode,
          wire: { status: (now) => now.alarmWord >>> 16 },
        }),
      },
    },
    ...fieldGroups('Text fields', 'text', textField),
    {
      title: 'Any text field',
      tab: 'Fields',
      rows: {
        readField: command(
          'Read field',
          { inputs: { field: anyField } },
          async (marker, { field }) => `"${await marker.readText(Number(field))}"`,
        ),
        writeField: command(
          'Write field',
          { inputs: { field: anyField, text: words('Text') } },
          async (marker, { field, text: value }) => {
            if ((await marker.fifo.size().catch(sizeOfNoFifo)) > 0) throw new Error(FIFO_IS_ON);
            await marker.writeText(Number(field), String(value));
            const kept = await marker.readText(Number(field));
            if (kept !== value) throw new Error(`The marker reads back "${kept}".`);
            return `Read back "${kept}"`;
          },
        ),
      },
    },
    ...fieldGroups('Counters', 'counter', counter),
    { title: 'FIFO', tab: 'Batch', rows: { fifoSize, fifoOff } },
    {
      title: 'Scaling',
      tab: 'Settings',
      rows: {
        powerScale: scaling('Power', 'power'),
        speedScale: scaling('Speed', 'speed'),
        pixelPowerScale: scaling('Pixel power', 'pixelPower'),
        pixelTimeScale: scaling('Pixel time', 'pixelTime'),
      },
    },
    {
      title: 'Modes',
      tab: 'Settings',
      rows: {
        selection: choice({
          label: 'Messages come from',
          choices: {
            [MODE.standard]: 'Here',
            [MODE.external]: 'External lines',
            [MODE.batchJob]: 'The job table',
          },
          wire: tunable('selection'),
        }),
        motion: choice({
          label: 'Marking mode',
          choices: { 0: 'Static', 1: 'Dynamic', 2: 'Dynamic, by distance', 3: 'Dynamic-static' },
          wire: tunable('motion'),
        }),
        distance: tuned('Distance between marks', 'distance', 'mm', {
          min: 0,
          max: 100_000,
          step: 0.001,
        }),
        velocity: tuned('Internal encoder speed', 'velocity', velocityUnit, whole(0, 2 ** 31 - 1)),
        clock: clock<Wire>({
          label: 'Clock',
          wire: {
            read: (marker) => marker.readClock(),
            write: (marker, time) => marker.writeClock(String(time)),
          },
        }),
      },
    },
    placing,
  ];
}
