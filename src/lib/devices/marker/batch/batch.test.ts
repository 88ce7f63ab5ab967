import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { configured } from '$lib/instrument/device';
import { passes, started } from '../../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../../tests/rigs/clock';
import { device } from '../device';
import { SimulatedMarker } from '../model/machine';
import { serialSimulator } from '../serial/simulator';
import { tcpSimulator } from '../tcp/simulator';
import { readSheet, unicodeIn } from './rows';
import { BATCH_ID, batches, progresses, recordOf } from './store';

useFakeClock();
afterEach(() => (vi.clearAllTimers(), batches.delete(BATCH_ID)));

const numbered = (count) => Array.from({ length: count }, (_, i) => [`S${i}`, 'Größe']);

/** One marker, which outlasts the connections to it. `losses` says what becomes of each text in turn. */
function plant(transport, rows, losses = []) {
  let loss;
  const hasFault = (id) => (id === 'lostText' && (loss = losses.shift()), id === loss);
  const marker = new SimulatedMarker({ hasFault });
  const simulator = ({ send }) =>
    transport === 'network' ? tcpSimulator(marker, send) : serialSimulator(marker, send, 0xfe);
  const own = { ...configured(device, { transport }), simulator, configure: undefined };
  const connect = async () => {
    const rig = await started(own);
    rig.instrument.arm();
    const state = () => rig.instrument.driver.state().batch;
    const untilIdle = async () => {
      for (let waits = 0; state().isRunning && waits < 5000; waits++) await passes(100);
    };
    return { ...rig, state, untilIdle };
  };
  const batch = {
    name: 'a.csv',
    fields: rows[0].map((_, i) => i),
    headings: ['A', 'B'],
    rows,
    firstRow: 1,
    fifoSize: 3,
  };
  /** Marks what still waits, and returns every mark. */
  function marked() {
    marker.stop();
    marker.start('', 0);
    while (marker.trigger());
    return marker.marked;
  }
  return { marker, connect, batch, marked };
}

describe.each(['serial', 'network'])('over %s', (transport) => {
  test('each row is marked once, through a pause, a Stop and a new connection', async () => {
    const rows = numbered(12);
    const { connect, batch, marker, marked } = plant(transport, rows);
    async function markThree() {
      for (let waits = 0; marker.fifos[1].length < 3 && waits < 5000; waits++) await passes(100);
      marked();
    }
    const first = await connect();
    await first.task('beginBatch', batch, true);
    await markThree();
    await first.task('pauseBatch');
    await first.untilIdle();
    const paused = (await progresses.get(BATCH_ID)).cells;
    await passes(5000);
    expect((await progresses.get(BATCH_ID)).cells).toBe(paused);
    await first.task('resumeBatch');
    await markThree();
    await settled(first.instrument.close());
    await first.untilIdle();

    const second = await connect();
    await second.task('resumeBatch');
    await markThree();
    await second.untilIdle();
    expect(marked()).toEqual(rows);
    expect(
      [...recordOf(batch, await progresses.get(BATCH_ID))].join('').match(/,Acknowledged,/g),
    ).toHaveLength(12);
  });

  test('will not go on when the marker has lost its FIFO', async () => {
    const { connect, batch, marker } = plant(transport, numbered(9));
    const rig = await connect();
    await rig.task('beginBatch', batch, true);
    await passes(3000);
    await settled(rig.instrument.stop());
    await rig.untilIdle();
    marker.resizeFifo(0, 0);
    await expect(rig.task('resumeBatch')).rejects.toThrow(/Arm/);
    rig.instrument.arm();
    await rig.task('resumeBatch');
    await rig.untilIdle();
    expect(rig.state().problem).toMatch(/may have restarted/);
  });
});

test('over TCP, the FIFO settles lost replies and lost texts, even among equal rows', async () => {
  const rows = [['A'], ['A'], ['B']];
  const { connect, batch, marked } = plant('network', rows, [
    'lostReply',
    'lostText',
    'lostReply',
    'lostText',
  ]);
  const rig = await connect();
  await rig.task('beginBatch', batch, true);
  await rig.untilIdle();
  expect([rig.state().problem, [...(await progresses.get(BATCH_ID)).proofs], marked()]).toEqual([
    undefined,
    [2, 2, 1],
    rows,
  ]);
});

test.each([
  ['lostReply', true],
  ['lostText', false],
])('over RS-232, %s makes it ask, and nothing more is sent', async (loss, isTaken) => {
  const rows = [['A'], ['B'], ['C']];
  const { connect, batch, marker, marked } = plant('serial', rows, [undefined, loss]);
  const rig = await connect();
  await rig.task('beginBatch', batch, true);
  for (let resumes = 0; resumes < 2; resumes++) {
    await rig.untilIdle();
    expect([rig.state().problem, marker.fifos[0].length]).toEqual([
      expect.stringMatching(/reply to row 2 was lost/),
      isTaken ? 2 : 1,
    ]);
    if (resumes === 0) await rig.task('resumeBatch');
  }
  await rig.task('settleBatch', isTaken);
  await rig.task('resumeBatch');
  await rig.untilIdle();
  expect(marked()).toEqual(rows);
});

test('whatever is lost while parts pass, it is right or it asks', async () => {
  const texts = fc.array(fc.constantFrom('A', 'B'), { minLength: 4, maxLength: 7 });
  const losses = fc.array(fc.constantFrom(undefined, undefined, 'lostReply', 'lostText'), {
    minLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(texts, losses, async (cells, lost) => {
      const rows = cells.map((cell) => [cell]);
      const { connect, batch, marker, marked } = plant('network', rows, [...lost]);
      const rig = await connect();
      await rig.task('beginBatch', batch, true);
      const belt = setInterval(
        () => marker.fifos[0].length > 0 && (marker.isPrinting || marker.start('', 0)),
        300,
      );
      await rig.untilIdle();
      while (rig.state().problem) {
        const { cells: known, isInDoubt } = await progresses.get(BATCH_ID);
        if (isInDoubt)
          await rig.task('settleBatch', marker.marked.length + marker.fifos[0].length > known);
        await rig.task('resumeBatch');
        await rig.untilIdle();
      }
      clearInterval(belt);
      expect(marked()).toEqual(rows);
      await settled(rig.instrument.close());
      await batches.delete(BATCH_ID);
    }),
    { numRuns: 12 },
  );
});

test('checks every row before it sends the first', async () => {
  const { connect, batch, marker } = plant('serial', [['A'], ['B'.repeat(128)]]);
  await expect((await connect()).task('beginBatch', batch, true)).rejects.toThrow(
    /Row 2: A field holds 127 bytes/,
  );
  expect(marker.fifoSize).toBe(0);
});

describe('the sheet', () => {
  const read = (text, layout = {}) =>
    readSheet(text, { hasHeadings: true, isOneColumn: false, ...layout });

  test('reads as spreadsheets save it, and keeps zeros in front', () => {
    expect(read('Order 7\r\nNo;Name\r\n007;"A;B"\r\n\r\n008;1,5;\r\n')).toEqual({
      headings: ['No', 'Name'],
      rows: [
        ['007', 'A;B'],
        ['008', '1,5'],
      ],
      linesAbove: 1,
    });
    expect(read('Order 7;;\nNo;Name;\n1;A;')).toEqual({
      headings: ['No', 'Name'],
      rows: [['1', 'A']],
      linesAbove: 1,
    });
    expect([
      unicodeIn(Buffer.from('Größe', 'latin1')),
      unicodeIn(Buffer.from('\ufeffGröße', 'utf16le')),
    ]).toEqual([undefined, 'Größe']);
    expect(read('Anna Berg\nBo Ek', { hasHeadings: false }).rows).toEqual([
      ['Anna Berg'],
      ['Bo Ek'],
    ]);
    expect(read('Name\nBerg, Anna', { isOneColumn: true }).rows).toEqual([['Berg, Anna']]);
  });

  test.each([
    ['a,b\n1,2\n3', /Line 3 has 1 cells/],
    ['a,b\n"1,2\n3,4', /line 2 never closes/],
    ['a,b', /no rows/],
    ['', /empty/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
